#include "bridge.hpp"

#include <booleans/booleans.hpp>
#include <integers/integers.hpp>
#include <reals/reals.hpp>

namespace manuzio::dl {
namespace {

template <class Interface>
Type type_from(Registry& registry) {
  const Interface* interface = registry.find<Interface>();
  return interface != nullptr ? interface->type : Type();
}

} // namespace

Bridge::Bridge(Registry& registry, const Types& types)
    : machine_(registry.interpreter().machine()), types_(types),
      boolean_(type_from<booleans::Booleans>(registry)), integer_(type_from<integers::Integers>(registry)),
      real_(type_from<reals::Reals>(registry)), string_(type_from<strings::Strings>(registry)),
      markup_(registry.use<xml::Xml>().type), records_(registry.find<records::Records>()),
      sequences_(registry.find<sequences::Sequences>()) {}

Value Bridge::Translation::convert(const Value& value) const {
  if (value.is_nil()) {
    throw Error(ErrorKind::null_value, "this variable is or holds nil, which DL does not have");
  }
  return convert_present(value);
}

Type Bridge::translate(Type type, const Span& span) const {
  return plan(type, span).type;
}

Typed Bridge::translate(const Typed& variable, const Span& span) const {
  Translation translation = plan(variable.type, span);
  const Type type = translation.type;
  return {type, make_node(pure("dl.translate", type.text()), span, {variable.node},
                          [translation = std::move(translation)](const Value& value) {
                            return translation.convert(value);
                          })};
}

Bridge::Translation Bridge::plan(Type type, const Span& span) const {
  machine_.check_stack();
  const auto is = [&](Type other) { return other && type.is_subtype_of(other); };
  if (is(string_)) {
    return {types_.string.make(),
            [](const Value& value) { return make_string(std::string(value.as<strings::String>().text())); }};
  }
  if (is(integer_) || is(real_)) {
    return {types_.string.make(),
            [this](const Value& value) { return make_string(printed(machine_, value)); }};
  }
  if (is(boolean_)) {
    return {types_.boolean.make(), [](const Value& value) { return make_boolean(value.as_boolean()); }};
  }
  if (is(markup_)) {
    return {types_.markup.make(),
            [](const Value& value) { return make_cell<Datum>(Datum::Shape::markup, Values{value}); }};
  }
  if (const Type record = records_ != nullptr ? type.as(records_->constructor()) : Type()) {
    return plan_record(record, span);
  }
  if (const Type element = sequences_ != nullptr ? sequences_->element_of(type) : Type()) {
    return plan_sequence(element, span);
  }
  throw Error(ErrorKind::type_clash, span, "DL has no type like " + code(type.text()))
      .with_help("it sees strings, numbers, truth values and `Xml`, and records and sequences of these");
}

Bridge::Translation Bridge::plan_record(Type record, const Span& span) const {
  if (record.parts().empty()) {
    return {types_.unit.make(), [](const Value&) { return make_unit(); }};
  }
  std::vector<Type> members;
  std::vector<std::pair<Label, Translation>> fields;
  for (const auto& [label, type] : record.parts()) {
    fields.emplace_back(make_label(label), plan(type, span));
    members.push_back(types_.labelled_as(label, fields.back().second.type));
  }
  return {types_.tuple_of(members), [fields = std::move(fields)](const Value& value) {
            Values values;
            for (const auto& [label, field] : fields) {
              values.push_back(make_labelled(label, field.convert(value.as<records::Record>()[label->name])));
            }
            return make_tuple(std::move(values));
          }};
}

Bridge::Translation Bridge::plan_sequence(Type element, const Span& span) const {
  Translation each = plan(element, span);
  const Type list = types_.list_of(each.type);
  return {list, [this, each = std::move(each)](const Value& value) {
            Values values;
            value.as<sequences::Sequence>().each([&](const Value& member) {
              machine_.poll();
              values.push_back(each.convert(member));
              return true;
            });
            return make_list(std::move(values));
          }};
}

} // namespace manuzio::dl
