// The arrays of which a work is made.
#pragma once

#include <manuzio/persistence/identity.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace manuzio::persistence {

class ChunkCache;

inline constexpr unsigned chunk_bits = 16;
inline constexpr std::uint32_t chunk_size = 1U << chunk_bits;

/// Consecutive entries of a column. They never change and last as long as the slice, whatever the cache
/// does, so a worker thread may read them.
template <typename T>
struct Slice {
  std::span<const T> values;
  std::shared_ptr<const void> owner;
};

/// An array in the file, read a chunk at a time through the repository's bounded cache. Every entry past
/// the last that was written is 0.
template <typename T>
class Column {
public:
  Column(ChunkCache& cache, ColumnKey key, std::uint32_t size = 0);
  Column(const Column&) = delete; // The cache knows a column by its address.
  Column& operator=(const Column&) = delete;

  ColumnKey key() const { return key_; }
  std::uint32_t size() const { return size_; }

  T operator[](std::uint32_t index) const {
    return index < size_ ? chunk(index >> chunk_bits)[index % chunk_size] : T{};
  }

  /// The entries from `begin` to `end` or to the end of a chunk, whichever is first; at least one.
  Slice<T> slice(std::uint32_t begin, std::uint32_t end) const;

  /// Calls `visit(first, values)` on stretches that together go from `begin` to `end`.
  template <typename Visit>
  void scan(std::uint32_t begin, std::uint32_t end, Visit&& visit) const {
    while (begin < end) {
      const Slice<T> stretch = slice(begin, end);
      visit(begin, stretch.values);
      begin += static_cast<std::uint32_t>(stretch.values.size());
    }
  }

  /// A copy of the entries from `begin` to `end`.
  std::vector<T> read(std::uint32_t begin, std::uint32_t end) const;

  /// In a sorted column, the first index whose entry is at least `value`, or `size()`.
  std::uint32_t lower_bound(T value) const;

  // The rest is for the library, which hands out only constant columns.
  void set(std::uint32_t index, T value);
  void append(std::span<const T> values);

  /// Writes the chunks that have changed.
  void flush();

  ChunkCache& cache() const { return cache_; }

  /// A whole chunk if it is in memory, where it may be newer than the file's. Otherwise it has no owner.
  Slice<T> resident(std::uint32_t part) const;

private:
  struct Chunk {
    const T* data = nullptr;
    std::shared_ptr<std::vector<T>> values;
    bool dirty = false;
  };

  const T* chunk(std::uint32_t part) const {
    const T* data = chunks_[part].data;
    return data != nullptr ? data : load(part);
  }
  std::uint32_t search(T value) const;
  std::uint32_t parts() const;
  void add_part();
  std::uint32_t length_of(std::uint32_t part) const;
  std::shared_ptr<std::vector<T>> fetch(std::uint32_t part) const;
  const T* load(std::uint32_t part) const;
  std::vector<T>& edit(std::uint32_t part);
  void grow(std::uint64_t size);
  void save(std::uint32_t part) const;
  void admit(std::uint32_t part, std::size_t entries) const;

  ChunkCache& cache_;
  ColumnKey key_;
  std::uint32_t size_;
  mutable std::uint32_t last_found_ = 0;
  /// Most columns have one chunk, and a query may open thousands. So `many_` is empty until there are more.
  Chunk* chunks_ = &only_;
  mutable Chunk only_;
  std::vector<Chunk> many_;
};

using NumberColumn = Column<std::uint32_t>;
using ByteColumn = Column<char>;

extern template class Column<std::uint32_t>;
extern template class Column<char>;

} // namespace manuzio::persistence
