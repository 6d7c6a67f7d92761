#pragma once

#include <manuzio/source.hpp>

#include <exception>
#include <vector>

namespace manuzio {

enum class ErrorKind { syntax, semantic, type_clash, null_value, runtime, database, import, limit, config };

/// The name that users see, such as `SyntaxError`.
std::string_view name_of(ErrorKind kind);

/// A diagnostic: the one exception that crosses between the kernel and bundles.
///
/// Write the message in lower case, with code in backticks, and give the narrowest span. An error that is
/// thrown without a place gets that of the node, or else of the sentence, that was running.
class Error : public std::exception {
public:
  Error(ErrorKind kind, std::string message);
  Error(ErrorKind kind, const Span& span, std::string message);
  Error(ErrorKind kind, Place place, std::string message);

  Error with_note(std::string text) &&;
  Error with_help(std::string text) &&;
  /// Adds "did you mean …?" if one of `candidates` is near `name`.
  Error with_nearest(std::string_view name, const std::vector<std::string>& candidates) &&;

  /// Gives it a place unless it has one.
  void locate(const Span& span);
  /// The report as users see it, with a final line end.
  std::string render(bool colour = false) const;
  const char* what() const noexcept override;

  ErrorKind kind;
  std::string message;
  Place place;
  std::vector<std::string> notes;
  std::string help;
  /// The text ended too soon, so a REPL should ask for another line.
  bool incomplete = false;
  /// The name that is not in scope, if that is the fault, so that an enclosing construct can add its advice.
  std::string unknown_name;
  /// The names and labels that the report has in backticks, where one could be taken for a keyword. A
  /// configuration that respells keywords leaves these alone.
  std::vector<std::string> verbatim;
};

/// What a user should know of, though the work goes on. `Interpreter::warn` gives one.
struct Warning {
  /// Written like an error's.
  std::string message;
  Place place;

  /// `file:line:column: warning: message`, with a final line end.
  std::string render() const;
};

/// `code` in backticks.
std::string code(std::string_view code);
/// "`a`, `b` and `c`".
std::string listed(const std::vector<std::string>& names, std::string_view last_link = "and");
/// The candidate that `name` is most likely a slip for, or nothing.
std::string nearest(std::string_view name, const std::vector<std::string>& candidates);

} // namespace manuzio
