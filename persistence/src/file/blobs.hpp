// The table of blobs, and the names of the columns in it.
#pragma once

#include "checksum.hpp"
#include "database.hpp"
#include "job_queue.hpp"
#include "pack.hpp"

#include <manuzio/persistence/identity.hpp>

#include <map>
#include <set>
#include <tuple>

namespace manuzio::persistence {

/// What a column holds. The numbers are part of the file format.
enum class Content : std::uint8_t {
  // In segment 0, for the whole collection:
  catalogue = 1,
  dictionary = 2,
  batch_headers = 3,
  batch_counts = 4,
  posting_blocks = 5,
  ledger = 6,
  batch_firsts = 7,
  changes = 8,
  layers_head = 12,
  layers_values = 13,
  // For a work:
  text = 16,
  work_extra = 17,
  // For a family in a work:
  unit_begins = 32,
  unit_ends = 33,
  text_begins = 34,
  text_ends = 35,
  subtypes = 36,
  pieces_at = 37,
  pieces = 38,
  extra_at = 39,
  extras = 40,
  values = 41,
  // For an annotated attribute in a work, and in segment 0:
  layer_entries = 48,
};

constexpr std::uint64_t column_name(Content content, TypeId family = 0, AttributeId attribute = {}) {
  return std::uint64_t{static_cast<std::uint8_t>(content)} << 48U | std::uint64_t{family} << 32U |
         std::uint64_t{attribute.owner} << 16U | attribute.index;
}

/// A blob as it came from the file. It keeps its room from one to the next.
struct FetchedBlob {
  std::string bytes;
  bool is_sealed = false;
};

/// The table of blobs. Each is a numbered part of a column, sealed with a checksum of itself and its key; or
/// if it is a work's short first chunk, it lies in a `Pack` that is. Whoever asks for one knows that it must
/// exist, so a lost row is noticed as surely as a flipped bit.
class Blobs {
public:
  explicit Blobs(Database& database) : database_(database) {}

  /// Returns `use(bytes)`. The bytes last for that call alone, which must not use the blobs.
  template <typename Use>
  auto read(ColumnKey key, std::uint64_t part, Use&& use) const {
    if (const std::string_view blob = packed({key.segment, key.name, part}); !blob.empty()) {
      return use(blob);
    }
    Statement row = select({key.segment, key.name, part});
    return use(unseal_or_fail(row.blob(0), {key.segment, key.name, part}));
  }

  /// The same in two steps, of which the second may be on any thread.
  void fetch(ColumnKey key, std::uint64_t part, FetchedBlob& fetched) const;
  std::string_view open(const FetchedBlob& fetched, ColumnKey key, std::uint64_t part) const;

  void write(ColumnKey key, std::uint64_t part, std::string bytes);
  /// Writes what `make` returns, which may be called on another thread and holds so many `bytes` until then.
  /// Reading sees no difference.
  void write_later(ColumnKey key, std::uint64_t part, std::size_t bytes, std::function<std::string()> make);
  JobQueue& jobs() { return jobs_; }

  /// Writes all that waits, and lets go of the packs. It comes before a savepoint or a commit.
  void flush() const;
  /// Drops them unwritten, when a transaction begins or is undone.
  void forget() noexcept;

  void remove(SegmentId segment);
  void remove(ColumnKey key);

  /// Tests every checksum.
  void verify() const;

private:
  struct Place {
    SegmentId segment = 0;
    std::uint64_t name = 0;
    std::uint64_t part = 0;

    bool may_be_packed() const { return segment != 0 && static_cast<std::uint32_t>(part) == 0; }
    bool is_packed_with(std::string_view bytes) const {
      return may_be_packed() && !bytes.empty() && bytes.size() <= Pack::longest_blob;
    }
    Place of_pack() const;
    std::uint64_t seed() const;
    std::string describe() const;

    // By column, so that its packs are written side by side.
    bool operator<(const Place& other) const {
      return std::tie(name, part, segment) < std::tie(other.name, other.part, other.segment);
    }
  };

  struct HeldPack {
    Pack pack;
    bool has_changed = false;
  };

  /// Empty if the blob has a row of its own.
  std::string_view packed(const Place& place) const;
  HeldPack& hold(const Place& pack) const;
  void make_room(SegmentId kept) const;
  void save(const Place& place, HeldPack& held) const;
  void set_packed(const Place& pack, SegmentId segment, std::string_view blob);
  void unpack(SegmentId segment, std::uint64_t first_name, std::uint64_t last_name);

  /// `bytes` are sealed, unless they go in a pack.
  void store(const Place& place, std::string_view bytes, bool is_packed);
  void insert(const Place& place, std::string_view sealed) const;
  void erase(const Place& place) const;
  Statement find(const Place& place) const;
  Statement select(const Place& place) const;
  std::string_view unseal_or_fail(std::string_view sealed, const Place& place) const;

  Database& database_;
  std::multiset<Place> unwritten_;
  mutable JobQueue jobs_;
  mutable std::map<Place, HeldPack> packs_;
  mutable std::size_t packs_bytes_ = 0;
};

} // namespace manuzio::persistence
