// `for x in xs do … end`.

#include <commands/commands.hpp>
#include <for_loops/for_loops.hpp>
#include <sequences/operands.hpp>

namespace manuzio::for_loops {
namespace {

using sequences::Sequence;
using sequences::Sequences;

Typed check_source(const Sequences& sequences, Checker& checker, const Phrase& phrase) {
  try {
    return check_sequence(sequences, checker, phrase.operands[0]);
  } catch (Error& error) {
    if (error.unknown_name == phrase.tokens[0].text) {
      error.help = "the name stands only between `do` and `end`; test it there, with `if`";
    }
    throw;
  }
}

// The sequence is computed whole before the first turn, since the body may change what a query reads.
Typed check_for(const Sequences& sequences, const commands::Commands& commands, Checker& checker,
                const Phrase& phrase) {
  const Typed source = check_source(sequences, checker, phrase);
  const Variable element = checker.local(std::string(phrase.tokens[0].text), sequences.element_of(source));
  const Checker::Scope scope(checker);
  checker.bind(element);
  const Slot slot = element.access->index();
  const auto run = [slot, nop = commands.nop](Frame& frame, const Node& elements, const Node& body) {
    // A copy, as the body may set the variable that the sequence came from.
    const Value held = elements.checked(elements.value(frame));
    held.as<Sequence>().each([&](const Value& value) {
      frame.machine.poll();
      frame.slots[slot] = value;
      body.execute(frame);
      return true;
    });
    return nop;
  };
  return {commands.type, make_node({.name = "for_loops.for",
                                    .effects = Effects::none,
                                    .binds = {slot},
                                    .facts = Facts::ends,
                                    .meaning = traversal,
                                    .first_repeated = 1},
                                   phrase.span, {source.node, checker.check(phrase.operands[1]).node}, run)};
}

/// A variable that is named `for` may end one line, and a query begin the next.
bool begins_loop(Parser& parser) {
  return !parser.is_declared(parser.spelling("for")) || parser.would_read([&] {
    parser.enclosed();
    parser.expect("do");
  });
}

} // namespace
} // namespace manuzio::for_loops

void manuzio::register_bundle(Registry& registry) {
  using namespace for_loops;
  registry.construct(
      {.form = "for <binder> in _ do <block> end",
       .help = "Runs the sentences once for each element of a sequence.",
       .when = begins_loop},
      std::bind_front(check_for, std::cref(registry.use<Sequences>()), registry.use<commands::Commands>()));
}
