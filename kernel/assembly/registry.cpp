#include "assembly/state.hpp"

#include <algorithm>

namespace manuzio {
namespace {

Typed check_operator(Checker& checker, const Syntax& syntax, const Phrase& phrase) {
  Application application{.span = phrase.span, .tokens = phrase.tokens};
  for (const Expression& operand : phrase.operands) {
    application.operands.push_back(checker.check(operand));
  }
  for (const TypeExpression& type : phrase.types) {
    application.types.push_back(checker.resolve(type));
  }
  if (syntax.member_first) {
    const std::string label = syntax.form.substr(0, syntax.form.find(' '));
    if (std::optional<Typed> member = checker.find_member(application.operands.back(), label, phrase.span)) {
      return std::move(*member);
    }
  }
  return checker.apply(syntax.form, std::move(application));
}

/// The parse function of a construct that its form describes whole.
std::function<Check(Parser&, const Phrase&)> parsed_by_form(Registry::Rule check) {
  return [check = std::move(check)](Parser& /*parser*/, const Phrase& phrase) -> Check {
    return [&check, phrase](Checker& checker, const Span& /*span*/) { return check(checker, phrase); };
  };
}

void add_rule(Interpreter::State& state, const Manifest& bundle, ParseRule rule) {
  rule.syntax.bundle = bundle.name;
  state.extensions.syntax.push_back(rule.syntax);
  state.grammar.add(std::move(rule));
}

bool lists(const std::vector<Manifest::Requirement>& requirements, std::string_view bundle) {
  return std::ranges::find(requirements, bundle, &Manifest::Requirement::name) != requirements.end();
}

/// Whether `bundle` cannot be enabled without `other`.
bool depends_on(const Catalogue& catalogue, const Manifest& bundle, std::string_view other) {
  return lists(bundle.required, other) || std::ranges::any_of(bundle.required, [&](const auto& requirement) {
           return depends_on(catalogue, *catalogue.provider(requirement.name), other);
         });
}

} // namespace

Registry::Registry(Interpreter& interpreter, const Manifest& manifest)
    : interpreter_(interpreter), manifest_(manifest) {}

std::vector<Entry> Registry::setting(std::string_view key) const {
  std::vector<Entry> values;
  for (const Configuration::Setting& setting : interpreter_.configuration().settings) {
    if (manifest_.answers_to(setting.bundle.text) && setting.key.text == key) {
      values = setting.values;
    }
  }
  return values;
}

void Registry::claim(const std::string& what) {
  const auto [claim, is_new] = interpreter_.state().claims.emplace(what, manifest_.name);
  if (!is_new) {
    throw Error(ErrorKind::config,
                "the bundles " + listed({claim->second, manifest_.name}) + " both claim " + what)
        .with_help("disable one of them");
  }
}

void Registry::adopt(void* object, void (*destroy)(void*)) {
  interpreter_.state().kept.add(object, destroy);
}

void Registry::publish(std::string_view bundle, void* interface) {
  if (!manifest_.answers_to(bundle)) {
    throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " offers the interface of " +
                                       code(bundle) + ", which its manifest does not list under `provides`");
  }
  interpreter_.state().interfaces.emplace(bundle, interface);
}

void* Registry::fetch(std::string_view bundle, bool required) {
  const Interpreter::State& state = interpreter_.state();
  // Otherwise it would work or not by the accident of what else is loaded.
  if ((required || !lists(manifest_.optional, bundle)) && !depends_on(state.catalogue, manifest_, bundle)) {
    throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " uses " + code(bundle) +
                                       ", which its manifest does not list under " +
                                       (required ? "`requires`" : "`optional`"));
  }
  if (const auto found = state.interfaces.find(bundle); found != state.interfaces.end()) {
    return found->second;
  }
  if (const Manifest* provider = state.catalogue.provider(bundle)) {
    throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " needs the interface of " +
                                       code(bundle) + ", which " + code(provider->name) +
                                       " has not provided");
  }
  return nullptr;
}

void Registry::token(std::string kind, std::function<std::size_t(std::string_view)> length) {
  claim("the token " + code(kind));
  interpreter_.state().grammar.add(TokenRule{std::move(kind), std::move(length)});
}

void Registry::symbol(const std::string& text) {
  interpreter_.state().grammar.add_symbol(text);
}

