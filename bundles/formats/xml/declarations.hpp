// DTDs as libxml2 holds them, and the rules that keep them from reaching outside.
#pragma once

#include "local_files.hpp"

#include <xml/dtd.hpp>

#include <libxml/parser.h>

#include <filesystem>
#include <memory>
#include <string_view>

namespace manuzio::xml {

inline std::string_view view(const xmlChar* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

inline const xmlChar* xml_chars(const char* text) {
  return reinterpret_cast<const xmlChar*>(text);
}

/// The text of a string that libxml2 made for its caller to free.
inline std::string taken(xmlChar* text) {
  const std::unique_ptr<xmlChar, xmlFreeFunc> owner(text, xmlFree);
  return std::string(view(text));
}

inline void assign_name(std::string& name, const xmlChar* prefix, const xmlChar* local) {
  name = view(prefix);
  name.append(prefix == nullptr ? "" : ":").append(view(local));
}

/// Callbacks that keep a DTD's declarations, load only what `files` allows, and print nothing.
xmlSAXHandler declaration_callbacks(EntityFiles& files);

using OwnedDtd = std::unique_ptr<xmlDtd, decltype(&xmlFreeDtd)>;

/// The file that a `DOCTYPE` names, if it is a regular one and the name is a path, not an address.
std::optional<std::filesystem::path> local_dtd(const xmlDtd& doctype, const encodings::Input& document,
                                               DtdPlace place);

/// Null if the file is no well-formed DTD; `xmlGetLastError` then has the reason.
OwnedDtd parse_dtd(const std::filesystem::path& file, EntityFiles& files);

/// Adds to `dtd` what `subset` declares. Attributes are added only to elements that it has by then.
void add_elements(const xmlDtd& subset, Dtd& dtd);
void add_attributes(const xmlDtd& subset, Dtd& dtd);

/// What one of HTML's entity names stands for, as character references, or null.
const char* html_entity(std::string_view name);

} // namespace manuzio::xml
