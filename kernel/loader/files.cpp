#include "loader/files.hpp"

#include <manuzio/configuration.hpp>

#include <boost/dll/runtime_symbol_info.hpp>

#include <cstring>
#include <filesystem>
#include <sstream>

namespace manuzio {
namespace {

std::filesystem::path library_folder() {
  return std::filesystem::weakly_canonical(boost::dll::this_line_location()).parent_path();
}

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

} // namespace

std::string read_file(const std::string& path, ErrorKind kind) {
  // Source offsets and YAML marks must fit in 32 bits, and a device may never end.
  constexpr std::size_t largest = std::size_t{1} << 28U;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string bytes;
  std::array<char, BUFSIZ> block{};
  while (file != nullptr && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
    if (bytes.size() > largest) {
      throw Error(ErrorKind::limit,
                  code(path) + " is larger than " + std::to_string(largest >> 20U) + " MiB");
    }
  }
  if (file == nullptr || std::ferror(file.get()) != 0) {
    throw Error(kind, "cannot read " + code(path) + ": " + std::strerror(errno));
  }
  return bytes;
}

std::string shipped_bundle_folder() {
  return library_folder() / "manuzio" / "bundles";
}

std::string configuration_folder() {
  return library_folder().parent_path() / "share" / "manuzio" / "config";
}

std::vector<std::string> user_bundle_folders() {
  std::vector<std::string> folders;
  std::istringstream list(environment("MANUZIO_BUNDLE_PATH"));
  for (std::string folder; std::getline(list, folder, ':');) {
    // An empty entry would mean the current folder, which is never searched unasked.
    if (!folder.empty()) {
      folders.push_back(folder);
    }
  }
  const std::string data = environment("XDG_DATA_HOME");
  const std::string home = environment("HOME");
  if (data.starts_with('/') || home.starts_with('/')) {
    folders.push_back((data.starts_with('/') ? data : home + "/.local/share") + "/manuzio/bundles");
  }
  return folders;
}

} // namespace manuzio
