// `begin … end`.

#include <grammar.hpp>

void manuzio::register_bundle(Registry& registry) {
  registry.construct(
      {.form = "begin <block> end",
       .help = "Runs sentences in order and has the value of the last. What they declare ends with it.",
       .reserved = true},
      [](Checker& checker, const Phrase& phrase) { return checker.check(phrase.operands[0]); });
}
