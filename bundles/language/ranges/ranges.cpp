// `first..last`, and its type `Range`.

#include <grammar.hpp>
#include <integers/integers.hpp>
#include <ranges/ranges.hpp>

#include <charconv>

namespace manuzio::ranges {
namespace {

/// A range is stored as it is written.
class RangeCodec final : public Codec {
public:
  RangeCodec() : Codec("ranges", 1) {}

  std::string encode(const Value& value) const override {
    return std::to_string(value.as<Range>().first) + ".." + std::to_string(value.as<Range>().last);
  }

  Value decode(std::string_view bytes, unsigned /*version*/) const override {
    const auto number = [](std::string_view digits) {
      std::int64_t read = 0;
      std::from_chars(digits.begin(), digits.end(), read);
      return read;
    };
    Value range = make_cell<Range>(number(bytes), number(bytes.substr(bytes.rfind('.') + 1)));
    if (encode(range) != bytes) {
      throw Error(ErrorKind::database, "a stored range is damaged");
    }
    return range;
  }
};

class RangeType final : public TypeConstructor {
public:
  RangeType() : TypeConstructor("Range") {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(Range); }
  bool equal(Type /*type*/, const Value& a, const Value& b) const override {
    return a.as<Range>().first == b.as<Range>().first && a.as<Range>().last == b.as<Range>().last;
  }
  std::size_t hash(Type /*type*/, const Value& value) const override {
    const auto& range = value.as<Range>();
    return mix_hash(static_cast<std::size_t>(range.first), static_cast<std::size_t>(range.last));
  }
  const Codec* codec() const override { return &codec_; }

private:
  RangeCodec codec_;
};

} // namespace
} // namespace manuzio::ranges

void manuzio::register_bundle(Registry& registry) {
  using namespace ranges;
  const auto& integers = registry.use<integers::Integers>();
  const Type range =
      registry.basic_type("Range", registry.keep<RangeType>().make(), "Positions from a first to a last.");
  registry.provide<Ranges>(registry.keep<Ranges>(range));

  registry.overload(
      pure(declare_infix(registry, "..", level::range, "The positions from one to the other, both included."),
           integers.is_narrow ? Facts::total : Facts::ends | Facts::never_nil),
      {integers.type, integers.type}, range,
      [](std::int64_t first, std::int64_t last) { return make_cell<Range>(first, last); });
}
