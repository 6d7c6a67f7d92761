// Running on a larger stack than the thread's own.
#pragma once

#include <manuzio/function_ref.hpp>

#include <span>

namespace manuzio {

/// Does `work`, which must not throw, on the calling thread but on `stack`. Where one call within another
/// cannot change stacks again, it stays on the first. So `work` is told the lowest address of the one it has.
void run_on(std::span<char> stack, FunctionRef<void(const char* bottom)> work);

} // namespace manuzio
