// An `Int` without a bound. The type stays the one that `integers` has made, with other operators.

#include <booleans/booleans.hpp>
#include <integers/integers.hpp>

#include <boost/multiprecision/cpp_int.hpp>

namespace manuzio::exact {
namespace {

using Number =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// An `Int` that does not fit in 64 bits.
struct Large final : Cell {
  explicit Large(Number number) : number(std::move(number)), digits(msb(abs(this->number)) / 8) {}
  void print(Printer& printer) const override { printer << number.str(); }
  void write(Writer& writer) const override { writer.wide_integer(number.str()); }

  const Number number;
  const Allowance digits;
};

Number number_of(const Value& value) {
  return value.is_cell() ? value.as<Large>().number : Number(value.as_integer());
}

Value value_of(Number number) {
  return number >= INT64_MIN && number <= INT64_MAX ? Value::integer(number.convert_to<std::int64_t>())
                                                    : make_cell<Large>(std::move(number));
}

const Number& divisor(const Number& number) {
  if (number == 0) {
    throw Error(ErrorKind::runtime, "division by zero");
  }
  return number;
}

/// With this, the bundles that depend on `integers` compute with any `Int`.
struct Arithmetic final : integers::Wider {
  Value add(const Value& a, const Value& b) const override { return value_of(number_of(a) + number_of(b)); }
  Value negate(const Value& number) const override { return value_of(-number_of(number)); }
  int compare(const Value& a, const Value& b) const override { return number_of(a).compare(number_of(b)); }
  std::size_t hash(const Value& number) const override { return hash_value(number_of(number)); }
  double to_real(const Value& number) const override { return number_of(number).convert_to<double>(); }
  Value from_real(double whole) const override { return value_of(Number(whole)); }
  Value read(std::string_view digits) const override {
    // To Boost, a leading zero means octal.
    const Number size(
        std::string(digits.substr(std::min(digits.find_first_not_of("-0"), digits.size() - 1))));
    return value_of(digits.starts_with('-') ? -size : size);
  }
};

} // namespace
} // namespace manuzio::exact

void manuzio::register_bundle(Registry& registry) {
  using namespace exact;
  using namespace integers;
  const Type boolean = registry.use<booleans::Booleans>().type;
  const Type integer = registry.type("Int", registry.use<Integers>().type, "Whole numbers of any size.");
  const auto& arithmetic = registry.keep<Arithmetic>();
  registry.provide<Integers>(registry.keep<Integers>(Integers{integer, &arithmetic}));

  registry.construct(
      {.form = "<integer>", .help = "A whole number.", .usage = "42"},
      [=, &arithmetic](Checker& /*checker*/, const Phrase& phrase) {
        return Typed{integer, constant_node(arithmetic.read(phrase.tokens[0].text), phrase.span)};
      });
  registry.overload(pure("- _", Facts::ends), {integer}, integer,
                    [&](Present number) { return arithmetic.negate(number.value); });

  // Their meanings let the planner and the compiler of loops do as before, while numbers fit in 64 bits.
  const auto operation = [&](const char* form, Meaning meaning, auto compute) {
    registry.overload(
        pure(form, Facts::ends | Facts::cheap).with(meaning), {integer, integer}, integer,
        [=](Present a, Present b) { return value_of(compute(number_of(a.value), number_of(b.value))); });
  };
  operation("_ + _", addition, std::plus());
  operation("_ - _", subtraction, std::minus());
  operation("_ * _", multiplication, std::multiplies());
  operation("_ / _", division, [](const Number& a, const Number& b) { return a / divisor(b); });
  operation("_ mod _", modulo, [](const Number& a, const Number& b) { return a % divisor(b); });

  const auto comparison = [&](const char* form, Meaning meaning, auto holds) {
    registry.overload(
        pure(form, Facts::total | Facts::cheap).with(meaning), {integer, integer}, boolean,
        [=, &arithmetic](Present a, Present b) { return holds(arithmetic.compare(a.value, b.value), 0); });
  };
  comparison("_ < _", below, std::less());
  comparison("_ <= _", at_most, std::less_equal());
  comparison("_ > _", above, std::greater());
  comparison("_ >= _", at_least, std::greater_equal());
}
