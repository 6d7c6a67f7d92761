#include "value_reader.hpp"

#include <encodings/fields.hpp>

#include <algorithm>

namespace manuzio::importers {
namespace {

using persistence::Datum;

/// The rest of a type or a value that is being read.
class Spelling {
public:
  Spelling(std::string_view text, const char* complaint) : rest_(text), complaint_(complaint) {}

  bool accept(std::string_view token) {
    skip_blanks();
    const bool is_next = rest_.starts_with(token);
    rest_.remove_prefix(is_next ? token.size() : 0);
    return is_next;
  }

  void expect(std::string_view token) { require(accept(token)); }

  std::string_view until(std::string_view stops) {
    skip_blanks();
    const std::string_view taken = rest_.substr(0, rest_.find_first_of(stops));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string word() { return std::string(until(" \t\n,:=[]{}()\"")); }

  std::string quoted() {
    expect("\"");
    std::string text;
    while (!rest_.starts_with('"')) {
      rest_.remove_prefix(rest_.starts_with('\\') ? 1 : 0);
      require(!rest_.empty());
      text += rest_.front();
      rest_.remove_prefix(1);
    }
    rest_.remove_prefix(1);
    return text;
  }

  /// Calls `item` for each of a list that commas part and `closer` ends.
  void list(std::string_view closer, FunctionRef<void()> item) {
    for (bool is_first = true; !accept(closer); is_first = false) {
      require(is_first || accept(","));
      item();
    }
  }

  void require(bool holds) const {
    if (!holds) {
      throw UnfitAnnotation(complaint_);
    }
  }

  void require_end() { require(until("").empty()); }

private:
  void skip_blanks() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size())); }

  std::string_view rest_;
  const char* complaint_;
};

ValueType type_in(Spelling& source, int depth) {
  source.require(depth < persistence::max_datum_depth);
  ValueType type;
  if (source.accept("[")) {
    type = {.kind = ValueType::Kind::sequence, .parts = {type_in(source, depth + 1)}};
    source.expect("]");
  } else if (source.accept("{")) {
    type.kind = ValueType::Kind::record;
    source.list("}", [&] {
      const std::string label = source.word();
      source.require(!label.empty() && std::ranges::count(type.parts, label, &ValueType::label) == 0);
      source.expect(":");
      type.parts.emplace_back(type_in(source, depth + 1)).label = label;
    });
    std::ranges::sort(type.parts, {}, &ValueType::label);
  } else {
    type.name = source.word();
  }
  return type;
}

template <class Number>
Datum take_number(Spelling& text) {
  const std::optional<Number> number = encodings::number_in<Number>(text.word());
  text.require(number.has_value());
  return {number.value_or(0)};
}

Datum value_in(Spelling& text, const ValueType& type, PointerReader read_pointers, bool is_nested);

Datum record_in(Spelling& text, const ValueType& type, PointerReader read_pointers) {
  Datum::Record fields;
  text.expect("{");
  text.list("}", [&] {
    const std::string label = text.word();
    const auto part = std::ranges::find(type.parts, label, &ValueType::label);
    text.require(part != type.parts.end() && std::ranges::count(fields, label, &Datum::Field::label) == 0);
    text.expect("=");
    fields.push_back({label, value_in(text, *part, read_pointers, true)});
  });
  text.require(fields.size() == type.parts.size());
  return {std::move(fields)};
}

Datum value_in(Spelling& text, const ValueType& type, PointerReader read_pointers, bool is_nested) {
  if (is_nested && text.accept("nil")) {
    return {};
  }
  if (type.kind == ValueType::Kind::record) {
    return record_in(text, type, read_pointers);
  }
  if (type.kind == ValueType::Kind::sequence) {
    Datum::Sequence elements;
    text.expect("[");
    text.list("]", [&] { elements.push_back(value_in(text, type.parts.front(), read_pointers, true)); });
    return {std::move(elements)};
  }
  if (type.name == "String") {
    return {text.quoted()};
  }
  if (type.name == "Int" || type.name == "Real") {
    return type.name == "Int" ? take_number<std::int64_t>(text) : take_number<double>(text);
  }
  if (type.name == "Bool") {
    const bool truth = text.accept("true");
    text.require(truth || text.accept("false"));
    return {truth};
  }
  const bool is_list = text.accept("(");
  Datum objects = read_pointers(type.name, text.until(is_list ? ")" : ",]}"));
  text.require(!is_list || text.accept(")"));
  return objects;
}

} // namespace

ValueType ValueType::parse(std::string_view source) {
  Spelling spelling(source, "its attribute has a type that TEI cannot carry");
  ValueType type = type_in(spelling, 0);
  spelling.require_end();
  return type;
}

Datum read_value(std::string_view text, const ValueType& type, PointerReader read_pointers) {
  if (type.name == "String") {
    return {std::string(text)};
  }
  Spelling spelling(text, "its value is not of its attribute's type");
  Datum value = value_in(spelling, type, read_pointers, false);
  spelling.require_end();
  return value;
}

} // namespace manuzio::importers
