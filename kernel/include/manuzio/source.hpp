// The text of a program, and places in it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace manuzio {

/// Which third parties' bundles a text was written for. Only those hide shipped words in it, so that enabling
/// another does not change what it means.
struct Outlook {
  /// What the bundles that it does not name are to it.
  enum class Others {
    /// They hide shipped words too, as in a user's program.
    preferred,
    /// They count where no shipped bundle has the word, as in a stored method.
    fallback,
    /// They do not count, as in a bundle's own source.
    unseen,
  };

  std::vector<std::string> bundles;
  Others others = Others::preferred;
  /// It has the keywords as the bundles spell them, whatever the configuration says. So has every text that
  /// is no user's program by its `others`.
  bool has_standard_keywords = false;
};

/// The text of a program: valid UTF-8 with `\n` line ends. It lives as long as its interpreter.
struct Source {
  std::string name;
  std::string text;
  /// The number of the first line, for a text that is cut from a longer one.
  std::size_t first_line = 1;
  Outlook outlook;
};

/// Where something stands, in a form that outlives its source. A line or column of 0 is unknown.
struct Place {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
  /// The whole line, and how many of its characters to underline.
  std::string excerpt;
  std::size_t width = 0;
};

/// The bytes from `begin` up to `end` of a source.
struct Span {
  const Source* source = nullptr;
  std::size_t begin = 0;
  std::size_t end = 0;

  std::string_view text() const;
  Place place() const;
  Span through(const Span& last) const { return {source, begin, last.end}; }
};

} // namespace manuzio
