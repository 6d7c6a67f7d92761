#include "library.hpp"

#include <glob.h>

namespace manuzio::tequyla {
namespace {

std::vector<std::filesystem::path> files_matching(const std::filesystem::path& folder,
                                                  const std::string& name) {
  std::string literal_folder;
  for (const char byte : folder.string()) {
    literal_folder += std::string_view("*?[\\").find(byte) == std::string_view::npos ? "" : "\\";
    literal_folder += byte;
  }
  glob_t found{};
  const std::unique_ptr<glob_t, decltype(&globfree)> owner(&found, globfree);
  if (glob((std::filesystem::path(literal_folder) / name).c_str(), GLOB_NOSORT, nullptr, &found) != 0) {
    throw Error(ErrorKind::import, "no file matches " + code((folder / name).string()));
  }
  std::vector<std::filesystem::path> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  std::ranges::sort(files);
  return files;
}

} // namespace

Editions Library::open(const std::filesystem::path& folder, const std::string& name, bool has_wildcards) {
  if (name.find("://") != std::string::npos || name.find('\0') != std::string::npos) {
    throw Error(ErrorKind::import, code(name) + " is not the name of a file")
        .with_note("a query reads local files, and never the network");
  }
  Editions editions;
  for (const auto& file : has_wildcards ? files_matching(folder, name) : std::vector{folder / name}) {
    editions.push_back(open(file));
  }
  return editions;
}

std::shared_ptr<const Edition> Library::open(const std::filesystem::path& file) {
  // If these fail, the reader says why.
  std::error_code ignored;
  const std::pair stamp(std::filesystem::last_write_time(file, ignored),
                        std::filesystem::file_size(file, ignored));
  std::weak_ptr<const Edition>& known = editions_[file];
  if (auto edition = known.lock(); edition && edition->stamp == stamp) {
    return edition;
  }
  const auto warn = [&](const std::string& message) { interpreter_.warn({message, {file.string()}}); };
  const auto poll = [&](std::uintmax_t /*bytes*/) { machine_.poll(); };
  DocumentBuilder builder(machine_, file.string());
  const std::optional<xml::Dtd> dtd =
      xml_.read_valid({.path = file, .warn = warn, .progress = poll}, builder);
  auto edition = std::make_shared<Edition>(Edition{stamp, builder.finish()});
  edition->type = dtd ? std::make_unique<const DocumentType>(*dtd, machine_)
                      : std::make_unique<const DocumentType>(*edition->document);
  known = edition;
  return edition;
}

} // namespace manuzio::tequyla
