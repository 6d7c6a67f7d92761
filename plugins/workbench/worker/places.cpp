#include "places.hpp"

#include <charconv>

namespace manuzio::workbench {
namespace {

/// `SCENE II` of `SCENE II. The same, at six.`
std::string short_form(const std::string& label) {
  // A stop that comes sooner ends a number or an abbreviation.
  constexpr std::size_t shortest = 5;
  constexpr std::size_t longest = 60;
  std::string head = label.substr(0, label.find(". ", shortest));
  if (head.ends_with('.')) {
    head.pop_back();
  }
  return abridged(head, longest);
}

} // namespace

std::optional<Spot> spot_of(const Repository& repository, const Repetition& objects) {
  if (objects.empty() || objects.family() == repository.schema().collection()) {
    return std::nullopt;
  }
  const ObjectId first = objects[0];
  const persistence::ObjectTable& table = repository.table(first);
  Spot spot{first.segment, table.span(first.serial)};
  for (const persistence::Run& run : objects.runs()) {
    if (run.segment != spot.work) {
      break;
    }
    spot.units.end = std::max(spot.units.end, table.span(run.end - 1).end);
  }
  return spot;
}

Json spot_as_json(const std::optional<Spot>& spot) {
  return spot ? Json{{"work", spot->work}, {"begin", spot->units.begin}, {"end", spot->units.end}} : Json();
}

Repetition units_at(const Repository& repository, const Spot& spot) {
  return {repository.schema().unit(), {spot.work, spot.units.begin, spot.units.end}};
}

Repetition objects_of(const persistence::Target& target) {
  return std::visit([](const auto& objects) { return Repetition(objects); }, target);
}

Repetition objects_of(const Value& object_or_repetition) {
  if (object_or_repetition.is_nil()) {
    return Repetition();
  }
  return object_or_repetition.is_cell() ? object_or_repetition.as<textual_objects::Repetition>().objects()
                                        : Repetition(textual_objects::id_of(object_or_repetition));
}

std::string excerpt(const Repository& repository, const Repetition& objects, std::size_t most_units) {
  if (objects.empty()) {
    return "";
  }
  const Repetition units = persistence::units(repository, objects);
  if (objects.size() == 1 && units.size() <= most_units) {
    return persistence::text(repository, objects[0]);
  }
  std::string text;
  for (const Repetition shown = units.slice(0, most_units); const persistence::Run& run : shown.runs()) {
    const Work& work = repository.work(run.segment);
    const persistence::ObjectTable& table = work.table(units.family());
    text += text.empty() ? "" : " … ";
    work.append_text({table.text_span(run.begin).begin, table.text_span(run.end - 1).end}, text);
  }
  return units.size() > most_units ? text + " …" : text;
}

Labels::Labels(textual_objects::Connection& connection, const strings::Strings& strings)
    : connection_(connection), strings_(strings), repository_(connection.repository()),
      line_(connection.schema().find_type("LINE")), sentence_(connection.schema().find_type("SENTENCE")) {
  const persistence::Schema& schema = connection.schema();
  for (const persistence::Component& component : schema.type(schema.collection()).components) {
    if (const TypeId family = schema.family(*schema.find_type(component.type)); family != schema.unit()) {
      collected_.push_back(family);
    }
  }
  const std::vector<TypeId> families = families_of(schema);
  for (const TypeId family : families) {
    if (has(family, "title")) {
      titled_.push_back(family);
    } else if (has(family, "speaker")) {
      spoken_.push_back(family);
    }
  }
  std::ranges::stable_sort(titled_, {}, [&](TypeId type) {
    return std::ranges::count_if(families, [&](TypeId other) { return schema.is_part_of(type, other); });
  });
}

std::optional<TypeId> Labels::whole_of(const Work& work) const {
  const auto found = std::ranges::find_if(collected_, [&](TypeId type) {
    return work.count(type) == 1 && work.shown(type) == 1 &&
           work.table(type).span(0).size() == work.count(connection_.schema().unit());
  });
  return found != collected_.end() ? std::optional(*found) : std::nullopt;
}

std::vector<TypeId> Labels::divisions_of(const Work& work) const {
  std::vector<TypeId> divisions = titled_;
  std::erase(divisions, whole_of(work));
  return divisions;
}

std::string Labels::title(const Work& work) const {
  const std::optional<TypeId> whole = whole_of(work);
  std::string title = whole ? text_of({*whole, work.segment(), 0}, "title") : "";
  if (title.empty()) {
    title = std::filesystem::path(work.path()).stem().string();
  }
  return title.empty() ? "Text " + std::to_string(work.rank() + 1) : title;
}

Json Labels::works_as_json() const {
  const persistence::Schema& schema = connection_.schema();
  Json works = Json::array();
  for (const Work* work : repository_.works()) {
    const std::optional<TypeId> whole = whole_of(*work);
    works.push_back({{"id", work->segment()},
                     {"title", title(*work)},
                     {"type", whole ? schema.type(*whole).name : ""},
                     {"units", work->count(schema.unit())}});
  }
  return works;
}

std::string Labels::label(ObjectId object) const {
  if (object.family == line_) {
    return "line " + line_number(object);
  }
  for (const std::string_view attribute : {"title", "speaker"}) {
    if (std::string text = text_of(object, attribute); !text.empty()) {
      return text;
    }
  }
  std::string kind = text_of(object, "kind");
  // EpiDoc and Perseus wrap a text in an `edition`, and say in `unit` what each `textpart` is.
  if (kind == "edition" && repository_.table(object).span(object.serial).size() ==
                               repository_.work(object.segment).count(connection_.schema().unit())) {
    return "";
  }
  if (std::string unit = text_of(object, "unit"); !unit.empty()) {
    kind = std::move(unit);
  }
  const std::string number = text_of(object, "n");
  if (number.empty()) {
    return kind;
  }
  return (kind.empty() ? strings_.lower(connection_.schema().type(object.family).name) : kind) + " " + number;
}

std::string Labels::citation(const Spot& spot) const {
  const ObjectId unit{connection_.schema().unit(), spot.work, spot.units.begin};
  std::string citation;
  const auto add = [&](const std::string& step) {
    citation += (citation.empty() || step.empty() ? "" : ", ") + step;
  };
  for (const std::vector<TypeId>& types : {divisions_of(repository_.work(spot.work)), spoken_}) {
    for (const TypeId type : types) {
      for (const ObjectId holder : holders(type, unit)) {
        const auto [known, is_new] = short_labels_.try_emplace(holder);
        if (is_new) {
          known->second = short_form(label(holder));
        }
        add(known->second);
      }
    }
  }
  if (const Repetition lines = line_ ? holders(*line_, unit) : Repetition(); !lines.empty()) {
    add(label(lines[0]));
  } else if (const Repetition sentences = sentence_ ? holders(*sentence_, unit) : Repetition();
             !sentences.empty()) {
    add("sentence " + std::to_string(number_in_division(sentences[0])));
  }
  return citation;
}

Repetition Labels::holders(TypeId type, ObjectId unit) const {
  return type == unit.family ? Repetition(unit) : persistence::overlapping(repository_, type, unit);
}

/// Editions often number only every fifth or tenth line.
std::string Labels::line_number(ObjectId line) const {
  constexpr std::uint32_t widest_numbering = 10;
  const persistence::ObjectTable& lines = repository_.table(line);
  const std::uint32_t rank = lines.rank_of(line.serial);
  for (std::uint32_t back = 0; has(line.family, "n") && back < widest_numbering && back <= rank; ++back) {
    std::string given = text_of({line.family, line.segment, lines.serial_at(rank - back)}, "n");
    if (back == 0 && !given.empty()) {
      return given;
    }
    if (std::uint64_t number = 0;
        std::from_chars(given.data(), given.data() + given.size(), number).ec == std::errc()) {
      return std::to_string(number + back);
    }
  }
  return std::to_string(number_in_division(line));
}

std::uint32_t Labels::number_in_division(ObjectId object) const {
  const persistence::ObjectTable& table = repository_.table(object);
  const ObjectId first_unit{connection_.schema().unit(), object.segment, table.span(object.serial).begin};
  std::uint32_t start = 0;
  for (const TypeId type : titled_) {
    for (const ObjectId division : holders(type, first_unit)) {
      start = std::max(start, repository_.table(division).span(division.serial).begin);
    }
  }
  return table.rank_of(object.serial) - table.first_rank_from(start) + 1;
}

bool Labels::has(TypeId type, std::string_view attribute) const {
  return connection_.schema().find_attribute(type, attribute).has_value();
}

std::string Labels::text_of(ObjectId object, std::string_view attribute) const {
  const std::optional<AttributeId> id = connection_.schema().find_attribute(object.family, attribute);
  const Value value = id ? connection_.attribute(object, *id) : Value();
  if (const strings::String* string = strings::String::from(value)) {
    return std::string(string->text());
  }
  return value.tag() == Tag::integer ? std::to_string(value.as_integer()) : "";
}

} // namespace manuzio::workbench
