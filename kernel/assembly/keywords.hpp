// Which words are the keywords of an assembled language, and whether a configuration's spellings suit them.
#pragma once

#include <manuzio/interpreter.hpp>

#include <set>

namespace manuzio {

/// In their standard spelling: those that the enabled bundles' manifests list, and those of the loaded forms.
std::set<std::string> keywords_of(const Interpreter& interpreter);

/// A ConfigError if the configuration respells what is no keyword, or gives two keywords one spelling.
void check_spellings(Interpreter& interpreter);

} // namespace manuzio
