#include "type_builder.hpp"

#include "overriding.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

namespace manuzio::schemas {
namespace {

using persistence::ObjectType;

Error ill_formed(const Span& span, std::string message) {
  return {ErrorKind::semantic, span, std::move(message)};
}

std::string in_capitals(std::string_view name) {
  std::string capitals;
  for (const char letter : name) {
    capitals += static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  }
  return capitals;
}

/// The bundles that alone offer some word of `code`. A reader that lacks one is told which to enable.
std::vector<std::string> bundles_for(Interpreter& interpreter, const std::string& code) {
  std::set<std::string> needed;
  Parser parser(interpreter,
                interpreter.add_source("<stored>", code, Outlook{.has_standard_keywords = true}));
  while (parser.peek().kind != "end") {
    const std::string_view word = parser.next().text;
    if (word == ".") {
      parser.next();
      continue;
    }
    std::set<std::string> offering;
    for (const Manifest& bundle : interpreter.bundles()) {
      for (const Manifest::Offer offer : {Manifest::Offer::words, Manifest::Offer::names}) {
        if (std::ranges::count(bundle.offered(offer), word) != 0) {
          offering.insert(bundle.provides.empty() ? bundle.name : bundle.provides.front());
        }
      }
    }
    if (offering.size() == 1) {
      needed.merge(offering);
    }
  }
  return {needed.begin(), needed.end()};
}

class TypeBuilder {
public:
  TypeBuilder(const RequiredBundles& bundles, std::vector<ObjectType> stored, const StandardText& text,
              const Span& heading)
      : bundles_(bundles), text_(text), heading_(heading), types_(std::move(stored)),
        stored_count_(types_.size()) {
    for (std::size_t id = 0; id < stored_count_; ++id) {
      list_stored(id);
    }
  }

  std::vector<ObjectType> build(const TypeSyntaxes& written) {
    for (const TypeSyntax& type : written) {
      declare(type);
    }
    for (const TypeSyntax& type : written) {
      define(type);
    }
    check_inheritance();
    for (std::size_t type = 0; type < types_.size(); ++type) {
      check_fields(type);
    }
    std::vector<std::size_t> path;
    for (std::size_t type = 0; type < types_.size(); ++type) {
      check_components(type, path);
    }
    check_bounds();
    return std::move(types_);
  }

private:
  /// A stored field has no span.
  struct Field {
    FieldKind kind = FieldKind::attribute;
    std::string name;
    bool plural = false;
    std::string component_type;
    Span span;
  };

  struct Entry {
    Span span;
    std::vector<Field> fields;
    bool has_sound_components = false;
  };

  struct Name {
    std::string spelling;
    std::size_t type = 0;
    bool plural = false;
  };

  void list_stored(std::size_t id) {
    const ObjectType& type = types_[id];
    names_[in_capitals(type.name)] = {type.name, id};
    if (!type.plural.empty()) {
      names_[in_capitals(type.plural)] = {type.plural, id, true};
    }
    std::vector<Field>& fields = entries_.emplace_back(Entry{heading_}).fields;
    for (const persistence::Component& component : type.components) {
      fields.push_back({FieldKind::component, component.name, false, component.type});
    }
    for (const persistence::Attribute& attribute : type.attributes) {
      fields.push_back({FieldKind::attribute, attribute.name, attribute.plural});
    }
    for (const persistence::Method& method : type.methods) {
      fields.push_back({FieldKind::method, method.name, method.plural});
    }
  }

  /// Letter case does not tell names apart, since `getall` ignores it.
  void claim(const Token& name, std::size_t type, bool plural) {
    const auto [other, is_free] =
        names_.try_emplace(in_capitals(name.text), Name{std::string(name.text), type, plural});
    if (is_free) {
      return;
    }
    const std::string& owner = types_[other->second.type].name;
    if (other->second.plural) {
      throw ill_formed(name.span, code(name.text) + " is already the plural of " + owner);
    }
    Error error = ill_formed(name.span, code(name.text) + " is already the name of the type " + owner);
    if (plural) {
      throw std::move(error).with_help("a plural needs a name of its own");
    }
    if (other->second.type < stored_count_) {
      throw std::move(error)
          .with_note("declaring it again would lose what is stored")
          .with_help("write " + code("type " + owner + " add attributes …"));
    }
    throw Error(error);
  }

