// Text that must pass through a spreadsheet unharmed.
#pragma once

#include <strings/strings.hpp>

namespace manuzio::annotation_files {

/// With an apostrophe before it, if a spreadsheet might take it for a formula, a number, a date or a truth
/// value, or might trim it.
std::string guarded(std::string_view text);

/// The inverse, whether the spreadsheet has kept the apostrophe or not. A cell that has none is trimmed.
std::string_view unguarded(std::string_view cell);

/// `12` for the `12.0` or `12,00` that a column of numbers may have become.
std::string_view without_zero_fraction(std::string_view number);

/// Whether they differ in letter case at most.
bool is_spelt_alike(std::string_view one, std::string_view other);

inline std::string normalised(const strings::Strings& strings, std::string_view text) {
  return std::string(strings.normalise(text).as<strings::String>().text());
}

/// What is wrong with a row. Whoever reads the file gives it its place.
inline Error fault(std::string message) {
  return {ErrorKind::import, std::move(message)};
}

} // namespace manuzio::annotation_files
