// How other bundles reach repositories, their types and their objects. Link `manuzio::persistence` too.
#pragma once

#include <manuzio/persistence/navigation.hpp>
#include <sequences/sequences.hpp>

namespace manuzio::textual_objects {

using persistence::AttributeId;
using persistence::Datum;
using persistence::ObjectId;
using persistence::TypeId;

/// The identity of a single textual object, which its value holds without a cell.
inline ObjectId id_of(const Value& object) {
  return {static_cast<TypeId>(object.extra()), static_cast<persistence::SegmentId>(object.bits() >> 32U),
          static_cast<persistence::Serial>(object.bits())};
}

/// Makes the values of one connection's objects.
struct Handles {
  Tag tag = Tag::nil;
  std::uint32_t connection = 0;

  Value operator()(ObjectId object) const {
    return Value::handle(tag, std::uint64_t{object.segment} << 32U | object.serial,
                         connection << 16U | object.family);
  }
};

/// The value of a plural type such as `WORDS`. Its elements are made on demand.
class Repetition final : public sequences::Sequence {
public:
  Repetition(Handles handles, persistence::Repetition objects)
      : Sequence(objects.size()), handles_(handles), objects_(std::move(objects)) {
    if (const std::size_t runs = objects_.runs().size(); runs > 1) {
      allowance_.add(runs * (sizeof(persistence::Run) + sizeof(std::size_t)));
    }
  }

  const persistence::Repetition& objects() const { return objects_; }
  Handles handles() const { return handles_; }

  Value slice(std::size_t begin, std::size_t end) const override {
    return make_cell<Repetition>(handles_, objects_.slice(begin, end));
  }

  bool each(sequences::Consumer consume) const override {
    for (const persistence::Run& run : objects_.runs()) {
      for (persistence::Serial serial = run.begin; serial < run.end; ++serial) {
        if (!consume(handles_({objects_.family(), run.segment, serial}))) {
          return false;
        }
      }
    }
    return true;
  }

private:
  Value element(std::size_t index) const override { return handles_(objects_[index]); }

  Handles handles_;
  persistence::Repetition objects_;
  Allowance allowance_;
};

/// A repository as a program sees it. It lasts as long as the interpreter.
class Connection {
public:
  virtual ~Connection() = default;

  /// The schema that is being checked against. A whole program is checked before it runs, so this may be
  /// ahead of the file's.
  virtual const persistence::Schema& schema() const = 0;

  /// While a sentence runs, the first call begins its transaction, which can write if the sentence has
  /// `Effects::writes_storage`. So ask each time a node runs, and keep nothing that it hands out.
  virtual persistence::Repository& repository() = 0;

  /// `WORD` and `WORDS`.
  virtual Type type(TypeId id) = 0;
  virtual Type plural(TypeId id) = 0;
  virtual Type attribute_type(AttributeId attribute) = 0;

  /// Declares the schema's type names in the current scope.
  virtual void bind_types(Checker& checker) = 0;

  /// What `usedb` does: declares the type names and `collection`.
  virtual void use(Checker& checker, const Span& span) = 0;

  /// For `alter schema`: checks against `schema`, which only adds to the present one, from now on, unless
  /// the sentence is given up. It declares the new names. The file is the caller's to alter.
  virtual void assume(Checker& checker, persistence::Schema schema) = 0;

  /// For `declare schema`, when it runs: makes the file of a connection that was `declare`d.
  virtual void create_file(const persistence::Schema& schema) = 0;

  /// Compiles stored code, which sees only the library and the schema's types and has no capability. Gives
  /// a function, for `Functions::invoke`, of `self` and then the parameters. It takes a constraint as a
  /// method with the signature `Fun():Bool`.
  virtual Value compile(TypeId self, const persistence::Method& method) = 0;

  Value value(ObjectId object) const { return handles(object); }
  Value value(persistence::Repetition objects) const {
    return make_cell<Repetition>(handles, std::move(objects));
  }

  /// A DatabaseError if `datum` is not of `type`.
  virtual Value value(const Datum& datum, Type type) = 0;

  /// `type` must be storable. An object of another repository is a DatabaseError.
  virtual Datum datum(const Value& value, Type type) = 0;

  /// What `get` gives: the annotation if there is one, else what was imported.
  virtual Value attribute(ObjectId object, AttributeId attribute) = 0;

  /// Whether annotations may hide some of an attribute's imported values.
  virtual bool is_annotated(AttributeId attribute) = 0;

  /// The value of a code of an attribute's `CodedColumn`; `ObjectTable::form` gives a unit's text.
  virtual Value decode(AttributeId attribute, persistence::Code code) = 0;

  /// What `attribute` gives, annotations and all, as codes for `decode`: equal values have one code. Null if
  /// no column has that. It lasts until the sentence writes or ends.
  virtual const persistence::CodedColumn* column(AttributeId attribute) {
    if (attribute == persistence::ObjectTable::form) {
      return &repository().forms();
    }
    return is_annotated(attribute) ? nullptr : repository().coded(attribute);
  }

