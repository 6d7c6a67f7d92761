// `if … then … else … end`.

#include <booleans/booleans.hpp>
#include <commands/commands.hpp>
#include <grammar.hpp>
#include <operands.hpp>
#include <selection/selection.hpp>

namespace manuzio::selection {
namespace {

/// What stands for the `else` that a command may do without.
Typed absent_branch(Checker& checker, const Typed& other, const Span& span) {
  const auto* commands = checker.interpreter().find<commands::Commands>();
  if (commands == nullptr || !other.type.is_subtype_of(commands->type)) {
    throw Error(ErrorKind::syntax, span,
                "this `if` needs an `else`, since its type is " + code(other.type.text()))
        .with_help("it is written `if e then e else e end`, and only a `Command` may do without");
  }
  return {commands->type, constant_node(commands->nop, span)};
}

Typed check_selection(Type boolean, Checker& checker, const Phrase& phrase) {
  const NodePtr condition = checker.check(phrase.operands[0], boolean);
  const Typed if_true = checker.check(phrase.operands[1]);
  const Typed if_false = phrase.operands.size() > 2 ? checker.check(phrase.operands[2])
                                                    : absent_branch(checker, if_true, phrase.span);

  const Operation operation{
      .name = "selection.if", .effects = Effects::none, .tails = 2, .facts = Facts::ends, .meaning = choice};
  return {checker.more_general(if_true.type, if_false.type, phrase.operands.back().span),
          make_in_place_node<bool, Node, Node>(
              operation, phrase.span, {condition, if_true.node, if_false.node},
              [](bool holds, const Node& yes, const Node& no) -> const Node& { return holds ? yes : no; })};
}

Check parse_branches(Type boolean, Parser& parser, Phrase phrase) {
  phrase.operands.push_back(parser.block({"end", "else"}));
  if (parser.accept("else")) {
    phrase.operands.push_back(parser.block({"end"}));
  }
  parser.expect("end");
  phrase.span = parser.since(phrase.span);
  return
      [boolean, phrase](Checker& checker, const Span&) { return check_selection(boolean, checker, phrase); };
}

} // namespace
} // namespace manuzio::selection

void manuzio::register_bundle(Registry& registry) {
  registry.construct(
      {.form = "if _ then",
       .help =
           "Runs one of two branches. Its type is the more general of theirs. A `Command` needs no `else`.",
       .usage = "if e then e else e end",
       .reserved = true},
      std::bind_front(selection::parse_branches, registry.use<booleans::Booleans>().type));
}
