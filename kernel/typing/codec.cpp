// What a `TypedCodec` does when it is given no type.

#include <manuzio/codec.hpp>

namespace manuzio {
namespace {

Error type_needed(const Codec& codec) {
  return {ErrorKind::database, "the codec of the bundle " + code(codec.name) + " must be given a type"};
}

} // namespace

TypedCodec::~TypedCodec() = default;

TypeParts TypedCodec::held_types(Type type) const {
  return type.parts();
}

std::string TypedCodec::encode(const Value& /*value*/) const {
  throw type_needed(*this);
}

Value TypedCodec::decode(std::string_view /*bytes*/, unsigned /*version*/) const {
  throw type_needed(*this);
}

} // namespace manuzio
