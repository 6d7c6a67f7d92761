// What some systems know of a file, and POSIX does not.
#pragma once

#include <filesystem>

namespace manuzio {

/// Whether a process's open files appear in this folder, whose path has no links.
bool lists_open_files(const std::filesystem::path& folder);

/// That folder for this process, by a path without links.
std::filesystem::path own_open_files();

/// Gives an open file the access control list of another, where that can be done.
void copy_access_list(const std::filesystem::path& file, int descriptor);

} // namespace manuzio
