// What sums up a sample of numbers, beyond its sum and its mean.

#include <counts.hpp>
#include <functions/functions.hpp>
#include <grammar.hpp>
#include <integers/integers.hpp>
#include <reals/reals.hpp>
#include <sequences/sequences.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace manuzio::statistics {
namespace {

using sequences::Sequence;
/// Wide enough that integers stay exact, and that no square overflows.
using Wide = long double;

Wide widened(const integers::Integers& integers, const Value& integer) {
  return integer.is_cell() ? integers.to_real(integer) : static_cast<Wide>(integer.as_integer());
}

struct Measure {
  std::string_view name;
  /// It depends only on the differences between the numbers, so it needs two of them.
  bool is_of_spread = false;
};

class Sample {
public:
  /// A RuntimeError if it has fewer numbers than `measure` needs.
  Sample(const Machine& machine, const integers::Integers& integers, const Sequence& elements,
         Measure measure) {
    if (const std::size_t least = measure.is_of_spread ? 2 : 1; elements.size() < least) {
      throw Error(ErrorKind::runtime,
                  code(measure.name) + " needs a sample of at least " + counted(least, "number") +
                      (elements.size() == 0 ? ", and this is empty" : ", and this has 1"));
    }
    Sequence::check_length(elements.size());
    allowance_.add(elements.size() * sizeof(Wide));
    numbers_.reserve(elements.size());
    elements.each([&](const Value& number) {
      machine.poll();
      if (number.is_nil()) {
        throw Error(ErrorKind::null_value,
                    "element " + std::to_string(size() + 1) + " of this sequence is nil")
            .with_help("leave such elements out with `where exists …`");
      }
      if (number.tag() == Tag::real) {
        numbers_.push_back(number.as_real());
      } else if (integers.wider == nullptr) {
        numbers_.push_back(static_cast<Wide>(number.as_integer()));
      } else if (measure.is_of_spread) {
        // Rounding would lose the differences between wide integers, so those are taken first.
        numbers_.push_back(
            widened(integers, integers.wider->add(number, integers.wider->negate(elements[0]))));
      } else {
        numbers_.push_back(widened(integers, number));
      }
      return true;
    });
  }

  std::size_t size() const { return numbers_.size(); }

  Wide median() {
    const auto upper = numbers_.begin() + std::ssize(numbers_) / 2;
    std::ranges::nth_element(numbers_, upper);
    return size() % 2 == 1 ? *upper : (*std::max_element(numbers_.begin(), upper) + *upper) / 2;
  }

  Wide variance() {
    centre();
    return product(*this) / static_cast<Wide>(size() - 1);
  }

  /// Takes the mean from each number. The first is taken off beforehand, so that equal numbers leave just 0.
  void centre() {
    subtract(numbers_.front());
    subtract(std::accumulate(numbers_.begin(), numbers_.end(), Wide{0}) / static_cast<Wide>(size()));
  }

  Wide product(const Sample& other) const {
    return std::inner_product(numbers_.begin(), numbers_.end(), other.numbers_.begin(), Wide{0});
  }

private:
  void subtract(Wide amount) {
    for (Wide& number : numbers_) {
      number -= amount;
    }
  }

  Allowance allowance_;
  std::vector<Wide> numbers_;
};

double correlation(Sample xs, Sample ys) {
  if (xs.size() != ys.size()) {
    throw Error(ErrorKind::runtime, "`correlation` needs two samples of one size, and these have " +
                                        std::to_string(xs.size()) + " and " + counted(ys.size(), "number"));
  }
  xs.centre();
  ys.centre();
  const Wide spread = std::sqrt(xs.product(xs) * ys.product(ys));
  if (spread == 0) {
    throw Error(ErrorKind::runtime, "there is no correlation with a sample whose numbers are all equal");
  }
  return std::clamp(static_cast<double>(xs.product(ys) / spread), -1.0, 1.0);
}

} // namespace
} // namespace manuzio::statistics

void manuzio::register_bundle(Registry& registry) {
  using namespace statistics;
  const auto& functions = registry.use<functions::Functions>();
  const auto& sequences = registry.use<sequences::Sequences>();
  const Type real = registry.use<reals::Reals>().type;
  const auto& integers = registry.use<integers::Integers>();
  const std::vector samples{sequences.type(real), sequences.type(integers.type)};
  constexpr Facts facts = Facts::ends | Facts::never_nil;

  const auto add = [&](Measure measure, std::string help, Wide (*compute)(Sample&)) {
    const std::string form = declare_property(registry, std::string(measure.name), std::move(help));
    for (const Type type : samples) {
      registry.overload(pure(form, facts), {type}, real,
                        [=, &integers](Frame& frame, const Sequence& numbers) {
                          Sample sample(frame.machine, integers, numbers, measure);
                          return reals::within_range(static_cast<double>(compute(sample)));
                        });
    }
  };
  add({"median"}, "The middle one of some numbers, or the mean of the two in the middle.",
      [](Sample& sample) { return sample.median(); });
  add({"variance", true}, "The variance of a sample, whose divisor is one less than its size.",
      [](Sample& sample) { return sample.variance(); });
  add({"stdev", true}, "The standard deviation of a sample: the root of its variance.",
      [](Sample& sample) { return std::sqrt(sample.variance()); });

  const auto correlate = [&integers](Frame& frame, const Sequence& xs, const Sequence& ys) {
    constexpr Measure measure{"correlation", true};
    Sample first(frame.machine, integers, xs, measure);
    return correlation(std::move(first), {frame.machine, integers, ys, measure});
  };
  for (const Type first : samples) {
    for (const Type second : samples) {
      const functions::Definition definition{.name = "correlation",
                                             .parameters = {first, second},
                                             .result = real,
                                             .help = "Pearson's correlation of two samples, from -1 to 1.",
                                             .facts = facts};
      if (first == samples.front() && second == first) {
        functions.define(registry, definition, correlate);
      } else {
        functions.overload(registry, definition, correlate);
      }
    }
  }
}