  const Name& resolve(const Span& written) const {
    const auto found = names_.find(in_capitals(written.text()));
    if (found == names_.end() || found->second.spelling != written.text()) {
      std::vector<std::string> known;
      known.reserve(names_.size());
      for (const auto& [capitals, name] : names_) {
        known.push_back(name.spelling);
      }
      throw ill_formed(written, "the schema has no type " + code(written.text()))
          .with_nearest(written.text(), known);
    }
    return found->second;
  }

  std::size_t resolve_singular(const Span& written) const {
    const Name& name = resolve(written);
    if (name.plural) {
      throw ill_formed(written, code(name.spelling) + " is a plural, and a singular type must stand here")
          .with_help("write " + code(types_[name.type].name));
    }
    return name.type;
  }

  const Name& named(const std::string& name) const { return names_.at(in_capitals(name)); }
  bool is_collection(std::size_t type) const { return types_[type].name == Schema::collection_name; }

  std::optional<std::size_t> base_of(std::size_t type) const {
    return types_[type].base.empty() ? std::nullopt : std::optional(named(types_[type].base).type);
  }

  /// The type, and then those that it inherits from.
  std::vector<std::size_t> line_of(std::size_t type) const {
    std::vector<std::size_t> line{type};
    while (const std::optional<std::size_t> base = base_of(line.back())) {
      line.push_back(*base);
    }
    return line;
  }

  void declare(const TypeSyntax& written) {
    if (written.is_new) {
      claim(written.name, types_.size(), false);
      types_.push_back({.name = std::string(written.name.text)});
      entries_.push_back({written.name.span});
    }
    const std::size_t id = resolve_singular(written.name.span);
    entries_[id].span = written.name.span;
    if (written.plural) {
      if (is_collection(id)) {
        throw ill_formed(written.plural->span, "there is only one COLLECTION, so it has no plural");
      }
      if (!types_[id].plural.empty()) {
        throw ill_formed(written.plural->span,
                         types_[id].name + " already has the plural " + types_[id].plural);
      }
      claim(*written.plural, id, true);
      types_[id].plural = written.plural->text;
    }
  }

  void define(const TypeSyntax& written) {
    const std::size_t id = resolve(written.name.span).type;
    if (written.base) {
      if (is_collection(id) || is_collection(resolve_singular(written.base->span))) {
        throw ill_formed(written.base->span, "COLLECTION takes no part in inheritance");
      }
      types_[id].base = written.base->text;
    }
    for (const FieldSyntax& field : written.fields) {
      add_field(id, field);
    }
    if (written.is_new) {
      types_[id].overridable = overridable_names(written, types_[id]);
    }
    for (const Expression& constraint : written.constraints) {
      const std::string condition = text_.of(constraint.span);
      types_[id].constraints.push_back({condition, bundles_for(bundles_.interpreter, condition)});
    }
  }

  void add_field(std::size_t id, const FieldSyntax& field) {
    ObjectType& type = types_[id];
    const std::string name(field.name.text);
    const std::string field_type = text_.of(field.type_span);
    if (name == "size" || name == "text" || name == "underlying_text") {
      throw ill_formed(field.name.span,
                       "no field can be named " + code(name) + ": every textual object has it");
    }
    if (find_field(id, name, field.plural) != nullptr) {
      throw ill_formed(field.name.span,
                       (field.plural ? type.plural : type.name) + " already has a field " + code(name));
    }
    if (field.plural && type.plural.empty()) {
      throw ill_formed(field.name.span, type.name + " needs a `plural` name to have plural attributes");
    }
    entries_[id].fields.push_back({field.kind, name, field.plural, field_type, field.name.span});
    switch (field.kind) {
    case FieldKind::component:
      if (is_collection(resolve(field.type_span).type)) {
        throw ill_formed(field.type_span, "COLLECTION stands above every type, so it is no component");
      }
      if (id < stored_count_ && type.components.empty() && type.base.empty() && !is_collection(id)) {
        throw ill_formed(field.name.span, type.name + " is the unit type, so it can have no components");
      }
      type.components.push_back({name, field_type});
      break;
    case FieldKind::attribute:
      type.attributes.push_back({name, field_type, field.plural, field.tags});
      break;
    case FieldKind::method: {
      const std::string body = text_.of(field.body.span);
      type.methods.push_back({name, field_type, body, bundles_for(bundles_.interpreter, body), field.plural});
      break;
    }
    }
  }

  const Field* find_field(std::size_t type, const std::string& name, bool plural) const {
    const std::vector<Field>& fields = entries_[type].fields;
    const auto found = std::ranges::find_if(
        fields, [&](const Field& field) { return field.name == name && field.plural == plural; });
    return found == fields.end() ? nullptr : &*found;
  }

