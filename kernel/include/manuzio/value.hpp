// What a program computes with: values, and the cells that hold the large ones.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

namespace manuzio {

class Heap;
class Printer;
class Writer;
class Value;

/// A value on the heap. Make one with `make_cell`; it is destroyed when the last `Value` lets go of it.
///
/// Counts are not atomic, so a cell stays on its interpreter's thread. Cells that hold cells are released
/// without deep recursion.
class Cell {
public:
  Cell() = default;
  Cell(const Cell&) = delete;
  Cell& operator=(const Cell&) = delete;
  virtual ~Cell();

  /// Writes it as the language shows it.
  virtual void print(Printer& printer) const = 0;
  /// Writes it as plain data, for formats such as JSON. The default is its printed form, as text.
  virtual void write(Writer& writer) const;

private:
  friend class Value;
  friend class Heap;
  template <class T, class... Arguments>
  friend Value make_cell_with_room(std::size_t, Arguments&&...);

  static constexpr std::size_t granule = 16;
  static void* allocate(std::size_t granules);
  static void deallocate(void* block, std::size_t granules) noexcept;
  void destroy() const noexcept;

  mutable std::uint32_t references_ = 0;
  std::uint32_t granules_ = 0;
};

/// What a value holds. `Machine::add_handle_kind` gives the tags from `first_handle` on.
enum class Tag : std::uint32_t { nil, boolean, integer, real, cell, first_handle };

/// Sixteen bytes: nothing, a truth value, a number, a handle of twelve bytes, or a counted reference to a
/// cell.
///
/// The `as…` functions trust that the checker has proved the type, and that the caller has ruled out nil. But
/// a stand-in may keep a wider number in a cell, and they refuse that with a RuntimeError.
class Value {
public:
  Value() noexcept = default;
  explicit Value(const Cell& cell) noexcept : Value(Tag::cell, std::bit_cast<std::uint64_t>(&cell)) {
    retain();
  }
  Value(const Value& other) noexcept : bits_(other.bits_), head_(other.head_) { retain(); }
  Value(Value&& other) noexcept : bits_(other.bits_), head_(std::exchange(other.head_, 0)) {}
  Value& operator=(Value other) noexcept {
    std::swap(bits_, other.bits_);
    std::swap(head_, other.head_);
    return *this;
  }
  [[gnu::always_inline]] ~Value() {
    if (is_cell() && --as<Cell>().references_ == 0) {
      as<Cell>().destroy();
    }
  }

  static Value boolean(bool truth) { return {Tag::boolean, truth ? 1U : 0U}; }
  static Value integer(std::int64_t number) { return {Tag::integer, static_cast<std::uint64_t>(number)}; }
  static Value real(double number) { return {Tag::real, std::bit_cast<std::uint64_t>(number)}; }
  static Value handle(Tag tag, std::uint64_t bits, std::uint32_t extra = 0) { return {tag, bits, extra}; }

  Tag tag() const { return static_cast<Tag>(static_cast<std::uint32_t>(head_)); }
  bool is_nil() const { return tag() == Tag::nil; }
  bool is_cell() const { return tag() == Tag::cell; }

  bool as_boolean() const { return narrow_bits() != 0; }
  std::int64_t as_integer() const { return static_cast<std::int64_t>(narrow_bits()); }
  double as_real() const { return std::bit_cast<double>(narrow_bits()); }
  // The two parts of a handle.
  std::uint64_t bits() const { return bits_; }
  std::uint32_t extra() const { return static_cast<std::uint32_t>(head_ >> 32U); }
  /// Its cell, which lasts as long as some value holds it.
  template <class T>
  const T& as() const {
    return static_cast<const T&>(*std::bit_cast<const Cell*>(bits_));
  }

  /// The same number, handle or cell. `Type::equal` is the language's equality.
  bool identical(const Value& other) const {
    return head_ == other.head_ && (bits_ == other.bits_ || is_nil());
  }

private:
  Value(Tag tag, std::uint64_t bits, std::uint32_t extra = 0) noexcept
      : bits_(bits), head_(static_cast<std::uint64_t>(tag) | std::uint64_t{extra} << 32U) {}

  [[noreturn, gnu::cold]] static void reject_wide();
  [[gnu::always_inline]] std::uint64_t narrow_bits() const {
    if (is_cell()) [[unlikely]] {
      reject_wide();
    }
    return bits_;
  }

  void retain() const noexcept {
    if (is_cell()) {
      ++as<Cell>().references_;
    }
  }

  // Two whole words, so that a copy never reads what two narrower stores have just written.
  std::uint64_t bits_ = 0;
  std::uint64_t head_ = 0;
};

/// A new cell with `room` spare bytes directly after it, which `room_of` finds. `Cell` must be T's first
/// base.
template <class T, class... Arguments>
Value make_cell_with_room(std::size_t room, Arguments&&... arguments) {
  const std::size_t granules = (sizeof(T) + room + Cell::granule - 1) / Cell::granule;
  void* block = Cell::allocate(granules);
  try {
    Cell* cell = new (block) T(std::forward<Arguments>(arguments)...);
    cell->granules_ = static_cast<std::uint32_t>(granules);
    return Value(*cell);
  } catch (...) {
    Cell::deallocate(block, granules);
    throw;
  }
}

template <class T, class... Arguments>
Value make_cell(Arguments&&... arguments) {
  return make_cell_with_room<T>(0, std::forward<Arguments>(arguments)...);
}

template <class Item, class T>
Item* room_of(const T& cell) {
  return reinterpret_cast<Item*>(const_cast<T*>(&cell) + 1);
}

/// Counts memory that is no cell, such as a growing vector, against the interpreter's limit while it lives.
class Allowance {
public:
  Allowance() = default;
  explicit Allowance(std::size_t bytes) { add(bytes); }
  Allowance(Allowance&& other) noexcept
      : heap_(std::exchange(other.heap_, nullptr)), bytes_(std::exchange(other.bytes_, 0)) {}
  Allowance& operator=(Allowance&&) = delete;
  ~Allowance();

  /// Throws a LimitError rather than pass the limit, so call it before allocating.
  void add(std::size_t bytes);

private:
  Heap* heap_ = nullptr;
  std::size_t bytes_ = 0;
};

} // namespace manuzio
