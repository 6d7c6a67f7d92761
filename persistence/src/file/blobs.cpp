// `Blobs`: rows, and the packs that it holds in memory while they are read or filled.

#include "blobs.hpp"

#include <array>
#include <memory>

namespace manuzio::persistence {
namespace {

/// A pack has the name of its blobs with this bit set, and the segment of the first work that it is for.
constexpr std::uint64_t pack_bit = std::uint64_t{1} << 55U;

/// A scan needs a pack for each column and thread, and an import one for each column.
constexpr std::size_t most_bytes_of_packs = std::size_t{1} << 20U;

} // namespace

Blobs::Place Blobs::Place::of_pack() const {
  return {Pack::first_beside(segment), name | pack_bit, part};
}

std::uint64_t Blobs::Place::seed() const {
  const std::array<std::uint64_t, 3> words{segment, name, part};
  return checksum({reinterpret_cast<const char*>(words.data()), sizeof words});
}

std::string Blobs::Place::describe() const {
  return "part " + std::to_string(part) + " of column " + std::to_string(name) + " in segment " +
         std::to_string(segment);
}

// Rows.

Statement Blobs::find(const Place& place) const {
  return database_.query("SELECT data FROM blobs WHERE segment = ? AND name = ? AND part = ?", place.segment,
                         place.name, place.part);
}

Statement Blobs::select(const Place& place) const {
  Statement row = find(place);
  if (!row.step()) {
    database_.fail_damaged(place.describe() + " is missing");
  }
  return row;
}

std::string_view Blobs::unseal_or_fail(std::string_view sealed, const Place& place) const {
  const std::optional<std::string_view> bytes = unseal(sealed, place.seed());
  if (!bytes) {
    database_.fail_damaged(place.describe() + " does not match its checksum");
  }
  return *bytes;
}

void Blobs::insert(const Place& place, std::string_view sealed) const {
  // SQLite undoes a transaction by itself when the disk fails. What followed would then be stored alone.
  if (!database_.in_transaction()) {
    database_.fail("cannot be written: the transaction has been undone");
  }
  database_.run("INSERT OR REPLACE INTO blobs(segment, name, part, data) VALUES (?, ?, ?, ?)", place.segment,
                place.name, place.part, Blob{sealed});
}

void Blobs::erase(const Place& place) const {
  database_.run("DELETE FROM blobs WHERE segment = ? AND name = ? AND part = ?", place.segment, place.name,
                place.part);
}

// Packs.

std::string_view Blobs::packed(const Place& place) const {
  while (unwritten_.contains(place) && !jobs_.empty()) {
    jobs_.finish_oldest();
  }
  return place.may_be_packed() ? hold(place.of_pack()).pack.blob(place.segment) : std::string_view();
}

Blobs::HeldPack& Blobs::hold(const Place& pack) const {
  if (const auto held = packs_.find(pack); held != packs_.end()) {
    return held->second;
  }
  make_room(pack.segment);
  Statement row = find(pack);
  Pack stored = row.step() ? Pack(unseal_or_fail(row.blob(0), pack)) : Pack();
  packs_bytes_ += stored.bytes();
  return packs_.emplace(pack, HeldPack{std::move(stored)}).first->second;
}

// It counts afresh, so the packs of the `kept` segment cannot fill the room by themselves.
void Blobs::make_room(SegmentId kept) const {
  if (packs_bytes_ <= most_bytes_of_packs) {
    return;
  }
  for (auto held = packs_.begin(); held != packs_.end();) {
    if (held->first.segment == kept) {
      ++held;
    } else {
      save(held->first, held->second);
      held = packs_.erase(held);
    }
  }
  packs_bytes_ = 0;
}

void Blobs::save(const Place& place, HeldPack& held) const {
  if (held.has_changed && held.pack.empty()) {
    erase(place);
  } else if (held.has_changed) {
    insert(place, seal(held.pack.encode(), place.seed()));
  }
  held.has_changed = false;
}

void Blobs::set_packed(const Place& pack, SegmentId segment, std::string_view blob) {
  HeldPack& held = hold(pack);
  if (held.pack.blob(segment) != blob) {
    held.pack.set(segment, blob);
    held.has_changed = true;
    packs_bytes_ += blob.size();
  }
}

void Blobs::unpack(SegmentId segment, std::uint64_t first_name, std::uint64_t last_name) {
  const SegmentId first = Pack::first_beside(segment);
  jobs_.finish_all();
  std::vector<Place> packs;
  for (const auto& [pack, held] : packs_) {
    if (pack.segment == first && (first_name | pack_bit) <= pack.name &&
        pack.name <= (last_name | pack_bit)) {
      packs.push_back(pack);
    }
  }
  for (Statement row =
           database_.query("SELECT name, part FROM blobs WHERE segment = ? AND name BETWEEN ? AND ?", first,
                           first_name | pack_bit, last_name | pack_bit);
       row.step();) {
    packs.push_back(
        {first, static_cast<std::uint64_t>(row.integer(0)), static_cast<std::uint64_t>(row.integer(1))});
  }
  for (const Place& pack : packs) {
    set_packed(pack, segment, {});
  }
}

// Blobs.

void Blobs::fetch(ColumnKey key, std::uint64_t part, FetchedBlob& fetched) const {
  fetched.bytes = packed({key.segment, key.name, part});
  fetched.is_sealed = fetched.bytes.empty();
  if (fetched.is_sealed) {
    fetched.bytes = select({key.segment, key.name, part}).blob(0);
  }
}

std::string_view Blobs::open(const FetchedBlob& fetched, ColumnKey key, std::uint64_t part) const {
  return fetched.is_sealed ? unseal_or_fail(fetched.bytes, {key.segment, key.name, part}) : fetched.bytes;
}

void Blobs::store(const Place& place, std::string_view bytes, bool is_packed) {
  if (is_packed && hold(place.of_pack()).pack.blob(place.segment).empty()) {
    erase(place); // It may have been longer, or be from version 1.
  }
  if (place.may_be_packed()) {
    set_packed(place.of_pack(), place.segment, is_packed ? bytes : std::string_view());
  }
  if (!is_packed) {
    insert(place, bytes);
  }
}

void Blobs::write(ColumnKey key, std::uint64_t part, std::string bytes) {
  const Place place{key.segment, key.name, part};
  const bool is_packed = place.is_packed_with(bytes);
  store(place, is_packed ? std::move(bytes) : seal(std::move(bytes), place.seed()), is_packed);
}

void Blobs::write_later(ColumnKey key, std::uint64_t part, std::size_t bytes,
                        std::function<std::string()> make) {
  constexpr std::size_t worth_a_job = 8192;
  const Place place{key.segment, key.name, part};
  if (bytes < worth_a_job && !unwritten_.contains(place)) {
    write(key, part, make());
    return;
  }
  const auto made = std::make_shared<FetchedBlob>();
  const auto compute = [=, make = std::move(make)] {
    made->bytes = make();
    made->is_sealed = !place.is_packed_with(made->bytes);
    if (made->is_sealed) {
      made->bytes = seal(std::move(made->bytes), place.seed());
    }
  };
  const auto finish = [=, this, noted = unwritten_.insert(place)] {
    unwritten_.erase(noted);
    store(place, made->bytes, !made->is_sealed);
  };
  jobs_.add({bytes, compute, finish});
}

void Blobs::flush() const {
  jobs_.finish_all();
  for (auto& [place, held] : packs_) {
    save(place, held);
  }
  packs_.clear();
  packs_bytes_ = 0;
}

void Blobs::forget() noexcept {
  jobs_.drop_all();
  unwritten_.clear();
  packs_.clear();
  packs_bytes_ = 0;
}

void Blobs::remove(SegmentId segment) {
  unpack(segment, 0, pack_bit - 1);
  database_.run("DELETE FROM blobs WHERE segment = ? AND name < ?", segment, pack_bit);
}

void Blobs::remove(ColumnKey key) {
  unpack(key.segment, key.name, key.name);
  database_.run("DELETE FROM blobs WHERE segment = ? AND name = ?", key.segment, key.name);
}

void Blobs::verify() const {
  flush();
  for (Statement row = database_.query("SELECT segment, name, part, data FROM blobs"); row.step();) {
    database_.poll();
    unseal_or_fail(row.blob(3), {row.number(0), static_cast<std::uint64_t>(row.integer(1)),
                                 static_cast<std::uint64_t>(row.integer(2))});
  }
}

} // namespace manuzio::persistence
