#include "command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace manuzio::host {
namespace {

constexpr int wrong_usage = 2;

const std::vector<Option>& kernel_options() {
  static const std::vector<Option> options{
      {.name = "config", .help = "A variant of the language, or a YAML file", .value = "NAME|FILE"},
      {.name = "enable", .help = "Adds bundles, with what they require", .value = "A,B", .repeats = true},
      {.name = "disable", .help = "Leaves bundles out", .value = "A,B", .repeats = true},
      {.name = "bundle-path", .help = "Another folder of bundles", .value = "DIR", .repeats = true},
      {.name = "format",
       .help = "How results print: text, table, json, csv, html and more",
       .value = "FORMAT"},
      {.name = "time-limit", .help = "Stops a program that runs longer", .value = "SECONDS"},
      {.name = "memory-limit", .help = "Stops a program that needs more, such as 2GiB", .value = "SIZE"},
      {.name = "force", .help = "Lets a file be written over a repository or one of its sources"},
      {.name = "verbose", .help = "Logs to standard error", .letter = 'v'},
  };
  return options;
}

bool has_flag(const Arguments& arguments, std::string_view short_name, std::string_view long_name) {
  return std::any_of(
      arguments.begin(), std::find(arguments.begin(), arguments.end(), "--"),
      [&](const std::string& argument) { return argument == short_name || argument == long_name; });
}

/// Loads the bundles whose subcommands or options are named.
void load_named(Interpreter& interpreter, const Arguments& arguments) {
  for (const std::string& argument : arguments) {
    if (argument == "--") {
      return;
    }
    if (argument.starts_with("--")) {
      interpreter.load_offering(Manifest::Offer::options, argument.substr(2, argument.find('=') - 2));
    } else {
      interpreter.load_offering(Manifest::Offer::commands, argument);
    }
  }
}

Error unexpected_argument(const Interpreter& interpreter, const std::string& argument,
                          std::vector<std::string> known) {
  const bool is_option = argument.starts_with("--");
  const std::string name = argument.substr(0, is_option ? argument.find('=') : std::string::npos);
  const auto offer = is_option ? Manifest::Offer::options : Manifest::Offer::commands;
  if (const Manifest* bundle = interpreter.find_disabled(offer, name.substr(is_option ? 2 : 0))) {
    return not_enabled(ErrorKind::config, name, *bundle);
  }
  for (const Manifest& bundle : interpreter.bundles()) {
    for (const std::string& item : bundle.offered(offer)) {
      known.push_back((is_option ? "--" : "") + item);
    }
  }
  return Error(ErrorKind::config, "the command line has no place for " + code(name))
      .with_help("`manuzio --help` lists the commands and options")
      .with_nearest(name, known);
}

/// Declares options to CLI11, and hands what it read to the interpreter.
class Declared {
public:
  void add_option(CLI::App& app, const Option& option) {
    const std::string names =
        (option.letter != 0 ? std::string{'-', option.letter, ','} : "") + "--" + option.name;
    CLI::Option* added = option.value.empty() ? app.add_flag(names, option.help)
                                              : app.add_option(names, option.help)->type_name(option.value);
    added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)->required(option.required);
    options_.emplace_back(&option, added);
    names_.push_back("--" + option.name);
  }

  void add_subcommand(CLI::App& app, const Subcommand& subcommand) {
    CLI::App* added = app.add_subcommand(subcommand.name, subcommand.help)->fallthrough()->allow_extras();
    for (const Option& argument : subcommand.arguments) {
      CLI::Option* slot =
          added->add_option(argument.name, argument.help)->type_name("")->required(argument.required);
      options_.emplace_back(&argument, argument.repeats ? slot->expected(1, -1)->allow_extra_args() : slot);
    }
    for (const Option& option : subcommand.options) {
      add_option(*added, option);
    }
    subcommands_.emplace_back(&subcommand, added);
    names_.push_back(subcommand.name);
  }

  const Subcommand* apply(Interpreter& interpreter) const {
    for (const auto& [option, read] : options_) {
      if (read->count() > 0) {
        const bool is_flag = !read->get_positional() && option->value.empty();
        interpreter.set_option(option->name, is_flag ? Arguments{""} : read->results());
      }
    }
    for (const auto& [subcommand, read] : subcommands_) {
      if (read->parsed()) {
        return subcommand;
      }
    }
    return nullptr;
  }

