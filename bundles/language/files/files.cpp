// What a program can ask of the world outside: text files, its arguments, and other programs.

#include <commands/commands.hpp>
#include <encodings/encodings.hpp>
#include <functions/functions.hpp>
#include <grammar.hpp>
#include <manuzio/output_file.hpp>
#include <sequences/sequences.hpp>
#include <strings/strings.hpp>

#include <ostream>

namespace manuzio::files {
namespace {

using strings::String;

std::filesystem::path path_of(const String& name) {
  if (name.text().find('\0') != std::string_view::npos) {
    throw Error(ErrorKind::runtime, "the name of a file cannot hold the character U+0000");
  }
  return name.text();
}

Value read_text(const encodings::Encodings& encodings, const strings::Strings& strings,
                const Interpreter& interpreter, const String& name) {
  const auto warn = [&](const std::string& message) {
    interpreter.warn({message, {std::string(name.text())}});
  };
  std::string text;
  Allowance allowance;
  try {
    const std::unique_ptr<encodings::TextFile> file = encodings.open({.path = path_of(name), .warn = warn});
    for (std::string_view pages; text.size() <= String::longest && !(pages = file->read()).empty();
         text += pages) {
      interpreter.machine().poll();
      allowance.add(pages.size());
    }
  } catch (const Error& error) {
    if (error.kind != ErrorKind::import) {
      throw;
    }
    throw Error(ErrorKind::runtime, code(name.text()) + ": " + error.message);
  }
  return strings.normalise(text);
}

/// Reads other programs into the one being checked.
class Loader {
public:
  Loader(const strings::Strings& strings, const commands::Commands& commands)
      : strings_(strings), commands_(commands) {}

  Typed check_load(Checker& checker, const Phrase& phrase) {
    checker.need(Capabilities::files, phrase.span);
    if (!checker.at_top_level()) {
      throw Error(ErrorKind::semantic, phrase.span,
                  "`load` must be a sentence of the program itself, outside any block");
    }
    const Source* from = phrase.span.source;
    const std::filesystem::path path =
        std::filesystem::path(from->name).parent_path() / strings_.unquote(phrase.tokens[0]);
    for (const Source* outer = from; outer != nullptr; outer = loaded_by_[outer]) {
      if (std::error_code ignored; std::filesystem::equivalent(path, outer->name, ignored)) {
        throw Error(ErrorKind::semantic, phrase.span, code(path.string()) + " loads itself");
      }
    }
    const Source& source = checker.interpreter().read_source(path);
    loaded_by_[&source] = from;
    const Expression done(phrase.span, [this](Checker& /*checker*/, const Span& span) { return nop(span); });
    std::vector<Expression> sentences = checker.interpreter().parse(source);
    sentences.push_back(done);
    checker.insert(std::move(sentences));
    return nop(phrase.span);
  }

private:
  Typed nop(const Span& span) const { return {commands_.type, constant_node(commands_.nop, span)}; }

  const strings::Strings& strings_;
  const commands::Commands& commands_;
  std::map<const Source*, const Source*> loaded_by_;
};

} // namespace
} // namespace manuzio::files

void manuzio::register_bundle(Registry& registry) {
  using namespace files;
  const auto& commands = registry.use<commands::Commands>();
  const auto& encodings = registry.use<encodings::Encodings>();
  const auto& functions = registry.use<functions::Functions>();
  const auto& sequences = registry.use<sequences::Sequences>();
  const auto& strings = registry.use<strings::Strings>();
  const Type string = strings.type;

  functions.define(
      registry,
      {"read_file",
       {string},
       string,
       "The text of a file, with `\\n` for every line end.",
       Effects::outside,
       Capabilities::files},
      [&](const String& name) { return read_text(encodings, strings, registry.interpreter(), name); });
  functions.define(registry,
                   {"write_file",
                    {string, string},
                    commands.type,
                    "Writes a text to a file in UTF-8, in place of what it held.",
                    Effects::outside,
                    Capabilities::files},
                   [&](const String& name, const String& text) {
                     if (std::error_code absent; std::filesystem::exists(path_of(name), absent)) {
                       registry.interpreter().load_all(); // One that has not loaded yet may guard the file.
                     }
                     write_file(registry.interpreter(), path_of(name),
                                [&](std::ostream& out) { out << text.text(); });
                     return commands.nop;
                   });

  const NodePtr arguments =
      make_node(pure("files.arguments"), {}, {}, [&, &interpreter = registry.interpreter()] {
        sequences::Elements elements;
        for (const std::string& argument : interpreter.option_values("ARGUMENTS")) {
          elements.add(strings.normalise(argument));
        }
        return sequences.make(elements);
      });
  registry.library("arguments", {sequences.type(string), arguments},
                   "What follows the program's name in `manuzio run`.", Capabilities::files);

  registry.construct(
      {.form = "load <string>",
       .help = "Checks and runs another program here. Its path starts from the folder of this one."},
      std::bind_front(&Loader::check_load, &registry.keep<Loader>(strings, commands)));
}
