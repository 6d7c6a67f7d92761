#include "document.hpp"

#include "positions.hpp"

#include <algorithm>
#include <utility>

namespace manuzio::lsp {
namespace {

namespace fs = std::filesystem;

constexpr double usual_seconds = 10;

/// Makes a folder the current one while it lives, if it is there.
class InFolder {
public:
  explicit InFolder(const fs::path& folder) : before_(fs::current_path(ignored_)) {
    fs::current_path(folder, ignored_);
  }
  InFolder(const InFolder&) = delete;
  ~InFolder() { fs::current_path(before_, ignored_); }

private:
  std::error_code ignored_;
  fs::path before_;
};

/// Such as `--db play`. The kernel's own are among them, and no bundle asks for those.
void add_options(const std::vector<std::string>& words, Configuration& configuration) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (!word->starts_with("--")) {
      continue;
    }
    const std::size_t sign = word->find('=');
    const bool takes_next = word + 1 != words.end() && !(word + 1)->starts_with('-');
    configuration.options[word->substr(2, sign - 2)] = {sign != std::string::npos ? word->substr(sign + 1)
                                                        : takes_next              ? *(word + 1)
                                                                                  : ""};
  }
}

Configuration configuration_of(const Configuration& usual, const std::vector<std::string>& options) {
  if (options.empty()) {
    return usual;
  }
  Configuration chosen = Configuration::from_options(options);
  if (std::ranges::none_of(options, [](const std::string& word) { return word.starts_with("--config"); })) {
    const Configuration line = std::exchange(chosen, usual);
    chosen.steps.push_back(line.steps.back());
    chosen.bundle_path = line.bundle_path;
  }
  chosen.bundle_path.insert(chosen.bundle_path.begin(), usual.bundle_path.begin(), usual.bundle_path.end());
  chosen.capabilities = usual.capabilities;
  chosen.limits = usual.limits;
  chosen.diverts_files = true;
  chosen.options = usual.options;
  add_options(options, chosen);
  return chosen;
}

} // namespace

void Document::change(const Json& changes) {
  std::string changed = text;
  for (const Json& change : changes.get_ref<const Json::array_t&>()) {
    const auto& inserted = change.at("text").get_ref<const std::string&>();
    if (const auto range = change.find("range"); range != change.end() && !range->is_null()) {
      const std::size_t start = offset_of(changed, range->at("start"));
      const std::size_t end = offset_of(changed, range->at("end"));
      changed.replace(std::min(start, end), std::max(start, end) - std::min(start, end), inserted);
    } else {
      changed = inserted;
    }
  }
  text = std::move(changed);
}

Configuration configuration_for_documents(const Interpreter& server) {
  Configuration configuration = server.configuration();
  std::error_code ignored;
  for (std::string& folder : configuration.bundle_path) {
    folder = fs::absolute(folder, ignored);
  }
  for (Configuration::Setting& setting : configuration.settings) {
    for (Entry& value : setting.values) {
      value.place.file = fs::absolute(value.place.file, ignored);
    }
  }
  configuration.limits.seconds =
      configuration.limits.seconds > 0 ? configuration.limits.seconds : usual_seconds;
  configuration.diverts_files = true;
  return configuration;
}

void examine(const Configuration& usual, const Document& document,
             FunctionRef<void(const Examination&)> work) {
  // The editor counts a byte-order mark as a column, so it gives way to a space and is not dropped.
  constexpr std::string_view mark = "\uFEFF";
  std::string text = document.text;
  if (text.starts_with(mark)) {
    text.replace(0, mark.size(), " ");
  }
  const InFolder inside(document.folder);
  std::ostream nowhere(nullptr);
  std::optional<Interpreter> interpreter;
  Configuration configuration = configuration_of(usual, options_in(text));
  // To open a file must not run a library that came with it.
  const bool names_folders = std::exchange(configuration.bundle_path, usual.bundle_path) != usual.bundle_path;
  try {
    interpreter.emplace(std::move(configuration));
  } catch (Error& error) {
    if (names_folders) {
      error.notes.emplace_back("the server takes folders of bundles only from its own options");
    }
    throw;
  }
  interpreter->set_output(nowhere);
  interpreter->on_warning([](const Warning& /*warning*/) {});
  const fs::path path = path_of(document.uri);
  interpreter->machine().run([&] {
    work({document, *interpreter,
          interpreter->add_source(path.empty() ? document.uri : path.string(), std::move(text))});
  });
}

} // namespace manuzio::lsp
