// What `manuzio import --as text` runs.
#pragma once

#include <importers/importers.hpp>

namespace manuzio::importers {

/// Paragraphs between empty lines, without what Project Gutenberg puts around a book.
ImportFormat plain_text_format(const encodings::Encodings& encodings, Importers& importers);

} // namespace manuzio::importers
