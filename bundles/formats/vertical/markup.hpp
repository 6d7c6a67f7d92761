// The tags and entities of a vertical file. They look like XML's, but no XML parser would take a real file:
// it has no root, its tags cross, and it has `<`, `&` and `"` wherever they occur in the text.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace manuzio::vertical {

struct Tag {
  enum class Kind { start, end, empty };

  Kind kind = Kind::start;
  std::string_view name;
  /// The values have their entities yet.
  std::vector<std::pair<std::string_view, std::string_view>> attributes;
  std::string_view written;
};

/// `<g/>`, which says that no space stands between two tokens.
inline constexpr std::string_view glue = "g";
inline constexpr std::string_view sentence_tag = "s";

inline bool is_sentence(std::string_view tag) {
  return tag == sentence_tag || tag == "S" || tag == "sentence";
}

/// The tags of which a line consists, as views of it. Nothing if it is a token.
std::vector<Tag> tags_in(std::string_view line);

/// Whether a line that `tags_in` does not take begins as a tag with attributes does.
bool is_broken_tag(std::string_view line);

/// A comment, or a declaration of XML's.
bool is_remark(std::string_view line);

/// What follows this in a remark are the names of the columns, as the Language Bank of Finland writes them.
inline constexpr std::string_view columns_remark = "<!-- #vrt positional-attributes:";

/// The names of the columns, if a `#vrt` remark at the head of a file gives them.
std::optional<std::string_view> remarked_columns(std::string_view opening);

/// XML's five entities and its numbers become characters. Any other `&` stays.
std::string unescaped(std::string_view text);

/// For a column, or with `in_quotes` for the value of an attribute. Tabs and line ends become spaces.
std::string escaped(std::string_view text, bool in_quotes = false);

} // namespace manuzio::vertical
