// A polymorphic function is, at run time, a function of its types: equality needs them, to ignore what they
// hide.

#include "quantifier.hpp"

#include <functions/functions.hpp>
#include <grammar.hpp>
#include <manuzio/inference.hpp>

#include <algorithm>

namespace manuzio::polymorphism {
namespace {

struct BinderSyntax {
  std::vector<Token> names;
  std::vector<std::pair<TypeExpression, TypeExpression>> bounds;
};

bool starts_in_lower_case(std::string_view word) {
  return word.front() == '_' || (word.front() >= 'a' && word.front() <= 'z');
}

/// Reads up to and with the `]`. A name is a new parameter, unless it was one before and has a further bound
/// here.
BinderSyntax parse_binder(Parser& parser) {
  BinderSyntax binder;
  parser.list("]", [&] {
    const Token name = parser.peek();
    if (name.kind != "word" || starts_in_lower_case(name.text)) {
      parser.fail("the name of a type, with a capital letter");
    }
    const bool has_bound = parser.at("<:", 1);
    if (std::ranges::find(binder.names, name.text, &Token::text) == binder.names.end()) {
      binder.names.push_back(name);
    } else if (!has_bound) {
      throw Error(ErrorKind::semantic, name.span, "two type parameters are named " + code(name.text));
    }
    const TypeExpression lower = parser.type();
    if (parser.accept("<:")) {
      binder.bounds.emplace_back(lower, parser.type());
    }
  });
  if (binder.names.empty()) {
    throw Error(ErrorKind::syntax, parser.since(parser.peek().span),
                "there must be at least one type parameter");
  }
  return binder;
}

class Polymorphism {
public:
  explicit Polymorphism(const functions::Functions& functions) : functions_(functions) {}

  Resolve parse_all(Parser& parser, const Phrase& /*phrase*/) const {
    const BinderSyntax syntax = parse_binder(parser);
    return [this, syntax, body = parser.type()](Checker& checker) {
      const Checker::Scope scope(checker);
      const Binder binder = bind(checker, syntax);
      return all_.quantify(binder, checker.resolve(body));
    };
  }

  Check parse_polyfun(Parser& parser, const Phrase& /*phrase*/) const {
    const BinderSyntax syntax = parse_binder(parser);
    parser.expect("is");
    return [this, syntax, body = parser.expression(level::sentence)](Checker& checker, const Span& span) {
      const Checker::Scope scope(checker);
      Binder binder = bind(checker, syntax);
      binder.infers = true;
      const Quantifier::Assumption assumed(all_, binder);

      functions::Signature witnesses;
      for (const Type parameter : binder.parameters) {
        witnesses.parameters.push_back({parameter.constructor().witness(), type_of_types_.make()});
      }
      const Typed function = functions_.function(checker, witnesses, body, span);
      return Typed{all_.quantify(binder, function.type.parts().back().type), function.node};
    };
  }

  Check parse_instantiation(Parser& parser, const Phrase& phrase) const {
    const Token first = parser.peek();
    const bool is_one_word = parser.at("]", 1);
    std::vector<TypeExpression> types;
    parser.list("]", [&] { types.push_back(parser.type()); });
    return [=, this](Checker& checker, const Span& span) {
      const Typed polyfun = checker.check(phrase.operands[0]);
      // In `s[N]`, a field with a capital is a position, though the parser could not know it.
      if (is_one_word && !polyfun.type.as(all_) && !checker.find_type(first.text)) {
        return checker.apply("_ [ _ ]", {.span = span, .operands = {polyfun, checker.lookup(first)}});
      }
      std::vector<Type> arguments;
      arguments.reserve(types.size());
      for (const TypeExpression& type : types) {
        arguments.push_back(checker.resolve(type));
      }
      return apply(checker, polyfun, arguments, span);
    };
  }

  const TypeConstructor& constructor() const { return all_; }

  /// Gives a polymorphic function the types that the arguments of a call show.
  Typed infer_for_call(Checker& checker, const Typed& polyfun, const std::vector<Typed>& arguments,
                       const Span& span) const {
    const auto [binder, body] = all_.renamed(polyfun.type);
    const Type function = body.as(functions_.constructor());
    if (function && function.parts().size() != arguments.size() + 1) {
      return {function, polyfun.node}; // The call reports how many it takes.
    }
    std::vector<TypeMatch> matches;
    for (std::size_t i = 0; function && i < arguments.size(); ++i) {
      matches.push_back({function.part(i), arguments[i].type});
    }
    const auto all_fit = [&](const Substitution& chosen) {
      return std::ranges::equal(matches, arguments, [&](const TypeMatch& match, const Typed& argument) {
        return checker.fits(argument, match.declared.substitute(chosen));
      });
    };
    auto types = infer_within(binder, matches, all_fit);
    if (!types) {
      // A range shows the `T` of a `[T]` only once it is converted.
      for (std::size_t i = 0; i < matches.size(); ++i) {
        matches[i] = {matches[i].declared, checker.convert(arguments[i]).value_or(arguments[i]).type};
      }
      types = infer_within(binder, matches, all_fit);
    }
    if (!types) {
      throw Error(ErrorKind::type_clash, span, "the arguments do not show which types this function is for")
          .with_note("the function has the type " + code(polyfun.type.text()))
          .with_help("write them out, as in `f[Int](…)`");
    }
    return apply(checker, polyfun, *types, span);
  }

