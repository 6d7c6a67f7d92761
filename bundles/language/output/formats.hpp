// The formats JSON, CSV, TSV and XML.
#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::output {

/// Writes a value as JSON on one line, without a line end.
class JsonWriter final : public Writer {
public:
  JsonWriter(Machine& machine, std::ostream& out) : Writer(machine), out_(out) {}

  void nil() override { write("null"); }
  void boolean(bool truth) override { write(truth ? "true" : "false"); }
  void integer(std::int64_t number) override { write(std::to_string(number)); }
  void wide_integer(std::string_view digits) override { write(digits); }
  void real(double number) override { write(spell(number)); }
  void text(std::string_view text) override;
  void begin_list() override { open("["); }
  void end_list() override { close("]"); }
  void begin_record() override { open("{"); }
  void label(std::string_view label) override;
  void end_record() override { close("}"); }

  static std::string spell(double number);

private:
  void write(std::string_view token);
  void open(std::string_view bracket);
  void close(std::string_view bracket);

  std::ostream& out_;
  bool needs_comma_ = false;
};

/// A row for each element of a sequence, or for any other value alone. `columns` are the labels of a row that
/// is a record; if there are none, the first row says.
void write_csv(Machine& machine, const Value& value, std::vector<std::string> columns, char separator,
               std::ostream& out);
void write_xml(Interpreter& interpreter, const Value& value, std::ostream& out);

} // namespace manuzio::output
