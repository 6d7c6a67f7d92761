#pragma once

#include <manuzio/bundle.hpp>

#include <span>

namespace manuzio::regexps {

/// The bytes that a match or a group covers. A group that took no part is empty.
struct Extent {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// A compiled pattern. The text must be valid UTF-8; too much effort on it is a LimitError.
class Regexp : public Cell {
public:
  /// Takes the whole match and then each group, and says whether to go on.
  using MatchConsumer = FunctionRef<bool(std::span<const Extent>)>;

  virtual std::string_view pattern() const = 0;
  virtual bool occurs_in(std::string_view text) const = 0;
  /// The matches from left to right, none overlapping.
  virtual void each_match(std::string_view text, MatchConsumer consume) const = 0;
};

/// A stand-in must keep each value as a `Regexp`, whose extents lie within the text and between its
/// characters.
class Regexps {
public:
  static constexpr std::string_view bundle = "regexps";
  virtual ~Regexps() = default;

  /// A bad pattern is a SyntaxError at `span`.
  virtual Value compile(std::string_view pattern, const Span& span) const = 0;

  Type type;
};

} // namespace manuzio::regexps
