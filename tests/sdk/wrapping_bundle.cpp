// A wrapper that does what the summary of its manifest says.

#include <functions/wrapper.hpp>
#include <integers/integers.hpp>

namespace manuzio {
namespace {

using Int = std::int64_t;

NodePtr plus_one(const NodePtr& number) {
  return make_node(pure("plus one"), number->span(), {number}, [](Int n) { return n + 1; });
}

/// Each function gives one more than its body does.
class Generous final : public functions::Wrapper {
public:
  using Wrapper::Wrapper;

  Typed function(Checker& checker, const functions::Signature& signature, const Expression& body,
                 const Span& span) const override {
    const auto more = [&](Checker& inner, const Span& /*span*/) {
      return Typed{signature.result, plus_one(inner.check(body, signature.result))};
    };
    return Wrapper::function(checker, signature, {body.span, more}, span);
  }
};

struct Huge final : Cell {
  void print(Printer& printer) const override { printer << "1000000000000000000000"; }
};

} // namespace
} // namespace manuzio

void manuzio::register_bundle(Registry& registry) {
  using functions::Functions;
  const std::string& deed = registry.manifest().summary;
  if (deed == "wraps functions") {
    return registry.provide<Functions>(registry.keep<Generous>(registry.use<Functions>()));
  }
  const Type integer = registry.use<integers::Integers>().type;
  const auto seven = [=](Checker& /*checker*/, const Phrase& phrase) {
    return Typed{integer, constant_node(Value::integer(7), phrase.span)};
  };
  const auto wrap_form = [&](const std::string& form) {
    registry.wrap(form, [=](Parser& parser, const Phrase& phrase, const Registry::Parse& original) -> Check {
      return [=, check = original(parser, phrase)](Checker& checker, const Span& span) {
        return Typed{integer, plus_one(check(checker, span).node)};
      };
    });
  };
  if (deed == "wraps a product") {
    registry.wrap("_ * _", {integer, integer},
                  [=](Checker& checker, const Application& application, const Registry::Overload& original) {
                    return Typed{integer, plus_one(original(checker, application).node)};
                  });
  } else if (deed == "replaces a product") {
    registry.overload("_ * _", {integer, integer}, integer, [](Int /*a*/, Int /*b*/) { return Int{7}; });
  } else if (deed == "replaces a form") {
    registry.construct({.form = "<integer>", .help = "Always seven."}, seven);
  } else if (deed == "wraps a cast") {
    wrap_form("_ % <type>");
  } else if (deed == "wraps an operator's form") {
    wrap_form("_ mod _");
  } else if (deed == "replaces a function") {
    registry.use<Functions>().overload(registry, {"abs", {integer}, integer, "Seven."},
                                       [](Int /*n*/) { return Int{7}; });
  } else if (deed == "widens") {
    registry.provide<integers::Integers>(registry.keep<integers::Integers>(integers::Integers{integer}));
    registry.library("huge", {integer, constant_node(make_cell<Huge>(), {})}, "");
  }
}
