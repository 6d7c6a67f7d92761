// The types of a repository's objects, and their members.
#pragma once

#include <manuzio/persistence/identity.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace manuzio::persistence {

/// `lines : LINES`, or `heading : LINE`. `type` is the singular or the plural name of a type of the schema.
struct Component {
  std::string name;
  std::string type;

  friend bool operator==(const Component&, const Component&) = default;
};

/// `author : {firstname:String, lastname:String}`. `type` is source text, which is not interpreted here,
/// except that an attribute whose type is a singular name of the schema is stored as a reference.
struct Attribute {
  std::string name;
  std::string type;
  bool plural = false; ///< It belongs to the type's repetitions, and only annotations can set it.
  /// `String one of ["a", "b"]` has the type `String` and these values alone. Empty if it takes any.
  std::vector<std::string> tags;

  /// Whether a string is one of its tags, if it has any.
  bool admits(std::string_view value) const {
    return tags.empty() || std::find(tags.begin(), tags.end(), value) != tags.end();
  }

  /// One of these begins the name of a source attribute, which `source_attributes.hpp` explains.
  static constexpr char source_mark = '@';
  static constexpr char uncoded_mark = '+';

  /// False for a source attribute, which a list of a type's members leaves out.
  bool is_declared() const { return !name.starts_with(source_mark) && !is_uncoded(); }
  /// Whether its values are strings that lie with their objects, and in no dictionary.
  bool is_uncoded() const { return name.starts_with(uncoded_mark); }

  friend bool operator==(const Attribute&, const Attribute&) = default;
};

/// `stem : Fun():String is get_stem(self.underlying_text)`.
struct Method {
  std::string name;
  std::string signature;            ///< `Fun():String`, with the parameters' names: `Fun(n:Int):String`.
  std::string body;                 ///< An expression over `self` and the parameters.
  std::vector<std::string> bundles; ///< Those that the body needs.
  bool plural = false;

  friend bool operator==(const Method&, const Method&) = default;
};

/// `constraint size of self.lines = 3`.
struct Constraint {
  std::string condition;
  std::vector<std::string> bundles;

  friend bool operator==(const Constraint&, const Constraint&) = default;
};

/// A textual object type, with what it declares itself and nothing that it inherits.
struct ObjectType {
  std::string name;
  std::string plural; ///< Empty if it has none.
  std::string base;   ///< The name of the type that it inherits from, or empty.
  std::vector<Component> components;
  std::vector<Attribute> attributes;
  std::vector<Method> methods;
  std::vector<Constraint> constraints;
  /// The names, of its components and attributes or its own, that a later declaration may take. A format's
  /// schema lists here what it gained after programs were written against it.
  std::vector<std::string> overridable;

  bool is_overridable(std::string_view label) const {
    return std::find(overridable.begin(), overridable.end(), label) != overridable.end();
  }

  friend bool operator==(const ObjectType&, const ObjectType&) = default;
};

/// The attribute `mark`, which no schema declares: the log keeps under it which layers have a marked object.
inline AttributeId mark_attribute(TypeId family) {
  return {family, 0xFFFE};
}

inline bool is_mark(AttributeId attribute) {
  return attribute == mark_attribute(attribute.owner);
}

/// The types of a repository, and the relations that follow from their declarations.
class Schema {
public:
  static constexpr std::string_view collection_name = "COLLECTION";

  /// `source` is the declaration as it was written. Throws `Error` unless the names are distinct, bases and
  /// components exist, inheritance has no cycle, and there is one `COLLECTION` and one unit type: the one
  /// other type with neither base nor components.
  Schema(std::string name, std::vector<ObjectType> types, std::string source = "");

  const std::string& name() const { return name_; }
  const std::string& source() const { return source_; }
  const std::vector<ObjectType>& types() const { return types_; }
  const ObjectType& type(TypeId id) const { return types_[known(id)]; }
  const Attribute& attribute(AttributeId id) const {
    return is_mark(id) ? mark_declaration() : type(id.owner).attributes.at(id.index);
  }

  /// Throws an `Error` if `value` is not among the attribute's tags.
  void require_tag(AttributeId id, std::string_view value) const;

  TypeId unit() const { return unit_; }
  TypeId collection() const { return collection_; }

  /// By its singular or its plural name, spelt exactly.
  std::optional<TypeId> find_type(std::string_view name) const;

  /// An attribute that `type` declares or inherits. If several types of its line do, the most general.
  std::optional<AttributeId> find_attribute(TypeId type, std::string_view name, bool plural = false) const;

  /// The type of the objects to which `attribute` refers, if it holds a reference to a single one.
  std::optional<TypeId> referent(AttributeId attribute) const {
    return is_mark(attribute) ? std::nullopt : referents_.at(attribute.owner).at(attribute.index);
  }

  /// Whether imported values of `attribute` go in a coded column: not if it is plural, a reference, uncoded,
  /// or the collection's.
  bool is_coded(AttributeId id) const {
    return id.owner != collection_ && !attribute(id).plural && !referent(id) && !attribute(id).is_uncoded();
  }

  std::optional<TypeId> base(TypeId type) const { return bases_[known(type)]; }
  TypeId family(TypeId type) const { return families_[known(type)]; }

  /// Whether `type` is `ancestor` or inherits from it.
  bool is_a(TypeId type, TypeId ancestor) const;

  /// Whether `part` is a direct or indirect component of `whole`, taking each family as one type. Every
  /// other type is part of the collection.
  bool is_part_of(TypeId part, TypeId whole) const;

  friend bool operator==(const Schema& left, const Schema& right) { return left.types_ == right.types_; }

private:
  // An id may come from a damaged file.
  TypeId known(TypeId id) const { return id < types_.size() ? id : fail_unknown(id); }
  [[noreturn]] static TypeId fail_unknown(TypeId id);

  static const Attribute& mark_declaration();

  void check_names() const;
  void resolve_inheritance();
  void find_bounds();
  void find_referents();

  std::string name_;
  std::string source_;
  std::vector<ObjectType> types_;
  std::vector<std::optional<TypeId>> bases_;
  std::vector<TypeId> families_;
  std::vector<std::vector<std::optional<TypeId>>> referents_;
  TypeId unit_ = 0;
  TypeId collection_ = 0;
};

/// One more than the highest id of a type.
inline TypeId type_count(const Schema& schema) {
  return static_cast<TypeId>(schema.types().size());
}

} // namespace manuzio::persistence
