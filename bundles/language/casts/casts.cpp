// `value % Type`: the conversions that a program must ask for.

#include <grammar.hpp>
#include <integers/integers.hpp>
#include <reals/reals.hpp>
#include <strings/strings.hpp>

#include <charconv>
#include <cmath>

namespace manuzio::casts {
namespace {

using strings::String;

/// A string without the spaces around it, or a `+` before it.
std::string_view numeral(const String& string) {
  constexpr std::string_view spaces = " \t\r\n";
  std::string_view text = string.text();
  text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
  text = text.substr(0, text.find_last_not_of(spaces) + 1);
  text.remove_prefix(text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  return text;
}

template <class Number>
Number read_number(const String& string, std::string_view type) {
  const std::string_view text = numeral(string);
  Number number = 0;
  const auto [rest, fault] = std::from_chars(text.begin(), text.end(), number);
  if (fault != std::errc() || rest != text.end() || !std::isfinite(static_cast<double>(number))) {
    constexpr std::size_t longest_shown = 40;
    const std::string shown = string.length() <= longest_shown ? code(string.text()) : "this string";
    throw Error(ErrorKind::runtime, shown + " cannot be read as a number of the type " + code(type));
  }
  return number;
}

Value read_wide(const integers::Wider& wider, const String& string) {
  const std::string_view text = numeral(string);
  std::int64_t unused = 0;
  const auto [rest, fault] = std::from_chars(text.begin(), text.end(), unused);
  return fault == std::errc::result_out_of_range && rest == text.end()
             ? wider.read(text)
             : Value::integer(read_number<std::int64_t>(string, "Int"));
}

class Casts {
public:
  explicit Casts(Registry& registry)
      : integers_(registry.find<integers::Integers>()), strings_(registry.find<strings::Strings>()) {
    const auto type_of = [](const auto* bundle) { return bundle != nullptr ? bundle->type : Type(); };
    integer_ = type_of(integers_);
    real_ = type_of(registry.find<reals::Reals>());
    string_ = type_of(strings_);
  }

  /// Null if there is no such cast.
  NodePtr convert(const Typed& value, Type to, const Span& span) const {
    const auto node = [&](auto function) {
      return make_node(pure("casts.cast", Facts::ends, to.text()), span, {value.node}, function);
    };
    const Type from = value.type;
    if (from == integer_ && to == string_ && integers_->is_narrow) {
      return node(
          [strings = strings_](std::int64_t number) { return strings->make(std::to_string(number)); });
    }
    if (to == string_) {
      return node([strings = strings_](Frame& frame, Present any) {
        return String::from(any.value) != nullptr ? any.value
                                                  : strings->normalise(printed(frame.machine, any.value));
      });
    }
    if (from == integer_ && to == real_) {
      return integers_->taking_as_real([](double number) { return number; }, node);
    }
    if (from == real_ && to == integer_) {
      return integers_->rounding([](double number) { return std::round(number); }, node);
    }
    if (from == string_ && to == integer_ && integers_->wider != nullptr) {
      return node([wider = integers_->wider](const String& text) { return read_wide(*wider, text); });
    }
    if (from == string_ && to == integer_) {
      return node([](const String& text) { return read_number<std::int64_t>(text, "Int"); });
    }
    if (from == string_ && to == real_) {
      return node([](const String& text) { return read_number<double>(text, "Real"); });
    }
    return from.is_subtype_of(to) ? node([](Present any) { return any.value; }) : nullptr;
  }

private:
  const integers::Integers* integers_;
  const strings::Strings* strings_;
  Type integer_;
  Type real_;
  Type string_;
};

Typed check_cast(const Casts& casts, Checker& checker, const Phrase& phrase) {
  const Typed value = checker.check(phrase.operands[0]);
  const Type to = checker.resolve(phrase.types[0]);
  if (NodePtr node = casts.convert(value, to, phrase.span)) {
    return {to, std::move(node)};
  }
  if (const std::optional<Typed> converted = checker.convert(value);
      converted && converted->type.is_subtype_of(to)) {
    return {to, converted->node};
  }
  throw Error(ErrorKind::type_clash, phrase.span,
              "there is no cast from " + code(value.type.text()) + " to " + code(to.text()));
}

} // namespace
} // namespace manuzio::casts

void manuzio::register_bundle(Registry& registry) {
  registry.construct(
      {"_ % <type>", level::cast,
       "Converts between `Int` and `Real`, from a `String` to either, from anything to a `String`, and "
       "from a type to its supertype."},
      std::bind_front(casts::check_cast, casts::Casts(registry)));
}
