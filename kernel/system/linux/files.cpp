// Open files in /proc, and access control lists in extended attributes.

#include "system/files.hpp"

#include <sys/xattr.h>
#include <unistd.h>

#include <array>

namespace manuzio {

bool lists_open_files(const std::filesystem::path& folder) {
  return folder.filename() == "fd" && folder.string().starts_with("/proc/");
}

std::filesystem::path own_open_files() {
  return std::filesystem::path("/proc") / std::to_string(getpid()) / "fd";
}

void copy_access_list(const std::filesystem::path& file, int descriptor) {
  constexpr const char* access_list = "system.posix_acl_access";
  std::array<char, 4096> entries{};
  if (const ssize_t size = getxattr(file.c_str(), access_list, entries.data(), entries.size()); size > 0) {
    fsetxattr(descriptor, access_list, entries.data(), static_cast<std::size_t>(size), 0);
  }
}

} // namespace manuzio
