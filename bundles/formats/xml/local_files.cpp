#include "local_files.hpp"

#include "declarations.hpp"

#include <libxml/SAX2.h>
#include <libxml/uri.h>

#include <algorithm>
#include <span>

namespace manuzio::xml {
namespace {

namespace fs = std::filesystem;

/// Later versions of libxml2 take an address without this for a path, and leave its escapes as they are.
constexpr std::string_view file_scheme = "file://";

std::string unescaped(std::string_view address) {
  return taken(reinterpret_cast<xmlChar*>(xmlURIUnescapeString(std::string(address).c_str(), 0, nullptr)));
}

std::string address_of(const fs::path& file) {
  return std::string(file_scheme) + taken(xmlURIEscapeStr(xml_chars(file.c_str()), xml_chars("/")));
}

} // namespace

std::optional<fs::path> file_under(const fs::path& folder, std::string_view reference,
                                   const fs::path& referrer) {
  if (folder.empty() || reference.find("://") != std::string_view::npos) {
    return std::nullopt;
  }
  // Links are resolved first, since one under the folder may lead out of it.
  std::error_code error;
  fs::path file = fs::canonical(referrer.parent_path() / unescaped(reference), error);
  const bool is_under = !error && std::ranges::mismatch(folder, file).in1 == folder.end();
  return is_under && fs::is_regular_file(file, error) ? std::optional(std::move(file)) : std::nullopt;
}

void EntityFiles::declare(xmlParserCtxt& parser, const xmlChar* name, const xmlChar* system_id) {
  fs::path declaring = referrer;
  for (const xmlParserInput* input : std::span(parser.inputTab, static_cast<std::size_t>(parser.inputNr))) {
    if (input->filename != nullptr) {
      declaring = file_at(input->filename);
    }
  }
  // The public identifier is withheld, so that no catalogue can name another file.
  if (const auto file = file_under(folder, view(system_id), declaring)) {
    const std::string address = address_of(*file);
    xmlSAX2EntityDecl(&parser, name, XML_EXTERNAL_PARAMETER_ENTITY, nullptr, xml_chars(address.c_str()),
                      nullptr);
    // The parser of an external subset takes no options, and would pass over the entity.
    parser.replaceEntities = 1;
    // The document came decoded, but this file says its own encoding.
    parser.options &= ~XML_PARSE_IGNORE_ENC;
    followed.push_back(*file);
  } else {
    xmlChar nothing = 0;
    xmlSAX2EntityDecl(&parser, name, XML_INTERNAL_PARAMETER_ENTITY, nullptr, system_id, &nothing);
    refused.emplace_back(view(system_id));
  }
}

fs::path EntityFiles::file_at(std::string_view address) {
  return unescaped(address.substr(address.starts_with(file_scheme) ? file_scheme.size() : 0));
}

std::size_t EntityFiles::size_of(const xmlEntity& entity) {
  if (entity.etype != XML_EXTERNAL_PARAMETER_ENTITY) {
    return static_cast<std::size_t>(entity.length);
  }
  std::error_code error;
  const std::uintmax_t size = fs::file_size(file_at(view(entity.SystemID)), error);
  return error ? 0 : size;
}

} // namespace manuzio::xml
