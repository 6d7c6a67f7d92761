// Functions of numbers. Unlike the operators, they take an `Int` wherever they take a `Real`.

#include <functions/functions.hpp>
#include <integers/integers.hpp>
#include <reals/reals.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace manuzio::numbers {
namespace {

[[noreturn, gnu::cold]] void refuse(const std::string& message) {
  throw Error(ErrorKind::runtime, message);
}

double root(double number) {
  if (number < 0) {
    refuse("a negative number has no square root");
  }
  return std::sqrt(number);
}

double positive(double number) {
  if (number <= 0) {
    refuse(number == 0 ? "0 has no logarithm" : "a negative number has no logarithm");
  }
  return number;
}

double power(double base, double exponent) {
  if (base == 0 && exponent < 0) {
    refuse("0 has no negative power");
  }
  if (base < 0 && exponent != std::trunc(exponent)) {
    refuse("a negative number has only whole powers");
  }
  return reals::within_range(std::pow(base, exponent));
}

double quotient(double dividend, double divisor) {
  if (divisor == 0) {
    refuse("division by zero");
  }
  return reals::within_range(dividend / divisor);
}

/// It rounds the digits that the number prints as, so 2.675 gives 2.68 although its double is a little less.
double round_to(double number, std::int64_t places) {
  std::array<char, 32> buffer{};
  std::string digits(
      buffer.data(),
      std::to_chars(buffer.begin(), buffer.end(), std::abs(number), std::chars_format::scientific).ptr);
  const int exponent = std::stoi(digits.substr(digits.find('e') + 1));
  digits.resize(digits.find('e'));
  std::erase(digits, '.');

  constexpr std::int64_t beyond_any_digit = 400;
  const std::int64_t kept = exponent + 1 + std::clamp(places, -beyond_any_digit, beyond_any_digit);
  if (kept >= std::ssize(digits)) {
    return number;
  }
  if (kept < 0) {
    return 0;
  }
  const auto end = static_cast<std::size_t>(kept);
  const std::int64_t whole = std::stoll("0" + digits.substr(0, end)) + (digits[end] >= '5' ? 1 : 0);
  const std::string text = std::to_string(number < 0 ? -whole : whole) + "e" + std::to_string(-places);
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) {
    reals::too_large("Real");
  }
  return number;
}

double as_real(const integers::Integers& integers, const Value& number) {
  return number.tag() == Tag::real ? number.as_real() : integers.to_real(number);
}

/// Defines functions with an overload for each kind of number.
class Definer {
public:
  explicit Definer(Registry& registry)
      : integers(registry.use<integers::Integers>()), integer(integers.type),
        real(registry.use<reals::Reals>().type), registry_(registry),
        functions_(registry.use<functions::Functions>()) {}

  template <class Function>
  void define(const std::string& name, std::vector<Type> parameters, Type result, const std::string& help,
              Function function) {
    const functions::Definition definition{.name = name,
                                           .parameters = std::move(parameters),
                                           .result = result,
                                           .help = help,
                                           .facts = Facts::ends | Facts::never_nil};
    if (std::exchange(last_name_, name) == name) {
      functions_.overload(registry_, definition, function);
    } else {
      functions_.define(registry_, definition, function);
    }
  }

  void unary(const std::string& name, const std::string& help, double (*compute)(double)) {
    define(name, {real}, real, help, [compute](double x) { return compute(x); });
    integers.taking_as_real(compute, [&](auto function) { define(name, {integer}, real, help, function); });
  }

  void binary(const std::string& name, const std::string& help, double (*compute)(double, double)) {
    for (const Type first : {real, integer}) {
      for (const Type second : {real, integer}) {
        define(name, {first, second}, real, help, [compute, &all = integers](Present a, Present b) {
          return compute(as_real(all, a.value), as_real(all, b.value));
        });
      }
    }
  }

  void rounding(const std::string& name, const std::string& help, double (*compute)(double)) {
    integers.rounding(compute, [&](auto function) { define(name, {real}, integer, help, function); });
    define(name, {integer}, integer, help, [](Present x) { return x.value; });
  }

  const integers::Integers& integers;
  const Type integer;
  const Type real;

private:
  Registry& registry_;
  const functions::Functions& functions_;
  std::string last_name_;
};

} // namespace
} // namespace manuzio::numbers

void manuzio::register_bundle(Registry& registry) {
  using namespace numbers;
  Definer library(registry);
  const Type integer = library.integer;
  const Type real = library.real;

  library.define("abs", {real}, real, "A number without its sign.", [](double x) { return std::abs(x); });
  if (const integers::Wider* wider = library.integers.wider) {
    library.define("abs", {integer}, integer, "A number without its sign.", [wider](Present x) {
      return wider->compare(x.value, Value::integer(0)) >= 0 ? x.value : wider->negate(x.value);
    });
  } else {
    library.define("abs", {integer}, integer, "A number without its sign.",
                   [](std::int64_t x) { return x >= 0 ? x : integers::add(-(x + 1), 1); });
  }
  library.rounding("floor", "The greatest integer that is not above it.",
                   [](double x) { return std::floor(x); });
  library.rounding("ceil", "The least integer that is not below it.", [](double x) { return std::ceil(x); });
  library.unary("sqrt", "The square root.", root);
  library.unary("exp", "The power of e.", [](double x) { return reals::within_range(std::exp(x)); });
  library.unary("log", "The natural logarithm.", [](double x) { return std::log(positive(x)); });
  library.unary("log2", "The logarithm to base 2.", [](double x) { return std::log2(positive(x)); });
  library.unary("log10", "The logarithm to base 10.", [](double x) { return std::log10(positive(x)); });
  library.binary("pow", "The first to the power of the second.", power);
  library.binary("ratio", "The real quotient of two numbers.", quotient);
  for (const Type number : {real, integer}) {
    library.define("round_to", {number, integer}, real,
                   "A number with so many places after its point, halves away from zero.",
                   [&all = library.integers](Present x, std::int64_t places) {
                     return round_to(as_real(all, x.value), places);
                   });
  }
}
