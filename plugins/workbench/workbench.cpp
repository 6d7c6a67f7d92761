// The workbench, a web application for reading, querying and annotating. `server/` speaks HTTP, `worker/`
// does each request's job in a process of its own, and `web/` is the front end.

#include "server/commands.hpp"
#include "worker/report.hpp"
#include "worker/workbook.hpp"

#include <repository_commands.hpp>

void manuzio::register_bundle(Registry& registry) {
  registry.add(Subcommand{
      .name = "serve",
      .help = "Starts the workbench, to fill, search, read and annotate a repository in a browser",
      .arguments = {repository_argument()},
      .options = {{.name = "port", .help = "The port, 1494 at first; 0 picks a free one", .value = "NUMBER"},
                  {.name = "host",
                   .help = "The address to listen on; any but loopback needs an account or --public",
                   .value = "ADDRESS"},
                  {.name = "server-name",
                   .help = "A name by which browsers reach the server, directly or through a proxy",
                   .value = "NAME",
                   .repeats = true},
                  {.name = "certificate", .help = "Serve HTTPS with this certificate", .value = "PEM"},
                  {.name = "key", .help = "The certificate's private key", .value = "PEM"},
                  {.name = "behind-proxy", .help = "Take each client's address from X-Forwarded-For"},
                  {.name = "upload-limit",
                   .help = "How much an editor may send at a time, 500MB at first",
                   .value = "SIZE"},
                  {.name = "public", .help = "Let anyone read and search without an account"},
                  {.name = "public-rate",
                   .help = "How many requests a visitor may make in a minute, 300 at first",
                   .value = "NUMBER"},
                  {.name = "public-time",
                   .help = "The time limit of a visitor's request, 5 seconds at first",
                   .value = "SECONDS"}},
      .run = workbench::serve,
      .limits_each_program = true});

  registry.add(Subcommand{
      .name = "accounts",
      .help = "Lists or changes the accounts of a repository's workbench",
      .arguments = {repository_argument(),
                    {.name = "ACTION", .help = "add, remove, password or role; without one, it lists them"},
                    {.name = "NAME", .help = "The account"},
                    {.name = "ROLE", .help = "For add and role: reader, annotator or editor"}},
      .run = workbench::manage_accounts});

  registry.add(Format{"html", workbench::write_report});
  registry.add(Format{"xlsx", workbench::write_workbook});
}
