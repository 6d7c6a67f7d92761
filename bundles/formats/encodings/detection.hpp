// Finds out in which encoding a file is.
#pragma once

#include <encodings/encodings.hpp>

#include <istream>
#include <map>
#include <tuple>

namespace manuzio::encodings {

/// The large files that have proved to be UTF-8 throughout, each with its count of characters beyond ASCII.
/// An import opens a file several times, and need read it to its end but once to know.
using SurveyedFiles =
    std::map<std::tuple<std::filesystem::path, std::uintmax_t, std::filesystem::file_time_type>, std::size_t>;

/// The name, as ICU knows it, of the encoding of `bytes`, which it may read to their end.
std::string detect_encoding(std::istream& bytes, const Input& input, SurveyedFiles& surveyed);

} // namespace manuzio::encodings
