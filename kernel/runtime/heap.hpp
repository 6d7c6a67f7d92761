#pragma once

#include <manuzio/value.hpp>

#include <array>
#include <vector>

namespace manuzio {

/// One machine's count of memory, and its spare blocks.
///
/// Cells find it through the running thread, which spares each of them a pointer. Every block comes from
/// `malloc`, so a value that outlives its machine can still be released.
class Heap {
public:
  explicit Heap(std::size_t limit) : limit_(static_cast<std::ptrdiff_t>(limit)) {}
  Heap(const Heap&) = delete;
  ~Heap();

  /// Makes `heap`, or none, the current thread's, and gives the one before.
  static Heap* enter(Heap* heap);

  void charge(std::size_t bytes);
  void credit(std::size_t bytes) { used_ -= static_cast<std::ptrdiff_t>(bytes); }
  std::size_t used() const { return static_cast<std::size_t>(std::max<std::ptrdiff_t>(used_, 0)); }
  [[noreturn]] void exhausted() const;

private:
  friend class Cell;

  struct Spare {
    Spare* next;
  };
  struct Spares {
    Spare* first = nullptr;
    std::size_t count = 0;
  };

  // Signed, since it may release a cell that it did not make.
  std::ptrdiff_t used_ = 0;
  std::ptrdiff_t limit_;
  /// By size in granules.
  std::array<Spares, 16> spares_;
};

} // namespace manuzio
