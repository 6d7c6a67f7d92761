// The `while` loop.

#include <booleans/booleans.hpp>
#include <commands/commands.hpp>
#include <grammar.hpp>
#include <iteration/iteration.hpp>
#include <operands.hpp>

namespace manuzio::iteration {
namespace {

Typed check_while(Type boolean, const commands::Commands& commands, Checker& checker, const Phrase& phrase) {
  const Nodes parts{checker.check(phrase.operands[0], boolean), checker.check(phrase.operands[1]).node};
  return {commands.type,
          make_in_place_node<Condition, Actions>(
              {.name = "iteration.while", .effects = Effects::none, .meaning = loop, .first_repeated = 0},
              phrase.span, parts,
              [nop = commands.nop](Frame& frame, const Condition& condition, const Actions& body) {
                while (condition.holds(frame)) {
                  body.execute(frame);
                  frame.machine.poll();
                }
                return nop;
              })};
}

} // namespace
} // namespace manuzio::iteration

void manuzio::register_bundle(Registry& registry) {
  registry.construct({.form = "while _ do <block> end",
                      .help = "Runs the sentences again and again, as long as the condition is true.",
                      .reserved = true},
                     std::bind_front(iteration::check_while, registry.use<booleans::Booleans>().type,
                                     registry.use<commands::Commands>()));
}
