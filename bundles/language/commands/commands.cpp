// `Command`, the type of what is done for its effect, and `nop`.

#include <commands/commands.hpp>

namespace manuzio::commands {
namespace {

class Nop final : public InlineKind {
  void print(const Value& /*value*/, Printer& printer) const override { printer << "nop"; }
  void write(const Value& /*value*/, Writer& writer) const override { writer.nil(); }
};

} // namespace
} // namespace manuzio::commands

void manuzio::register_bundle(Registry& registry) {
  using namespace commands;
  const Type type =
      registry.basic_type("Command", registry.keep<TypeConstructor>("Command").make(),
                          "The type of what is done for its effect. Its one value prints as `nop`.");
  const Tag tag = registry.interpreter().machine().add_handle_kind(registry.keep<Nop>());
  registry.provide<Commands>(registry.keep<Commands>(type, Value::handle(tag, 0)));
}
