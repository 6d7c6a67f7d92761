// `output`, and the formats that `--format` names.

#include "formats.hpp"

#include <commands/commands.hpp>
#include <grammar.hpp>
#include <records/records.hpp>
#include <sequences/sequences.hpp>
#include <strings/strings.hpp>

#include <ostream>

namespace manuzio::output {
namespace {

/// The labels that the type of a record, or of a sequence of records, shows.
std::vector<std::string> columns_of(Interpreter& interpreter, Type type) {
  const auto* sequences = interpreter.find<sequences::Sequences>();
  const auto* records = interpreter.find<records::Records>();
  const Type row = sequences != nullptr && sequences->element_of(type) ? sequences->element_of(type) : type;
  const bool is_record = records != nullptr && &row.constructor() == &records->constructor();
  std::vector<std::string> labels;
  for (const TypePart& field : is_record ? row.parts() : TypeParts()) {
    labels.push_back(field.label);
  }
  return labels;
}

void write_separated(char separator, Interpreter& interpreter, const Result& result, std::ostream& out) {
  write_csv(interpreter.machine(), result.value, columns_of(interpreter, result.type), separator, out);
}

void write_json_lines(Interpreter& interpreter, const Result& result, std::ostream& out) {
  const auto write_line = [&](const Value& row) {
    JsonWriter(interpreter.machine(), out).value(row);
    out << "\n";
    return true;
  };
  const auto* sequences = interpreter.find<sequences::Sequences>();
  if (sequences != nullptr && sequences->element_of(result.type) && !result.value.is_nil()) {
    result.value.as<sequences::Sequence>().each(write_line);
  } else {
    write_line(result.value);
  }
}

void print(Interpreter& interpreter, const Result& result) {
  std::ostream& out = interpreter.output();
  const std::optional<std::string> name = interpreter.option("format");
  for (const Format& format : interpreter.extensions().formats) {
    if (format.name == name) {
      return format.write(interpreter, result, out);
    }
  }
  Printer printer(interpreter.machine(), out);
  const auto* string = strings::String::from(result.value);
  (string != nullptr ? printer << string->text() : printer << result.value) << "\n";
}

Typed check_output(const commands::Commands& commands, Checker& checker, const Phrase& phrase) {
  checker.need(Capabilities::output, phrase.span);
  const Typed shown = checker.check(phrase.operands[0]);
  return {commands.type,
          make_node({"output.print", Effects::outside | Effects::reads_memory | Effects::reads_storage},
                    phrase.span, {shown.node},
                    [&interpreter = checker.interpreter(), type = shown.type,
                     nop = commands.nop](const Value& value) {
                      print(interpreter, {value, type});
                      return nop;
                    })};
}

} // namespace
} // namespace manuzio::output

void manuzio::register_bundle(Registry& registry) {
  using namespace output;
  registry.construct(
      {.form = "output _",
       .level = level::sentence,
       .help = "Prints a value on a line: a string bare, another without its type, or as `--format` says.",
       .reserved = true},
      std::bind_front(check_output, registry.use<commands::Commands>()));

  registry.add(Format{"json", [](Interpreter& interpreter, const Result& result, std::ostream& out) {
                        JsonWriter(interpreter.machine(), out).value(result.value);
                        out << "\n";
                      }});
  registry.add(Format{"jsonl", write_json_lines});
  registry.add(Format{"csv", std::bind_front(write_separated, ',')});
  registry.add(Format{"tsv", std::bind_front(write_separated, '\t')});
  registry.add(Format{"xml", [](Interpreter& interpreter, const Result& result, std::ostream& out) {
                        write_xml(interpreter, result.value, out);
                      }});
}
