// How record types are related, and how their values are compared.

#include "standard_records.hpp"

#include <algorithm>

namespace manuzio::records {
namespace {

/// The field that a type has at `index`, which is most often where the record has it too.
const Value& field_of(const Value& value, const TypeParts& fields, std::size_t index) {
  const auto& record = value.as<Record>();
  const std::string& label = fields[index].label;
  return record.layout().labels[index] == label ? record.fields()[index] : record[label];
}

} // namespace

bool RecordType::is_below(Type type, Type other, Subtyping& subtyping) const {
  return &other.constructor() == this && has_fields_of(type, other, subtyping);
}

bool RecordType::equal(Type type, const Value& a, const Value& b) const {
  const TypeParts& fields = type.parts();
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (!fields[i].type.equal(field_of(a, fields, i), field_of(b, fields, i))) {
      return false;
    }
  }
  return true;
}

std::size_t RecordType::hash(Type type, const Value& value) const {
  const TypeParts& fields = type.parts();
  std::size_t hash = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    hash = mix_hash(hash, fields[i].type.hash(field_of(value, fields, i)));
  }
  return hash;
}

std::optional<Typed> RecordType::member(Checker& /*checker*/, const Typed& owner, std::string_view label,
                                        const Span& span) const {
  const Type type = owner.type.find(label);
  if (!type) {
    return std::nullopt;
  }
  return Typed{
      type,
      make_node(pure("records.field", Facts::ends | Facts::cheap, std::string(label)).with(field_access),
                span, {owner.node}, [finder = FieldFinder(label)](const Record& record) {
                  return record.fields()[finder.index_in(record.layout())];
                })};
}

} // namespace manuzio::records
