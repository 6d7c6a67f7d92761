#include "retrieval.hpp"

#include "navigation.hpp"

namespace manuzio::tequyla {
namespace {

bool is_element(const Item& item) {
  const auto* location = std::get_if<Location>(&item);
  return location != nullptr && location->attribute() == nullptr && match_point_of(item) == nullptr;
}

/// The occurrences that start in `letters`, out of some that are in order.
std::span<const Stretch> starting_in(std::span<const Stretch> occurrences, Stretch letters) {
  return {std::ranges::lower_bound(occurrences, letters.begin, {}, &Stretch::begin),
          std::ranges::lower_bound(occurrences, letters.end, {}, &Stretch::begin)};
}

/// How far `other` is after `subject`, or before it if negative. Words count from the last of the earlier to
/// the first of the later, and characters from the end of one to the end of the other.
std::int64_t separation(const Stream& stream, Stretch subject, Stretch other, bool by_characters) {
  if (by_characters) {
    return std::int64_t{other.end} - subject.end;
  }
  const auto gap = [&](Stretch earlier, Stretch later) {
    return std::max<std::int64_t>(0, std::int64_t{stream.word_number(later.begin)} -
                                         stream.word_number(earlier.end - 1));
  };
  return gap(subject, other) - gap(other, subject);
}

/// Both the starts and the ends of `others` must be in order.
bool has_neighbour(const MatchPoint& subject, std::span<const Stretch> others, Proximity::Relation relation,
                   std::int64_t distance) {
  const Stream& stream = stream_of(subject);
  others = starting_in(others, stream.context_of(subject.letters.begin));
  const auto measure = [&](Stretch other) {
    return separation(stream, subject.letters, other, relation.by_characters);
  };
  const auto has_between = [&](std::int64_t least, std::int64_t most) {
    const auto first = std::ranges::lower_bound(others, least, {}, measure);
    return first != others.end() && measure(*first) <= most;
  };
  const std::int64_t nearest = relation.is_exact ? distance : 1;
  return distance > 0 && ((relation.later && has_between(nearest, distance)) ||
                          (relation.earlier && has_between(-distance, -nearest)));
}

} // namespace

std::vector<std::string> Retrieval::contexts_of(const Item& item) const {
  if (is_element(item)) {
    const auto& location = std::get<Location>(item);
    return SearchText::of(*location.document, kinds_, machine_).contexts_in(location.element().text);
  }
  std::string context = normalised(characters_of(item));
  return context.empty() ? std::vector<std::string>() : std::vector{std::move(context)};
}

void Retrieval::search(Items source, std::span<const Term> terms, Forest& points) {
  Forest texts;
  for (const Item& item : source) {
    texts.add(is_element(item) ? item : as_text(item));
  }
  std::vector<Location> elements = in_document_order(texts, machine_);
  keep_outermost(elements);
  const auto place = [](const MatchPoint& point) {
    return std::pair(stream_of(point).offsets[point.letters.begin], point.letters.end);
  };
  for (const Location& element : elements) {
    std::vector<MatchPoint> found;
    for (const Term& term : terms) {
      search(element, term, found);
    }
    std::ranges::stable_sort(found, {}, place);
    const auto coincide = [&](const MatchPoint& left, const MatchPoint& right) {
      return place(left) == place(right);
    };
    found.erase(std::unique(found.begin(), found.end(), coincide), found.end());
    for (MatchPoint& point : found) {
      points.add(std::move(point));
    }
  }
}

void Retrieval::search(const Location& element, const Term& term, std::vector<MatchPoint>& found) {
  const std::vector<Stream>& streams = SearchText::of(*element.document, kinds_, machine_).streams();
  Allowance allowance(found.size() * sizeof(MatchPoint));
  for (Index i = 0; i < streams.size(); ++i) {
    machine_.poll();
    const auto add = [&](Stretch letters) {
      allowance.add(2 * sizeof(MatchPoint));
      found.push_back({element.document, i, letters, term.pattern.is_by_words()});
    };
    const Stretch inside = streams[i].letters_in(element.element().text);
    if (term.only_starts_inside) {
      std::ranges::for_each(starting_in(occurrences(element.document, i, term.pattern), inside), add);
    } else {
      term.pattern.find(streams[i].view(inside), machine_, [&](Stretch match) {
        add({inside.begin + match.begin, inside.begin + match.end});
      });
    }
  }
}

bool Retrieval::is_near(const MatchPoint& subject, const Pattern& neighbour, Proximity::Relation relation,
                        std::int64_t distance) {
  return has_neighbour(subject, occurrences(subject.document, subject.stream, neighbour), relation, distance);
}

bool Retrieval::is_near(const MatchPoint& subject, const MatchPoint& neighbour, Proximity::Relation relation,
                        std::int64_t distance) {
  return subject.document == neighbour.document && subject.stream == neighbour.stream &&
         has_neighbour(subject, {&neighbour.letters, 1}, relation, distance);
}

std::span<const Stretch> Retrieval::occurrences(const DocumentPtr& document, Index stream,
                                                const Pattern& pattern) {
  const auto [entry, is_new] = occurrences_[{document, stream}].try_emplace(pattern);
  std::vector<Stretch>& matches = entry->second;
  if (is_new) {
    allowance_.add(2 * sizeof(*entry));
    pattern.find(document->search_text->streams()[stream].letters, machine_, [&](Stretch match) {
      allowance_.add(2 * sizeof(match));
      matches.push_back(match);
    });
  }
  return matches;
}

Location Retrieval::as_text(const Item& item) const {
  const auto* attribute = std::get_if<Location>(&item);
  DocumentBuilder builder(machine_, attribute == nullptr ? "" : attribute->document->file);
  builder.start({});
  builder.text(characters_of(item), attribute == nullptr ? 0 : attribute->element().tag.line);
  builder.end();
  return {builder.finish()};
}

} // namespace manuzio::tequyla
