// What a treebank's name and first lines tell before it is read: its format, its columns and its language.
#pragma once

#include "columns.hpp"
#include "conllu.hpp"

namespace manuzio::conllu {

bool looks_like_conllu(const importers::SourceFile& file);
Columns columns_of(const importers::SourceFile& file);

/// `schema`, with an attribute of the unit for each column beyond the standard ones.
std::shared_ptr<const persistence::Schema> with_columns(std::shared_ptr<const persistence::Schema> schema,
                                                        const Columns& columns);

/// The settings of the file's work. A language that it guesses is reported to `destination`.
persistence::Settings settings_of(const importers::SourceFile& file, importers::Destination& destination);

} // namespace manuzio::conllu
