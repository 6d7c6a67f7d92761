#include "channel.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <utility>

namespace manuzio::lsp {
namespace {

/// The length that a header's line gives. The line may begin with the rest of a message that was malformed.
std::optional<std::size_t> length_in(std::string line) {
  std::ranges::transform(line, line.begin(),
                         [](unsigned char byte) { return static_cast<char>(std::tolower(byte)); });
  std::erase_if(line, [](char byte) { return byte == ' ' || byte == '\t'; });
  constexpr std::string_view key = "content-length:";
  const std::size_t found = line.rfind(key);
  if (found == std::string::npos) {
    return std::nullopt;
  }
  std::size_t length = 0;
  const char* end = line.data() + line.size();
  const auto [rest, fault] = std::from_chars(line.data() + found + key.size(), end, length);
  return fault == std::errc() && rest == end ? std::optional(length) : std::nullopt;
}

/// The half of a surrogate pair that an escape at the start of a text is: 1, 2, or 0 for neither.
int surrogate_half(std::string_view text) {
  constexpr std::size_t digits = 4;
  unsigned unit = 0;
  if (text.starts_with("\\u") && text.size() >= 2 + digits) {
    std::from_chars(text.data() + 2, text.data() + 2 + digits, unit, 16);
  }
  return unit < 0xD800 || unit > 0xDFFF ? 0 : unit < 0xDC00 ? 1 : 2;
}

/// An editor's text may have half of a surrogate pair, which is no JSON to the library. U+FFFD takes its
/// place and its width, so that the two sides still agree on the text's positions.
void replace_lone_surrogates(std::string& body) {
  constexpr std::size_t escape = 6;
  for (std::size_t at = body.find('\\'); at != std::string::npos; at = body.find('\\', at + 2)) {
    const std::string_view rest = std::string_view(body).substr(at);
    const int half = surrogate_half(rest);
    if (half == 1 && surrogate_half(rest.substr(escape)) == 2) {
      at += escape;
    } else if (half != 0) {
      body.replace(at, escape, "\\uFFFD");
    }
  }
}

/// Copying a value recurses, so its depth is bounded before it is made.
std::size_t depth_of(std::string_view body) {
  std::size_t depth = 0;
  std::size_t deepest = 0;
  bool is_quoted = false;
  for (std::size_t i = 0; i < body.size(); ++i) {
    if (body[i] == '\\') {
      ++i;
    } else if (body[i] == '"') {
      is_quoted = !is_quoted;
    } else if (!is_quoted && (body[i] == '[' || body[i] == '{')) {
      deepest = std::max(deepest, ++depth);
    } else if (!is_quoted && (body[i] == ']' || body[i] == '}') && depth > 0) {
      --depth;
    }
  }
  return deepest;
}

} // namespace

Channel::Channel(std::ostream& output) : input_(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)), output_(output) {
  if (const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC); nothing > STDIN_FILENO) {
    dup2(nothing, STDIN_FILENO);
    close(nothing);
  }
}

Channel::~Channel() {
  dup2(input_, STDIN_FILENO);
  close(input_);
}

bool Channel::fill() {
  buffer_.erase(0, std::exchange(taken_, 0));
  std::array<char, 65'536> bytes{};
  ssize_t count = 0;
  do {
    count = read(input_, bytes.data(), bytes.size());
  } while (count < 0 && errno == EINTR);
  buffer_.append(bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  return count > 0;
}

std::optional<std::string> Channel::read_line() {
  // Only the end of a long line can be a header.
  constexpr std::size_t longest_line = 1024;
  std::size_t end = buffer_.find('\n', taken_);
  for (; end == std::string::npos; end = buffer_.find('\n')) {
    taken_ = std::max(taken_, buffer_.size() - std::min(buffer_.size(), longest_line));
    if (!fill()) {
      return std::nullopt;
    }
  }
  std::string line = buffer_.substr(taken_, end - taken_);
  taken_ = end + 1;
  line.resize(line.find_last_not_of('\r') + 1);
  return line;
}

std::optional<std::size_t> Channel::read_header() {
  std::optional<std::size_t> length;
  bool has_begun = false;
  while (const std::optional<std::string> line = read_line()) {
    if (!line->empty()) {
      has_begun = true;
      const std::optional<std::size_t> given = length_in(*line);
      length = given ? given : length;
    } else if (length) {
      return length;
    } else if (has_begun) {
      throw Refusal(Refusal::Code::unreadable, "a message has no `Content-Length`");
    }
  }
  return std::nullopt;
}

std::optional<Json> Channel::receive() {
  const std::optional<std::size_t> length = read_header();
  if (!length) {
    return std::nullopt;
  }
  // The length may be wrong, so what follows is searched for the next header and is not skipped.
  if (*length > largest_message) {
    throw Refusal(Refusal::Code::invalid_request,
                  "LimitError: a message has more than " + std::to_string(largest_message >> 20U) + " MiB");
  }
  while (buffer_.size() - taken_ < *length) {
    if (!fill()) {
      return std::nullopt;
    }
  }
  std::string body = buffer_.substr(taken_, *length);
  taken_ += *length;
  if (depth_of(body) > deepest_message) {
    throw Refusal(Refusal::Code::invalid_request, "LimitError: a message nests more than " +
                                                      std::to_string(deepest_message) + " levels deep");
  }
  replace_lone_surrogates(body);
  Json message = Json::parse(body, nullptr, false);
  if (message.is_discarded()) {
    throw Refusal(Refusal::Code::unreadable, "a message is not JSON in UTF-8");
  }
  return message;
}

bool Channel::is_behind() const {
  pollfd waiting{.fd = input_, .events = POLLIN};
  return taken_ < buffer_.size() || (poll(&waiting, 1, 0) > 0 && (waiting.revents & POLLIN) != 0);
}

void Channel::send(Json message) {
  message["jsonrpc"] = "2.0";
  const std::string body = message.dump(-1, ' ', false, Json::error_handler_t::replace);
  output_ << "Content-Length: " << body.size() << "\r\n\r\n" << body << std::flush;
}

} // namespace manuzio::lsp
