// An `Int` beside a `Real`, in arithmetic or a comparison, is taken as the nearest `Real`.

#include <integers/integers.hpp>
#include <reals/reals.hpp>

void manuzio::register_bundle(Registry& registry) {
  const auto& integers = registry.use<integers::Integers>();
  const Type real = registry.use<reals::Reals>().type;

  // Nil stays nil, so that the operator for reals says what it means.
  const auto as_real = [&integers](const Value& number) {
    return number.is_nil() ? Value() : Value::real(integers.to_real(number));
  };
  for (const std::string symbol : {"+", "-", "*", "/", "=", "!=", "<", "<=", ">", ">="}) {
    const std::string form = "_ " + symbol + " _";
    for (const std::size_t side : {0U, 1U}) {
      // A type's family leaves out the literal `nil`, for which these two overloads would tie with the
      // others.
      std::vector<TypePattern> operands(2, real.constructor());
      operands[side] = integers.type.constructor();
      registry.overload(form, operands, [=](Checker& checker, Application application) {
        const NodePtr whole = application.operands[side].node;
        application.operands[side] = {real, make_node(pure("lenient.real", Facts::ends | Facts::cheap),
                                                      whole->span(), {whole}, as_real)};
        return checker.apply(form, std::move(application));
      });
    }
  }
}
