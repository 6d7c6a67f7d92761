// `sum of` and the others that make one value of a sequence.

#include "operators.hpp"

#include <grammar.hpp>
#include <integers/integers.hpp>
#include <reals/reals.hpp>

namespace manuzio::sequences {
namespace {

/// Gives each element to `take`, and counts them. None may be nil.
template <class Take>
std::size_t take_all(Frame& frame, const Node& source, Take take) {
  std::size_t count = 0;
  try {
    Stream(source).each(frame, [&](const Value& element) {
      if (element.is_nil()) {
        throw Error(ErrorKind::null_value,
                    "element " + std::to_string(count + 1) + " of this sequence is nil");
      }
      frame.machine.poll();
      take(element);
      ++count;
      return true;
    });
  } catch (Error& error) {
    error.locate(source.span());
    throw;
  }
  return count;
}

void refuse_none(std::size_t count, const Node& source, std::string_view aggregate) {
  if (count == 0) {
    throw Error(ErrorKind::runtime, source.span(), "an empty sequence has no " + code(aggregate));
  }
}

double average(Frame& frame, const Node& source) {
  // Wide enough that no sum overflows, and that integers stay exact.
  long double sum = 0;
  const std::size_t count = take_all(frame, source, [&](const Value& number) {
    sum += number.tag() == Tag::real ? number.as_real() : static_cast<long double>(number.as_integer());
  });
  refuse_none(count, source, "avg");
  return static_cast<double>(sum / static_cast<long double>(count));
}

/// The sum of integers that may have more than 64 bits, and how many they are.
std::pair<Value, std::size_t> wide_sum(const integers::Wider& wider, Frame& frame, const Node& source) {
  Value total = Value::integer(0);
  const std::size_t count =
      take_all(frame, source, [&](const Value& number) { total = wider.add(total, number); });
  return {std::move(total), count};
}

double wide_average(const integers::Integers& integers, Frame& frame, const Node& source) {
  const auto [total, count] = wide_sum(*integers.wider, frame, source);
  refuse_none(count, source, "avg");
  const long double sum =
      total.is_cell() ? integers.to_real(total) : static_cast<long double>(total.as_integer());
  return static_cast<double>(sum / static_cast<long double>(count));
}

void add_integer_sum(Registry& registry, const integers::Integers& integers, const std::string& form,
                     Type sequence) {
  const Operation operation = pure(form, Facts::ends).with(summation);
  if (integers.wider == nullptr) {
    return registry.overload(operation, {sequence}, integers.type, [](Frame& frame, const Node& source) {
      std::int64_t total = 0;
      take_all(frame, source,
               [&](const Value& number) { total = integers::add(total, number.as_integer()); });
      return total;
    });
  }
  registry.overload(form, {sequence}, [=](Checker& checker, const Application& application) {
    return Typed{integers.type,
                 make_node(operation, application.span,
                           {application.operands[0].node, checker.reify(integers.type, application.span)},
                           [wider = integers.wider](Frame& frame, const Node& source) {
                             return wide_sum(*wider, frame, source).first;
                           })};
  });
}

/// `sign` is that of a comparison whose left side is the better.
void add_extreme(Registry& registry, const Sequences& sequences, const std::string& name, int sign,
                 std::string help) {
  const std::string form = declare_property(registry, name, std::move(help));
  overload_on_sequence(
      registry, sequences, form, [=](Checker& checker, const Application& application, Type element) {
        if (!element.constructor().is_ordered(element)) {
          throw type_clash(application.span, application.operands[0].type,
                           "a sequence of values that have an order");
        }
        return Typed{element,
                     make_node(comparing(form, element).with(sign < 0 ? minimum : maximum), application.span,
                               {application.operands[0].node, checker.reify(element, application.span)},
                               [=](Frame& frame, const Node& source) {
                                 Value best;
                                 const auto consider = [&](const Value& value) {
                                   if (const int order = best.is_nil() ? sign : element.compare(value, best);
                                       sign < 0 ? order < 0 : order > 0) {
                                     best = value;
                                   }
                                 };
                                 refuse_none(take_all(frame, source, consider), source, name);
                                 return best;
                               })};
      });
}

} // namespace

void add_aggregates(Registry& registry, const Sequences& sequences) {
  add_extreme(registry, sequences, "min", -1, "The least element.");
  add_extreme(registry, sequences, "max", 1, "The greatest element.");

  const auto& integers = registry.use<integers::Integers>();
  const std::string sum = declare_property(registry, "sum", "The sum of a sequence of numbers.");
  add_integer_sum(registry, integers, sum, sequences.type(integers.type));

  if (const auto* reals = registry.find<reals::Reals>()) {
    registry.overload(pure(sum, Facts::ends).with(summation), {sequences.type(reals->type)}, reals->type,
                      [](Frame& frame, const Node& source) {
                        double total = 0;
                        take_all(frame, source, [&](const Value& number) {
                          total = reals::within_range(total + number.as_real());
                        });
                        return total;
                      });
    const std::string avg =
        declare_property(registry, "avg", "The mean of a sequence of numbers, as a `Real`.");
    for (const Type number : {integers.type, reals->type}) {
      const auto* wide = number == integers.type && integers.wider != nullptr ? &integers : nullptr;
      registry.overload(pure(avg, Facts::ends).with(averaging), {sequences.type(number)}, reals->type,
                        [wide](Frame& frame, const Node& source) {
                          return wide != nullptr ? wide_average(*wide, frame, source)
                                                 : average(frame, source);
                        });
    }
  }
}

} // namespace manuzio::sequences