  const std::vector<std::string>& names() const { return names_; }

private:
  std::vector<std::pair<const Option*, const CLI::Option*>> options_;
  std::vector<std::pair<const Subcommand*, const CLI::App*>> subcommands_;
  std::vector<std::string> names_;
};

/// CLI11 would take the program `-x * 2` for an option. A space in front hides it.
Arguments with_programs_hidden(Arguments arguments) {
  const auto eval = std::find(arguments.begin(), arguments.end(), "eval");
  for (auto argument = eval; argument != arguments.end(); ++argument) {
    const bool is_option =
        *argument == "-" || *argument == "-v" || *argument == "-h" || argument->starts_with("--");
    if (argument->starts_with('-') && !is_option) {
      argument->insert(0, " ");
    }
  }
  return arguments;
}

} // namespace

Configuration configuration_from(const Arguments& arguments) {
  Configuration configuration = Configuration::from_options(arguments);
  configuration.limits.owns_process = true;
  configuration.verbose = has_flag(arguments, "-v", "--verbose");
  return configuration;
}

Arguments options_given_to(const Interpreter& interpreter) {
  Arguments arguments;
  for (const auto& [name, values] : interpreter.configuration().options) {
    const bool is_argument = std::isupper(static_cast<unsigned char>(name.front())) != 0;
    for (const std::string& value : is_argument ? Arguments() : values) {
      arguments.push_back("--" + name + (value.empty() ? "" : "=" + value));
    }
  }
  return arguments;
}

std::vector<Entry> missing_tools(const Interpreter& interpreter, const Arguments& arguments) {
  std::vector<Entry> tools;
  for (const std::string& argument : arguments) {
    const Manifest* bundle = interpreter.find_disabled(Manifest::Offer::commands, argument);
    if (bundle == nullptr || !bundle->is_shipped || !bundle->required.empty()) {
      continue;
    }
    const auto disables_it = [&](const Configuration::Step& step) {
      return std::ranges::count(step.disable, bundle->name, &Entry::text) > 0;
    };
    if (std::ranges::none_of(interpreter.configuration().steps, disables_it)) {
      tools.push_back({bundle->name});
    }
  }
  return tools;
}

Request read_command_line(Interpreter& interpreter, const Arguments& arguments,
                          const std::vector<Subcommand>& built_in) {
  const bool wants_help = has_flag(arguments, "-h", "--help");
  if (wants_help) {
    interpreter.load_all();
  }
  load_named(interpreter, arguments);

  CLI::App app("Manuzio: a typed language for annotated texts. Without a command it starts the REPL.",
               "manuzio");
  app.set_version_flag("--version", "manuzio " MANUZIO_VERSION);
  app.require_subcommand(0, 1)->allow_extras();
  Declared declared;
  for (const Option& option : kernel_options()) {
    // A bundle may be older than one of the kernel's options, and have its name.
    if (std::ranges::count(interpreter.extensions().options, option.name, &Option::name) == 0) {
      declared.add_option(app, option);
    }
  }
  for (const Option& option : interpreter.extensions().options) {
    declared.add_option(app, option);
  }
  const std::deque<Subcommand>& brought = interpreter.extensions().subcommands;
  for (const Subcommand& subcommand : built_in) {
    if (std::ranges::count(brought, subcommand.name, &Subcommand::name) == 0) {
      declared.add_subcommand(app, subcommand);
    }
  }
  for (const Subcommand& subcommand : brought) {
    declared.add_subcommand(app, subcommand);
  }

  try {
    const Arguments hidden = with_programs_hidden(arguments);
    app.parse(Arguments(hidden.rbegin(), hidden.rend()));
  } catch (const CLI::ParseError& fault) {
    return {.status = app.exit(fault) == 0 ? 0 : wrong_usage};
  }
  for (const std::string& argument : app.remaining(true)) {
    if (argument != "--") {
      interpreter.load_all(); // A lazy bundle's manifest may have omitted it, which loading reports.
      throw unexpected_argument(interpreter, argument, declared.names());
    }
  }
  return {.subcommand = declared.apply(interpreter)};
}

} // namespace manuzio::host
