// `manuzio import`: it finds the files, makes a plan, and runs that and `--metadata` as one change.
#include "import_run.hpp"
#include "main_format.hpp"
#include "metadata.hpp"
#include "text/running_text.hpp"
#include "text/unicode.hpp"

#include <formats.hpp>
#include <named_works.hpp>
#include <repository_commands.hpp>

#include <algorithm>

namespace manuzio::importers {
namespace {

void check_settings(const SourceFile& options, const std::vector<FoundFile>& files) {
  for (const auto& setting : options.settings) {
    const auto takes_it = [&](const FoundFile& file) {
      return std::ranges::count(file.format->settings, setting.first) > 0;
    };
    if (!files.empty() && std::ranges::none_of(files, takes_it)) {
      throw Error(ErrorKind::config,
                  "the format " + code(files.front().format->name) + " has no setting " + code(setting.first))
          .with_nearest(setting.first, files.front().format->settings);
    }
  }
}

/// Null if the file is there, even if another import made it a moment ago.
std::unique_ptr<persistence::Repository> create_unless_present(const std::filesystem::path& path,
                                                               const persistence::Schema& schema) {
  std::error_code ignored;
  try {
    return std::filesystem::exists(path, ignored) ? nullptr : persistence::Repository::create(path, schema);
  } catch (const persistence::Error&) {
    if (std::filesystem::exists(path, ignored)) {
      return nullptr;
    }
    throw;
  }
}

/// Gives the works of `--instead-of` the paths of their new versions, by which they are then recognised.
void move_to_new_versions(const Request& request, persistence::Repository& repository) {
  for (std::size_t i = 0; i < request.replaced_works.size(); ++i) {
    const std::string& name = request.replaced_works[i];
    const std::vector<const persistence::Work*> named = WorkNames(repository).require(name);
    const std::string old_path = named.front()->path();
    const std::string new_path = request.name_of(request.sources[i]);
    if (old_path.empty() ||
        std::ranges::count(named, old_path, &persistence::Work::path) < std::ssize(named)) {
      throw Error(ErrorKind::config, "`--instead-of` takes a work that came from a file, and " + code(name) +
                                         (old_path.empty() ? " came from none" : " names works of several"));
    }
    std::vector<persistence::SegmentId> moved;
    for (const persistence::Work* work : repository.works()) {
      if (work->path() == old_path) {
        moved.push_back(work->segment());
      } else if (work->path() == new_path) {
        throw Error(ErrorKind::config, code(new_path) + " is the file of another work than " + code(name))
            .with_help("give the new version another name");
      }
    }
    for (const persistence::SegmentId work : moved) {
      persistence::move_work(repository, work, new_path);
    }
  }
}

class ImportCommand final : public Importers {
public:
  explicit ImportCommand(Registry& registry)
      : interpreter_(registry.interpreter()), encodings_(registry.use<encodings::Encodings>()),
        schemas_(registry.use<schemas::Schemas>()), table_files_(registry.use<table_files::TableFiles>()),
        formats_(registry.interpreter(), encodings_, registry.use<xml::Xml>(), *this) {}

  void add(ImportFormat format) override { formats_.add(std::move(format)); }

  std::shared_ptr<const persistence::Schema> schema_in(const std::filesystem::path& file) override {
    auto& schema = schemas_by_file_[file];
    if (!schema) {
      schema = std::make_shared<persistence::Schema>(schemas_.read(interpreter_.read_source(file.string())));
    }
    return schema;
  }

  std::string normalised(std::string_view text) const override { return nfc(text); }

  std::vector<persistence::Range> words_in(std::string_view text, std::string_view language) const override {
    return running_words(text, language);
  }

  std::vector<persistence::Range> sentences_in(std::string_view text,
                                               std::string_view language) const override {
    return running_sentences(text, language);
  }

  void on_progress(const ProgressObserver& observe) override { observe_progress_ = observe; }

