// `Type`, and what a type constructor does unless it knows better.

#include <manuzio/type.hpp>

#include <algorithm>
#include <map>

namespace manuzio {

struct Type::Data {
  const TypeConstructor* constructor = nullptr;
  TypeParts parts;
  std::string alias;
  /// The same type without any alias, at any level.
  const Data* canonical = nullptr;
  std::size_t size = 1;
};

struct TypeConstructor::Instances {
  using Key = std::pair<std::string, std::vector<std::pair<std::string, const Type::Data*>>>;
  std::map<Key, Type::Data> types;
};

bool Type::operator==(Type other) const {
  return data_ == other.data_ || (*this && other && data_->canonical == other.data_->canonical);
}

const TypeConstructor& Type::constructor() const {
  return *data_->constructor;
}
const TypeParts& Type::parts() const {
  return data_->parts;
}
Type Type::part(std::size_t index) const {
  return data_->parts.at(index).type;
}

Type Type::find(std::string_view label) const {
  const auto found = std::ranges::find(parts(), label, &TypePart::label);
  return found == parts().end() ? Type() : found->type;
}

Type Type::as(const TypeConstructor& constructor) const {
  Type type = *this;
  while (type && &type.constructor() != &constructor) {
    type = type.constructor().widen(type);
  }
  return type;
}

Type Type::named(const std::string& name) const {
  return constructor().intern(parts(), name);
}

std::string Type::text() const {
  return data_->alias.empty() ? constructor().spell(*this) : data_->alias;
}

Type Type::substitute(const Substitution& substitution) const {
  for (const auto& [replaced, replacement] : substitution) {
    if (replaced == *this) {
      return replacement;
    }
  }
  if (parts().empty()) {
    return *this;
  }
  const Type result = constructor().substitute(*this, substitution);
  return result == *this ? *this : result;
}

bool Type::is_subtype_of(Type other) const {
  return Subtyping().holds(*this, other);
}

bool Type::equal(const Value& a, const Value& b) const {
  return a.identical(b) || (!a.is_nil() && !b.is_nil() && constructor().equal(*this, a, b));
}

std::size_t Type::hash(const Value& value) const {
  return value.is_nil() ? 0 : constructor().hash(*this, value);
}

int Type::compare(const Value& a, const Value& b) const {
  if (a.is_nil() || b.is_nil()) {
    return static_cast<int>(b.is_nil()) - static_cast<int>(a.is_nil());
  }
  return constructor().compare(*this, a, b);
}

Codec::~Codec() = default;

TypeConstructor::TypeConstructor(std::string name) : name_(std::move(name)), instances_(new Instances) {}

TypeConstructor::~TypeConstructor() = default;

Type TypeConstructor::make(TypeParts parts) const {
  return intern(std::move(parts), "");
}

Type TypeConstructor::intern(TypeParts parts, const std::string& alias) const {
  Instances::Key key{alias, {}};
  for (const auto& [label, type] : parts) {
    key.second.emplace_back(label, type.data_);
  }
  if (const auto found = instances_->types.find(key); found != instances_->types.end()) {
    return Type(&found->second);
  }

  Type::Data data{.constructor = this, .parts = parts, .alias = alias};
  bool is_canonical = alias.empty();
  for (TypePart& part : parts) {
    data.size += part.type.data_->size;
    is_canonical = is_canonical && part.type.data_ == part.type.data_->canonical;
    part.type = Type(part.type.data_->canonical);
  }
  if (data.size > largest_type) {
    throw Error(ErrorKind::limit, "a type may have at most " + std::to_string(largest_type) + " parts");
  }
  data.canonical = is_canonical ? nullptr : make(std::move(parts)).data_;
  Type::Data& kept = instances_->types.emplace(std::move(key), std::move(data)).first->second;
  if (is_canonical) {
    kept.canonical = &kept;
  }
  return Type(&kept);
}

std::string TypeConstructor::spell(Type /*type*/) const {
  return name_;
}

bool TypeConstructor::is_below(Type type, Type other, Subtyping& subtyping) const {
  const Type wider = widen(type);
  return wider && subtyping.holds(wider, other);
}

Type TypeConstructor::widen(Type /*type*/) const {
  return {};
}

Type TypeConstructor::substitute(Type type, const Substitution& substitution) const {
  TypeParts parts = type.parts();
  for (TypePart& part : parts) {
    part.type = part.type.substitute(substitution);
  }
  return make(std::move(parts));
}

std::string TypeConstructor::witness() const {
  return {};
}

bool TypeConstructor::equal(Type /*type*/, const Value& a, const Value& b) const {
  return a.identical(b);
}

std::size_t TypeConstructor::hash(Type /*type*/, const Value& value) const {
  return mix_hash(value.extra(), value.bits());
}

bool TypeConstructor::is_ordered(Type /*type*/) const {
  return false;
}

int TypeConstructor::compare(Type /*type*/, const Value& /*a*/, const Value& /*b*/) const {
  return 0;
}

bool TypeConstructor::compares_safely(Type /*type*/) const {
  return false;
}

bool TypeConstructor::is_held_as(const std::type_info& /*native*/) const {
  return true;
}

TypeParts TypeConstructor::members(Type /*type*/) const {
  return {};
}

std::optional<Typed> TypeConstructor::member(Checker& /*checker*/, const Typed& /*owner*/,
                                             std::string_view /*label*/, const Span& /*span*/) const {
  return std::nullopt;
}

std::string TypeConstructor::member_noun() const {
  return "field";
}

bool TypeConstructor::member_yields(Type /*type*/, std::string_view /*label*/) const {
  return false;
}

const Codec* TypeConstructor::codec() const {
  return nullptr;
}

bool Subtyping::holds(Type below, Type above) {
  return below == above || below.constructor().is_below(below, above, *this);
}

void Subtyping::commit() {
  for (const auto& record : std::exchange(assumptions_, {})) {
    record();
  }
}

} // namespace manuzio
