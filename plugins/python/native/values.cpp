#include "values.hpp"

#include <booleans/booleans.hpp>
#include <integers/integers.hpp>
#include <null/null.hpp>
#include <reals/reals.hpp>

#include <cmath>

namespace manuzio::python {
namespace {

template <class Bundle>
Type type_from(Interpreter& interpreter) {
  const Bundle* bundle = interpreter.find<Bundle>();
  return bundle != nullptr ? bundle->type : Type();
}

Type enabled(Type type, std::string_view what) {
  if (!type) {
    throw Error(ErrorKind::type_clash, "no enabled bundle has a type for " + std::string(what));
  }
  return type;
}

} // namespace

Values::Values(Interpreter& interpreter)
    : interpreter(interpreter), null(type_from<null::Null>(interpreter)),
      boolean(type_from<booleans::Booleans>(interpreter)),
      integer(type_from<integers::Integers>(interpreter)), real(type_from<reals::Reals>(interpreter)),
      commands(interpreter.find<commands::Commands>()), functions(interpreter.find<functions::Functions>()),
      strings(interpreter.find<strings::Strings>()), sequences(interpreter.find<sequences::Sequences>()),
      records(interpreter.find<records::Records>()),
      objects(interpreter.find<textual_objects::TextualObjects>()) {}

Values::~Values() {
  // A function holds its code, whose tree may need the large stack.
  interpreter.machine().run([&] {
    for (const std::shared_ptr<Held>& held : cells_) {
      held->result = {};
    }
  });
}

Plain Values::plain(const Value& value, Type type) {
  // A value that shares its parts may be far larger as a copy.
  Allowance room;
  return copy(value, type, 0, room);
}

Plain Values::copy(const Value& value, Type type, std::size_t depth, Allowance& room) {
  if (depth > Plain::deepest) {
    throw nested_too_deeply();
  }
  interpreter.machine().poll();
  room.add(sizeof(Plain));
  if (value.is_nil() || (commands != nullptr && type == commands->type)) {
    return {};
  }
  if (value.tag() == Tag::boolean) {
    return {value.as_boolean()};
  }
  if (value.tag() == Tag::integer) {
    return {value.as_integer()};
  }
  if (integer && type == integer) {
    return {WideInteger{printed(interpreter.machine(), value)}};
  }
  if (value.tag() == Tag::real) {
    return {value.as_real()};
  }
  if (strings != nullptr && type.as(strings->type.constructor())) {
    const std::string_view text = value.as<strings::String>().text();
    room.add(text.size());
    return {std::string(text)};
  }
  if (const Type record = records != nullptr ? type.as(records->constructor()) : Type()) {
    Plain::Record fields;
    fields.reserve(record.parts().size());
    for (const auto& [label, part] : record.parts()) {
      fields.push_back({label, copy(value.as<records::Record>()[label], part, depth + 1, room)});
    }
    return {std::move(fields)};
  }
  const Type element = sequences != nullptr ? sequences->element_of(type) : Type();
  if (!element || (objects != nullptr && type.as(objects->repetitions()))) {
    room.add(sizeof(Held));
    return hold({value, type});
  }
  Plain::List items;
  value.as<sequences::Sequence>().each([&](const Value& item) {
    items.push_back(copy(item, element, depth + 1, room));
    return true;
  });
  return {std::move(items)};
}

Plain Values::hold(Result result) {
  if (result.value.is_nil() || (commands != nullptr && result.type == commands->type)) {
    return {};
  }
  const auto held = std::make_shared<Held>(Held{std::move(result), identity_});
  auto& [value, type] = held->result;
  if (value.is_cell()) {
    cells_.push_back(held);
  }
  if (objects != nullptr && type.as(objects->any_object().constructor())) {
    held->kind = Held::Kind::object;
    held->number = value.bits();
    held->family = value.extra();
    if (!objects->textual_type(type)) {
      type = objects->connection_of(value).type(textual_objects::id_of(value).family);
    }
  } else if (sequences != nullptr && sequences->element_of(type)) {
    const bool is_repetition = objects != nullptr && objects->textual_type(type);
    held->kind = is_repetition ? Held::Kind::repetition : Held::Kind::sequence;
    held->number = value.as<sequences::Sequence>().size();
  }
  return {held};
}

const Result& Values::result_of(const Held& held) const {
  if (held.owner != identity_) {
    throw Error(ErrorKind::database, "the value belongs to another interpreter or corpus");
  }
  return held.result;
}

void Values::sweep() {
  // A few may be large, so those are looked at every time. Many wait until their number has doubled.
  constexpr std::size_t few = 64;
  if (cells_.size() < few || cells_.size() >= 2 * cells_after_sweep_) {
    std::erase_if(cells_, [](const std::shared_ptr<Held>& held) { return held.use_count() == 1; });
    cells_after_sweep_ = cells_.size();
  }
}

Result Values::typed(const Plain& plain, Type hint) {
  interpreter.machine().poll();
  if (const auto* text = plain.as<std::string>()) {
    const Type type = enabled(strings != nullptr ? strings->type : Type(), "a `str`");
    return {strings->normalise(*text), type};
  }
  if (const auto* number = plain.as<std::int64_t>()) {
    return hint && real && hint == real ? Result{Value::real(static_cast<double>(*number)), real}
                                        : Result{Value::integer(*number), enabled(integer, "an `int`")};
  }
  if (const auto* number = plain.as<WideInteger>()) {
    const auto* integers = interpreter.find<integers::Integers>();
    const integers::Wider* wider = integers != nullptr ? integers->wider : nullptr;
    if (wider == nullptr) {
      throw Error(ErrorKind::type_clash, "an `int` of more than 64 bits has no Manuzio type");
    }
    const Value whole = wider->read(number->digits);
    return hint && real && hint == real ? Result{Value::real(integers->to_real(whole)), real}
                                        : Result{whole, integer};
  }
  if (const auto* number = plain.as<double>()) {
    if (!std::isfinite(*number)) {
      throw Error(ErrorKind::type_clash, "an infinite `float` or NaN has no Manuzio type")
          .with_help("a missing value is `None`");
    }
    return {Value::real(*number), enabled(real, "a `float`")};
  }
  if (const auto* truth = plain.as<bool>()) {
    return {Value::boolean(*truth), enabled(boolean, "a `bool`")};
  }
  if (const auto* list = plain.as<Plain::List>()) {
    return typed_list(*list, hint);
  }
  if (const auto* record = plain.as<Plain::Record>()) {
    return typed_record(*record, hint);
  }
  if (const auto* held = plain.as<std::shared_ptr<Held>>()) {
    return result_of(**held);
  }
  return {Value(), enabled(null, "`None`")};
}

Result Values::typed_list(const Plain::List& list, Type hint) {
  if (sequences == nullptr) {
    enabled({}, "a `list`");
  }
  const Type wanted = hint ? sequences->element_of(hint) : Type();
  sequences::Elements elements;
  elements.reserve(list.size());
  Type common;
  for (const Plain& item : list) {
    Result element = typed(item, wanted);
    common = join(common, element.type);
    elements.add(std::move(element.value));
  }
  return {sequences->make(elements), sequences->type(common ? common : enabled(null, "an empty `list`"))};
}

Result Values::typed_record(const Plain::Record& record, Type hint) {
  if (records == nullptr) {
    enabled({}, "a `dict`");
  }
  TypeParts parts;
  std::vector<Value> fields;
  parts.reserve(record.size());
  fields.reserve(record.size());
  for (const auto& [label, item] : record) {
    Result field = typed(item, hint ? hint.find(label) : Type());
    parts.push_back({label, field.type});
    fields.push_back(std::move(field.value));
  }
  Value made = records::Record::make(records->layout(parts));
  std::ranges::move(fields, made.as<records::Record>().fields().begin());
  return {std::move(made), records->type(std::move(parts))};
}

Value Values::value(const Plain& plain, Type wanted) {
  if (plain.as<std::monostate>() != nullptr) {
    return commands != nullptr && wanted == commands->type ? commands->nop : Value();
  }
  Result found = typed(plain, wanted);
  if (found.type != wanted && !found.type.is_subtype_of(wanted)) {
    throw type_clash({}, found.type, wanted);
  }
  return std::move(found.value);
}

Type Values::join(Type first, Type second) const {
  if (const Type common = first ? common_type(first, second) : second) {
    return common;
  }
  throw Error(ErrorKind::type_clash,
              "the list mixes types: it has both " + code(first.text()) + " and " + code(second.text()));
}

Type Values::common_type(Type first, Type second) const {
  if (first == second || second.is_subtype_of(first)) {
    return first;
  }
  if (first.is_subtype_of(second)) {
    return second;
  }
  // `None` may stand in one field of this row and in another of the next.
  const TypeConstructor& family = first.constructor();
  const bool has_plain_parts = (sequences != nullptr && &family == &sequences->constructor()) ||
                               (records != nullptr && &family == &records->constructor());
  if (has_plain_parts && &family == &second.constructor() && first.parts().size() == second.parts().size()) {
    TypeParts parts = first.parts();
    for (TypePart& part : parts) {
      const Type other = second.find(part.label);
      part.type = other ? common_type(part.type, other) : Type();
      if (!part.type) {
        return {};
      }
    }
    return family.make(std::move(parts));
  }
  const Type wider = family.widen(first);
  return wider ? common_type(wider, second) : Type();
}

} // namespace manuzio::python
