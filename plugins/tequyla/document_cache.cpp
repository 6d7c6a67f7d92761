#include "document_cache.hpp"

#include <glob.h>

#include <algorithm>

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

TypedDocuments DocumentCache::open(const std::filesystem::path& folder, const std::string& name,
                                   bool has_wildcards) {
  if (name.find("://") != std::string::npos || name.find('\0') != std::string::npos) {
    throw Error(ErrorKind::import, code(name) + " is not the name of a file")
        .with_note("a query reads local files, and never the network");
  }
  TypedDocuments typed_documents;
  for (const auto& file : has_wildcards ? files_matching(folder, name) : std::vector{folder / name}) {
    typed_documents.push_back(open(file));
  }
  return typed_documents;
}

std::shared_ptr<const TypedDocument> DocumentCache::open(const std::filesystem::path& file) {
  // If the file cannot be examined, reading it will say why.
  std::error_code ignored;
  const std::pair stamp(std::filesystem::last_write_time(file, ignored),
                        std::filesystem::file_size(file, ignored));
  std::weak_ptr<const TypedDocument>& known = typed_documents_[file];
  if (auto typed_document = known.lock(); typed_document && typed_document->stamp == stamp) {
    return typed_document;
  }
  const auto warn = [&](const std::string& message) { interpreter_.warn({message, {file.string()}}); };
  const auto poll = [&](std::uintmax_t /*bytes*/) { machine_.poll(); };
  DocumentBuilder builder(machine_, file.string());
  const std::optional<xml::Dtd> dtd =
      xml_.read_valid({.path = file, .warn = warn, .progress = poll}, builder);
  auto typed_document = std::make_shared<TypedDocument>(TypedDocument{stamp, builder.finish()});
  typed_document->type = dtd ? std::make_unique<const DocumentType>(*dtd, machine_)
                             : std::make_unique<const DocumentType>(*typed_document->document);
  known = typed_document;
  return typed_document;
}

} // namespace manuzio::tequyla
