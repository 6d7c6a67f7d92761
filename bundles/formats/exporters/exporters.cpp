// `manuzio export`.
#include "tei.hpp"

#include <exporters/exporters.hpp>
#include <formats.hpp>
#include <manuzio/output_file.hpp>
#include <manuzio/persistence/marks.hpp>
#include <named_works.hpp>
#include <repository_commands.hpp>

#include <cstring>
#include <sstream>

namespace manuzio::exporters {
namespace {

/// Passes text on a few pages at a time, and stops the export when it cannot or must not go on.
class WatchedBuffer final : public std::streambuf {
public:
  WatchedBuffer(std::ostream& target, const Machine& machine)
      : target_(target), machine_(machine), pages_(std::size_t{64} * 1024) {
    setp(pages_.data(), pages_.data() + pages_.size());
  }

private:
  int sync() override {
    machine_.poll();
    if (!target_.write(pbase(), pptr() - pbase()).flush()) {
      throw Error(ErrorKind::runtime, std::string("cannot write the export: ") + std::strerror(errno));
    }
    setp(pbase(), epptr());
    return 0;
  }

  int_type overflow(int_type next) override {
    sync();
    return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
  }

  std::ostream& target_;
  const Machine& machine_;
  std::vector<char> pages_;
};

/// The works that `--works` names. A value that names none is read as a list, parted by commas.
std::vector<const persistence::Work*> chosen_works(const persistence::Repository& repository,
                                                   const std::vector<std::string>& values) {
  const WorkNames names(repository);
  std::vector<const persistence::Work*> works;
  for (const std::string& value : values) {
    if (value.find(',') == std::string::npos || !names.find(value).empty()) {
      std::ranges::copy(names.require(value), std::back_inserter(works));
      continue;
    }
    std::istringstream list(value);
    for (std::string name; std::getline(list >> std::ws, name, ',');) {
      std::ranges::copy(names.require(name), std::back_inserter(works));
    }
  }
  return works;
}

void write_works(const Interpreter& interpreter, const ExportFormat& format,
                 persistence::Repository& repository, std::ostream& out) {
  if (const std::vector<std::string> names = interpreter.option_values("works"); !names.empty()) {
    repository.narrow(chosen_works(repository, names));
  }
  for (const persistence::Work* work : repository.works()) {
    work->verify();
  }
  const persistence::Layer layer(repository,
                                 interpreter.option("layer").value_or(std::string(persistence::main_layer)));
  show_marks_of(repository, layer.name());
  out << (interpreter.option("bom") ? "\uFEFF" : "");
  format.write(repository, layer, out);
}

class ExportCommand final : public Exporters {
public:
  explicit ExportCommand(Interpreter& interpreter) : interpreter_(interpreter) {}

  void add(ExportFormat format) override { add_format(interpreter_, "export", formats_, std::move(format)); }

  void run(Interpreter& interpreter) const {
    load_dependants(interpreter, bundle);
    const ExportFormat& format = format_named(formats_, interpreter.option("as").value_or(""));
    const auto repository = open_repository(interpreter);
    const persistence::Transaction snapshot(*repository, persistence::Access::read);
    const auto write = [&](std::ostream& target) {
      WatchedBuffer buffer(target, interpreter.machine());
      std::ostream out(&buffer);
      out.exceptions(std::ios::badbit);
      write_works(interpreter, format, *repository, out);
      out.flush();
    };
    if (const std::string file = interpreter.option("output").value_or("-"); file == "-") {
      write(interpreter.output());
    } else {
      write_file(interpreter, file, write, std::bind_front(guard_sources, std::cref(*repository)));
    }
  }

private:
  Interpreter& interpreter_;
  std::vector<ExportFormat> formats_;
};

} // namespace
} // namespace manuzio::exporters

void manuzio::register_bundle(Registry& registry) {
  auto& command = registry.keep<exporters::ExportCommand>(registry.interpreter());
  command.add(exporters::tei_format(registry.interpreter(), registry.use<xml::Xml>()));
  registry.provide<exporters::Exporters>(command);
  registry.add(Subcommand{
      .name = "export",
      .help = "Writes a repository in another format",
      .arguments = {repository_argument()},
      .options = {{.name = "as",
                   .help = "The format: standoff, tei, conllu, vertical, text, annotations or web-annotation",
                   .value = "FORMAT",
                   .required = true},
                  {.name = "output",
                   .help = "The file to write, if not standard output",
                   .value = "FILE",
                   .letter = 'o'},
                  {.name = "works",
                   .help = "Only these works, by path, folder, id or title",
                   .value = "WORK,…",
                   .repeats = true},
                  {.name = "bom", .help = "Begins with a byte-order mark, by which Excel knows UTF-8"}},
      .run = repository_command([&](Interpreter& interpreter) { command.run(interpreter); }),
  });
}
