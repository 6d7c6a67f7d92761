#include "request.hpp"

#include "text/languages.hpp"

#include <repository_commands.hpp>

namespace manuzio::importers {
namespace {

namespace fs = std::filesystem;

bool is_known_language(const std::string& language) {
  constexpr std::string_view iso_codes =
#include "language_codes.inc"
      ;
  const std::optional<std::string> found = language_code(language);
  return found && iso_codes.find(" " + *found + " ") != std::string_view::npos;
}

SourceFile options_for_files(const Interpreter& interpreter) {
  SourceFile options{.input = {.encoding = interpreter.option("encoding").value_or("")},
                     .language = interpreter.option("language").value_or("")};
  if (!options.language.empty() && !is_known_language(options.language)) {
    throw Error(ErrorKind::config, "the language " + code(options.language) + " is unknown")
        .with_help("give its ISO 639 code, such as `it` or `grc`; `mis` stands for one that has none");
  }
  for (const std::string& setting : interpreter.option_values("set")) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos) {
      throw Error(ErrorKind::config, "`--set` takes `KEY=VALUE`, not " + code(setting));
    }
    options.settings[setting.substr(0, equals)] = setting.substr(equals + 1);
  }
  return options;
}

Request::Mode mode_in(const Interpreter& interpreter) {
  if (interpreter.option("replace") && interpreter.option("update")) {
    throw Error(ErrorKind::config,
                "`--replace` reads every file again, and `--update` only the changed; give one of them");
  }
  if (interpreter.option("replace")) {
    return Request::Mode::replace;
  }
  return interpreter.option("update") || interpreter.option("instead-of") ? Request::Mode::update
                                                                          : Request::Mode::add;
}

fs::path canonical_folder_of(const fs::path& file) {
  std::error_code unreadable;
  const fs::path folder = fs::absolute(file).parent_path();
  const fs::path canonical = fs::weakly_canonical(folder, unreadable);
  return unreadable ? folder.lexically_normal() : canonical;
}

} // namespace

Request::Request(const Interpreter& interpreter)
    : repository(repository_path(interpreter)), sources(interpreter.option_values("FILE")),
      replaced_works(interpreter.option_values("instead-of")), options(options_for_files(interpreter)),
      format(interpreter.option("as")), mapping(interpreter.option("mapping")),
      metadata(interpreter.option("metadata")), mode(mode_in(interpreter)),
      skips_bad_files(interpreter.option("skip-bad").has_value()) {
  std::error_code ignored;
  home = canonical_folder_of(fs::exists(repository, ignored) ? fs::canonical(repository) : repository);
  if (format && mapping) {
    throw Error(ErrorKind::config, "`--as` and `--mapping` both name the format; give one of them");
  }
  if (replaced_works.size() > sources.size()) {
    throw Error(ErrorKind::config, "each `--instead-of` needs a FILE, which is the work's new version");
  }
  if (sources.empty() && !metadata) {
    throw Error(ErrorKind::config, "FILE is required")
        .with_help("name the texts or a folder of them, or a table about the works with `--metadata`");
  }
}

std::string Request::name_of(const fs::path& file) const {
  // A link to a file keeps its own name, so that many links to one text are many works.
  return (canonical_folder_of(file) / file.filename()).lexically_relative(home).generic_string();
}

} // namespace manuzio::importers
