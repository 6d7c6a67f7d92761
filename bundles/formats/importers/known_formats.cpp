#include "known_formats.hpp"

#include "markup/format.hpp"
#include "tei_stand_off/tei_stand_off.hpp"
#include "text/plain_text.hpp"

#include <formats.hpp>

#include <algorithm>

namespace manuzio::importers {

KnownFormats::KnownFormats(Interpreter& interpreter, const encodings::Encodings& encodings,
                           const xml::Xml& reader, Importers& importers)
    : interpreter_(interpreter), encodings_(encodings), reader_(reader), importers_(importers) {
  const auto shipped = [&](const std::string& name) {
    return mapped_format(name, shipped_format_file(name + ".yaml"), encodings, reader, importers);
  };
  add(shipped("plays"));
  add(with_stand_off(shipped("tei"), reader));
  add(plain_text_format(encodings, importers));
}

void KnownFormats::add(ImportFormat format) {
  add_format(interpreter_, "import", formats_, std::move(format));
}

const ImportFormat* KnownFormats::chosen(const Request& request) {
  if (request.mapping) {
    return &mapped(*request.mapping, request);
  }
  return request.format ? &format_named(formats_, *request.format) : nullptr;
}

const ImportFormat* KnownFormats::recorded(const std::string& name, const Request& request) {
  if (const auto found = std::ranges::find(formats_, name, &ImportFormat::name); found != formats_.end()) {
    return &*found;
  }
  // A stand-off file may have recorded any path as that of a work's mapping.
  std::error_code ignored;
  return !is_confined(interpreter_.configuration()) &&
                 std::filesystem::is_regular_file(request.home / name, ignored)
             ? &mapped(request.home / name, request)
             : nullptr;
}

const ImportFormat& KnownFormats::plain_text() const {
  return format_named(formats_, "text");
}

/// Its name is its path from the repository's folder, where a later import finds it again.
const ImportFormat& KnownFormats::mapped(const std::filesystem::path& mapping, const Request& request) {
  auto found = mapped_.find(mapping);
  if (found == mapped_.end()) {
    found = mapped_
                .emplace(mapping,
                         mapped_format(request.name_of(mapping), mapping, encodings_, reader_, importers_))
                .first;
  }
  return found->second;
}

} // namespace manuzio::importers
