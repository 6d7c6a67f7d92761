// The lexer of Emdros dumps.
#pragma once

#include "lexemes.hpp"

#include <encodings/encodings.hpp>
#include <manuzio/token_cursor.hpp>

namespace manuzio::mql {

/// The tokens of a file, which is read a few pages at a time. So it sees only the next token, whose text
/// lasts until the one after it is asked about, and it fails with an ImportError.
class DumpTokens : public TokenCursor {
public:
  DumpTokens(const encodings::Encodings& encodings, const encodings::Input& input);
  /// The tokens of `text`, whose faults are laid to `input`.
  DumpTokens(std::string text, const encodings::Input& input);
  DumpTokens(const DumpTokens&) = delete;

  // Of the next token.
  std::string_view text() const { return peek().text; }
  std::size_t line() const {
    peek();
    return line_;
  }

  std::string word(std::string_view expected);
  /// With its sign, if it has one.
  std::int64_t integer();
  /// The tokens that `read` goes past, each with a space after it.
  std::string copy(FunctionRef<void()> read);

  /// An ImportError at the next token's line.
  Error fault(std::string message) const { return encodings::file_error(input_, line(), std::move(message)); }

private:
  Token read_token(std::size_t from);
  bool read_more();

  const encodings::Input& input_;
  std::unique_ptr<encodings::TextFile> file_;
  std::string buffer_;
  std::size_t allowed_ = 0;
  Allowance allowance_;
  /// The token that was last scanned, and its first line.
  Token last_;
  std::size_t line_ = 1;
  std::optional<std::string> copy_;
};

} // namespace manuzio::mql
