#include "schema_growth.hpp"

#include <manuzio/error.hpp>
#include <manuzio/persistence/renaming.hpp>

namespace manuzio::importers {
namespace {

using persistence::Attribute;
using persistence::fallback_name;
using persistence::ObjectType;
using persistence::Schema;

std::string without_spaces(std::string type) {
  std::erase(type, ' ');
  return type;
}

/// `getall` ignores letter case, so it does not tell the names of types apart.
bool are_alike(std::string_view name, std::string_view other) {
  const auto upper = [](unsigned char letter) { return std::toupper(letter); };
  return !name.empty() && std::ranges::equal(name, other, {}, upper, upper);
}

class SchemaFitter {
public:
  SchemaFitter(const Schema& needed, const Schema& stored, bool may_grow)
      : needed_(needed.types()), types_(stored.types()), may_grow_(may_grow),
        is_same_schema_(needed.name() == stored.name()), stored_count_(types_.size()) {
    // A schema lists its largest types last, and their names say best what kind of text it is for.
    for (auto type = needed.types().rbegin(); type != needed.types().rend(); ++type) {
      name_type(*type);
    }
    if (const std::string& unit = needed.type(needed.unit()).name; unit != stored.type(stored.unit()).name) {
      refuse("unit type " + unit);
    }
  }

  SchemaFit fit() && {
    if (fit_.lack) {
      return std::move(fit_);
    }
    std::ranges::for_each(needed_, [&](const ObjectType& type) { add_if_absent(type); });
    std::ranges::for_each(needed_, [&](const ObjectType& type) { add_fields(type); });
    fit_.as_needed = types_as_needed();
    fit_.types = std::move(types_);
    return std::move(fit_);
  }

private:
  struct Renaming {
    std::string needed;
    std::string stored;
    /// The type that has the field. Empty for the name of a type.
    std::string owner;
  };

  void refuse(const std::string& lack) { fit_.lack = fit_.lack.value_or(lack); }

  ObjectType* find(const std::string& name) {
    const auto found = std::ranges::find_if(
        types_, [&](const ObjectType& type) { return type.name == name || type.plural == name; });
    return found == types_.end() ? nullptr : &*found;
  }

  bool is_taken(const std::string& name) const {
    return std::ranges::any_of(types_, [&](const ObjectType& type) {
      return are_alike(name, type.name) || are_alike(name, type.plural);
    });
  }

  /// Finds the name that a type has or will have in the repository, and puts it in `needed_` too.
  void name_type(const ObjectType& type) {
    const bool yields = type.is_overridable(type.name);
    std::string name = type.name;
    std::string plural = type.plural;
    const auto is_there = [&] {
      const ObjectType* stored = find(name);
      return stored != nullptr && stored->name == name &&
             (yields ? stored->is_overridable(name) : stored->base == type.base);
    };
    while (!is_there() && (is_taken(name) || is_taken(plural)) && (yields || may_grow_)) {
      name = fallback_name(name);
      plural = plural.empty() ? "" : fallback_name(plural);
    }
    if (!is_there() && !yields && !may_grow_) {
      refuse("type " + type.name + (type.base.empty() ? "" : " that inherits from " + type.base));
    } else if (name != type.name) {
      persistence::rename_type(needed_, type.name, name);
      persistence::rename_type(needed_, type.plural, plural);
      renamings_.push_back({type.name, name});
      renamings_.push_back({type.plural, plural});
      if (!is_there()) {
        note_renaming(type.name, name);
      }
    }
  }

  void note_renaming(const std::string& needed, const std::string& stored) {
    fit_.renamings.push_back("the name " + code(needed) + " is taken, so what the files have is " +
                             code(stored));
  }

  void add_if_absent(const ObjectType& type) {
    if (find(type.name) == nullptr) {
      types_.push_back(type);
      fit_.additions.push_back(type.name);
    }
  }

  void add_fields(const ObjectType& needed) {
    ObjectType& type = *find(needed.name);
    if (static_cast<std::size_t>(&type - types_.data()) >= stored_count_) {
      return;
    }
    for (const Attribute& attribute : needed.attributes) {
      if (attribute.is_declared()) {
        add_attribute(type, attribute, needed.is_overridable(attribute.name));
      }
    }
    for (const persistence::Component& component : needed.components) {
      const bool yields = needed.is_overridable(component.name);
      const ObjectType* part = find(component.type);
      if ((yields || may_grow_) && !has_field(type, component.name, false) && part != nullptr &&
          !holds(*part, type)) {
        type.components.push_back(component);
        mark_if(yields, type, component.name);
      }
    }
    for (const persistence::Method& method : needed.methods) {
      if (may_grow_ && !has_field(type, method.name, method.plural)) {
        type.methods.push_back(method);
      }
    }
  }

