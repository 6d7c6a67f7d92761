// `let` and `type`.

#include <commands/commands.hpp>
#include <declarations/declarations.hpp>
#include <grammar.hpp>

#include <algorithm>

namespace manuzio::declarations {
namespace {

using commands::Commands;

NodePtr declare(Checker& checker, std::string name, const Typed& value, const Span& span) {
  const auto* declarable = value.node->as<Declarable>();
  return declarable != nullptr ? declarable->declare(checker, std::move(name), value.type, span)
                               : checker.declare(std::move(name), value, span);
}

Check parse_let(const Commands& commands, Parser& parser, const Token& name) {
  const TypeExpression declared = parser.accept(":") ? parser.type() : TypeExpression();
  parser.expect("=");
  const Expression expression = parser.expression(level::sentence);

  return [=, &commands](Checker& checker, const Span& span) {
    const Type type = declared ? checker.resolve(declared) : Type();
    try {
      const Typed value = type ? Typed{type, checker.check(expression, type)} : checker.check(expression);
      return commands.command(declare(checker, std::string(name.text), value, span), span);
    } catch (Error& error) {
      if (error.unknown_name == name.text) {
        error.help = "a name is known only after its `let`; a function that calls itself is written " +
                     code("recfun " + std::string(name.text) + "(…)");
      }
      throw;
    }
  };
}

/// A program may hide the types of plugins and of later releases, so that none of those can break it.
bool is_taken(Checker& checker, const std::string& name) {
  const TypeParts declared = checker.types(false);
  return std::ranges::find(declared, name, &TypePart::label) != declared.end() || checker.is_basic_type(name);
}

Typed check_type(const Commands& commands, Checker& checker, const Phrase& phrase) {
  const Token& token = phrase.tokens[0];
  const std::string name(token.text);
  if (name.front() == '_' || (name.front() >= 'a' && name.front() <= 'z')) {
    throw Error(ErrorKind::syntax, token.span, "the name of a type starts with a capital letter");
  }
  if (is_taken(checker, name)) {
    throw Error(ErrorKind::semantic, token.span, "there is already a type " + code(name));
  }
  checker.bind_type(name, checker.resolve(phrase.types[0]).named(name));
  return {commands.type, constant_node(commands.nop, phrase.span)};
}

} // namespace
} // namespace manuzio::declarations

void manuzio::register_bundle(Registry& registry) {
  using namespace declarations;
  const Commands& commands = registry.use<Commands>();

  registry.construct(
      {.form = "let <binder>",
       .help = "Names a value for the rest of the block or program. A later `let` hides it.",
       .usage = "let name [: Type] = e",
       .reserved = true},
      [&](Parser& parser, const Phrase& phrase) { return parse_let(commands, parser, phrase.tokens[0]); });
  registry.construct(
      {.form = "type <label> = <type>", .help = "Names a type.", .reserved = true},
      [&](Checker& checker, const Phrase& phrase) { return check_type(commands, checker, phrase); });
}
