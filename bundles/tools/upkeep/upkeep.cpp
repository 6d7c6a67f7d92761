// The subcommands with which one looks after a repository.
#include "commands.hpp"

#include <repository_commands.hpp>

void manuzio::register_bundle(Registry& registry) {
  auto& schemas = registry.use<schemas::Schemas>();
  registry.add(Subcommand{
      .name = "log",
      .help = "Lists a repository's changes, newest first",
      .arguments = {repository_argument()},
      .run = repository_command(upkeep::show_log),
  });
  registry.add(Subcommand{
      .name = "undo",
      .help = "Takes back a change to a repository",
      .arguments = {repository_argument(),
                    {.name = "N", .help = "Its number in the log; else the last that stands and is no undo"}},
      .run = repository_command([&](Interpreter& interpreter) { upkeep::undo_change(interpreter, schemas); }),
  });
  registry.add(Subcommand{
      .name = "remove",
      .help = "Takes works out of a repository",
      .arguments =
          {repository_argument(),
           {.name = "WORK", .help = "A path, id, title or folder", .required = true, .repeats = true}},
      .run = repository_command(upkeep::remove_works),
  });
  registry.add(Subcommand{
      .name = "backup",
      .help = "Makes a sound copy of a repository, even while it is in use",
      .arguments = {repository_argument(), {.name = "FILE", .help = "The copy", .required = true}},
      .run = repository_command(upkeep::back_up),
  });
  registry.add(Subcommand{
      .name = "compact",
      .help = "Gives back the room of old revisions that no annotation needs",
      .arguments = {repository_argument()},
      .run = repository_command(upkeep::compact_file),
  });
  registry.add(Subcommand{
      .name = "pull",
      .help = "Takes in what was annotated and declared in a copy of a repository",
      .arguments = {repository_argument(), {.name = "OTHER", .help = "The copy", .required = true}},
      .options = {{.name = "prefer",
                   .help = "Whose values stand in a conflict: `from` is the copy",
                   .value = "from|into"}},
      .run =
          repository_command([&](Interpreter& interpreter) { upkeep::pull_from_copy(interpreter, schemas); }),
  });
}
