// Taking address space from the system, and asking how much memory is in use.
#pragma once

#include <cstddef>
#include <cstdint>

// glibc keeps room for the thread-local variables of a library that is loaded late, so they can be reached
// without a call. Other C libraries refuse such a library.
#ifdef MANUZIO_POSIX
#define MANUZIO_QUICK_THREAD_LOCAL constinit thread_local
#else
#define MANUZIO_QUICK_THREAD_LOCAL [[gnu::tls_model("initial-exec")]] constinit thread_local
#endif

namespace manuzio {

/// Zeroed address space that takes memory only as it is touched, or null. `munmap` gives it back.
char* reserve_pages(std::size_t bytes);

/// How much memory the whole process holds. POSIX tells only the most that it has ever held.
std::int64_t resident_bytes();

/// How many page faults the calling thread has had, or 0 where they are not counted by thread.
std::int64_t faults_of_thread();

} // namespace manuzio
