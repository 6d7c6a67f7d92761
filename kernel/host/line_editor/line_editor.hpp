// Editing, history and completion at the REPL's prompt.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace manuzio::host {

/// The words that could replace the last `length` bytes before the cursor, in order.
struct Completions {
  std::size_t length = 0;
  std::vector<std::string> words;
};

/// Reads lines at a terminal. It is a library of its own, so that nothing but the REPL pays to load libedit.
class LineEditor {
public:
  struct Client {
    /// Waits for a byte. If it gives none, the line is given up.
    std::function<std::optional<char>()> byte;
    std::function<bool()> is_pasting;
    std::function<Completions(std::string_view before_cursor)> complete;
    std::string history_file;
  };

  virtual ~LineEditor() = default;

  /// A line with its end, or several if they were recalled. Nothing after Ctrl-D, or if it was given up.
  virtual std::optional<std::string> read(const std::string& prompt, bool colour) = 0;
  /// Adds to the history, of this run and of later ones.
  virtual void remember(const std::string& entry) = 0;
};

/// The library's one symbol. The caller owns the editor, which is null if the terminal cannot be set up.
extern "C" [[gnu::visibility("default")]] LineEditor* manuzio_line_editor(const LineEditor::Client& client);

} // namespace manuzio::host
