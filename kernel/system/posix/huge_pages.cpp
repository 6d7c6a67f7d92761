// POSIX has no way to tune `malloc`.

#include "huge_pages.hpp"

namespace manuzio::host {

void prefer_huge_pages() {}

} // namespace manuzio::host
