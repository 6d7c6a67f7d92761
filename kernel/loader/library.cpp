// Opens a bundle's shared library, once it is known to be built for this SDK.

#include "loader/library.hpp"

#include "loader/files.hpp"
#include "system/linked_names.hpp"

#include <manuzio/companion.hpp>
#include <manuzio/error.hpp>

#include <dlfcn.h>

#include <optional>

namespace manuzio {
namespace {

// The prefix and the version together are the symbol of `register_bundle` in <manuzio/bundle.hpp>.
constexpr std::string_view entry_prefix = "manuzio_bundle_for_sdk_";
constexpr std::string_view sdk_version = "2";

/// The library is never closed: values and errors may outlive an interpreter, and their code must outlive
/// them.
void* find_in_library(const std::string& path, int binding, const char* symbol) {
  void* library = dlopen(path.c_str(), binding);
  return library != nullptr ? dlsym(library, symbol) : nullptr;
}

std::string beside(std::string_view file, std::string_view library) {
  return std::string(file.substr(0, file.rfind('/') + 1)).append(library) + ".so";
}

} // namespace

std::string library_of(const Manifest& bundle) {
  return beside(bundle.file, bundle.name);
}

BundleEntry open_library(const Manifest& bundle) {
  const std::string path = library_of(bundle);
  const auto refusal = [&](const std::string& reason) {
    return Error(ErrorKind::config, Place{path},
                 "the bundle " + code(bundle.name) + " cannot be loaded: " + reason);
  };
  const OpenFile file(path);
  if (!file && errno == ENOENT) {
    throw refusal("its library is missing");
  }
  const std::optional<std::string> names = linked_names(file);
  if (!names) {
    throw refusal(file ? "the file is damaged, or is no library for this computer" : "it cannot be read");
  }
  const std::size_t start = names->find(entry_prefix);
  if (start == std::string::npos) {
    throw refusal("its library does not define `manuzio::register_bundle`");
  }
  const char* entry = &(*names)[start];
  if (const std::string version = entry + entry_prefix.size(); version != sdk_version) {
    throw refusal("it was built for version " + version + " of the SDK, and this is version " +
                  std::string(sdk_version))
        .with_help("build it again against this installation");
  }

  // A shipped bundle was linked against this kernel, so each function can be looked up when it is first
  // called.
  void* found = find_in_library(path, bundle.is_shipped ? RTLD_LAZY : RTLD_NOW, entry);
  if (found == nullptr) {
    throw refusal(dlerror());
  }
  return reinterpret_cast<BundleEntry>(found);
}

const void* detail::open_companion(const void* inside, std::string_view name) {
  Dl_info bundle{};
  const std::string path = beside(dladdr(inside, &bundle) != 0 ? bundle.dli_fname : "/", name);
  const void* found = find_in_library(path, RTLD_NOW, "manuzio_companion");
  if (found == nullptr) {
    throw Error(ErrorKind::config, Place{path},
                std::string("a part of a bundle cannot be loaded: ") + dlerror());
  }
  return found;
}

} // namespace manuzio
