#include "syntax/text.hpp"

#include <manuzio/spelling.hpp>

#include <algorithm>

namespace manuzio {
namespace {

/// Whether the word between two texts is a label or a hole, by the symbols beside it.
bool looks_like_label(std::string_view before, std::string_view after) {
  if ((before.ends_with('.') && !before.ends_with("..")) ||
      (before.ends_with('<') && after.starts_with('>'))) {
    return true;
  }
  return after.starts_with(':') || after.starts_with('=') || after.starts_with(" = ");
}

/// A command of the shell or of the REPL, or an option.
bool looks_like_command(std::string_view fragment) {
  return fragment.starts_with("manuzio ") || fragment.starts_with("--") || fragment.starts_with(':');
}

/// Whether `text` has `part`, and not just inside a longer word.
bool has_whole(std::string_view text, std::string_view part) {
  for (; !text.empty(); text.remove_prefix(std::max<std::size_t>(word_length(text), 1))) {
    if (text.starts_with(part) && word_length(text) == word_length(part)) {
      return true;
    }
  }
  return false;
}

} // namespace

Spelling::Spelling(const std::vector<Configuration::Keyword>& keywords) {
  for (const auto& [standard, spelling] : keywords) {
    spellings_[standard.text] = spelling.text;
  }
  std::erase_if(spellings_, [](const auto& entry) { return entry.first == entry.second; });
  for (const auto& [standard, spelling] : spellings_) {
    keywords_[spelling] = standard;
  }
}

const Spelling& Spelling::in(const Source* source) const {
  static const Spelling standard;
  const bool is_users = source == nullptr || (source->outlook.others == Outlook::Others::preferred &&
                                              !source->outlook.has_standard_keywords);
  return is_users ? *this : standard;
}

std::string_view Spelling::of(std::string_view keyword) const {
  const auto found = spellings_.find(keyword);
  return found == spellings_.end() ? keyword : found->second;
}

std::optional<std::string_view> Spelling::keyword_for(std::string_view word) const {
  if (const auto found = keywords_.find(word); found != keywords_.end()) {
    return found->second;
  }
  return spellings_.contains(word) ? std::nullopt : std::optional(word);
}

std::string Spelling::fragment(std::string_view text) const {
  std::string spelt;
  bool is_quoted = false;
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, std::max<std::size_t>(word_length(text), 1));
    text.remove_prefix(piece.size());
    is_quoted = is_quoted != (piece == "\"");
    spelt += is_quoted || looks_like_label(spelt, text) ? piece : of(piece);
  }
  return spelt;
}

std::string Spelling::prose(std::string_view text, FunctionRef<bool(std::string_view)> is_program) const {
  std::string spelt;
  for (bool is_code = false;; is_code = !is_code) {
    const std::size_t end = text.find('`');
    if (end == std::string_view::npos) {
      return spelt.append(text);
    }
    const std::string_view piece = text.substr(0, end);
    spelt +=
        is_code && !looks_like_command(piece) && is_program(piece) ? fragment(piece) : std::string(piece);
    spelt += '`';
    text.remove_prefix(end + 1);
  }
}

void Spelling::respell(Error& error) const {
  if (is_standard()) {
    return;
  }
  const std::string_view line = error.place.excerpt;
  const bool is_static = error.kind == ErrorKind::syntax || error.kind == ErrorKind::semantic ||
                         error.kind == ErrorKind::type_clash;
  const auto is_advice = [&](std::string_view quoted) {
    return std::ranges::count(error.verbatim, quoted) == 0 && !has_whole(line, quoted);
  };
  // Outside the help, one word may be a label, and what fails while running may quote its data. Those are
  // taken for keywords only if the line has the keyword.
  const auto is_program = [&](std::string_view quoted) {
    const std::string_view first = quoted.substr(0, word_length(quoted));
    return is_advice(quoted) &&
           ((is_static && first != quoted) || (!first.empty() && has_whole(line, of(first))));
  };
  error.message = prose(error.message, is_program);
  error.help = prose(error.help, is_advice);
  for (std::string& note : error.notes) {
    note = prose(note, is_program);
  }
  keep_verbatim(error);
}

} // namespace manuzio
