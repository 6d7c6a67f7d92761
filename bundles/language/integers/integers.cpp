// `Int`: its literals, and arithmetic that fails where 64 bits would overflow.

#include <booleans/booleans.hpp>
#include <grammar.hpp>
#include <integers/integers.hpp>
#include <operands.hpp>

#include <charconv>

namespace manuzio::integers {
namespace {

using Int = std::int64_t;

/// A wrapper that widens `Int` keeps this type, which leaves its cells to it.
class IntegerType final : public TypeConstructor, public InlineKind {
public:
  explicit IntegerType(InForce<Integers> integers) : TypeConstructor("Int"), integers_(integers) {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(Int); }
  bool is_ordered(Type /*type*/) const override { return true; }
  bool equal(Type type, const Value& a, const Value& b) const override {
    return a.is_cell() && b.is_cell() ? compare(type, a, b) == 0 : a.identical(b);
  }
  std::size_t hash(Type /*type*/, const Value& value) const override {
    return value.is_cell() ? hash_wide(value) : mix_hash(0, value.bits());
  }
  int compare(Type /*type*/, const Value& a, const Value& b) const override {
    return a.is_cell() || b.is_cell() ? compare_wide(a, b) : order(a.as_integer(), b.as_integer());
  }
  void print(const Value& value, Printer& printer) const override {
    printer << std::to_string(value.as_integer());
  }

private:
  static int order(Int a, Int b) { return static_cast<int>(a > b) - static_cast<int>(a < b); }

  // Apart, so that the usual case makes no call. Without `wider`, `as_integer` refuses the cell.
  [[gnu::noinline]] std::size_t hash_wide(const Value& value) const {
    const Wider* wider = integers_->wider;
    return wider != nullptr ? wider->hash(value) : static_cast<std::size_t>(value.as_integer());
  }
  [[gnu::noinline]] int compare_wide(const Value& a, const Value& b) const {
    const Wider* wider = integers_->wider;
    return wider != nullptr ? wider->compare(a, b) : order(a.as_integer(), b.as_integer());
  }

  InForce<Integers> integers_;
};

Value read_literal(const Token& digits) {
  Int number = 0;
  if (std::from_chars(digits.text.begin(), digits.text.end(), number).ec != std::errc()) {
    throw Error(ErrorKind::syntax, digits.span, "this number does not fit in an `Int`, which has 64 bits");
  }
  return Value::integer(number);
}

Int subtract(Int a, Int b) {
  Int difference = 0;
  if (__builtin_sub_overflow(a, b, &difference)) [[unlikely]] {
    overflow();
  }
  return difference;
}

Int multiply(Int a, Int b) {
  Int product = 0;
  if (__builtin_mul_overflow(a, b, &product)) [[unlikely]] {
    overflow();
  }
  return product;
}

[[noreturn, gnu::cold, gnu::noinline]] void division_by_zero() {
  throw Error(ErrorKind::runtime, "division by zero");
}

// The processor traps on the least integer divided by -1.
Int divide(Int a, Int b) {
  if (b == 0) [[unlikely]] {
    division_by_zero();
  }
  return b == -1 ? subtract(0, a) : a / b;
}

Int remainder(Int a, Int b) {
  if (b == 0) [[unlikely]] {
    division_by_zero();
  }
  return b == -1 ? 0 : a % b;
}

} // namespace
} // namespace manuzio::integers

void manuzio::register_bundle(Registry& registry) {
  using namespace integers;
  const Type boolean = registry.use<booleans::Booleans>().type;
  auto& interface = registry.keep<Integers>(Integers{.is_narrow = true});
  registry.provide<Integers>(interface);
  const auto& constructor = registry.keep<IntegerType>(registry.in_force<Integers>());
  const Type integer =
      registry.basic_type("Int", constructor.make(), "Whole numbers of 64 bits. Overflow is an error.");
  registry.interpreter().machine().set_inline_kind(Tag::integer, constructor);
  interface.type = integer;

  registry.token("integer", [](std::string_view text) {
    return std::min(text.find_first_not_of("0123456789"), text.size());
  });
  registry.construct({.form = "<integer>", .help = "A whole number.", .usage = "42"},
                     [=](Checker& /*checker*/, const Phrase& phrase) {
                       return Typed{integer, constant_node(read_literal(phrase.tokens[0]), phrase.span)};
                     });

  const auto arithmetic = [&](const std::string& symbol, Level level, Meaning meaning, std::string help,
                              auto function) {
    overload_in_place<Int, Int>(
        registry,
        pure(declare_infix(registry, symbol, level, std::move(help)), Facts::ends | Facts::cheap)
            .with(meaning),
        integer, integer, function);
  };
  arithmetic("+", level::sum, addition, "The sum of two integers.", [](Int a, Int b) { return add(a, b); });
  arithmetic("-", level::sum, subtraction, "The difference of two integers.",
             [](Int a, Int b) { return subtract(a, b); });
  arithmetic("*", level::product, multiplication, "The product of two integers.",
             [](Int a, Int b) { return multiply(a, b); });
  arithmetic("/", level::product, division, "The quotient of two integers, truncated toward zero.",
             [](Int a, Int b) { return divide(a, b); });
  arithmetic("mod", level::product, modulo, "The remainder of `/`. It has the sign of the dividend.",
             [](Int a, Int b) { return remainder(a, b); });

  registry.declare_operator({"- _", level::prefix, "The negative of an integer."});
  registry.overload(pure("- _", Facts::ends | Facts::cheap), {integer}, integer,
                    [](Int a) { return subtract(0, a); });

  // These are faster than the comparison that every ordered type has.
  constexpr Facts facts = Facts::total | Facts::cheap | Facts::takes_integers;
  overload_in_place<Int, Int>(registry, pure("_ < _", facts).with(below), integer, boolean,
                              [](Int a, Int b) { return a < b; });
  overload_in_place<Int, Int>(registry, pure("_ <= _", facts).with(at_most), integer, boolean,
                              [](Int a, Int b) { return a <= b; });
  overload_in_place<Int, Int>(registry, pure("_ > _", facts).with(above), integer, boolean,
                              [](Int a, Int b) { return a > b; });
  overload_in_place<Int, Int>(registry, pure("_ >= _", facts).with(at_least), integer, boolean,
                              [](Int a, Int b) { return a >= b; });

  registry.hint("%", "`%` converts to a type, as in `n%Real`; a remainder is `a mod b`");
  registry.hint(integer, boolean,
                "a truth value is no number; conditions are written as `n != 0` or `a < n and n < b`");
  registry.hint("+=", "a variable is changed with `x := !x + 1`");
}
