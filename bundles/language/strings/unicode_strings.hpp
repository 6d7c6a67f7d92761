// Making strings, and taking them apart by code points.
#pragma once

#include <strings/strings.hpp>

namespace manuzio::strings {

/// Strings on ICU, which ASCII text never needs.
class UnicodeStrings final : public Strings {
public:
  Value make(std::string_view text) const override;
  Value normalise(std::string_view bytes) const override;
  std::string unquote(const Token& literal) const override;
  std::string quote(std::string_view text) const override;
  std::string lower(std::string_view text) const override;
};

/// The bytes of the `<string>` token that `text` starts with. One that is not closed ends with its line.
std::size_t literal_length(std::string_view text);
std::string quoted(std::string_view text);

Value concatenate(const String& left, const String& right);
Value repeat(const String& string, std::int64_t times);
/// The code points from `begin` up to `end`, counted from 0.
Value substring(const String& string, std::size_t begin, std::size_t end);
Value to_lower(const String& string);
Value to_upper(const String& string);

} // namespace manuzio::strings