  Handles handles;
};

/// What is read over the imported attributes. The `annotations` bundle supplies it, and is loaded for that
/// when a repository is first connected.
class Overlay {
public:
  virtual ~Overlay() = default;

  /// Whether any object may have an annotation of this attribute. It is asked before each `find` of a single
  /// object, so it must be quick.
  virtual bool covers(Connection& connection, AttributeId attribute) = 0;

  /// Nothing lets the imported value show.
  virtual std::optional<Datum> find(Connection& connection, ObjectId object, AttributeId attribute) = 0;

  /// For a plural attribute.
  virtual std::optional<Datum> find(Connection& connection, const persistence::Repetition& objects,
                                    AttributeId attribute) = 0;

  /// Called before a sentence first uses a repository, to say who changes it and whose marks it shows.
  virtual void prepare(persistence::Repository& /*repository*/) {}
};

/// What a type of the language is in a schema.
struct TextualType {
  Connection* connection = nullptr;
  TypeId id = 0;
  bool plural = false;
};

/// What one of this bundle's nodes does to its one child, for rewrite passes.
///
/// `collection` is a constant. A component is a `getall`, and `underlying_text` a `text`. A method without
/// parameters that no type overrides is replaced by its body, under a node `functions.expanded`. An
/// `attribute` of a plural operand is the repetition's own if it is plural, and else each element's.
struct Primitive {
  /// `position` is `position of x`, and `position_in` is `position T of x`.
  enum class Verb {
    getall,
    overlapping,
    parent,
    text,
    size,
    attribute,
    position,
    position_in,
    next,
    previous
  };

  Verb verb = Verb::text;
  /// The child's type.
  TextualType operand;
  /// What `getall`, `overlapping`, `parent` and `position_in` look for.
  TypeId sought = 0;
  AttributeId attribute;
};

/// Its nodes are named `textual_objects.VERB`, and read storage. The size of a repetition is a sequence's.
///
/// Where a repetition must stand, `Checker::require` and `Checker::convert` make one of a sequence of
/// objects, with the node `textual_objects.repetition`.
///
/// A stand-in must keep a single object as the handle that `Handles` makes and a repetition as a
/// `Repetition`, and provide `Primitives` too.
class TextualObjects {
public:
  static constexpr std::string_view bundle = "textual_objects";
  virtual ~TextualObjects() = default;

  /// `TObject`, which is above every singular type, and the constructor of the plural types, whose one part
  /// is the singular. Both serve as patterns of overloads.
  virtual Type any_object() const = 0;
  virtual const TypeConstructor& repetitions() const = 0;

  /// Nothing for any other type, `TObject` included.
  virtual std::optional<TextualType> textual_type(Type type) const = 0;

  /// The type that `getall` would take `name` for: singular or plural, in any letter case, and else a
  /// SemanticError with the nearest name.
  virtual TypeId lookup_type(Checker& checker, Connection& connection, const Token& name) const = 0;

  /// Whether it is made of plain data, textual objects, and types with a codec.
  virtual bool is_storable(Type type) const = 0;

  /// Of a single object or a repetition.
  virtual Connection& connection_of(const Value& value) const = 0;

  /// The connection whose `collection` is in scope, or null.
  virtual Connection* current(Checker& checker) const = 0;

  /// The same, or else a SemanticError at `span` that says how to connect.
  virtual Connection& require_current(Checker& checker, const Span& span) const = 0;

  /// Finds a repository as `usedb` does. One file has one connection. It declares no name.
  virtual Connection& open(const std::string& name) = 0;

  /// A connection to check against, whose file is yet to be made at `path`; with no path it will have none.
  /// Until its sentence is given up, `open` finds it.
  virtual Connection& declare(persistence::Schema schema, const std::filesystem::path& path = {}) = 0;

  /// A connection to a repository whose transactions, and life, are the caller's affair.
  virtual Connection& borrow(persistence::Repository& repository) = 0;

  virtual void set_overlay(Overlay& overlay) = 0;

  /// Null unless `node` is one of the primitives, on a type of a schema.
  virtual const Primitive* primitive(const Node& node) const = 0;

  /// Says that `node` gives values of `attribute`, alone or in a sequence, and in the records' field `field`
  /// if that is not empty. To compare one with a literal that is none of the attribute's tags is then an
  /// error.
  virtual void gives_tags(const NodePtr& /*node*/, const persistence::Attribute& /*attribute*/,
                          const std::string& /*field*/) {}
};

/// Gives what `work` does, with the repository's errors as the language's. Sentences already run inside
/// this; a check or a subcommand that uses `persistence` needs it.
template <class Work>
decltype(auto) with_database_errors(Work&& work) {
  try {
    return work();
  } catch (const persistence::LimitExceeded& error) {
    throw Error(ErrorKind::limit, error.what());
  } catch (const persistence::Error& error) {
    throw Error(ErrorKind::database, error.what());
  }
}

} // namespace manuzio::textual_objects
