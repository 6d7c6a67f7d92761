// Renders a diagnostic with its line of source, and finds the nearest name for its help.

#include "syntax/text.hpp"

#include <manuzio/error.hpp>

#include <algorithm>
#include <array>
#include <numeric>

namespace manuzio {
namespace {

/// The number of edits between two words, a swap of neighbours counting as one, and letter case as none.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i])) == std::tolower(static_cast<unsigned char>(b[j]));
  };
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 0; i < a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i + 1;
    for (std::size_t j = 0; j < b.size(); ++j) {
      row[j + 1] = std::min({old[j + 1] + 1, row[j] + 1, old[j] + (same(i, j) ? 0 : 1)});
      if (i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j)) {
        row[j + 1] = std::min(row[j + 1], older[j - 1] + 1);
      }
    }
  }
  return row.back();
}

struct Excerpt {
  std::string line;
  std::size_t indent = 0;
  std::size_t width = 0;
};

/// The part of a line that fits a terminal, without the control characters that would upset one.
Excerpt excerpt_of(const Place& place) {
  constexpr std::size_t most_before = 80;
  constexpr std::size_t most = 140;
  const std::size_t column = std::max<std::size_t>(place.column, 1) - 1;
  const std::size_t skipped = column > most_before ? column - most_before / 2 : 0;
  Excerpt excerpt{.line = skipped > 0 ? "…" : "", .indent = column - skipped + (skipped > 0 ? 1 : 0)};
  excerpt.width = std::clamp<std::size_t>(place.width, 1, most - (column - skipped));

  std::string_view rest = place.excerpt;
  for (std::size_t index = 0; !rest.empty() && index < skipped + most; ++index) {
    const auto [character, length] = first_code_point(rest);
    if (index >= skipped) {
      excerpt.line += character < ' ' ? " " : rest.substr(0, length);
    }
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  excerpt.line += rest.empty() ? "" : "…";
  return excerpt;
}

/// `file:line:column: `, or as much of that as is known.
std::string heading_of(const Place& place) {
  if (place.file.empty()) {
    return "";
  }
  std::string heading = place.file + ":";
  for (const std::size_t number : {place.line, place.column}) {
    heading += number > 0 ? std::to_string(number) + ":" : "";
  }
  return heading + " ";
}

} // namespace

std::string_view name_of(ErrorKind kind) {
  constexpr std::array names{"SyntaxError",    "SemanticError", "TypeClashError",
                             "NullValueError", "RuntimeError",  "DatabaseError",
                             "ImportError",    "LimitError",    "ConfigError"};
  return names.at(static_cast<std::size_t>(kind));
}

Error::Error(ErrorKind kind, std::string message) : kind(kind), message(std::move(message)) {}

Error::Error(ErrorKind kind, const Span& span, std::string message)
    : Error(kind, span.place(), std::move(message)) {}

Error::Error(ErrorKind kind, Place place, std::string message)
    : kind(kind), message(std::move(message)), place(std::move(place)) {}

Error Error::with_note(std::string text) && {
  notes.push_back(std::move(text));
  return std::move(*this);
}

Error Error::with_help(std::string text) && {
  help = std::move(text);
  return std::move(*this);
}

Error Error::with_nearest(std::string_view name, const std::vector<std::string>& candidates) && {
  if (const std::string found = nearest(name, candidates); !found.empty()) {
    help = "did you mean " + code(found) + "?";
    verbatim.push_back(found);
  }
  return std::move(*this);
}

void Error::locate(const Span& span) {
  if (place.file.empty()) {
    place = span.place();
  }
}

const char* Error::what() const noexcept {
  return message.c_str();
}

std::string Error::render(bool colour) const {
  const auto painted = [&](std::string_view style, std::string_view text) {
    return colour ? "\x1b[" + std::string(style) + "m" + std::string(text) + "\x1b[0m" : std::string(text);
  };
  std::string report =
      heading_of(place) + painted("1;31", name_of(kind)) + ": " + painted("1", message) + "\n";
  if (!place.excerpt.empty()) {
    const std::string number = std::to_string(place.line);
    const auto [line, indent, width] = excerpt_of(place);
    report += painted("2", "  " + number + " | ") + line + "\n";
    if (place.column > 0) {
      report += painted("2", std::string(number.size() + 2, ' ') + " | ") + std::string(indent, ' ') +
                painted("1;31", std::string(width, '^')) + "\n";
    }
  }
  for (const std::string& note : notes) {
    report += "  " + painted("1", "note") + ": " + note + "\n";
  }
  return help.empty() ? report : report + "  " + painted("1;36", "help") + ": " + help + "\n";
}

std::string Warning::render() const {
  return heading_of(place) + "warning: " + message + "\n";
}

std::string code(std::string_view code) {
  return "`" + std::string(code) + "`";
}

std::string listed(const std::vector<std::string>& names, std::string_view last_link) {
  std::string list;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) {
      list += i + 1 < names.size() ? ", " : " " + std::string(last_link) + " ";
    }
    list += code(names[i]);
  }
  return list;
}

std::string nearest(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_slip = 200;
  std::size_t least = (name.size() + 1) / 3 + 1;
  std::string found;
  for (const std::string& candidate : candidates) {
    if (candidate != name && std::max(name.size(), candidate.size()) <= longest_slip) {
      if (const std::size_t distance = edit_distance(name, candidate); distance < least) {
        least = distance;
        found = candidate;
      }
    }
  }
  return found;
}

} // namespace manuzio
