// Where Unicode's rules let a word or a sentence end.
#pragma once

#include <unicode/ubrk.h>

#include <string>
#include <string_view>
#include <vector>

namespace manuzio::importers {

/// One of ICU's break iterators, over UTF-8.
class Boundaries {
public:
  Boundaries(UBreakIteratorType kind, const std::string& locale);

  /// The boundaries inside `text`: not its two ends.
  std::vector<std::size_t> find(std::string_view text);

private:
  icu::LocalUBreakIteratorPointer iterator_;
  icu::LocalUTextPointer text_;
};

} // namespace manuzio::importers
