#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::strings {

/// Valid UTF-8 in NFC. `Strings` makes them.
class String : public Cell {
public:
  /// In bytes. Regexps and ICU count in 32 bits.
  static constexpr std::size_t longest = std::size_t{1} << 30U;

  /// The string that a value of any type is, or null.
  static const String* from(const Value& value) {
    return value.is_cell() ? dynamic_cast<const String*>(&value.as<Cell>()) : nullptr;
  }

  std::string_view text() const { return {bytes_, size_}; }
  /// In code points.
  std::size_t length() const { return length_; }
  bool is_ascii() const { return length_ == size_; }

protected:
  String(const char* bytes, std::size_t size, std::size_t length)
      : bytes_(bytes), size_(static_cast<std::uint32_t>(size)), length_(static_cast<std::uint32_t>(length)) {}

private:
  const char* bytes_;
  std::uint32_t size_;
  std::uint32_t length_;
};

/// For passes: the node gives its one string with no other change than of letter case.
inline constexpr Meaning case_change{"strings.case_change"};

/// The bundle also brings the token `<string>`. The node of `size of` a string is `size of _`.
///
/// A stand-in must keep each value as a `String`, whose equality and order are those of its bytes: other
/// bundles hash and sort the bytes themselves.
class Strings {
public:
  static constexpr std::string_view bundle = "strings";
  virtual ~Strings() = default;

  /// For text that is known to be UTF-8 in NFC, such as a stretch of another string.
  virtual Value make(std::string_view text) const = 0;
  /// For any bytes: it composes them, and replaces what is no UTF-8 by U+FFFD.
  virtual Value normalise(std::string_view bytes) const = 0;
  /// What a `<string>` token says, its escapes resolved.
  virtual std::string unquote(const Token& literal) const = 0;
  /// The literal that reads back as `text`.
  virtual std::string quote(std::string_view text) const = 0;
  /// In lower case, by the rules of no one language.
  virtual std::string lower(std::string_view text) const = 0;

  Type type;
};

} // namespace manuzio::strings
