#include "input.hpp"

#include "interruption.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace manuzio::host {
namespace {

using namespace std::chrono_literals;

constexpr auto forever = -1ms;
constexpr std::size_t block_size = 16384;

} // namespace

Input::Input() : is_terminal_(isatty(STDIN_FILENO) != 0) {}

bool Input::fill(std::chrono::milliseconds patience) {
  pollfd awaited{.fd = STDIN_FILENO, .events = POLLIN};
  int ready = -1;
  while (ready < 0 && !has_ended_ && !Interruption::has_come()) {
    ready = poll(&awaited, 1, static_cast<int>(patience.count()));
    has_ended_ = ready < 0 && errno != EINTR;
  }
  if (ready <= 0) {
    return false;
  }
  std::array<char, block_size> block{};
  const ssize_t count = read(STDIN_FILENO, block.data(), block.size());
  has_ended_ = count <= 0;
  if (is_terminal_) {
    std::ranges::replace(block, '\r', '\n');
  }
  buffer_.erase(0, std::exchange(next_, 0));
  buffer_.append(block.data(), has_ended_ ? 0 : static_cast<std::size_t>(count));
  if (has_ended_ && !buffer_.empty() && buffer_.back() != '\n') {
    buffer_ += '\n';
    return true;
  }
  return !has_ended_;
}

std::optional<char> Input::byte() {
  return !unread().empty() || fill(forever) ? std::optional(buffer_[next_++]) : std::nullopt;
}

std::optional<std::string> Input::line() {
  std::string line;
  while (const std::optional<char> next = byte()) {
    line += *next;
    if (*next == '\n') {
      return line;
    }
  }
  return line.empty() || !has_ended_ ? std::nullopt : std::optional(line + "\n");
}

std::string_view Input::upcoming() {
  // A program that waits for each answer must get it, so the wait cannot be for ever.
  const auto patience = is_terminal_ ? 10ms : 200ms;
  const auto has_line = [&] { return unread().find('\n') != std::string_view::npos; };
  while ((unread().size() < block_size || !has_line()) && fill(has_line() ? 0ms : patience)) {
  }
  return unread().substr(0, unread().rfind('\n') + 1);
}

} // namespace manuzio::host
