// The protocol's messages as they travel: JSON, each after a header that gives its length.
#pragma once

#include <nlohmann/json.hpp>

#include <optional>
#include <ostream>
#include <stdexcept>

namespace manuzio::lsp {

using Json = nlohmann::json;

/// A message that cannot be answered, with the protocol's number for why.
class Refusal : public std::runtime_error {
public:
  enum class Code {
    unreadable = -32700,
    invalid_request = -32600,
    unknown_method = -32601,
    invalid_parameters = -32602,
    not_initialized = -32002,
  };

  Refusal(Code code, const std::string& message) : std::runtime_error(message), code(code) {}

  Code code;
};

/// While it lives it has standard input to itself, so that a program's `load "/dev/stdin"` takes no message.
class Channel {
public:
  static constexpr std::size_t largest_message = std::size_t{16} << 20U;
  static constexpr std::size_t deepest_message = 100;

  explicit Channel(std::ostream& output);
  Channel(const Channel&) = delete;
  ~Channel();

  /// Nothing at the end of the input. After a `Refusal` it goes on with the next message.
  std::optional<Json> receive();
  /// Whether more has arrived already.
  bool is_behind() const;
  void send(Json message);

private:
  bool fill();
  std::optional<std::string> read_line();
  std::optional<std::size_t> read_header();

  int input_;
  std::ostream& output_;
  /// Read from the input, and taken as far as `taken_`.
  std::string buffer_;
  std::size_t taken_ = 0;
};

} // namespace manuzio::lsp
