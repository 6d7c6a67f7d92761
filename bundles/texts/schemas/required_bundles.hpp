// What the parts of this bundle have in common.
#pragma once

#include <booleans/booleans.hpp>
#include <commands/commands.hpp>
#include <functions/functions.hpp>
#include <sequences/sequences.hpp>
#include <strings/strings.hpp>
#include <textual_objects/textual_objects.hpp>

namespace manuzio::schemas {

using persistence::Schema;
using persistence::TypeId;
using textual_objects::Connection;

/// The bundles that every part of this one builds on.
struct RequiredBundles {
  explicit RequiredBundles(Registry& registry)
      : interpreter(registry.interpreter()), booleans(registry.use<booleans::Booleans>()),
        commands(registry.use<commands::Commands>()), functions(registry.use<functions::Functions>()),
        sequences(registry.use<sequences::Sequences>()), strings(registry.use<strings::Strings>()),
        textual(registry.use<textual_objects::TextualObjects>()) {}

  Interpreter& interpreter;
  const booleans::Booleans& booleans;
  const commands::Commands& commands;
  const functions::Functions& functions;
  const sequences::Sequences& sequences;
  const strings::Strings& strings;
  textual_objects::TextualObjects& textual;
};

inline Operation writing(std::string name) {
  return {.name = std::move(name), .effects = Effects::reads_storage | Effects::writes_storage};
}

/// For a construct `word _ link …` whose word is not reserved: a variable of that name is meant wherever the
/// construct cannot be read.
inline std::function<bool(Parser&)> unless_variable(std::string_view word, std::string_view link) {
  return [word, link](Parser& parser) {
    return !parser.is_declared(parser.spelling(word)) || parser.would_read([&] {
      parser.expression();
      parser.expect(link);
    });
  };
}

void register_ingest(Registry& registry, const RequiredBundles& bundles);
void register_mark(Registry& registry, const RequiredBundles& bundles);

} // namespace manuzio::schemas
