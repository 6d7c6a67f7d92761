// Which other files a document may draw on.
#pragma once

#include <encodings/encodings.hpp>

#include <libxml/parser.h>

#include <vector>

namespace manuzio::xml {

/// Where the DTD that a document names may lie. Its other files must always be in its folder.
enum class DtdPlace { anywhere, in_folder };

/// As `Xml::local_file`.
std::optional<std::filesystem::path> file_under(const std::filesystem::path& folder,
                                                std::string_view reference,
                                                const std::filesystem::path& referrer);

/// The files that the external parameter entities of one document name.
struct EntityFiles {
  /// Declares such an entity to `parser`. One whose file may not be read is declared empty, as an absent DTD
  /// is, and keeps its system identifier, by which `add_elements` knows it.
  void declare(xmlParserCtxt& parser, const xmlChar* name, const xmlChar* system_id);

  /// The file that the parser knows by this address.
  static std::filesystem::path file_at(std::string_view address);

  /// How many bytes a reference to `entity` makes the parser read.
  static std::size_t size_of(const xmlEntity& entity);

  std::filesystem::path folder;
  /// The document, or the DTD, that the parser was given.
  std::filesystem::path referrer;
  std::vector<std::filesystem::path> followed;
  std::vector<std::string> refused;
};

} // namespace manuzio::xml
