// The type of records, and the interface that the bundle gives to others.
#pragma once

#include <records/records.hpp>

#include <algorithm>
#include <map>

namespace manuzio::records {

class RecordType final : public TypeConstructor {
public:
  RecordType() : TypeConstructor("record") {}

  bool compares_safely(Type type) const override {
    return std::ranges::all_of(type.parts(), [](const TypePart& field) {
      return field.type.constructor().compares_safely(field.type);
    });
  }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(Record); }
  std::string spell(Type type) const override { return spell_fields(type); }
  bool is_below(Type type, Type other, Subtyping& subtyping) const override;
  bool equal(Type type, const Value& a, const Value& b) const override;
  std::size_t hash(Type type, const Value& value) const override;
  TypeParts members(Type type) const override { return type.parts(); }
  std::optional<Typed> member(Checker& checker, const Typed& owner, std::string_view label,
                              const Span& span) const override;
};

class StandardRecords final : public Records {
public:
  const TypeConstructor& constructor() const override { return constructor_; }
  const Layout& layout(const TypeParts& fields) override;

  std::vector<FieldSyntax> parse_fields(Parser& parser, std::string_view closer) const override;
  std::function<TypeParts(Checker&)> parse_field_types(Parser& parser,
                                                       std::string_view closer) const override;
  Field check_field(Checker& checker, const FieldSyntax& field) const override;

  Typed build(const std::vector<Field>& fields, const Span& span) override;
  Typed extend(const Typed& left, const Typed& right, const Span& span) override;
  std::function<Typed(Checker&, const Typed&, const Span&)> parse_projection(Parser& parser) override;

private:
  const Layout& intern(const std::vector<std::string>& labels);

  RecordType constructor_;
  std::map<std::vector<std::string>, Layout> layouts_;
};

} // namespace manuzio::records
