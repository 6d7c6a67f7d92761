// Memory by `mmap` and `getrusage` alone.

#include "system/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

namespace manuzio {

char* reserve_pages(std::size_t bytes) {
  void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return pages != MAP_FAILED ? static_cast<char*>(pages) : nullptr;
}

std::int64_t resident_bytes() {
#ifdef __APPLE__
  constexpr std::int64_t unit = 1;
#else
  constexpr std::int64_t unit = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss * unit;
}

std::int64_t faults_of_thread() {
  return 0;
}

} // namespace manuzio
