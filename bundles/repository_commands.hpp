// What the subcommands that take a repository have in common.
#pragma once

#include <manuzio/bundle.hpp>
#include <manuzio/persistence/repository.hpp>

namespace manuzio {

inline Option repository_argument() {
  return {.name = "REPO", .help = "The repository; `.mzdb` may be left out", .required = true};
}

/// The file that the argument `REPO` names, whether or not it exists.
inline std::filesystem::path repository_path(const Interpreter& interpreter) {
  std::filesystem::path path = interpreter.option("REPO").value();
  if (std::error_code ignored;
      !std::filesystem::is_regular_file(path, ignored) && path.extension() != ".mzdb") {
    path += ".mzdb";
  }
  return path;
}

/// The `run` of a subcommand that does `work` under the interpreter's limits, and reports a repository's
/// faults as the language does.
inline std::function<int(Interpreter&)> repository_command(std::function<void(Interpreter&)> work) {
  return [work = std::move(work)](Interpreter& interpreter) {
    try {
      interpreter.machine().run([&] { work(interpreter); });
    } catch (const persistence::LimitExceeded& error) {
      throw Error(ErrorKind::limit, error.what());
    } catch (const persistence::Error& error) {
      throw Error(ErrorKind::database, error.what());
    }
    return 0;
  };
}

/// Loads the bundles that build on `bundle`, so that they can add their formats to it.
inline void load_dependants(Interpreter& interpreter, std::string_view bundle) {
  for (const Manifest& manifest : interpreter.bundles()) {
    for (const auto* requirements : {&manifest.required, &manifest.optional}) {
      for (const Manifest::Requirement& requirement : *requirements) {
        if (requirement.name == bundle) {
          interpreter.load(manifest.name);
        }
      }
    }
  }
}

/// The one of `formats` that `--as` names.
template <class Formats>
const auto& format_named(const Formats& formats, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& format : formats) {
    if (format.name == name) {
      return format;
    }
    names.push_back(format.name);
  }
  throw Error(ErrorKind::config, "there is no format " + code(name))
      .with_note("the formats are " + listed(names))
      .with_nearest(name, names);
}

/// Adds to `formats` one that another bundle brings.
template <class Formats>
void add_format(Formats& formats, typename Formats::value_type format) {
  for (const auto& known : formats) {
    if (known.name == format.name) {
      throw Error(ErrorKind::config, "two bundles bring the format " + code(format.name));
    }
  }
  formats.push_back(std::move(format));
}

/// One more than the highest id of a type.
inline persistence::TypeId type_count(const persistence::Schema& schema) {
  return static_cast<persistence::TypeId>(schema.types().size());
}

/// `1,234`.
inline std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, ",");
  }
  return digits;
}

/// `1 word`, `1,234 words`.
inline std::string counted(std::uint64_t number, const std::string& noun) {
  return with_commas(number) + " " + noun + (number == 1 ? "" : "s");
}

} // namespace manuzio