void Registry::construct(Syntax syntax, Rule check) {
  construct(std::move(syntax), parsed_by_form(std::move(check)));
}

void Registry::construct(Syntax syntax, std::function<Check(Parser&, const Phrase&)> parse) {
  ParseRule rule(std::move(syntax));
  rule.parse = std::move(parse);
  add_rule(interpreter_.state(), manifest_, std::move(rule));
}

void Registry::declare_operator(Syntax syntax) {
  ParseRule rule(std::move(syntax));
  rule.is_operator = true;
  rule.parse = parsed_by_form([syntax = rule.syntax](Checker& checker, const Phrase& phrase) {
    return check_operator(checker, syntax, phrase);
  });
  add_rule(interpreter_.state(), manifest_, std::move(rule));
}

void Registry::type_syntax(Syntax syntax, std::function<Resolve(Parser&, const Phrase&)> parse) {
  syntax.for_types = true;
  ParseRule rule(std::move(syntax));
  rule.parse_type = std::move(parse);
  add_rule(interpreter_.state(), manifest_, std::move(rule));
}

void Registry::hint(const std::string& token, std::string advice) {
  interpreter_.state().grammar.add_hint(token, std::move(advice));
}

void Registry::hint(Type one, Type other, const std::string& advice) {
  interpreter_.state().clash_hints.push_back({one, other, advice});
}

Type Registry::type(const std::string& name, Type type, std::string help) {
  claim("the type " + code(name));
  interpreter_.state().scopes.library.push_back({Scopes::Name::Kind::type, {name, type}});
  interpreter_.state().extensions.topics.push_back({name, name, std::move(help), manifest_.name});
  return type;
}

void Registry::library(const std::string& name, const Typed& value, std::string help, Capabilities needs) {
  claim("the name " + code(name));
  Interpreter::State& state = interpreter_.state();
  state.scopes.library.push_back(
      {Scopes::Name::Kind::variable, {name, value.type, value.node, Variable::anywhere, needs}});
  state.extensions.topics.push_back(
      {name, name + " : " + value.type.text(), std::move(help), manifest_.name});
}

void Registry::overload(const std::string& form, std::vector<TypePattern> operands, Overload check) {
  interpreter_.state().overloads.add(form, {manifest_.name, std::move(operands), std::move(check)});
}

void Registry::overload(const std::string& form, std::vector<TypePattern> operands, const Typed& prototype) {
  overload(form, std::move(operands), [prototype](Checker& /*checker*/, const Application& application) {
    return Typed{prototype.type, prototype.node->rebuild(application.span, application.nodes())};
  });
}

void Registry::conversion(std::function<std::optional<Typed>(Checker&, const Typed&)> convert) {
  interpreter_.state().conversions.push_back(std::move(convert));
}

void Registry::pass(std::function<NodePtr(const NodePtr&)> rewrite) {
  interpreter_.state().passes.push_back(std::move(rewrite));
}

void Registry::around_sentences(std::function<void(Effects, FunctionRef<void()>)> hook) {
  interpreter_.state().hooks.push_back(std::move(hook));
}

void Registry::preamble(std::function<std::vector<Expression>()> sentences) {
  interpreter_.state().preambles.push_back({std::move(sentences)});
}

void Registry::add(Option option) {
  claim("the option " + code("--" + option.name));
  interpreter_.state().extensions.options.push_back(std::move(option));
}

void Registry::add(Subcommand subcommand) {
  claim("the subcommand " + code(subcommand.name));
  interpreter_.state().extensions.subcommands.push_back(std::move(subcommand));
}

void Registry::add(ReplCommand command) {
  claim("the command " + code(":" + command.name));
  interpreter_.state().extensions.repl_commands.push_back(std::move(command));
}

void Registry::add(Format format) {
  claim("the format " + code(format.name));
  interpreter_.state().extensions.formats.push_back(std::move(format));
}

void Registry::add(Renderer renderer) {
  interpreter_.state().extensions.renderers.push_back(std::move(renderer));
}

void Registry::add(Dialect dialect) {
  claim("the dialect " + code(dialect.name));
  claim("the file type " + code(dialect.extension));
  interpreter_.state().extensions.dialects.push_back(std::move(dialect));
}

} // namespace manuzio
