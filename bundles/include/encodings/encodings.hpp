// Text files as people save them, read as UTF-8.
#pragma once

#include <manuzio/error.hpp>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace manuzio::encodings {

/// A file to read. Whoever names it has already checked that the interpreter may read files.
struct Input {
  std::filesystem::path path;
  /// The encoding that the user named, or nothing. Only a byte-order mark overrules it.
  std::string encoding;
  /// Told when the encoding had to be guessed.
  std::function<void(const std::string& message)> warn;
  /// Told, every few pages, how many bytes have been read. It may throw to stop the reading.
  std::function<void(std::uintmax_t bytes)> progress;
  /// The canonical folder under which the file may draw on others, as XML does by a parameter entity. If it
  /// is empty, the file may draw on none.
  std::filesystem::path folder;
  /// Told of each file that it does draw on.
  std::function<void(const std::filesystem::path& file)> draws_on;
};

/// What is wrong with a file, at a line that is counted from 1, or at none if that is 0.
inline Error file_error(const Input& input, std::size_t line, std::string message, std::string help = {},
                        ErrorKind kind = ErrorKind::import) {
  return Error(kind, Place{.file = input.path.string(), .line = line}, std::move(message))
      .with_help(std::move(help));
}

/// The characters of a file: valid UTF-8, without a byte-order mark, with `\n` for every kind of line end.
/// They are not normalised, since markup has to be parsed first. Bytes that are no text are an ImportError.
class TextFile {
public:
  virtual ~TextFile() = default;

  /// The next few pages, in whole characters; empty at the end. They last until the next call.
  virtual std::string_view read() = 0;
  /// The next line, without its line end. It lasts until the next call.
  virtual std::optional<std::string_view> read_line() = 0;
};

/// A stand-in must give just what `TextFile` describes, since no reader checks the characters again.
class Encodings {
public:
  static constexpr std::string_view bundle = "encodings";

  virtual ~Encodings() = default;

  /// Opens a file in the encoding given by its byte-order mark, by `input`, or by its XML declaration;
  /// failing those as UTF-8 or UTF-16 if it is either, and else by a guess, with a warning.
  virtual std::unique_ptr<TextFile> open(const Input& input) const = 0;
};

} // namespace manuzio::encodings
