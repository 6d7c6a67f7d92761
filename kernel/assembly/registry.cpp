// What a bundle registers, checked and handed to the part of the interpreter that keeps it.

#include "assembly/state.hpp"
#include "loader/manifests.hpp"
#include "syntax/text.hpp"

#include <boost/core/demangle.hpp>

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
    const std::string label(spelling_of(checker.interpreter())
                                .in(phrase.span.source)
                                .of(syntax.form.substr(0, syntax.form.find(' '))));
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

/// A piece of syntax as users are shown it. A lone word in its help is a label, unless the usage has it too.
Syntax respelt(Syntax syntax, const Spelling& spelling) {
  if (!spelling.is_standard()) {
    syntax.help = spelling.prose(syntax.help, [&](std::string_view quoted) {
      return !is_word(quoted) || syntax.usage.find(quoted) != std::string::npos;
    });
    syntax.form = spelling.fragment(syntax.form);
    syntax.usage = spelling.fragment(syntax.usage);
  }
  return syntax;
}

void add_rule(Interpreter::State& state, ParseRule rule) {
  std::deque<Syntax>& all = state.extensions.syntax;
  all.push_back(respelt(rule.syntax, state.spelling));
  if (const std::optional<Syntax> replaced = state.grammar.add(std::move(rule), state.claims)) {
    const Syntax shown = respelt(*replaced, state.spelling);
    *std::ranges::find_if(all, [&](const Syntax& syntax) {
      return syntax.bundle == shown.bundle && syntax.form == shown.form &&
             syntax.for_types == shown.for_types && !syntax.when == !shown.when;
    }) = std::move(all.back());
    all.pop_back();
  }
}

/// Adds a name or a type, in the place of a wrapped bundle's if there is one.
void add_to_library(Interpreter::State& state, Scopes::Name name) {
  if (!name.bundle->wrapped.empty()) {
    for (Scopes::Name& other : state.scopes.library) {
      if (other.kind == name.kind && other.variable.name == name.variable.name &&
          name.bundle->wraps(*other.bundle)) {
        name.is_basic = other.is_basic;
        other = std::move(name);
        return;
      }
    }
  }
  state.scopes.library.push_back(std::move(name));
}

/// Adds `entry`, or puts it in the place of the one that it hides.
template <class Entry>
void enter(std::deque<Entry>& entries, Entry entry) {
  const auto hidden = std::ranges::find(entries, entry.name, &Entry::name);
  (hidden != entries.end() ? *hidden : entries.emplace_back()) = std::move(entry);
}

std::string native_name(const std::type_info& native) {
  return code(native == typeid(std::int64_t) ? "std::int64_t" : boost::core::demangle(native.name()));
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

bool Registry::claim(const std::string& what) {
  return interpreter_.state().claims.add(what, manifest_);
}

void Registry::settle(const std::string& what, const Manifest& earlier) {
  interpreter_.state().claims.settle(what, earlier, manifest_);
}

void Registry::check_listed(Manifest::Offer offer, const std::string& item) const {
  // A name loads its bundle from either list.
  const bool is_word = offer == Manifest::Offer::names && offers(manifest_, Manifest::Offer::words, item);
  if (manifest_.lazy && !offers(manifest_, offer, item) && !is_word) {
    const std::string key(key_of(offer));
    throw Error(ErrorKind::config, place_in_manifest(manifest_, key, item),
                "the lazy bundle " + code(manifest_.name) + " brings " + code(item) +
                    ", which its manifest does not list under " + code(key))
        .with_note("it is loaded only when something that it lists is met");
  }
}

void Registry::check_signature(const std::string& what, const std::vector<TypePattern>& parameters,
                               Type result, const NativeSignature& native) const {
  const auto slip = [&](const std::string& reason) {
    return Error(ErrorKind::config,
                 "in the bundle " + code(manifest_.name) + ", the C++ function for " + what + " " + reason);
  };
  const auto check = [&](const std::string& deed, const TypePattern& declared, const std::type_info& held) {
    const TypeConstructor* family = declared.type ? &declared.type.constructor() : declared.family;
    if (held != typeid(Value) && family != nullptr && !family->is_held_as(held)) {
      throw slip(deed + " as " + native_name(held) + ", and it is declared as " +
                 code(declared.type ? declared.type.text() : family->name()));
    }
  };
  if (native.parameters.size() != parameters.size()) {
    throw slip("has another number of parameters: it takes " + std::to_string(native.parameters.size()) +
               ", and is declared with " + std::to_string(parameters.size()));
  }
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    check("takes parameter " + std::to_string(i + 1), parameters[i], *native.parameters[i]);
  }
  check("gives its result", result, *native.result);
}

void Registry::adopt(void* object, void (*destroy)(void*)) {
  interpreter_.state().kept.add(object, destroy);
}

