// Reading a shared library's names before any of its code runs.
#pragma once

#include "loader/files.hpp"

#include <optional>

namespace manuzio {

/// Bytes among which are the names that a library exports or needs, each ended by a zero; or nothing if the
/// file cannot be read, or is seen to be no whole library.
std::optional<std::string> linked_names(const OpenFile& file);

} // namespace manuzio
