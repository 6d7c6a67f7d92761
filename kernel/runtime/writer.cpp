// `Writer`, and the printing of a value within the limits on depth and memory.

#include <manuzio/error.hpp>
#include <manuzio/machine.hpp>
#include <manuzio/writer.hpp>

#include <ostream>

namespace manuzio {
namespace {

/// Collects text within the memory limit: a value that shares its parts can print far larger than it is.
class CountedText final : public std::streambuf {
public:
  std::string text;

private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    allowance_.add(static_cast<std::size_t>(count));
    text.append(bytes, static_cast<std::size_t>(count));
    return count;
  }

  Allowance allowance_;
};

/// Counts one level of the value that is being shown.
class Level {
public:
  Level(const Machine& machine, std::size_t& depth) : depth_(depth) {
    // No type has more levels, so only a value that is wider than its type can.
    constexpr std::size_t deepest = 100'000;
    if (depth == deepest) {
      throw Error(ErrorKind::limit, "the value nests more than " + std::to_string(deepest) + " deep");
    }
    machine.check_stack();
    // The sentence that gave a simple result has been stored, so a limit that has passed since must not hide
    // it.
    if (depth > 0) {
      machine.poll();
    }
    ++depth_;
  }
  Level(const Level&) = delete;
  ~Level() { --depth_; }

private:
  std::size_t& depth_;
};

} // namespace

Printer& Printer::operator<<(std::string_view text) {
  out_.write(text.data(), static_cast<std::streamsize>(text.size()));
  return *this;
}

Printer& Printer::operator<<(const Value& value) {
  const Level level(machine_, depth_);
  if (value.is_cell()) {
    value.as<Cell>().print(*this);
  } else if (const InlineKind* kind = machine_.inline_kind(value.tag())) {
    kind->print(value, *this);
  } else {
    *this << "<a value that no enabled bundle can show>";
  }
  return *this;
}

std::string printed(Machine& machine, const Value& value) {
  CountedText buffer;
  std::ostream out(&buffer);
  out.exceptions(std::ios::badbit);
  Printer(machine, out) << value;
  return std::move(buffer.text);
}

Writer::~Writer() = default;

void Writer::value(const Value& value) {
  const Level level(machine_, depth_);
  switch (value.tag()) {
  case Tag::nil:
    return nil();
  case Tag::boolean:
    return boolean(value.as_boolean());
  case Tag::integer:
    return integer(value.as_integer());
  case Tag::real:
    return real(value.as_real());
  case Tag::cell:
    return value.as<Cell>().write(*this);
  default:
    return machine_.inline_kind(value.tag())->write(value, *this);
  }
}

void Cell::write(Writer& writer) const {
  writer.text(printed(writer.machine(), Value(*this)));
}

InlineKind::~InlineKind() = default;

void InlineKind::write(const Value& value, Writer& writer) const {
  writer.text(printed(writer.machine(), value));
}

} // namespace manuzio
