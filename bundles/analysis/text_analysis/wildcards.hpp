// Words as people type them into a search: `lov*`, `l?ve`, `love|hate`.
#pragma once

#include "orthography.hpp"

#include <manuzio/bundle.hpp>
#include <manuzio/persistence/coded_column.hpp>

namespace manuzio::text_analysis {

enum class Accents { count, ignored };

bool is_wildcard(char32_t character);

/// The codes of the `forms` that are like `pattern`, in order. In it `*` is any characters, `?` is one, `|`
/// parts alternatives, and a backslash makes the next character an ordinary one.
std::vector<persistence::Code> codes_like(std::string_view pattern, Accents accents,
                                          const persistence::CodedColumn& forms, Orthography orthography,
                                          const Machine& machine);

} // namespace manuzio::text_analysis
