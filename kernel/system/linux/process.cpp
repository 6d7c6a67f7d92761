// Cores from Linux's scheduler, and the size of the address space from /proc.

#include <manuzio/process.hpp>

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace manuzio {

std::size_t usable_cores() {
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    return static_cast<std::size_t>(CPU_COUNT(&allowed));
  }
  return std::max(std::thread::hardware_concurrency(), 1U);
}

void start_elsewhere(std::jthread& thread) {
  cpu_set_t allowed;
  const int own = sched_getcpu();
  if (own < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
    return;
  }
  // The first call moves it, and the second frees it to be moved again. Either may fail without harm.
  cpu_set_t others = allowed;
  CPU_CLR(static_cast<std::size_t>(own), &others);
  pthread_setaffinity_np(thread.native_handle(), sizeof others, &others);
  pthread_setaffinity_np(thread.native_handle(), sizeof allowed, &allowed);
}

std::optional<std::size_t> mapped_bytes() {
  std::size_t pages = 0;
  if (std::ifstream("/proc/self/statm") >> pages) {
    return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  }
  return std::nullopt;
}

} // namespace manuzio
