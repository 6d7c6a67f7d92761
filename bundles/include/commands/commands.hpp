#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::commands {

/// `Command` is the type of what is done for its effect, and `nop` its one value.
///
/// A stand-in must keep `nop` apart from nil.
struct Commands {
  static constexpr std::string_view bundle = "commands";

  Type type;
  Value nop;

  /// Runs `action` and gives `nop`.
  Typed command(const NodePtr& action, const Span& span) const {
    return {type, steps_node({action, constant_node(nop, span)}, span)};
  }
};

} // namespace manuzio::commands
