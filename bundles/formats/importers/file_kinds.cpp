#include "file_kinds.hpp"

#include "text/unicode.hpp"

#include <encodings/characters.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <vector>

namespace manuzio::importers {
namespace {

namespace fs = std::filesystem;

/// The first lines, without the empty ones, and without the comments and tags that stand among tokens.
std::vector<std::string_view> first_lines(std::string_view opening) {
  constexpr std::size_t enough = 200;
  std::vector<std::string_view> lines;
  while (!opening.empty() && lines.size() < enough) {
    const std::size_t end = std::min(opening.find('\n'), opening.size());
    if (const std::string_view line = trimmed(opening.substr(0, end));
        !line.empty() && !line.starts_with('#') && !line.starts_with('<')) {
      lines.push_back(line);
    }
    opening.remove_prefix(std::min(end + 1, opening.size()));
  }
  return lines;
}

bool are_nearly_all(std::size_t some, const std::vector<std::string_view>& lines) {
  return lines.size() >= 2 && some * 10 >= (lines.size() > 3 ? lines.size() - 1 : lines.size()) * 9;
}

/// A speaker's name or a verse's number, a tab and a sentence are still prose.
bool has_columns_between_tabs(const std::vector<std::string_view>& lines) {
  std::size_t rows = 0;
  std::size_t tabs = 0;
  std::size_t spaces = 0;
  for (const std::string_view line : lines) {
    const auto here = static_cast<std::size_t>(std::ranges::count(line, '\t'));
    rows += here > 0 ? 1 : 0;
    tabs += here;
    spaces += static_cast<std::size_t>(std::ranges::count(line, ' '));
  }
  const bool is_one_row_of_tokens = lines.size() == 1 && tabs >= 2 && spaces == 0;
  const bool has_header = !lines.empty() && lines.front().find_first_of(" .!?") == std::string_view::npos &&
                          lines.front().find('\t') != std::string_view::npos;
  return is_one_row_of_tokens ||
         (are_nearly_all(rows, lines) && (has_header || tabs >= 2 * rows || spaces < 2 * rows));
}

/// The separators that are outside quotes. In prose a space or the line's end follows each.
std::size_t tight_separators(std::string_view line, char separator) {
  std::size_t count = 0;
  bool is_quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    is_quoted = is_quoted != (line[i] == '"');
    const bool is_tight = i + 1 < line.size() ? line[i + 1] != ' ' : count > 0;
    count += line[i] == separator && !is_quoted && is_tight ? 1U : 0U;
  }
  return count;
}

bool has_columns_between(char separator, const std::vector<std::string_view>& lines) {
  std::map<std::size_t, std::size_t> rows_by_width;
  for (const std::string_view line : lines) {
    // Verse in a script without spaces may have one comma in each line.
    const bool ends_sentence = line.ends_with("。") || line.find_last_of(".!?") == line.size() - 1;
    const std::size_t separators = tight_separators(line, separator);
    ++rows_by_width[ends_sentence && separators == 1 ? 0 : separators];
  }
  rows_by_width.erase(0);
  return std::ranges::any_of(rows_by_width,
                             [&](const auto& rows) { return are_nearly_all(rows.second, lines); });
}

bool starts_as_json(std::string_view text) {
  const std::size_t quote = text.find_first_not_of("[{ \t\n");
  if (quote == std::string_view::npos || text[quote] != '"' || text.substr(0, quote).find('{') > quote) {
    return false;
  }
  const std::size_t end = text.find('"', quote + 1);
  return end != std::string_view::npos && trimmed(text.substr(end + 1)).starts_with(':');
}

} // namespace

std::string ending_of(const fs::path& file) {
  return encodings::in_lower_case(file.extension().string());
}

bool is_ignored(const fs::path& file) {
  const std::string name = file.filename().string();
  return name.starts_with('.') || name.ends_with('~') || name == "__MACOSX" ||
         ending_of(file).starts_with(".mzdb");
}

bool is_about_its_folder(const fs::path& file) {
  // These may go on, as in `LICENSE-CC-BY`, and be numbered so as to come first, as in `00README`.
  static const std::set<std::string> starts{"readme",  "license",  "licence",   "copying",     "liesmich",
                                            "leggimi", "lisezmoi", "changelog", "contributing"};
  static const std::set<std::string> names{"read me",      "read_me",        "citation", "copyright",
                                           "contributors", "requirements",   "robots",   "cmakelists",
                                           "unlicense",    "code_of_conduct"};
  // In small letters these could be the titles of texts.
  static const std::set<fs::path> capitals{"AUTHORS",  "CHANGES", "CREDITS", "INSTALL",
                                           "MANIFEST", "NOTICE",  "TODO",    "VERSION"};
  const std::string stem = encodings::in_lower_case(file.stem().string());
  const std::string unnumbered = stem.substr(std::min(stem.find_first_not_of("0_-"), stem.size()));
  // An ODD is in TEI, but describes a corpus's markup.
  return starts.contains(unnumbered.substr(0, unnumbered.find_first_of("-_."))) || names.contains(stem) ||
         capitals.contains(file.stem()) || ending_of(file) == ".odd" ||
         (is_named_as_xml(file) && (stem.ends_with("-odd") || stem.ends_with(".odd")));
}

bool is_named_as_xml(const fs::path& file) {
  return ending_of(file) == ".xml" || ending_of(file) == ".tei";
}

bool is_named_as_plain_text(const fs::path& file) {
  return ending_of(file) == ".txt" || ending_of(file) == ".text";
}

std::optional<std::string> other_than_prose(const fs::path& file, std::string_view opening) {
  static const std::map<std::string_view, std::string> signatures{
      {"{\\rtf", "RTF"},
      {"%PDF-", "PDF"},
      {"%!PS", "PostScript"},
      {"\\documentclass", "LaTeX"},
      {"#!/", "a script"},
      {"version https://git-lfs", "Git LFS's pointer to a file that was not downloaded"}};
  const std::string_view text = trimmed(opening);
  for (const auto& [signature, kind] : signatures) {
    if (text.starts_with(signature)) {
      return kind;
    }
  }
  const std::string ending = ending_of(file);
  if (ending == ".json" || ending == ".jsonl" || starts_as_json(text)) {
    return "JSON";
  }
  const std::vector<std::string_view> lines = first_lines(text);
  if (ending == ".csv" || ending == ".tsv" || has_columns_between_tabs(lines) ||
      std::ranges::any_of(std::string_view(",;|"),
                          [&](char mark) { return has_columns_between(mark, lines); })) {
    return "a table";
  }
  return std::nullopt;
}

} // namespace manuzio::importers
