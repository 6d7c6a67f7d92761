#include "tokens.hpp"

#include <algorithm>

namespace manuzio::mql {

DumpTokens::DumpTokens(const encodings::Encodings& encodings, const encodings::Input& input)
    : input_(input), file_(encodings.open(input)) {
  pass();
}

void DumpTokens::pass() {
  const auto lines_in = [](std::string_view text) {
    return static_cast<std::size_t>(std::ranges::count(text, '\n'));
  };
  const std::size_t last_line = line_ += lines_in(text());
  std::size_t from = next_.end;
  // A lexeme that reaches the end of what has been read may go on.
  for (bool has_more = true; (next_ = scan(buffer_, from)).end == buffer_.size() && has_more;) {
    buffer_.erase(0, std::exchange(from, 0));
    has_more = read_more();
  }
  line_ = at(Kind::end) ? last_line
                        : line_ + lines_in(std::string_view(buffer_).substr(from, next_.begin - from));
  if (at(Kind::unclosed)) {
    throw fault(std::string(text()[0] == '/' ? "this comment" : "this string") + " is not closed");
  }
}

// It doubles the buffer, so that a long lexeme is not scanned anew for each page.
bool DumpTokens::read_more() {
  for (const std::size_t wanted = 2 * buffer_.size(); buffer_.size() <= wanted;) {
    const std::string_view more = file_->read();
    if (more.empty()) {
      return false;
    }
    const std::size_t needed = std::max(allowed_, 2 * (buffer_.size() + more.size()));
    allowance_.add(needed - std::exchange(allowed_, needed));
    buffer_ += more;
  }
  return true;
}

void DumpTokens::expect(std::string_view word) {
  if (!accept(word)) {
    fail(code(in_capitals(word)));
  }
}

std::string DumpTokens::word(std::string_view expected) {
  // A name goes into a schema, whose declaration must read back.
  const auto is_ascii = [](char byte) { return static_cast<unsigned char>(byte) < 0x80; };
  if (!at(Kind::word) || !std::ranges::all_of(text(), is_ascii)) {
    fail(expected);
  }
  std::string word(text());
  pass();
  return word;
}

std::int64_t DumpTokens::integer() {
  const bool is_negative = accept("-");
  if (!at(Kind::integer)) {
    fail("a number");
  }
  const std::optional<std::int64_t> number = integer_of(text(), is_negative);
  if (!number) {
    throw fault("this number does not fit in 64 bits");
  }
  pass();
  return *number;
}

void DumpTokens::fail(std::string_view expected) const {
  constexpr std::size_t longest_shown = 60;
  const std::string found = at(Kind::end)                   ? "the end of the file"
                            : text().size() > longest_shown ? "a long word or string"
                                                            : code(text());
  throw fault("expected " + std::string(expected) + ", found " + found);
}

} // namespace manuzio::mql
