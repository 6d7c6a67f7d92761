#include "assembly/draft.hpp"

#include "system/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>

namespace manuzio {
namespace {

[[noreturn]] void fail_with_errno() {
  throw std::system_error(errno, std::generic_category());
}

/// Copies what it can of a file's owner and permissions: only root may give a file away, and some file
/// systems keep no permissions.
void copy_permissions(const std::filesystem::path& file, int descriptor) {
  struct stat old {};
  if (stat(file.c_str(), &old) != 0) {
    return;
  }
  if (fchown(descriptor, old.st_uid, old.st_gid) != 0 &&
      fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) != 0) {
    // The draft's group is another, which gets no more than everybody had.
    old.st_mode &= ~mode_t{S_IRWXG} | (old.st_mode & S_IRWXO) << 3U;
  }
  copy_access_list(file, descriptor);
  fchmod(descriptor, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

void sync_folder(const std::filesystem::path& folder) {
  if (const int descriptor = open(folder.c_str(), O_DIRECTORY | O_CLOEXEC); descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
}

} // namespace

Draft::Draft(const std::filesystem::path& folder, bool is_private) {
  for (int attempt = 1; descriptor_ < 0; ++attempt) {
    path_ = folder / (".manuzio-" + std::to_string(getpid()) + "-" + std::to_string(attempt) + ".part");
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, is_private ? 0600 : 0666);
    if (descriptor_ < 0 && errno != EEXIST) {
      fail_with_errno();
    }
  }
}

Draft::~Draft() {
  close(descriptor_);
  if (!path_.empty()) {
    unlink(path_.c_str());
  }
}

void Draft::replace(const std::filesystem::path& file) {
  copy_permissions(file, descriptor_);
  if (fsync(descriptor_) != 0 || rename(path_.c_str(), file.c_str()) != 0) {
    fail_with_errno();
  }
  path_.clear();
  sync_folder(file.parent_path());
}

} // namespace manuzio
