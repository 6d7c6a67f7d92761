#include "terminal.hpp"

#include <unistd.h>

#include <cstring>
#include <iostream>

namespace manuzio::host {
namespace {

void check_written(bool written) {
  if (written) {
    return;
  }
  if (errno == EPIPE) {
    throw OutputClosed();
  }
  throw Error(ErrorKind::runtime, std::string("cannot write the output: ") + std::strerror(errno));
}

} // namespace

StandardOutput::StandardOutput() : original_(std::cout.rdbuf(this)) {
  std::cout.exceptions(std::ios::badbit);
  std::cerr.tie(nullptr);
}

StandardOutput::~StandardOutput() {
  std::cout.exceptions(std::ios::goodbit);
  std::cout.rdbuf(original_);
}

StandardOutput::int_type StandardOutput::overflow(int_type character) {
  check_written(character == EOF || putc_unlocked(character, stdout) != EOF);
  return traits_type::not_eof(character);
}

std::streamsize StandardOutput::xsputn(const char* bytes, std::streamsize count) {
  const auto size = static_cast<std::size_t>(count);
  check_written(size == 0 || std::fwrite(bytes, 1, size, stdout) == size);
  return count;
}

int StandardOutput::sync() {
  check_written(std::fflush(stdout) == 0);
  return 0;
}

bool wants_colour(int descriptor) {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) != 0 && (refusal == nullptr || *refusal == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

int report(const Error& error) {
  std::fflush(stdout);
  std::cerr << error.render(wants_colour(STDERR_FILENO));
  return error.kind == ErrorKind::config ? 2 : 1;
}

} // namespace manuzio::host
