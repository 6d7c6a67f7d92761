// What to say when the next token does not fit.

#include "assembly/state.hpp"
#include "syntax/parser_state.hpp"
#include "syntax/text.hpp"
#include "vocabulary/watcher.hpp"

namespace manuzio {

Error Parser::State::unexpected(std::string_view expected) {
  // A description may go on to quote the name that was just read.
  const std::string spelt = spelling.prose(expected, [&](std::string_view quoted) {
    return quoted != position.behind[0].text || !declared.contains(quoted) ||
           expected.starts_with(code(quoted));
  });
  if (Watcher* watcher = interpreter.state().watcher) {
    watcher->expected = spelt;
  }
  Error error = diagnose(spelt);
  keep_verbatim(error);
  return error;
}

Error Parser::State::diagnose(std::string_view expected) {
  const Token found = parser.peek();
  const Catalogue& catalogue = interpreter.state().catalogue;

  // The nearest token is suspected first, since it is the likeliest cause.
  std::vector<Token> suspects{found};
  for (const Token& token : position.behind) {
    if (token.kind != "word" && !token.text.empty()) {
      suspects.push_back(token);
    }
  }
  const std::size_t neighbours = suspects.size();
  std::copy_if(names.rbegin(), names.rend(), std::back_inserter(suspects),
               [&](const Token& name) { return !parser.is_declared(name.text); });

  for (const Token& token : suspects) {
    if (const Manifest* bundle =
            token.kind == "word" ? interpreter.find_disabled(Manifest::Offer::words, token.text) : nullptr) {
      return not_enabled(ErrorKind::syntax, token.span, *bundle);
    }
    if (spelling.keyword_for(token.text) != token.text) {
      continue;
    }
    const std::string_view from_here = std::string_view(source.text).substr(token.span.begin);
    if (const auto [bundle, length] = catalogue.find_disabled_syntax(from_here); bundle != nullptr) {
      return not_enabled(ErrorKind::syntax, {&source, token.span.begin, token.span.begin + length}, *bundle);
    }
  }

  constexpr std::size_t longest_shown = 40;
  const std::string what = found.kind == "end"                 ? "the end of the text"
                           : found.text.size() > longest_shown ? "a long " + std::string(found.kind)
                                                               : code(found.text);
  Error error(ErrorKind::syntax, found.span, "expected " + std::string(expected) + ", found " + what);
  error.incomplete = found.kind == "end";
  for (std::size_t i = 0; i < suspects.size() && error.help.empty(); ++i) {
    // A name further back is as likely a field, and its hint would mislead.
    if (i == 0 || suspects[i].span.end == position.offset) {
      error.help = grammar.hint(suspects[i]);
    }
  }
  if (!error.help.empty()) {
    return error;
  }

  // A misspelt keyword is either what was found, or a word that was just taken for a variable.
  if (expected.starts_with('`') && found.kind == "word" && !grammar.is_keyword(found)) {
    error = std::move(error).with_nearest(found.text,
                                          {std::string(expected.substr(1, expected.find('`', 1) - 1))});
  }
  if (error.help.empty() && suspects.size() > neighbours &&
      suspects[neighbours].span.end == position.offset) {
    const std::string_view name = suspects[neighbours].text;
    if (const std::string keyword = nearest(name, grammar.keywords(ParseRule::Position::prefix, &source));
        !keyword.empty()) {
      error.help = "did you mean " + code(keyword) + " instead of " + code(name) + "?";
    }
  }
  if (error.help.empty() && found.kind == "word" && !grammar.is_keyword(found)) {
    return std::move(error).with_nearest(found.text, grammar.keywords(ParseRule::Position::infix, &source));
  }
  return error;
}

} // namespace manuzio
