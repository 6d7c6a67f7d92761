// Changes stacks by `makecontext`.

#include "system/stack.hpp"

#include "system/sanitizer.hpp"

#include <ucontext.h>

#include <bit>
#include <cstdint>

#ifdef MANUZIO_ADDRESS_SANITIZER
#include <sanitizer/common_interface_defs.h>
#endif

namespace manuzio {
namespace {

struct StackBounds {
  const void* bottom = nullptr;
  std::size_t size = 0;
};

// The address sanitizer must be told of a switch, or it takes an exception for an overflow.
void leave_for([[maybe_unused]] StackBounds next, [[maybe_unused]] void** saved) {
#ifdef MANUZIO_ADDRESS_SANITIZER
  __sanitizer_start_switch_fiber(saved, next.bottom, next.size);
#endif
}

StackBounds arrive([[maybe_unused]] void* saved) {
  StackBounds previous;
#ifdef MANUZIO_ADDRESS_SANITIZER
  __sanitizer_finish_switch_fiber(saved, &previous.bottom, &previous.size);
#endif
  return previous;
}

/// `makecontext` passes only `int`s, so the address of the work comes in halves.
void start(unsigned high, unsigned low) {
  const StackBounds caller = arrive(nullptr);
  (*std::bit_cast<const FunctionRef<void()>*>(std::uint64_t{high} << 32U | low))();
  leave_for(caller, nullptr);
}

} // namespace

void run_on(std::span<char> stack, FunctionRef<void(const char* bottom)> work) {
  const auto told = [&] { work(stack.data()); };
  const FunctionRef<void()> entry = told;
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack = {.ss_sp = stack.data(), .ss_size = stack.size()};
  callee.uc_link = &caller;
  const auto address = std::bit_cast<std::uint64_t>(&entry);
  makecontext(&callee, reinterpret_cast<void (*)()>(start), 2, static_cast<unsigned>(address >> 32U),
              static_cast<unsigned>(address));
  void* saved = nullptr;
  leave_for({callee.uc_stack.ss_sp, callee.uc_stack.ss_size}, &saved);
  swapcontext(&caller, &callee);
  arrive(saved);
}

} // namespace manuzio