void Registry::publish(std::string_view bundle, const std::type_info& type, void* interface) {
  Interpreter::State& state = interpreter_.state();
  const bool is_wrapper = std::ranges::count(manifest_.wrapped, bundle) > 0;
  if (!is_wrapper && !manifest_.answers_to(bundle)) {
    throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " offers the interface of " +
                                       code(bundle) +
                                       ", which its manifest does not list under `provides` or `wraps`");
  }
  Interpreter::State::Interface* original = is_wrapper ? state.find_interface(bundle, type) : nullptr;
  if (original == nullptr || original->type != type.name()) {
    state.interfaces.push_back({std::string(bundle), type.name(), interface, &manifest_});
    return;
  }
  if (!manifest_.wraps(*original->provider)) {
    throw rivalry("the interface of " + code(bundle), *original->provider, manifest_);
  }
  if (original->user != nullptr) {
    throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " replaces the interface of " +
                                       code(bundle) + ", which " + code(original->user->name) +
                                       " has taken already")
        .with_help(
            "such a wrapper cannot require a bundle that uses the interface; while a program is checked, "
            "`Interpreter::find` gives any");
  }
  original->object = interface;
  original->provider = &manifest_;
}

void* const& Registry::published(std::string_view bundle, const std::type_info& type) {
  const Interpreter::State::Interface* found = interpreter_.state().find_interface(bundle, type);
  if (found == nullptr) {
    throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " asks for the interface of " +
                                       code(bundle) + " before it is provided");
  }
  return found->object;
}

void* Registry::fetch(std::string_view bundle, const std::type_info& type, bool required) {
  Interpreter::State& state = interpreter_.state();
  if (&manifest_ == &state.host) {
    if (!interpreter_.load(bundle) && required) {
      throw Error(ErrorKind::config, "the host uses the bundle " + code(bundle) + ", which is not enabled");
    }
  } else if ((required || !lists(manifest_.optional, bundle)) &&
             !state.catalogue.depends_on(manifest_, bundle)) {
    // A bundle that used one that it does not list would work or not by the accident of what else is loaded.
    throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " uses " + code(bundle) +
                                       ", which its manifest does not list under " +
                                       (required ? "`requires`" : "`optional`"));
  }
  if (Interpreter::State::Interface* found = state.find_interface(bundle, type)) {
    if (std::ranges::count(manifest_.wrapped, bundle) == 0) {
      found->user = &manifest_;
    }
    return found->object;
  }
  if (const Manifest* provider = state.catalogue.provider(bundle, manifest_)) {
    throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " needs the interface of " +
                                       code(bundle) + ", which " + code(provider->name) +
                                       " has not provided");
  }
  return nullptr;
}

void Registry::token(std::string kind, std::function<std::size_t(std::string_view)> length) {
  claim("the token " + code(kind));
  interpreter_.state().grammar.add(TokenRule{std::move(kind), std::move(length), &manifest_});
}

void Registry::symbol(const std::string& text) {
  interpreter_.state().grammar.add_symbol(text);
}

void Registry::construct(Syntax syntax, Rule check) {
  construct(std::move(syntax), parsed_by_form(std::move(check)));
}

void Registry::construct(Syntax syntax, std::function<Check(Parser&, const Phrase&)> parse) {
  ParseRule rule(std::move(syntax), manifest_);
  rule.parse = std::move(parse);
  add_rule(interpreter_.state(), std::move(rule));
}

void Registry::declare_operator(Syntax syntax) {
  ParseRule rule(std::move(syntax), manifest_);
  rule.is_operator = true;
  rule.parse = parsed_by_form([syntax = rule.syntax](Checker& checker, const Phrase& phrase) {
    return check_operator(checker, syntax, phrase);
  });
  add_rule(interpreter_.state(), std::move(rule));
}

void Registry::type_syntax(Syntax syntax, std::function<Resolve(Parser&, const Phrase&)> parse) {
  syntax.for_types = true;
  ParseRule rule(std::move(syntax), manifest_);
  rule.parse_type = std::move(parse);
  add_rule(interpreter_.state(), std::move(rule));
}

void Registry::hint(const std::string& token, std::string advice) {
  interpreter_.state().grammar.add_hint(token, std::move(advice));
}

void Registry::hint(Type one, Type other, const std::string& advice) {
  interpreter_.state().clash_hints.push_back({one, other, advice});
}

Type Registry::type(const std::string& name, Type type, std::string help) {
  check_listed(Manifest::Offer::names, name);
  claim("the type " + code(name));
  add_to_library(interpreter_.state(), {Scopes::Name::Kind::type, {name, type}, &manifest_});
  add(Topic{name, name, std::move(help)});
  return type;
}

Type Registry::basic_type(const std::string& name, Type type, std::string help) {
  this->type(name, type, std::move(help));
  for (Scopes::Name& entry : interpreter_.state().scopes.library) {
    entry.is_basic = entry.is_basic || (entry.bundle == &manifest_ && entry.variable.name == name);
  }
  return type;
}

