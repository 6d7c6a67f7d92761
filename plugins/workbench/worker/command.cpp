#include "command.hpp"

#include <manuzio/persistence/change.hpp>

#include <sstream>

namespace manuzio::workbench {
namespace {

std::string with_place(const Place& place, const std::string& message) {
  const std::string line = place.line == 0 ? "" : ", line " + std::to_string(place.line);
  return place.file.empty() ? message : code(place.file) + line + ": " + message;
}

} // namespace

Command::Command(Interpreter& interpreter, const Job& job, const std::filesystem::path& repository)
    : interpreter(interpreter), job(job), request(job.request), repository(repository.filename()) {
  // A folder of bundles may have been named from the folder that is about to be left.
  interpreter.load_all();
  std::filesystem::current_path(repository.parent_path());
  give("REPO", {this->repository.string()});
  give("user", {job.person.name});
}

void Command::give(const std::string& name, std::vector<std::string> values) {
  interpreter.set_option(name, std::move(values));
}

Reply Command::run(const std::string& name) {
  const auto& subcommands = interpreter.extensions().subcommands;
  const auto subcommand = std::ranges::find(subcommands, name, &Subcommand::name);
  if (subcommand == subcommands.end()) {
    throw Refusal(Status::forbidden,
                  "this server runs without the bundle that has " + code("manuzio " + name));
  }
  std::ostringstream report;
  std::vector<std::string> warnings;
  interpreter.set_output(report);
  interpreter.on_warning(
      [&](const Warning& warning) { warnings.push_back(with_place(warning.place, warning.message)); });

  const std::uint32_t change_before = last_change();
  try {
    subcommand->run(interpreter);
  } catch (const Error& error) {
    Json described = error_as_json(error);
    described["message"] = with_place(error.place, error.message);
    described["command"] = words_of(*subcommand);
    return answer({{"error", described}}, Status::unprocessable);
  }
  const std::uint32_t change = last_change();
  return answer({{"command", words_of(*subcommand)},
                 {"report", report.str()},
                 {"warnings", warnings},
                 {"change", change == change_before ? Json() : Json(change)}});
}

std::vector<std::string> Command::words_of(const Subcommand& subcommand) const {
  std::vector<std::string> words{"manuzio", subcommand.name};
  for (const Option& argument : subcommand.arguments) {
    std::ranges::copy(interpreter.option_values(argument.name), std::back_inserter(words));
  }
  for (const Option& option : subcommand.options) {
    for (const std::string& value : interpreter.option_values(option.name)) {
      words.push_back("--" + option.name);
      if (!option.value.empty()) {
        words.push_back(value);
      }
    }
  }
  return words;
}

std::uint32_t Command::last_change() const {
  if (!std::filesystem::exists(repository)) {
    return 0;
  }
  const auto opened = persistence::Repository::open(repository);
  const persistence::Transaction snapshot(*opened, persistence::Access::read);
  const std::vector<persistence::Change> changes = persistence::changes(*opened);
  const auto last =
      std::ranges::find(changes.rbegin(), changes.rend(), job.person.name, &persistence::Change::user);
  return last == changes.rend() ? 0 : last->number;
}

} // namespace manuzio::workbench
