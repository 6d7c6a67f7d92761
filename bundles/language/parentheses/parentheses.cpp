// `( … )`.

#include <grammar.hpp>

void manuzio::register_bundle(Registry& registry) {
  registry.construct(
      {.form = "( _ )", .help = "Groups an expression. Between parentheses a line end ends nothing."},
      [](Checker& checker, const Phrase& phrase) { return checker.check(phrase.operands[0]); });
  registry.type_syntax({.form = "( <type> )", .help = "Groups a type."},
                       [](Parser& /*parser*/, const Phrase& phrase) { return *phrase.types[0].resolve; });
}
