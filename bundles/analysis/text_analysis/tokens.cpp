#include "tokens.hpp"

#include <manuzio/persistence/bisection.hpp>

namespace manuzio::text_analysis {
namespace {

/// Units without text, such as the signs that a broken tablet has lost, share none.
bool shares_text(const persistence::ObjectTable& units, Serial unit) {
  const Range text = units.text_span(unit);
  return text.size() != 0 && text == units.text_span(unit - 1);
}

} // namespace

Tokens::Tokens(const persistence::ObjectTable& units) {
  // The units of a token have one form, so the text is looked at only where a form comes twice.
  persistence::Code previous = 0;
  units.values(persistence::ObjectTable::form)
      .scan(0, units.size(), [&](Serial unit, std::span<const persistence::Code> forms) {
        for (const persistence::Code form : forms) {
          if (form == previous && unit > 0 && shares_text(units, unit)) {
            later_.push_back(unit);
          }
          previous = form;
          ++unit;
        }
      });
  allowance_.add(later_.capacity() * sizeof(Serial));
}

Serial Tokens::search_first_unit(Serial token) const {
  // The later unit with the index `i` has `i` later units before it, which tells its token.
  const Range indices{0, static_cast<Serial>(later_.size())};
  return token + persistence::partition_point(indices, [&](Serial i) { return later_[i] - i - 1 < token; });
}

std::span<const Range> Tokens::touched_by(std::span<const Range> pieces, std::vector<Range>& buffer) const {
  if (later_.empty()) {
    return pieces;
  }
  buffer.clear();
  for (const Range piece : pieces) {
    if (const Range tokens = touched_by(piece); !buffer.empty() && tokens.begin <= buffer.back().end) {
      buffer.back().end = tokens.end;
    } else {
      buffer.push_back(tokens);
    }
  }
  return buffer;
}

} // namespace manuzio::text_analysis
