#include "places.hpp"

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

Labels::Labels(const Desk& desk) : desk_(desk) {
  const persistence::Schema& schema = desk.schema();
  for (const persistence::Component& component : schema.type(schema.collection()).components) {
    if (const TypeId family = schema.family(*schema.find_type(component.type)); family != schema.unit()) {
      collected_.push_back(family);
    }
  }
  for (const TypeId family : families_of(schema)) {
    if (family != schema.unit() && (has(family, "title") || has(family, "speaker") || has(family, "n"))) {
      labelled_.push_back(family);
    }
  }
}

std::optional<TypeId> Labels::whole_of(const Work& work) const {
  const auto found = std::ranges::find_if(collected_, [&](TypeId type) { return work.count(type) == 1; });
  return found != collected_.end() ? std::optional(*found) : std::nullopt;
}

std::vector<TypeId> Labels::divisions_of(const Work& work) const {
  std::vector<TypeId> divisions;
  std::ranges::copy_if(labelled_, std::back_inserter(divisions),
                       [&](TypeId type) { return type != whole_of(work) && has(type, "title"); });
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

std::string Labels::label(ObjectId object) const {
  for (const std::string_view attribute : {"title", "speaker"}) {
    if (std::string text = text_of(object, attribute); !text.empty()) {
      return text;
    }
  }
  std::string kind = text_of(object, "kind");
  const std::string number = text_of(object, "n");
  if (number.empty()) {
    return kind;
  }
  return (kind.empty() ? desk_.strings.lower(desk_.schema().type(object.family).name) : kind) + " " + number;
}

std::string Labels::citation(const Spot& spot) const {
  const Repository& repository = desk_.repository();
  const std::optional<TypeId> whole = whole_of(repository.work(spot.work));
  const ObjectId unit{desk_.schema().unit(), spot.work, spot.units.begin};
  std::vector<ObjectId> holders;
  for (const TypeId type : labelled_) {
    if (type != whole) {
      for (const ObjectId holder : persistence::overlapping(repository, type, unit)) {
        holders.push_back(holder);
      }
    }
  }
  std::ranges::stable_sort(holders, std::greater(), [&](ObjectId holder) {
    return std::pair(has(holder.family, "title"), repository.table(holder).span(holder.serial).size());
  });
  std::string citation;
  for (const ObjectId holder : holders) {
    if (const std::string name = short_form(label(holder)); !name.empty()) {
      citation += (citation.empty() ? "" : ", ") + name;
    }
  }
  return citation;
}

bool Labels::has(TypeId type, std::string_view attribute) const {
  return desk_.schema().find_attribute(type, attribute).has_value();
}

std::string Labels::text_of(ObjectId object, std::string_view attribute) const {
  const std::optional<AttributeId> id = desk_.schema().find_attribute(object.family, attribute);
  const Value value = id ? desk_.connection.attribute(object, *id) : Value();
  if (const strings::String* string = strings::String::from(value)) {
    return std::string(string->text());
  }
  return value.tag() == Tag::integer ? std::to_string(value.as_integer()) : "";
}

} // namespace manuzio::workbench
