// Has glibc grow its heap in large steps, and asks Linux for huge pages there.

#include "huge_pages.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

namespace manuzio::host {

void prefer_huge_pages() {
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  // Address space takes no memory until it is touched. Larger blocks still go back to the system when freed.
  constexpr int reserve = 128 << 20;
  constexpr int largest_block = 16 << 20;
  if (mallopt(M_TOP_PAD, reserve) == 0 || mallopt(M_MMAP_THRESHOLD, largest_block) == 0) {
    return;
  }
  // This makes the heap grow. It is never touched or freed, so what follows lies beyond the first boundary.
  static char* const filler = static_cast<char*>(malloc(huge_page));
  const auto start = reinterpret_cast<std::uintptr_t>(filler);
  const auto end = reinterpret_cast<std::uintptr_t>(sbrk(0));
  if (const std::size_t skipped = huge_page - start % huge_page; filler != nullptr && start + skipped < end) {
    madvise(filler + skipped, end - start - skipped, MADV_HUGEPAGE);
  }
}

} // namespace manuzio::host
