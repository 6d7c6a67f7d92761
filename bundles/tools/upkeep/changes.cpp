// `manuzio log` and `manuzio undo`.
#include "commands.hpp"

#include <encodings/fields.hpp>
#include <repository_commands.hpp>
#include <text_table.hpp>

namespace manuzio::upkeep {
namespace {

using persistence::Change;
using persistence::ChangeNumber;

std::optional<ChangeNumber> chosen_change(const Interpreter& interpreter) {
  const std::optional<std::string> digits = interpreter.option("N");
  if (!digits) {
    return std::nullopt;
  }
  const auto number = encodings::number_in<ChangeNumber>(*digits);
  if (!number) {
    throw Error(ErrorKind::config, code(*digits) + " is not the number of a change")
        .with_help("`manuzio log` lists them");
  }
  return number;
}

Error refusal(persistence::Repository& repository, const persistence::DependedOn& cause) {
  constexpr std::size_t most_shown = 5;
  const persistence::Transaction snapshot(repository, persistence::Access::read);
  const std::vector<Change> changes = persistence::changes(repository);
  Error error(ErrorKind::database, cause.what());
  for (std::size_t index = 0; index < std::min(cause.dependants.size(), most_shown); ++index) {
    const Change& change = changes.at(cause.dependants[index] - 1);
    error = std::move(error).with_note("change " + std::to_string(change.number) + ", by " + change.user +
                                       ": " + change.summary);
  }
  return std::move(error).with_help(cause.dependants.size() == 1 ? "undo that one first"
                                                                 : "undo those first, from the newest");
}

} // namespace

void show_log(Interpreter& interpreter) {
  const auto repository = open_repository(interpreter);
  const persistence::Transaction snapshot(*repository, persistence::Access::read);
  const std::vector<Change> changes = persistence::changes(*repository);
  if (changes.empty()) {
    interpreter.output() << repository->path().string() << " has no recorded changes\n";
  }
  TextTable table(interpreter.output(), {"change", "user", "time", "summary"});
  for (auto change = changes.rbegin(); change != changes.rend(); ++change) {
    const std::string fate =
        change->undone_by == 0 ? "" : " [undone by " + std::to_string(change->undone_by) + "]";
    table.add({std::to_string(change->number), change->user, change->time, change->summary + fate});
  }
  table.finish();
}

void undo_change(Interpreter& interpreter, schemas::Schemas& schemas) {
  const std::optional<ChangeNumber> number = chosen_change(interpreter);
  const auto repository = open_repository(interpreter);
  persistence::Undo done;
  try {
    done = undo(*repository, number, constraint_check(schemas, *repository));
  } catch (const persistence::DependedOn& cause) {
    throw refusal(*repository, cause);
  }
  std::ostream& out = interpreter.output();
  out << done.summary << '\n';
  for (const std::string& name : done.kept_declarations) {
    out << "the schema keeps " << name << ", which something else in the file needs\n";
  }
  out << "to reverse this: manuzio undo " << *interpreter.option("REPO") << ' ' << done.number << '\n';
}

} // namespace manuzio::upkeep