  void run() {
    load_dependants(interpreter_, bundle);
    const Request request(interpreter_);
    const std::optional<Metadata> metadata = read_metadata(request);

    // A new repository needs the files' schema, whereas an old one says how its files are to be read.
    std::optional<Findings> findings;
    std::unique_ptr<persistence::Repository> repository;
    if (std::error_code ignored;
        !request.sources.empty() && !std::filesystem::exists(request.repository, ignored)) {
      findings = search(request, {}, nullptr);
      if (findings->files.empty()) {
        throw refusal_of(findings->bad_files, false);
      }
      repository = create_unless_present(request.repository, *founding_file(findings->files).schema);
    }
    const bool is_new = repository != nullptr;
    if (!is_new) {
      repository = persistence::Repository::open(request.repository);
    }
    try {
      take_in(request, std::move(findings), metadata, *repository);
    } catch (...) {
      if (is_new) {
        persistence::Repository::discard_if_empty(std::move(repository));
      }
      throw;
    }
  }

private:
  std::optional<Metadata> read_metadata(const Request& request) const {
    if (!request.metadata) {
      return std::nullopt;
    }
    // With files, `--encoding` is about those.
    const encodings::Input input{.path = *request.metadata,
                                 .encoding = request.sources.empty() ? request.options.input.encoding : "",
                                 .warn = [&](const std::string& message) {
                                   interpreter_.warn({message, {*request.metadata}});
                                 }};
    return Metadata{input, table_files_.load(input),
                    interpreter_.option("user").value_or(persistence::login_name())};
  }

  Findings search(const Request& request, const StoredFiles& stored,
                  const persistence::Repository* repository) {
    Findings findings = find_files(request, formats_, stored, repository, encodings_, interpreter_.machine());
    pass_over_extras(findings, stored, encodings_);
    check_settings(request.options, findings.files);
    return findings;
  }

  void take_in(const Request& request, std::optional<Findings> findings,
               const std::optional<Metadata>& metadata, persistence::Repository& repository) {
    impose_limits(interpreter_.machine(), repository);
    adopt_user(interpreter_, repository);
    persistence::Transaction transaction(repository, persistence::Access::write);
    Report report;
    if (!request.sources.empty()) {
      move_to_new_versions(request, repository);
      const StoredFiles stored(repository, request);
      const ImportContext context{
          request, repository, stored, encodings_, schemas_, interpreter_.machine(), observe_progress_};
      report = run_import(context,
                          {context, findings ? std::move(*findings) : search(request, stored, &repository)});
    }
    const std::string metadata_report =
        metadata ? apply_metadata(*metadata, repository, schemas_, report.remarks.warnings) : "";
    transaction.commit();

    if (!request.sources.empty()) {
      report.print(interpreter_.output(), repository);
    }
    interpreter_.output() << metadata_report << std::flush;
    for (const Warning& warning : report.remarks.warnings.summary()) {
      interpreter_.warn(warning);
    }
  }

  Interpreter& interpreter_;
  const encodings::Encodings& encodings_;
  schemas::Schemas& schemas_;
  const table_files::TableFiles& table_files_;
  KnownFormats formats_;
  ProgressObserver observe_progress_;
  std::map<std::filesystem::path, std::shared_ptr<const persistence::Schema>> schemas_by_file_;
};

} // namespace
} // namespace manuzio::importers

void manuzio::register_bundle(Registry& registry) {
  auto& command = registry.keep<importers::ImportCommand>(registry);
  registry.provide<importers::Importers>(command);
  registry.add(Subcommand{
      .name = "import",
      .help = "Creates or extends a repository from files and folders",
      .arguments = {repository_argument(),
                    {.name = "FILE", .help = "Texts, or folders of them", .repeats = true}},
      .options =
          {{.name = "as",
            .help = "The format, such as tei, plays, conllu, vertical, text or standoff",
            .value = "FORMAT"},
           {.name = "mapping", .help = "Reads XML by a mapping and a schema of your own", .value = "FILE"},
           {.name = "language", .help = "The language of the texts, such as it", .value = "CODE"},
           {.name = "encoding", .help = "The encoding of the files, such as latin1", .value = "NAME"},
           {.name = "replace", .help = "Puts files in the place of their earlier versions"},
           {.name = "update", .help = "Adds the new files, replaces the changed, and leaves the rest"},
           {.name = "instead-of",
            .help = "The work of which the first FILE is a new version; again, that of the second",
            .value = "WORK",
            .repeats = true},
           {.name = "skip-bad", .help = "Stores the sound files, and lists the bad ones"},
           {.name = "metadata", .help = "Gives the works the columns of a CSV or TSV file", .value = "TABLE"},
           {.name = "set", .help = "A setting of the format", .value = "KEY=VALUE", .repeats = true}},
      .run = repository_command([&](Interpreter& /*interpreter*/) { command.run(); }),
  });
}
