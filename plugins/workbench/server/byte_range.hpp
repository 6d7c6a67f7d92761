// The part of a page that a `Range` header asks for. The HTTP library's own reading of it lets a range run
// past the end, and refuses a unit that it should ignore.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace manuzio::workbench {

/// The bytes from `begin` up to `end`. It is empty if the page has none of those that were asked for.
struct ByteRange {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// Nothing unless the header is one sound range of bytes. RFC 9110 then lets a server send the whole page.
std::optional<ByteRange> requested_range(std::string_view header, std::size_t size);

} // namespace manuzio::workbench