  void add_attribute(ObjectType& type, Attribute attribute, bool yields) {
    const std::string needed_name = attribute.name;
    while (suitable(type, attribute, yields) == nullptr &&
           has_field(type, attribute.name, attribute.plural)) {
      attribute.name = fallback_name(attribute.name);
    }
    if (attribute.name != needed_name) {
      renamings_.push_back({needed_name, attribute.name, type.name});
    }
    if (Attribute* stored = suitable(type, attribute, yields)) {
      for (const std::string& tag : attribute.tags) {
        if (!stored->admits(tag)) {
          stored->tags.push_back(tag);
        }
      }
      return;
    }
    if (!yields && !may_grow_) {
      refuse("attribute " + code(needed_name + " : " + attribute.type) + " on " + type.name);
    }
    if (attribute.name != needed_name) {
      note_renaming(type.name + "." + needed_name, type.name + "." + attribute.name);
    }
    type.attributes.push_back(attribute);
    mark_if(yields, type, attribute.name);
    fit_.additions.push_back(type.name + "." + attribute.name);
  }

  static void mark_if(bool yields, ObjectType& type, const std::string& name) {
    if (yields) {
      type.overridable.push_back(name);
    }
  }

  /// Under the format's own schema, what should be overridable and is not must be a user's.
  Attribute* suitable(ObjectType& type, const Attribute& wanted, bool yields) {
    const auto suits = [&](const Attribute& stored) {
      return stored.name == wanted.name && stored.plural == wanted.plural &&
             without_spaces(stored.type) == without_spaces(wanted.type) &&
             (!yields ||
              (stored.tags == wanted.tags && (!is_same_schema_ || type.is_overridable(stored.name))));
    };
    if (const auto found = std::ranges::find_if(type.attributes, suits); found != type.attributes.end()) {
      return &*found;
    }
    return type.base.empty() ? nullptr : suitable(*find(type.base), wanted, yields);
  }

  bool inherits(const ObjectType& type, const ObjectType& ancestor) {
    return &type == &ancestor || (!type.base.empty() && inherits(*find(type.base), ancestor));
  }

  /// The types above it and below it count too.
  bool has_field(const ObjectType& type, const std::string& name, bool plural) {
    const auto is_it = [&](const auto& field) { return field.name == name && field.plural == plural; };
    return std::ranges::any_of(types_, [&](const ObjectType& other) {
      return (inherits(type, other) || inherits(other, type)) &&
             (std::ranges::any_of(other.attributes, is_it) || std::ranges::any_of(other.methods, is_it) ||
              (!plural && std::ranges::count(other.components, name, &persistence::Component::name) > 0));
    });
  }

  /// Whether `whole` is `part` or leads to it through components, so that the reverse would make a cycle.
  bool holds(const ObjectType& whole, const ObjectType& part) {
    std::vector<const ObjectType*> reached{&whole};
    const auto reach = [&](const std::string& name) {
      if (const ObjectType* type = name.empty() ? nullptr : find(name);
          type != nullptr && std::ranges::count(reached, type) == 0) {
        reached.push_back(type);
      }
    };
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows as it is read.
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const ObjectType& type = *reached[next];
      reach(type.base);
      std::ranges::for_each(type.components, reach, &persistence::Component::type);
    }
    return std::ranges::count(reached, &part) > 0;
  }

  /// Whatever has a name that the format needs trades names with what stands in for it.
  std::vector<ObjectType> types_as_needed() const {
    const std::string spare = "_traded";
    std::vector<ObjectType> types = types_;
    for (auto renaming = renamings_.rbegin(); renaming != renamings_.rend(); ++renaming) {
      const auto& [needed, stored, owner] = *renaming;
      for (const auto& [from, to] : {std::pair{needed, spare}, {stored, needed}, {spare, stored}}) {
        if (owner.empty()) {
          persistence::rename_type(types, from, to);
        } else {
          persistence::rename_field(*std::ranges::find(types, owner, &ObjectType::name), from, to);
        }
      }
    }
    return types;
  }

  std::vector<ObjectType> needed_;
  std::vector<ObjectType> types_;
  bool may_grow_;
  bool is_same_schema_;
  std::size_t stored_count_;
  std::vector<Renaming> renamings_;
  SchemaFit fit_;
};

} // namespace

SchemaFit fit_schema(const Schema& needed, const Schema& stored, bool may_grow) {
  return SchemaFitter(needed, stored, may_grow).fit();
}

} // namespace manuzio::importers