  /// "A -> B -> A", from where `path` first comes to `again`.
  std::string spell_cycle(const std::vector<std::size_t>& path, std::size_t again) const {
    std::string cycle;
    for (auto step = std::ranges::find(path, again); step != path.end(); ++step) {
      cycle += types_[*step].name + " -> ";
    }
    return cycle + types_[again].name;
  }

  void check_inheritance() const {
    for (std::size_t type = 0; type < types_.size(); ++type) {
      std::vector<std::size_t> path{type};
      while (const std::optional<std::size_t> base = base_of(path.back())) {
        if (std::ranges::count(path, *base) != 0) {
          throw ill_formed(entries_[*base].span,
                           "a type cannot inherit from itself: " + spell_cycle(path, *base));
        }
        path.push_back(*base);
      }
    }
  }

  void check_fields(std::size_t type) const {
    const std::vector<std::size_t> line = line_of(type);
    if (!types_[type].components.empty() && types_[line.back()].components.empty()) {
      throw ill_formed(entries_[type].span, types_[type].name + " inherits from the unit type " +
                                                types_[line.back()].name + ", so it can have no components");
    }
    for (const Field& field : entries_[type].fields) {
      for (const std::size_t base : std::span(line).subspan(1)) {
        if (const Field* inherited = find_field(base, field.name, field.plural)) {
          check_narrowing(type, field, base, *inherited);
        }
      }
    }
  }

  /// A method's types are compared later, when they have been resolved.
  void check_narrowing(std::size_t type, const Field& field, std::size_t base, const Field& inherited) const {
    if (field.span.source == nullptr) {
      if (inherited.span.source != nullptr) {
        throw ill_formed(inherited.span, types_[type].name + ", which inherits from " + types_[base].name +
                                             ", already has a field " + code(field.name));
      }
      return;
    }
    if (field.kind != inherited.kind || field.kind == FieldKind::attribute) {
      throw ill_formed(field.span,
                       types_[type].name + " already has " + code(field.name) + " from " + types_[base].name)
          .with_note("an inheriting type can only narrow a component or a method");
    }
    if (field.kind == FieldKind::component) {
      const Name& narrow = named(field.component_type);
      const Name& wide = named(inherited.component_type);
      if (narrow.plural != wide.plural || std::ranges::count(line_of(narrow.type), wide.type) == 0) {
        throw ill_formed(field.span, types_[type].name + " can only narrow " + code(field.name) + ", and " +
                                         narrow.spelling + " is no subtype of " + wide.spelling);
      }
    }
  }

  void check_components(std::size_t type, std::vector<std::size_t>& path) {
    if (entries_[type].has_sound_components) {
      return;
    }
    if (std::ranges::count(path, type) != 0) {
      throw ill_formed(entries_[type].span, "the components form a cycle: " + spell_cycle(path, type));
    }
    bundles_.interpreter.machine().check_stack();
    path.push_back(type);
    for (const std::size_t owner : line_of(type)) {
      for (const persistence::Component& component : types_[owner].components) {
        check_components(named(component.type).type, path);
      }
    }
    path.pop_back();
    entries_[type].has_sound_components = true;
  }

  void check_bounds() const {
    if (std::ranges::count(types_, Schema::collection_name, &ObjectType::name) == 0) {
      throw ill_formed(heading_, "a schema needs a type COLLECTION, which stands above all the others");
    }
    const ObjectType* unit = nullptr;
    for (std::size_t id = 0; id < types_.size(); ++id) {
      if (is_collection(id) || !types_[id].base.empty() || !types_[id].components.empty()) {
        continue;
      }
      if (unit != nullptr) {
        throw ill_formed(entries_[id].span, "a schema has one unit type, but neither " + unit->name +
                                                " nor " + types_[id].name + " has components");
      }
      unit = &types_[id];
    }
    if (unit == nullptr) {
      throw ill_formed(heading_, "a schema needs a unit type, such as WORD, which has no components");
    }
  }

  const RequiredBundles& bundles_;
  const StandardText& text_;
  Span heading_;
  std::vector<ObjectType> types_;
  std::size_t stored_count_;
  std::vector<Entry> entries_;        // By type.
  std::map<std::string, Name> names_; // By their capitals.
};

} // namespace

std::vector<ObjectType> build_types(const RequiredBundles& bundles, std::vector<ObjectType> stored,
                                    const TypeSyntaxes& written, const StandardText& text,
                                    const Span& heading) {
  return TypeBuilder(bundles, std::move(stored), text, heading).build(written);
}

} // namespace manuzio::schemas
