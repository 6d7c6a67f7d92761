// CoNLL-U, the format of Universal Dependencies: a word on each line, and a sentence in each paragraph.
#pragma once

#include <exporters/exporters.hpp>
#include <importers/importers.hpp>

namespace manuzio::conllu {

/// The setting of a work that holds the names of its columns, if its file gave them.
inline constexpr std::string_view columns_setting = "global.columns";

importers::ImportFormat import_format(const encodings::Encodings& encodings, importers::Importers& importers);
exporters::ExportFormat export_format();

} // namespace manuzio::conllu
