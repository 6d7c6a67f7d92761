#pragma once

#include <manuzio/bundle.hpp>

#include <span>

namespace manuzio::records {

/// The labels of a record, in order. Records with the same labels share one.
struct Layout {
  std::vector<std::string> labels;

  /// The label's index, or the number of labels if it is absent.
  std::size_t find(std::string_view label) const {
    std::size_t index = 0;
    while (index < labels.size() && labels[index] != label) {
      ++index;
    }
    return index;
  }
};

/// Finds one label in layouts. It remembers the last, since one place in a program most often meets one
/// layout.
class FieldFinder {
public:
  explicit FieldFinder(std::string_view label) : label_(label) {}

  std::size_t index_in(const Layout& layout) const {
    if (&layout != last_) [[unlikely]] {
      last_ = &layout;
      index_ = layout.find(label_);
    }
    return index_;
  }
  const std::string& label() const { return label_; }

private:
  mutable const Layout* last_ = nullptr;
  mutable std::size_t index_ = 0;
  std::string label_;
};

/// A record may have more fields than its type shows, in any order, so read them by label.
class Record final : public Cell {
public:
  /// All its fields are nil, for the maker to set before anyone else sees it.
  static Value make(const Layout& layout) {
    return make_cell_with_room<Record>(layout.labels.size() * sizeof(Value), layout);
  }
  /// The values are in the layout's order.
  static Value make(const Layout& layout, std::initializer_list<Value> values) {
    Value record = make(layout);
    std::copy(values.begin(), values.end(), record.as<Record>().fields().begin());
    return record;
  }

  explicit Record(const Layout& layout) : layout_(layout), size_(layout.labels.size()) {
    std::uninitialized_default_construct_n(room_of<Value>(*this), size_);
  }
  ~Record() override { std::destroy_n(room_of<Value>(*this), size_); }

  const Layout& layout() const { return layout_; }
  std::span<Value> fields() const { return {room_of<Value>(*this), size_}; }
  /// The label must be one that its type shows.
  const Value& operator[](std::string_view label) const { return fields()[layout_.find(label)]; }

  void print(Printer& printer) const override {
    printer << "{";
    for (std::size_t i = 0; i < size_; ++i) {
      printer << (i == 0 ? "" : ", ") << layout_.labels[i] << "=" << fields()[i];
    }
    printer << "}";
  }

  void write(Writer& writer) const override {
    writer.begin_record();
    for (std::size_t i = 0; i < size_; ++i) {
      writer.label(layout_.labels[i]);
      writer.value(fields()[i]);
    }
    writer.end_record();
  }

private:
  const Layout& layout_;
  std::size_t size_;
};

// For any type whose parts are fields.

inline std::string spell_fields(Type type) {
  std::string fields;
  for (const TypePart& field : type.parts()) {
    fields += (fields.empty() ? "" : ", ") + field.label + ":" + field.type.text();
  }
  return "{" + fields + "}";
}

/// Whether `type` has each field of `other`, with a subtype.
inline bool has_fields_of(Type type, Type other, Subtyping& subtyping) {
  for (const TypePart& wanted : other.parts()) {
    if (const Type found = type.find(wanted.label); !found || !subtyping.holds(found, wanted.type)) {
      return false;
    }
  }
  return true;
}

inline Error label_given_twice(const Span& span, std::string_view label) {
  return {ErrorKind::semantic, span, "the label " + code(label) + " is given twice"};
}

/// `label = value`, or `label : type = value`, as written.
struct FieldSyntax {
  Token label;
  TypeExpression type;
  Expression value;
};

struct Field {
  std::string label;
  Typed value;
};

/// For passes: the node gives a `Record` whose fields are the values of its children, in order.
inline constexpr Meaning construction{"records.construction"};
/// The node gives the fields of its two children, the first one's first, if they have no label in common.
inline constexpr Meaning extension{"records.extension"};
/// The node gives the field of its one child whose label is its `detail`.
inline constexpr Meaning field_access{"records.field_access"};

/// The bundle also brings `x.l`, `get l of x` and `l of x` for every type that has members.
/// A record type's parts are its fields.
///
/// A stand-in must keep each value as a `Record` that has every field of its type, and each `Layout` as long
/// as the interpreter.
class Records {
public:
  static constexpr std::string_view bundle = "records";
  virtual ~Records() = default;

  virtual const TypeConstructor& constructor() const = 0;
  Type type(TypeParts fields) const { return constructor().make(std::move(fields)); }
  /// The layout with the labels of these fields.
  virtual const Layout& layout(const TypeParts& fields) = 0;

  /// Reads fields up to and with `closer`. A label given twice is an error.
  virtual std::vector<FieldSyntax> parse_fields(Parser& parser, std::string_view closer) const = 0;
  /// The same for `label : type`; the parts are the fields.
  virtual std::function<TypeParts(Checker&)> parse_field_types(Parser& parser,
                                                               std::string_view closer) const = 0;
  virtual Field check_field(Checker& checker, const FieldSyntax& field) const = 0;

  virtual Typed build(const std::vector<Field>& fields, const Span& span) = 0;
  /// `left extend right`.
  virtual Typed extend(const Typed& left, const Typed& right, const Span& span) = 0;
  /// Reads the `{x, y:Int}` of `project`, and gives the rule that applies it to a record.
  virtual std::function<Typed(Checker&, const Typed&, const Span&)> parse_projection(Parser& parser) = 0;
};

} // namespace manuzio::records
