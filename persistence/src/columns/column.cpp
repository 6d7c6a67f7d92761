#include <manuzio/persistence/column.hpp>

#include "bytes.hpp"
#include "chunk_cache.hpp"
#include "chunk_encoding.hpp"

#include <algorithm>
#include <utility>

namespace manuzio::persistence {

template <typename T>
Column<T>::Column(ChunkCache& cache, ColumnKey key, std::uint32_t size)
    : cache_(cache), key_(key), size_(size) {
  if (parts() > 1) {
    many_.resize(parts());
    chunks_ = many_.data();
  }
}

template <typename T>
std::uint32_t Column<T>::parts() const {
  return static_cast<std::uint32_t>((std::uint64_t{size_} + chunk_size - 1) >> chunk_bits);
}

template <typename T>
void Column<T>::add_part() {
  const std::uint32_t part = parts();
  admit(part, chunk_size);
  if (part != 0) {
    many_.resize(part + 1);
    if (std::exchange(chunks_, many_.data()) == &only_) {
      many_[0] = std::exchange(only_, {});
    }
  }
  chunks_[part] = {nullptr, std::make_shared<std::vector<T>>(), true};
  chunks_[part].values->reserve(part == 0 ? 0 : chunk_size); // Only the first is likely to stay short.
}

template <typename T>
std::uint32_t Column<T>::length_of(std::uint32_t part) const {
  return std::min(chunk_size, size_ - part * chunk_size);
}

template <typename T>
Slice<T> Column<T>::slice(std::uint32_t begin, std::uint32_t end) const {
  if (begin >= size_) {
    auto zeros = std::make_shared<const std::vector<T>>(std::min(end - begin, chunk_size));
    return {*zeros, zeros};
  }
  const std::uint32_t part = begin >> chunk_bits;
  const std::uint32_t offset = begin % chunk_size;
  const std::uint32_t length = std::min(end - begin, length_of(part) - offset);
  if (chunks_[part].data == nullptr && length == length_of(part)) {
    // A scan reads each chunk once. Keeping them would cost more in fresh memory than decoding them does.
    auto values = fetch(part);
    return {*values, values};
  }
  return {{chunk(part) + offset, length}, chunks_[part].values};
}

template <typename T>
Slice<T> Column<T>::resident(std::uint32_t part) const {
  const Chunk& held = chunks_[part];
  return {{held.data, held.data == nullptr ? 0 : length_of(part)}, held.values};
}

template <typename T>
std::vector<T> Column<T>::read(std::uint32_t begin, std::uint32_t end) const {
  std::vector<T> entries;
  scan(begin, end, [&](std::uint32_t, std::span<const T> values) {
    entries.insert(entries.end(), values.begin(), values.end());
  });
  return entries;
}

// A loop over the text asks for the same place again, or for the next, far more often than for any other.
template <typename T>
std::uint32_t Column<T>::lower_bound(T value) const {
  const auto is_below = [&](std::uint32_t index) { return index < size_ && (*this)[index] < value; };
  if (is_below(last_found_)) {
    return last_found_ = is_below(last_found_ + 1) ? search(value) : last_found_ + 1;
  }
  return last_found_ == 0 || is_below(last_found_ - 1) ? last_found_ : last_found_ = search(value);
}

template <typename T>
std::uint32_t Column<T>::search(T value) const {
  std::uint32_t part = 0;
  for (std::uint32_t after = parts(); after - part > 1;) {
    const std::uint32_t middle = (part + after) / 2;
    (chunk(middle)[0] < value ? part : after) = middle;
  }
  // Unlike std::lower_bound, this has no branch to mispredict.
  const T* const first = chunk(part);
  const T* found = first;
  for (std::uint32_t length = length_of(part); length > 1; length -= length / 2) {
    found += found[length / 2] < value ? length / 2 : 0;
  }
  return part * chunk_size + static_cast<std::uint32_t>(found - first) + (*found < value ? 1 : 0);
}

template <typename T>
void Column<T>::set(std::uint32_t index, T value) {
  const bool extends_last_chunk = index >= size_ && index >> chunk_bits < parts();
  if (extends_last_chunk && (index == size_ || value != T{}) &&
      index != std::numeric_limits<std::uint32_t>::max()) {
    Chunk& last = chunks_[index >> chunk_bits];
    std::vector<T>& values =
        last.dirty && last.values.use_count() == 1 ? *last.values : edit(index >> chunk_bits);
    if (index != size_) {
      values.resize(index % chunk_size);
    }
    values.push_back(value);
    last.data = values.data();
    // An import appends to more columns at once than the processor can follow by itself.
    constexpr std::size_t ahead = 48;
    __builtin_prefetch(values.data() + std::min(values.size() + ahead, values.capacity()), 1);
    size_ = index + 1;
  } else if (index < size_ || value != T{}) {
    grow(std::uint64_t{index} + 1);
    edit(index >> chunk_bits)[index % chunk_size] = value;
  }
}

template <typename T>
void Column<T>::append(std::span<const T> values) {
  if (const std::uint32_t used = size_ % chunk_size; used != 0 && used + values.size() < chunk_size) {
    std::vector<T>& last = edit(size_ >> chunk_bits);
    last.insert(last.end(), values.begin(), values.end());
    chunks_[size_ >> chunk_bits].data = last.data();
    size_ += static_cast<std::uint32_t>(values.size());
    return;
  }
  while (!values.empty()) {
    const std::uint32_t at = size_;
    const std::size_t length = std::min<std::size_t>(values.size(), chunk_size - at % chunk_size);
    grow(at + length);
    std::ranges::copy(values.first(length), edit(at >> chunk_bits).begin() + at % chunk_size);
    values = values.subspan(length);
  }
}

template <typename T>
void Column<T>::flush() {
  for (std::uint32_t part = 0; part < parts(); ++part) {
    save(part);
  }
}

template <typename T>
std::shared_ptr<std::vector<T>> Column<T>::fetch(std::uint32_t part) const {
  auto values = std::make_shared<std::vector<T>>();
  if constexpr (std::is_same_v<T, std::uint32_t>) {
    if (cache_.compute) {
      cache_.compute(key_, part)(*values);
      return values;
    }
  }
  cache_.blobs().read(key_, part, [&](std::string_view bytes) { decode_chunk(bytes, *values); });
  // It may be longer: another process may have marked objects since the catalogue was read.
  if (values->size() < length_of(part)) {
    throw Malformed("a column is shorter than its work says");
  }
  values->resize(length_of(part));
  return values;
}

template <typename T>
const T* Column<T>::load(std::uint32_t part) const {
  auto values = fetch(part);
  admit(part, values->size());
  chunks_[part] = {values->data(), values, false};
  return values->data();
}

template <typename T>
std::vector<T>& Column<T>::edit(std::uint32_t part) {
  Chunk& edited = chunks_[part];
  if (!edited.values) {
    load(part);
  }
  if (edited.values.use_count() > 1) { // A slice holds it, and slices never change.
    edited.values = std::make_shared<std::vector<T>>(*edited.values);
    edited.data = edited.values->data();
  }
  edited.dirty = true;
  return *edited.values;
}

template <typename T>
void Column<T>::grow(std::uint64_t size) {
  if (size > std::numeric_limits<std::uint32_t>::max()) {
    throw LimitExceeded("a work cannot hold more than 4 GiB of text, or as many objects of one type");
  }
  while (size_ < size) {
    const std::uint32_t part = size_ >> chunk_bits;
    if (part == parts()) {
      add_part();
    }
    std::vector<T>& values = edit(part);
    values.resize(std::min<std::uint64_t>(chunk_size, size - std::uint64_t{part} * chunk_size));
    chunks_[part].data = values.data();
    size_ = part * chunk_size + static_cast<std::uint32_t>(values.size());
  }
}

template <typename T>
void Column<T>::save(std::uint32_t part) const {
  if (Chunk& saved = chunks_[part]; saved.dirty) {
    // While the job shares the values, `edit` leaves them alone.
    cache_.blobs().write_later(key_, part, saved.values->capacity() * sizeof(T),
                               [values = saved.values] { return encode_chunk(std::span<const T>(*values)); });
    saved.dirty = false;
  }
}

template <typename T>
void Column<T>::admit(std::uint32_t part, std::size_t entries) const {
  cache_.admit(entries * sizeof(T), [this, part] {
    save(part);
    chunks_[part] = {};
  });
}

template class Column<std::uint32_t>;
template class Column<char>;

} // namespace manuzio::persistence
