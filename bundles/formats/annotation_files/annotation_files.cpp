// `manuzio annotate`, and the formats that take annotations and text out.

#include "annotating.hpp"
#include "exports.hpp"

#include <encodings/fields.hpp>
#include <repository_commands.hpp>

#include <cstdio>
#include <fstream>
#include <iostream>

namespace manuzio::annotation_files {
namespace {

/// A table begins with its header, and CoNLL-U with comments or a numbered row.
bool is_conllu(const Job& job) {
  if (job.input.path.extension().string().starts_with(".conll")) {
    return true;
  }
  const auto file =
      job.interpreter.find<encodings::Encodings>()->open({job.input.path, job.input.encoding, [](auto&) {}});
  while (const std::optional<std::string_view> line = file->read_line()) {
    const std::string_view text = encodings::without_blanks(*line);
    if (text.starts_with("# global.columns") || (!text.empty() && !text.starts_with('#'))) {
      return text.starts_with('#') || (text.find('\t') != std::string_view::npos &&
                                       text.find_first_not_of("0123456789-.") == text.find('\t'));
    }
  }
  return false;
}

/// A copy of what comes through a pipe, since a file's encoding and its kind are found by reading it first.
class PipedFile {
public:
  explicit PipedFile(std::istream& pipe) {
    if (file_ == nullptr || !(std::ofstream(path(), std::ios::binary) << pipe.rdbuf()).flush()) {
      throw Error(ErrorKind::import, "the input is empty, or there is no room for a temporary copy of it");
    }
  }

  std::string path() const { return "/dev/fd/" + std::to_string(fileno(file_.get())); }

private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{std::tmpfile(), std::fclose};
};

void annotate_from(Interpreter& interpreter, const std::string& path, const std::string& name) {
  const auto repository = open_repository(interpreter);
  Job job{interpreter,
          *repository,
          {.path = path, .encoding = interpreter.option("encoding").value_or("")},
          interpreter.find<annotations::Annotations>()->annotator(),
          name};
  job.input.warn = [&](const std::string& message) { job.warn(0, message); };
  job.input.progress = [&](std::uintmax_t) { interpreter.machine().poll(); };
  const auto read = is_conllu(job) ? annotate_from_tagger : annotate_from_table;

  persistence::Transaction transaction(*repository, persistence::Access::write);
  const std::string report = read(job);
  summarise_change(*repository,
                   "annotated from " + std::filesystem::path(name).filename().string() + ": " + report);
  transaction.commit();
  interpreter.output() << report << '\n';
}

void annotate(Interpreter& interpreter) {
  const std::string name = interpreter.option("FILE").value();
  if (std::error_code ignored; name != "-" && !std::filesystem::is_fifo(name, ignored)) {
    annotate_from(interpreter, name, name);
    return;
  }
  std::ifstream named(name == "-" ? "" : name, std::ios::binary);
  const PipedFile copy(name == "-" ? std::cin : named);
  const std::string shown = name == "-" ? "<standard input>" : name;
  try {
    annotate_from(interpreter, copy.path(), shown);
  } catch (Error& error) {
    error.place.file = error.place.file == copy.path() ? shown : error.place.file;
    throw;
  }
}

} // namespace
} // namespace manuzio::annotation_files

void manuzio::register_bundle(Registry& registry) {
  using namespace annotation_files;
  if (auto* exporters = registry.find<exporters::Exporters>()) {
    exporters->add(table_format(registry.interpreter()));
    exporters->add(web_annotation_format(registry.interpreter()));
    exporters->add(text_format());
  }
  registry.add(Subcommand{
      .name = "annotate",
      .help = "Takes annotations from an edited table, or from a tagger's CoNLL-U",
      .arguments = {repository_argument(),
                    {.name = "FILE",
                     .help = "The CSV, TSV or CoNLL-U; `-` is standard input",
                     .required = true}},
      .options = {{.name = "encoding",
                   .help = "The file's encoding, if it cannot be guessed",
                   .value = "NAME"}},
      .run = repository_command(annotate),
  });
}
