#include "forest.hpp"

#include "characters.hpp"

#include <algorithm>

namespace manuzio::tequyla {
namespace {

void build_match_point(DocumentBuilder& builder, const MatchPoint& point) {
  const auto field = [&](const char* name, const std::string& value) {
    builder.start({name});
    builder.text(value, 0);
    builder.end();
  };
  const SearchText& text = *point.document->search_text;
  const Stretch bytes = bytes_of(point);
  builder.start({"matchpoint"});
  builder.mark(point);
  field("document", point.document->file);
  field("start", std::to_string(text.character_number(bytes.begin)));
  field("end", std::to_string(text.character_number(bytes.end) - 1));
  field("word", std::to_string(point.is_by_words ? text.word_number(bytes.begin) : 0));
  builder.end();
}

bool is_context(const Item& item) {
  const auto* atom = std::get_if<Atom>(&item);
  return atom != nullptr && atom->kind == Atom::Kind::context;
}

} // namespace

Location construct(const xml::Tag& tag, Items content, const Machine& machine) {
  DocumentBuilder builder(machine);
  builder.start(tag);
  bool follows_context = false;
  for (const Item& item : content) {
    // The last word of one context must not run into the first of the next.
    if (std::exchange(follows_context, is_context(item)) && is_context(item)) {
      builder.text(" ", 0);
    }
    const auto* location = std::get_if<Location>(&item);
    if (location != nullptr && location->attribute() == nullptr) {
      builder.copy(*location->document, location->index);
    } else if (const auto* point = std::get_if<MatchPoint>(&item)) {
      build_match_point(builder, *point);
    } else {
      builder.text(characters_of(item), 0);
    }
  }
  builder.end();
  return {builder.finish()};
}

std::string characters_of(const Item& item) {
  if (const MatchPoint* point = match_point_of(item)) {
    return written(*point, bytes_of(*point));
  }
  if (const auto* location = std::get_if<Location>(&item)) {
    return location->attribute() != nullptr
               ? location->attribute()->value
               : std::string(location->document->characters(location->element().text));
  }
  return std::get<Atom>(item).text;
}

std::string characters_of(Items items) {
  std::string text;
  Allowance allowance;
  for (const Item& item : items) {
    const std::string more = (&item == items.data() ? "" : " ") + characters_of(item);
    allowance.add(2 * more.size());
    text += more;
  }
  return text;
}

const MatchPoint* match_point_of(const Item& item) {
  const auto* location = std::get_if<Location>(&item);
  if (location == nullptr) {
    return std::get_if<MatchPoint>(&item);
  }
  const auto& points = location->document->match_points;
  const auto found =
      std::ranges::lower_bound(points, location->index, {}, &std::pair<Index, MatchPoint>::first);
  return found != points.end() && found->first == location->index ? &found->second : nullptr;
}

std::string written(const MatchPoint& point, Stretch bytes) {
  const Stream& stream = stream_of(point);
  const Index context = stream.context_of(point.letters.begin).begin - 1;
  auto run = std::ranges::partition_point(stream.runs, [&](const Stream::Run& earlier) {
    return earlier.context < context || earlier.bytes.end <= bytes.begin;
  });
  std::string text;
  for (; run != stream.runs.end() && run->context == context && run->bytes.begin < bytes.end; ++run) {
    text += point.document->characters(
        {std::max(run->bytes.begin, bytes.begin), std::min(run->bytes.end, bytes.end)});
  }
  return text;
}

Stretch bytes_of(const MatchPoint& point) {
  const Stream& stream = stream_of(point);
  std::size_t end = stream.offsets[point.letters.end - 1];
  next_character(point.document->text, end);
  return {stream.offsets[point.letters.begin], static_cast<Index>(end)};
}

} // namespace manuzio::tequyla
