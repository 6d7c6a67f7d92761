// What a bundle may ask about its process, beyond what the standard library and POSIX tell.
#pragma once

#include <cstddef>
#include <optional>
#include <thread>

namespace manuzio {

/// How many cores this process may use.
std::size_t usable_cores();

/// Has a new thread start on another core than the caller's, where the system can be asked to. A scheduler
/// may leave it waiting behind the caller for longer than a query takes.
void start_elsewhere(std::jthread& thread);

/// The size of the address space that is in use, which `RLIMIT_AS` bounds, where the system tells it.
std::optional<std::size_t> mapped_bytes();

} // namespace manuzio
