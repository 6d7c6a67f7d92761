// The options that choose a language, on a command line or at the head of a file.

#include <manuzio/configuration.hpp>

#include <algorithm>

namespace manuzio {
namespace {

using Arguments = std::vector<std::string>;

/// The values of one option. A library for command lines cannot read these, since the language decides which
/// other options take a value.
Arguments values_of(const Arguments& arguments, const std::string& name) {
  Arguments values;
  for (auto argument = arguments.begin(); argument != arguments.end() && *argument != "--"; ++argument) {
    if (*argument == name && argument + 1 != arguments.end()) {
      values.push_back(*++argument);
    } else if (argument->starts_with(name + "=")) {
      values.push_back(argument->substr(name.size() + 1));
    }
  }
  return values;
}

std::vector<Entry> bundles_of(const Arguments& arguments, const std::string& option) {
  std::vector<Entry> bundles;
  for (const std::string& list : values_of(arguments, option)) {
    std::ranges::copy(bundles_in(list), std::back_inserter(bundles));
  }
  return bundles;
}

Arguments split_at(std::string_view text, std::string_view separators) {
  Arguments parts;
  for (std::size_t begin = text.find_first_not_of(separators); begin != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, begin);
    parts.emplace_back(text.substr(begin, end - begin));
    begin = text.find_first_not_of(separators, end);
  }
  return parts;
}

} // namespace

Configuration Configuration::from_options(const std::vector<std::string>& arguments) {
  const Arguments variants = values_of(arguments, "--config");
  Configuration configuration = load(variants.empty() ? "standard" : variants.back());
  configuration.steps.push_back({bundles_of(arguments, "--enable"), bundles_of(arguments, "--disable")});
  for (const std::string& folder : values_of(arguments, "--bundle-path")) {
    configuration.bundle_path.push_back(folder);
  }
  for (const std::string& time : values_of(arguments, "--time-limit")) {
    configuration.limits.seconds = parse_seconds({time});
  }
  for (const std::string& size : values_of(arguments, "--memory-limit")) {
    configuration.limits.bytes = parse_size({size});
  }
  return configuration;
}

std::vector<std::string> options_in(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (!text.starts_with("#! ")) {
    return {};
  }
  text.remove_prefix(3);
  return split_at(text.substr(0, text.find('\n')), " \t\r");
}

std::vector<Entry> bundles_in(std::string_view list) {
  std::vector<Entry> bundles;
  for (std::string& name : split_at(list, ", \t")) {
    bundles.push_back({std::move(name)});
  }
  return bundles;
}

} // namespace manuzio
