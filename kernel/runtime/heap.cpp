#include "runtime/heap.hpp"

#include "system/memory.hpp"
#include "system/sanitizer.hpp"

#include <manuzio/error.hpp>

#include <cstdlib>
#include <vector>

namespace manuzio {
namespace {

#ifdef MANUZIO_ADDRESS_SANITIZER
constexpr std::size_t most_spares = 0; // The sanitizer must see every release.
#else
constexpr std::size_t most_spares = 4096;
#endif

/// A cell this far inside the one being released waits, so that a long chain takes little stack.
constexpr unsigned deepest_release = 64;

struct ThreadState {
  Heap* heap;
  unsigned release_depth;
  std::vector<const Cell*>* waiting;
};

MANUZIO_QUICK_THREAD_LOCAL ThreadState this_thread{};

/// A block ends with a pointer to its heap. With the GNU C library that costs nothing, since `malloc` rounds
/// a multiple of sixteen bytes up by eight.
Heap*& heap_of(void* block, std::size_t bytes) {
  return *reinterpret_cast<Heap**>(static_cast<char*>(block) + bytes);
}

} // namespace

Heap::~Heap() {
  for (Spares& spares : spares_) {
    while (spares.first != nullptr) {
      std::free(std::exchange(spares.first, spares.first->next));
    }
  }
}

void Heap::Abandon::operator()(Heap* heap) const {
  heap->is_abandoned_ = true;
  heap->credit(0);
}

Heap* Heap::enter(Heap* heap) {
  return std::exchange(this_thread.heap, heap);
}

bool Heap::is_entered() const {
  return this_thread.heap == this;
}

void Heap::charge(std::size_t bytes) {
  if (bytes > limit_ - used_) [[unlikely]] {
    exhausted();
  }
  used_ += bytes;
}

void Heap::credit(std::size_t bytes) {
  used_ -= bytes;
  if (is_abandoned_ && used_ == 0) [[unlikely]] {
    delete this;
  }
}

void Heap::exhausted() const {
  throw Error(ErrorKind::limit,
              "the program needs more than its " + std::to_string(limit_ >> 20U) + " MiB of memory")
      .with_help("`--memory-limit` sets the limit");
}

Cell::~Cell() = default;

void* Cell::allocate(std::size_t granules) {
  const std::size_t bytes = granules * granule;
  Heap* heap = this_thread.heap;
  if (heap != nullptr) {
    heap->charge(bytes);
    if (granules < heap->spares_.size() && heap->spares_[granules].first != nullptr) {
      Heap::Spares& spares = heap->spares_[granules];
      --spares.count;
      return std::exchange(spares.first, spares.first->next);
    }
  }
  if (void* block = std::malloc(bytes + sizeof(void*))) {
    heap_of(block, bytes) = heap;
    return block;
  }
  if (heap != nullptr) {
    heap->credit(bytes);
  }
  throw std::bad_alloc();
}

void Cell::deallocate(void* block, std::size_t granules) noexcept {
  Heap* heap = heap_of(block, granules * granule);
  if (heap != nullptr && granules < heap->spares_.size() && heap->spares_[granules].count != most_spares) {
    Heap::Spares& spares = heap->spares_[granules];
    ++spares.count;
    spares.first = new (block) Heap::Spare{spares.first};
  } else {
    std::free(block);
  }
  if (heap != nullptr) {
    heap->credit(granules * granule);
  }
}

void Cell::destroy() const noexcept {
  ThreadState& thread = this_thread;
  if (thread.release_depth == deepest_release) [[unlikely]] {
    if (thread.waiting == nullptr) {
      thread.waiting = new std::vector<const Cell*>; // NOLINT(bugprone-unhandled-exception-at-new)
    }
    thread.waiting->push_back(this);
    return;
  }

  ++thread.release_depth;
  const std::size_t granules = granules_;
  this->~Cell();
  deallocate(const_cast<Cell*>(this), granules);
  if (thread.waiting != nullptr && thread.release_depth == 1) [[unlikely]] {
    while (!thread.waiting->empty()) {
      const Cell* cell = thread.waiting->back();
      thread.waiting->pop_back();
      cell->destroy();
    }
    delete std::exchange(thread.waiting, nullptr);
  }
  --thread.release_depth;
}

Allowance::~Allowance() {
  if (heap_ != nullptr) {
    heap_->credit(bytes_);
  }
}

void Allowance::add(std::size_t bytes) {
  // A heap lasts only while something is charged to it, so an empty allowance must not hold one.
  if (Heap* heap = heap_ != nullptr ? heap_ : this_thread.heap; heap != nullptr && bytes != 0) {
    heap->charge(bytes);
    heap_ = heap;
    bytes_ += bytes;
  }
}

} // namespace manuzio
