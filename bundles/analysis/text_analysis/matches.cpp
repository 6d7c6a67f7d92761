// `matches`: a regexp over the characters of objects, and the words that each match touches.

#include "passages.hpp"
#include "study.hpp"

#include <manuzio/persistence/bisection.hpp>

namespace manuzio::text_analysis {
namespace {

/// The text of a passage as `text of` gives it, and the way back from its bytes to units.
class Transcription {
public:
  Transcription(const Repository& repository, const Passage& passage)
      : passage_(passage), units_(passage.work.table(repository.schema().unit())) {
    if (passage.object) {
      text_ = persistence::text(repository, *passage.object);
    }
    if (is_one_unit()) {
      return;
    }
    const std::vector<Range> sources =
        passage.object ? repository.table(*passage.object).extent(passage.object->serial).text
                       : units_.text_ranges(passage.units);
    std::size_t at = 0;
    for (const Range source : sources) {
      if (!passage.object) {
        passage.work.append_text(source, text_.append(text_.empty() ? "" : " "));
        at = text_.size() - source.size();
      } else if (at != 0 && source.size() != 0 && text_[at] != passage.work.text_at(source.begin)) {
        ++at; // A space stands for the gap.
      }
      pieces_.push_back({at, source});
      at += source.size();
    }
    allowance_.add(text_.size());
  }

  std::string_view text() const { return text_; }

  Repetition units_touching(regexps::Extent match) const {
    const Range bytes = is_one_unit() ? Range() : Range{source_of(match.begin), source_of(match.end - 1) + 1};
    Repetition touched(units_.family());
    for (const Range piece : passage_.units) {
      const auto first_unit = [&](auto is_before) { return persistence::partition_point(piece, is_before); };
      const Range range =
          is_one_unit()
              ? piece
              : Range{first_unit([&](Serial unit) { return units_.text_span(unit).end <= bytes.begin; }),
                      first_unit([&](Serial unit) { return units_.text_span(unit).begin < bytes.end; })};
      touched.append(persistence::Run{units_.segment(), range.begin, range.end});
    }
    return touched;
  }

private:
  struct Piece {
    std::size_t at = 0;
    Range source;
  };

  // A unit's text is its form, which need not be a stretch of the full text.
  bool is_one_unit() const { return passage_.object && passage_.object->family == units_.family(); }

  std::uint32_t source_of(std::size_t offset) const {
    const Piece& piece = *std::prev(std::ranges::upper_bound(pieces_, offset, {}, &Piece::at));
    return piece.source.begin + static_cast<std::uint32_t>(offset - piece.at);
  }

  const Passage& passage_;
  const ObjectTable& units_;
  std::string text_;
  std::vector<Piece> pieces_;
  Allowance allowance_;
};

bool each_match(const Library& library, const Value& text, const regexps::Regexp& pattern,
                const records::Layout& layout, Consumer consume) {
  const Passages passages(library, text, Words::each_a_passage);
  return passages.each([&](const Passage& passage) {
    Connection& connection = *passages.connection();
    const Transcription transcription(connection.repository(), passage);
    bool wanted = true;
    pattern.each_match(transcription.text(), [&](std::span<const regexps::Extent> groups) {
      if (const regexps::Extent match = groups[0]; match.begin < match.end) {
        const std::string_view found = transcription.text().substr(match.begin, match.end - match.begin);
        wanted =
            consume(records::Record::make(layout, {library.strings.normalise(found),
                                                   connection.value(transcription.units_touching(match))}));
      }
      return wanted;
    });
    return wanted;
  });
}

} // namespace

void define_matches(Library& library) {
  if (library.regexps == nullptr) {
    return;
  }
  const auto fields = [&library](Type words) -> TypeParts {
    return {{"text", library.strings.type}, {"words", words}};
  };
  const records::Layout& layout =
      library.records.layout(fields(library.sequences.type(library.objects.any_object())));
  const auto produce = [&library, &layout](Portions portions, Arguments arguments, Consumer consume) {
    return portions([&](const Value& text) {
      return each_match(library, text, arguments[1].as<regexps::Regexp>(), layout, consume);
    });
  };
  define_study(
      library, "matches",
      "The matches of a regexp in the text of each object, with the words that they touch.",
      [&library, fields](Type words) { return library.records.type(fields(words)); },
      for_each_text_type(library, {.parameters = {library.regexps->type}, .produce_in_turn = produce}));
}

} // namespace manuzio::text_analysis