  /// The instance of a polymorphic function that is a `wanted`, if there is one.
  std::optional<Typed> adapt(Checker& checker, const Typed& polyfun, Type wanted) const {
    if (!polyfun.type.as(all_) || !wanted.as(functions_.constructor())) {
      return std::nullopt;
    }
    const std::pair<Binder, Type> renamed = all_.renamed(polyfun.type);
    bool is_found = false;
    const auto types =
        infer_within(renamed.first, {{renamed.second, wanted}}, [&](const Substitution& chosen) {
          return is_found = renamed.second.substitute(chosen).is_subtype_of(wanted);
        });
    return is_found ? std::optional(apply(checker, polyfun, *types, polyfun.node->span())) : std::nullopt;
  }

private:
  /// As `infer`, with the binder's bounds.
  static std::optional<std::vector<Type>> infer_within(const Binder& binder,
                                                       const std::vector<TypeMatch>& matches,
                                                       FunctionRef<bool(const Substitution&)> fit) {
    const auto found = infer(binder.parameters, matches, [&](const Substitution& chosen) {
      const auto holds = [&](const Bound& bound) {
        return bound.lower.substitute(chosen).is_subtype_of(bound.upper.substitute(chosen));
      };
      return std::ranges::all_of(binder.bounds, holds) && fit(chosen);
    });
    if (!found) {
      return std::nullopt;
    }
    std::vector<Type> types;
    std::ranges::transform(*found, std::back_inserter(types), &Substitution::value_type::second);
    return types;
  }

  Typed apply(Checker& checker, const Typed& polyfun, const std::vector<Type>& arguments,
              const Span& span) const {
    std::vector<Typed> witnesses;
    witnesses.reserve(arguments.size());
    for (const Type argument : arguments) {
      witnesses.push_back({type_of_types_.make(), checker.reify(argument, span)});
    }
    const Type result = instantiate(polyfun, arguments, span);
    const Type function = functions_.type(std::vector(arguments.size(), type_of_types_.make()), result);
    return functions_.call(checker, {function, polyfun.node}, witnesses, span);
  }

  Binder bind(Checker& checker, const BinderSyntax& syntax) const {
    Binder binder;
    for (const Token& name : syntax.names) {
      checker.bind_type(std::string(name.text),
                        binder.parameters.emplace_back(all_.new_parameter(std::string(name.text))));
    }
    for (const auto& [lower, upper] : syntax.bounds) {
      const Type bound = checker.resolve(upper);
      if (bound.constructor().witness().empty()) {
        throw type_clash(upper.span, bound, "another type parameter");
      }
      binder.bounds.push_back({checker.resolve(lower), bound});
    }
    return binder;
  }

  Type instantiate(const Typed& polyfun, const std::vector<Type>& arguments, const Span& span) const {
    if (!polyfun.type.as(all_)) {
      throw type_clash(polyfun.node->span(), polyfun.type, "a polymorphic function");
    }
    const std::string note = "the function has the type " + code(polyfun.type.text());
    if (const std::size_t wanted = Quantifier::parameters_of(polyfun.type).size();
        wanted != arguments.size()) {
      throw Error(ErrorKind::type_clash, span,
                  "expected " + std::to_string(wanted) + (wanted == 1 ? " type" : " types") + ", found " +
                      std::to_string(arguments.size()))
          .with_note(note);
    }
    const auto [bounds, body] = Quantifier::instantiate(polyfun.type, arguments);
    Subtyping demand(true);
    for (const auto& [lower, upper] : bounds) {
      if (!demand.holds(lower, upper)) {
        throw Error(ErrorKind::type_clash, span,
                    code(lower.text()) + " is not a subtype of " + code(upper.text()))
            .with_note(note);
      }
    }
    demand.commit();
    return body;
  }

  const functions::Functions& functions_;
  Quantifier all_;
  TypeConstructor type_of_types_{"Type"};
};

/// Whether types follow the `[`, and not a position.
bool has_type_arguments(Parser& parser) {
  const Token first = parser.peek();
  const bool is_value = first.kind == "word" && !parser.at("vartype") &&
                        (starts_in_lower_case(first.text) || parser.is_declared(first.text));
  return !is_value && parser.at_type() &&
         parser.would_read([&] { parser.list("]", [&] { parser.type(); }); });
}

} // namespace
} // namespace manuzio::polymorphism

void manuzio::register_bundle(Registry& registry) {
  using namespace polymorphism;
  auto& functions = registry.use<functions::Functions>();
  const auto* rules = &registry.keep<Polymorphism>(functions);
  functions.add_callable(rules->constructor(), std::bind_front(&Polymorphism::infer_for_call, rules));
  registry.adaptation(std::bind_front(&Polymorphism::adapt, rules));

  registry.symbol("<:");
  registry.type_syntax({.form = "All [",
                        .help = "The type of a polymorphic function.",
                        .usage = "All[X, Y [<: X], …] Type",
                        .reserved = true},
                       std::bind_front(&Polymorphism::parse_all, rules));
  registry.construct(
      {.form = "polyfun [",
       .help = "A function of types. If its body needs one to be a subtype of another, its type says so.",
       .usage = "polyfun [X, …] is e",
       .reserved = true},
      std::bind_front(&Polymorphism::parse_polyfun, rules));
  registry.construct(
      {.form = "_ [",
       .level = level::postfix,
       .help = "Gives a polymorphic function its types, where the arguments of a call do not show them.",
       .usage = "f[Type, …]",
       .when = has_type_arguments},
      std::bind_front(&Polymorphism::parse_instantiation, rules));
}
