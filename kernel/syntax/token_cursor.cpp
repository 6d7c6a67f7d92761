// `TokenCursor`, on which plugins parse languages of their own.

#include <manuzio/token_cursor.hpp>

#include <algorithm>

namespace manuzio {

bool TokenCursor::same_letters(std::string_view a, std::string_view b) {
  const auto lowered = [](char byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; };
  return std::ranges::equal(a, b, {}, lowered, lowered);
}

const Token& TokenCursor::scan_to(std::size_t ahead) const {
  while (ahead_.size() <= ahead && (ahead_.empty() || ahead_.back().kind != "end")) {
    ahead_.push_back(lexicon_.scan(ahead_.empty() ? offset_ : ahead_.back().span.end));
  }
  return ahead_.back();
}

Token TokenCursor::next() {
  const Token found = peek();
  if (found.kind != "end") {
    offset_ = found.span.end;
    ahead_.erase(ahead_.begin());
  }
  return found;
}

Token TokenCursor::expect(std::string_view text) {
  if (!at(text)) {
    fail(code(text));
  }
  return next();
}

Token TokenCursor::expect_kind(std::string_view kind, std::string_view description) {
  if (!at_kind(kind)) {
    fail(description);
  }
  return next();
}

void TokenCursor::list(std::string_view separator, std::string_view closer, FunctionRef<void()> item) {
  for (bool is_first = true; !accept(closer); is_first = false) {
    if (!is_first && !accept(separator)) {
      fail(code(separator) + " or " + code(closer));
    }
    item();
  }
}

void TokenCursor::skip_to(std::size_t offset) {
  offset_ = offset;
  ahead_.clear();
}

void TokenCursor::fail(std::string_view expected) const {
  constexpr std::size_t longest_shown = 60;
  const Token found = peek();
  const std::string opening = "expected " + std::string(expected) + ", found ";
  const std::string shown =
      found.text.size() > longest_shown ? "a long " + std::string(found.kind) : code(found.text);
  // The end of a text is best shown on the last line that has a token.
  Error error = at_end() ? unfinished({found.span.source, offset_, offset_}, opening + "the end of the text")
                         : Error(ErrorKind::syntax, found.span, opening + shown);
  throw lexicon_.explain ? lexicon_.explain(std::move(error), found) : std::move(error);
}

Error unfinished(const Span& span, std::string message) {
  Error error(ErrorKind::syntax, span, std::move(message));
  error.incomplete = true;
  return error;
}

} // namespace manuzio