void Registry::library(const std::string& name, const Typed& value, std::string help, Capabilities needs) {
  check_listed(Manifest::Offer::names, name);
  claim("the name " + code(name));
  add_to_library(
      interpreter_.state(),
      {Scopes::Name::Kind::variable, {name, value.type, value.node, Variable::anywhere, needs}, &manifest_});
  add(Topic{name, name + " : " + value.type.text(), std::move(help)});
}

void Registry::overload(const std::string& form, std::vector<TypePattern> operands, Overload check) {
  Interpreter::State& state = interpreter_.state();
  state.overloads.add(form, {&manifest_, std::move(operands), std::move(check)}, state.claims);
}

void Registry::overload(std::vector<TypePattern> operands, const Typed& prototype) {
  overload(prototype.node->operation().name, std::move(operands),
           [prototype](Checker& /*checker*/, const Application& application) {
             return Typed{prototype.type, prototype.node->rebuild(application.span, application.nodes())};
           });
}

void Registry::wrap(const std::string& form, const std::vector<TypePattern>& operands,
                    std::function<Typed(Checker&, const Application&, const Overload&)> check) {
  const Overload original = interpreter_.state().overloads.wrapped(form, operands, manifest_).check;
  overload(form, operands,
           [original, check = std::move(check)](Checker& checker, const Application& application) {
             return check(checker, application, original);
           });
}

void Registry::wrap(const std::string& form,
                    std::function<Check(Parser&, const Phrase&, const Parse&)> parse) {
  const Manifest* owner = nullptr;
  for (const ParseRule& rule : interpreter_.state().grammar.rules()) {
    if (rule.syntax.form != form || rule.syntax.for_types) {
      continue;
    }
    if (rule.is_operator) {
      throw Error(ErrorKind::config, "the bundle " + code(manifest_.name) + " wraps the operator " +
                                         code(form) + ", whose meaning is in its overloads")
          .with_help("give the types of the operands too");
    }
    if (manifest_.wraps(*rule.bundle)) {
      return construct(rule.syntax, Parse([original = rule.parse,
                                           parse = std::move(parse)](Parser& parser, const Phrase& phrase) {
                         return parse(parser, phrase, original);
                       }));
    }
    owner = rule.bundle;
  }
  throw not_wrapped("the syntax " + code(form), manifest_, owner);
}

void Registry::add(Topic topic) {
  topic.bundle = manifest_.name;
  if (const Spelling& spelling = spelling_of(interpreter_); !spelling.is_standard()) {
    topic.help = spelling.prose(topic.help, [](std::string_view quoted) { return !is_word(quoted); });
  }
  std::deque<Topic>& topics = interpreter_.state().extensions.topics;
  const auto is_replaced = [&](const Topic& other) {
    return other.usage == topic.usage && std::ranges::count(manifest_.wrapped, other.bundle) > 0;
  };
  const auto place = manifest_.wrapped.empty() ? topics.end() : std::ranges::find_if(topics, is_replaced);
  (place != topics.end() ? *place : topics.emplace_back()) = std::move(topic);
}

void Registry::adaptation(std::function<std::optional<Typed>(Checker&, const Typed&, Type)> adapt) {
  interpreter_.state().adaptations.push_back(std::move(adapt));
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
  check_listed(Manifest::Offer::options, option.name);
  if (claim("the option " + code("--" + option.name))) {
    enter(interpreter_.state().extensions.options, std::move(option));
  }
}

void Registry::add(Subcommand subcommand) {
  check_listed(Manifest::Offer::commands, subcommand.name);
  if (claim("the subcommand " + code(subcommand.name))) {
    enter(interpreter_.state().extensions.subcommands, std::move(subcommand));
  }
}

void Registry::add(ReplCommand command) {
  check_listed(Manifest::Offer::repl_commands, command.name);
  if (claim("the command " + code(":" + command.name))) {
    enter(interpreter_.state().extensions.repl_commands, std::move(command));
  }
}

void Registry::add(Format format) {
  check_listed(Manifest::Offer::formats, format.name);
  if (claim("the format " + code(format.name))) {
    enter(interpreter_.state().extensions.formats, std::move(format));
  }
}

void Registry::add(Renderer renderer) {
  interpreter_.state().extensions.renderers.push_back(std::move(renderer));
}

void Registry::add(Dialect dialect) {
  std::deque<Dialect>& dialects = interpreter_.state().extensions.dialects;
  // Its name and its file type are hidden apart, and one that is hidden is left empty.
  const auto claim_key = [&](std::string Dialect::*key, const std::string& what) {
    if (!claim(what + code(dialect.*key))) {
      (dialect.*key).clear();
    } else if (const auto hidden = std::ranges::find(dialects, dialect.*key, key); hidden != dialects.end()) {
      (*hidden.*key).clear();
    }
  };
  claim_key(&Dialect::name, "the dialect ");
  if (!dialect.extension.empty()) {
    check_listed(Manifest::Offer::file_types, dialect.extension);
    claim_key(&Dialect::extension, "the file type ");
  }
  dialects.push_back(std::move(dialect));
}

} // namespace manuzio
