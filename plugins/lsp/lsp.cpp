// `manuzio lsp`: a server of the Language Server Protocol, on standard input and output.

#include "server.hpp"

#include <manuzio/bundle.hpp>

void manuzio::register_bundle(Registry& registry) {
  registry.add(Subcommand{
      .name = "lsp",
      .help = "Serves an editor as a language server",
      .options = {{.name = "stdio", .help = "Changes nothing; some editors add it"}},
      .run =
          [&registry](Interpreter& model) { return lsp::Server(model, registry.manifest().version).run(); },
      .limits_each_program = true});
}
