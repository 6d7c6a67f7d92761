// How values are shown: as the language writes them, or as plain data for a format.
#pragma once

#include <manuzio/value.hpp>

#include <iosfwd>
#include <limits>
#include <string>
#include <string_view>

namespace manuzio {

class Machine;

/// Shows values as the language writes them.
class Printer {
public:
  Printer(Machine& machine, std::ostream& out) : machine_(machine), out_(out) {}

  Printer& operator<<(std::string_view text);
  Printer& operator<<(const Value& value);

  /// A collection shows this many elements, and then how many it has.
  std::size_t most_elements = std::numeric_limits<std::size_t>::max();

private:
  Machine& machine_;
  std::ostream& out_;
  std::size_t depth_ = 0;
};

/// Receives values as plain data. An output format implements it, and so serves every type, whoever adds it.
class Writer {
public:
  explicit Writer(Machine& machine) : machine_(machine) {}
  virtual ~Writer();

  /// Calls the functions below, as `value` is made.
  void value(const Value& value);
  Machine& machine() const { return machine_; }

  virtual void nil() = 0;
  virtual void boolean(bool truth) = 0;
  virtual void integer(std::int64_t number) = 0;
  virtual void real(double number) = 0;
  virtual void text(std::string_view text) = 0;
  /// Well-formed XML, which most formats take as text.
  virtual void markup(std::string_view xml) { text(xml); }
  virtual void begin_list() = 0;
  virtual void end_list() = 0;
  /// A record is a label and then a value, for each of its fields.
  virtual void begin_record() = 0;
  virtual void label(std::string_view label) = 0;
  virtual void end_record() = 0;
  /// An integer of more than 64 bits, in decimal.
  virtual void wide_integer(std::string_view digits) { text(digits); }

private:
  Machine& machine_;
  std::size_t depth_ = 0;
};

/// Does for the values of one tag what a cell's virtual functions do for it.
class InlineKind {
public:
  virtual ~InlineKind();
  virtual void print(const Value& value, Printer& printer) const = 0;
  /// Called for handles alone. The default is the printed form, as text.
  virtual void write(const Value& value, Writer& writer) const;
};

/// What a `Printer` writes for it.
std::string printed(Machine& machine, const Value& value);

} // namespace manuzio
