// Places as the protocol names them: a URI, a line from 0, and a column in the code units of UTF-16.
#pragma once

#include "channel.hpp"

#include <manuzio/source.hpp>

#include <filesystem>

namespace manuzio::lsp {

std::size_t utf16_length(std::string_view text);

/// The offset of a position. One beyond its line is the line's end, and one beyond the text is the text's.
std::size_t offset_of(std::string_view text, const Json& position);

Json range_of(const Span& span);
Json range_of(const Place& place);

/// Empty unless the URI names a file.
std::filesystem::path path_of(std::string_view uri);
std::string uri_of(const std::filesystem::path& path);

} // namespace manuzio::lsp
