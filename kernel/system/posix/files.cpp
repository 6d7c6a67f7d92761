// Open files in /dev/fd, if there is such a folder, and no access control lists.

#include "system/files.hpp"

namespace manuzio {

bool lists_open_files(const std::filesystem::path& folder) {
  return folder == own_open_files();
}

std::filesystem::path own_open_files() {
  return std::filesystem::weakly_canonical("/dev/fd");
}

void copy_access_list(const std::filesystem::path& /*file*/, int /*descriptor*/) {}

} // namespace manuzio
