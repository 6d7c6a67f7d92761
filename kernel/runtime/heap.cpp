#include "runtime/heap.hpp"

#include "runtime/sanitizer.hpp"

#include <manuzio/error.hpp>

#include <cstdlib>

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

[[gnu::tls_model("initial-exec")]] constinit thread_local ThreadState this_thread{};

} // namespace

Heap::~Heap() {
  for (Spares& spares : spares_) {
    while (spares.first != nullptr) {
      std::free(std::exchange(spares.first, spares.first->next));
    }
  }
}

Heap* Heap::enter(Heap* heap) {
  return std::exchange(this_thread.heap, heap);
}

void Heap::charge(std::size_t bytes) {
  if (used_ > limit_ || bytes > static_cast<std::size_t>(limit_ - used_)) [[unlikely]] {
    exhausted();
  }
  used_ += static_cast<std::ptrdiff_t>(bytes);
}

void Heap::exhausted() const {
  throw Error(ErrorKind::limit,
              "the program needs more than its " + std::to_string(limit_ >> 20U) + " MiB of memory")
      .with_help("`--memory-limit` sets the limit");
}

Cell::~Cell() = default;

void* Cell::allocate(std::size_t granules) {
  if (Heap* heap = this_thread.heap) {
    heap->charge(granules * granule);
    if (granules < heap->spares_.size() && heap->spares_[granules].first != nullptr) {
      Heap::Spares& spares = heap->spares_[granules];
      --spares.count;
      return std::exchange(spares.first, spares.first->next);
    }
  }
  if (void* block = std::malloc(granules * granule)) {
    return block;
  }
  throw std::bad_alloc();
}

void Cell::deallocate(void* block, std::size_t granules) noexcept {
  if (Heap* heap = this_thread.heap) {
    heap->credit(granules * granule);
    if (granules < heap->spares_.size() && heap->spares_[granules].count != most_spares) {
      Heap::Spares& spares = heap->spares_[granules];
      ++spares.count;
      spares.first = new (block) Heap::Spare{spares.first};
      return;
    }
  }
  std::free(block);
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
  if (this_thread.heap != nullptr) {
    this_thread.heap->credit(bytes_);
  }
}

void Allowance::add(std::size_t bytes) {
  if (this_thread.heap != nullptr) {
    this_thread.heap->charge(bytes);
    bytes_ += bytes;
  }
}

} // namespace manuzio
