// `Machine`: the stacks on which programs run, and the watch on their time and memory.

#include "runtime/growth.hpp"
#include "runtime/heap.hpp"
#include "runtime/reservation.hpp"
#include "runtime/rounds.hpp"
#include "system/stack.hpp"

#include <manuzio/error.hpp>
#include <manuzio/machine.hpp>

#include <unistd.h>

#include <condition_variable>
#include <functional>
#include <optional>
#include <sstream>
#include <thread>

namespace manuzio {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;
constexpr std::size_t native_stack_size = 512 * mebibyte;
/// Room for the deepest expression to run between two checks of the stack.
constexpr std::size_t native_stack_margin = 32 * mebibyte;
constexpr std::size_t slot_stack_size = 256 * mebibyte;

std::size_t half_of_memory() {
  return static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)) / 2;
}

/// Calls `look` every few milliseconds while it lives.
std::jthread watch(std::function<void()> look) {
  return std::jthread([look = std::move(look)](const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any wake;
    while (!wake.wait_for(lock, done, std::chrono::milliseconds(10), [&] { return done.stop_requested(); })) {
      look();
    }
  });
}

} // namespace

struct Machine::Resources {
  Heap::Owner heap;
  Reservation native_stack{native_stack_size};
  Reservation slot_stack{slot_stack_size};
  /// Where the native stack stood as the run began.
  const char* stack_top = nullptr;
  /// The growth since the run began, where memory is limited and the process has other work.
  std::optional<Growth> growth;
  /// Those of the attendant that began the run, if one did.
  Attendant::Rounds* rounds = nullptr;
};

Machine::Machine(Limits limits)
    : limits_(limits), inline_kinds_(static_cast<std::size_t>(Tag::first_handle)),
      resources_(new Resources{Heap::make(limits.bytes != 0 ? limits.bytes : half_of_memory())}) {
  // Zeroed memory is nil.
  top_ = reinterpret_cast<Value*>(resources_->slot_stack.begin());
  ceiling_ = reinterpret_cast<Value*>(resources_->slot_stack.end());
}

Machine::~Machine() = default;

void Machine::run(FunctionRef<void()> work) {
  Attendant::Rounds* rounds = Attendant::Rounds::take_arriving();
  if (stack_floor_ != nullptr) {
    return work();
  }
  stop_ = Stop::no;
  if (limits_.bytes > 0 && !limits_.owns_process) {
    resources_->growth.emplace();
  }
  std::jthread watchdog;
  if (limits_.seconds > 0 || limits_.bytes > 0) {
    watchdog = watch([this, start = std::chrono::steady_clock::now(), at_start = resident_bytes()] {
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      if (limits_.seconds > 0 && elapsed.count() > limits_.seconds) {
        stop_ = Stop::out_of_time;
      } else if (Stop running = Stop::no; resources_->growth) {
        stop_.compare_exchange_strong(running, Stop::to_measure);
      } else if (limits_.bytes > 0 && std::cmp_greater(resident_bytes() - at_start, limits_.bytes)) {
        stop_ = Stop::out_of_memory;
      }
    });
  }

  if (rounds != nullptr) {
    rounds->begin([this] {
      Stop running = Stop::no;
      stop_.compare_exchange_strong(running, Stop::to_measure);
    });
  }
  resources_->rounds = rounds;

  std::exception_ptr failure;
  Heap* outer_heap = Heap::enter(resources_->heap.get());
  run_on({resources_->native_stack.begin(), native_stack_size}, [&](const char* bottom) {
    stack_floor_ = bottom + native_stack_margin;
    resources_->stack_top = static_cast<const char*>(__builtin_frame_address(0));
    try {
      work();
    } catch (const std::bad_alloc&) {
      failure = std::make_exception_ptr(Error(ErrorKind::limit, "the computer has run out of memory"));
    } catch (...) {
      failure = std::current_exception();
    }
  });
  stack_floor_ = nullptr;
  Heap::enter(outer_heap);
  if (rounds != nullptr) {
    rounds->end();
  }
  watchdog = {};
  stop_ = Stop::no;
  if (failure) {
    std::rethrow_exception(failure);
  }
}

/// The heap refuses a value that is too large at once. The stacks, and what libraries allocate, are measured.
bool Machine::is_over_memory() const {
  const auto stacks = (resources_->stack_top - static_cast<const char*>(__builtin_frame_address(0))) +
                      (reinterpret_cast<const char*>(top_) - resources_->slot_stack.begin());
  return bytes_in_use() + static_cast<std::size_t>(stacks) > limits_.bytes ||
         resources_->growth->measure() > limits_.bytes;
}

void Machine::attend() const {
  // Only the machine's own thread can tell its growth from that of others, and it is the one that a host
  // wants.
  if (Stop asked = Stop::to_measure; stop_ == asked && resources_->heap->is_entered()) {
    stop_.compare_exchange_strong(asked,
                                  resources_->growth && is_over_memory() ? Stop::out_of_memory : Stop::no);
    if (resources_->rounds != nullptr) {
      resources_->rounds->visit();
    }
  }
  const Stop reason = stop_;
  if (reason == Stop::no || reason == Stop::to_measure) {
    return;
  }
  if (reason == Stop::out_of_memory) {
    resources_->heap->exhausted();
  }
  if (reason == Stop::out_of_time) {
    std::ostringstream message;
    message << "the program has run for longer than its " << limits_.seconds << " s";
    throw Error(ErrorKind::limit, message.str()).with_help("`--time-limit` sets the limit");
  }
  throw Error(ErrorKind::runtime, "interrupted");
}

void Machine::overflow() const {
  if (depth_ == deepest_call) {
    throw Error(ErrorKind::limit, "calls nest more than " + std::to_string(deepest_call) + " deep")
        .with_help("does the recursion have a case that ends it?");
  }
  throw Error(ErrorKind::limit, "calls or values nest too deeply for the stack");
}

void Machine::set_inline_kind(Tag tag, const InlineKind& kind) {
  inline_kinds_.at(static_cast<std::size_t>(tag)) = &kind;
}

Tag Machine::add_handle_kind(const InlineKind& kind) {
  inline_kinds_.push_back(&kind);
  return static_cast<Tag>(inline_kinds_.size() - 1);
}

const InlineKind* Machine::inline_kind(Tag tag) const {
  return inline_kinds_.at(static_cast<std::size_t>(tag));
}

std::size_t Machine::bytes_in_use() const {
  return resources_->heap->used();
}

} // namespace manuzio
