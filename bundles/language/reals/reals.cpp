// `Real`: its literals, its arithmetic and its rounding.

#include <booleans/booleans.hpp>
#include <grammar.hpp>
#include <integers/integers.hpp>
#include <operands.hpp>
#include <reals/meanings.hpp>
#include <reals/reals.hpp>

#include <charconv>
#include <cmath>

namespace manuzio::reals {
namespace {

/// The shortest form that reads back, always with a point.
std::string spell_real(double number) {
  const double size = std::abs(number);
  const bool is_plain = size == 0 || (size >= 1e-5 && size < 1e16);
  std::array<char, 64> buffer{};
  const auto format = is_plain ? std::chars_format::fixed : std::chars_format::scientific;
  std::string text(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), number, format).ptr);
  if (text.find('.') == std::string::npos) {
    text.insert(std::min(text.find('e'), text.size()), ".0");
  }
  return text;
}

class RealType final : public TypeConstructor, public InlineKind {
public:
  RealType() : TypeConstructor("Real") {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(double); }
  bool equal(Type /*type*/, const Value& a, const Value& b) const override {
    return a.as_real() == b.as_real();
  }
  std::size_t hash(Type /*type*/, const Value& value) const override {
    return std::hash<double>()(value.as_real());
  }
  bool is_ordered(Type /*type*/) const override { return true; }
  int compare(Type /*type*/, const Value& a, const Value& b) const override {
    return static_cast<int>(a.as_real() > b.as_real()) - static_cast<int>(a.as_real() < b.as_real());
  }
  void print(const Value& value, Printer& printer) const override { printer << spell_real(value.as_real()); }
};

/// Digits, a point, digits, and perhaps an exponent. `1..2` is a range, so both sides need a digit.
std::size_t literal_length(std::string_view text) {
  const auto after_digits = [&](std::size_t from) {
    return std::min(text.find_first_not_of("0123456789", from), text.size());
  };
  const auto has = [&](std::size_t at, std::string_view any) {
    return at < text.size() && any.find(text[at]) != any.npos;
  };
  const std::size_t point = after_digits(0);
  if (point == 0 || !has(point, ".") || after_digits(point + 1) == point + 1) {
    return 0;
  }
  const std::size_t end = after_digits(point + 1);
  const std::size_t exponent = end + (has(end + 1, "+-") ? 2 : 1);
  return has(end, "eE") && after_digits(exponent) > exponent ? after_digits(exponent) : end;
}

Value read_literal(const Token& literal) {
  double number = 0;
  if (std::from_chars(literal.text.begin(), literal.text.end(), number).ec != std::errc()) {
    throw Error(ErrorKind::syntax, literal.span, "this number does not fit in a `Real`");
  }
  return Value::real(number);
}

double divide(double a, double b) {
  if (b == 0) [[unlikely]] {
    throw Error(ErrorKind::runtime, "division by zero");
  }
  return within_range(a / b);
}

void add_rounding(Registry& registry, Type real, const integers::Integers& integers) {
  const auto add = [&](const std::string& word, std::string help, auto round) {
    const Operation operation = pure(declare_prefix(registry, word, std::move(help)), Facts::ends);
    integers.rounding(round,
                      [&](auto function) { registry.overload(operation, {real}, integers.type, function); });
  };
  add("round", "The nearest integer, halves away from zero.", [](double a) { return std::round(a); });
  add("trunc", "The integer part.", [](double a) { return std::trunc(a); });
  registry.hint(integers.type, real, "numbers are never converted unasked: write `2.0` for `2`, or `n%Real`");
}

} // namespace
} // namespace manuzio::reals

void manuzio::register_bundle(Registry& registry) {
  using namespace reals;
  const Type boolean = registry.use<booleans::Booleans>().type;
  const auto& constructor = registry.keep<RealType>();
  const Type real =
      registry.basic_type("Real", constructor.make(), "Numbers with a point, in 64 bits. None is infinite.");
  registry.interpreter().machine().set_inline_kind(Tag::real, constructor);
  registry.provide<Reals>(registry.keep<Reals>(real));

  registry.token("real", literal_length);
  registry.construct({.form = "<real>", .help = "A number with a point.", .usage = "2.5, 1.0e-9"},
                     [=](Checker& /*checker*/, const Phrase& phrase) {
                       return Typed{real, constant_node(read_literal(phrase.tokens[0]), phrase.span)};
                     });

  const auto infix = [&](const std::string& symbol, Level level, Meaning meaning, std::string help,
                         auto function) {
    overload_in_place<double, double>(
        registry,
        pure(declare_infix(registry, symbol, level, std::move(help)), Facts::ends | Facts::cheap)
            .with(meaning),
        real, real, function);
  };
  infix("+", level::sum, addition, "The sum of two reals.",
        [](double a, double b) { return within_range(a + b); });
  infix("-", level::sum, subtraction, "The difference of two reals.",
        [](double a, double b) { return within_range(a - b); });
  infix("*", level::product, multiplication, "The product of two reals.",
        [](double a, double b) { return within_range(a * b); });
  infix("/", level::product, division, "The quotient of two reals.",
        [](double a, double b) { return divide(a, b); });

  registry.declare_operator({"- _", level::prefix, "The negative of a real."});
  registry.overload(pure("- _", Facts::ends | Facts::cheap), {real}, real, [](double a) { return -a; });

  constexpr Facts facts = Facts::total | Facts::cheap;
  overload_in_place<double, double>(registry, pure("_ < _", facts).with(below), real, boolean,
                                    [](double a, double b) { return a < b; });
  overload_in_place<double, double>(registry, pure("_ <= _", facts).with(at_most), real, boolean,
                                    [](double a, double b) { return a <= b; });
  overload_in_place<double, double>(registry, pure("_ > _", facts).with(above), real, boolean,
                                    [](double a, double b) { return a > b; });
  overload_in_place<double, double>(registry, pure("_ >= _", facts).with(at_least), real, boolean,
                                    [](double a, double b) { return a >= b; });

  if (const auto* integers = registry.find<integers::Integers>()) {
    add_rounding(registry, real, *integers);
  }
}
