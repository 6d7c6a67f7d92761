// A text that is open in the editor, and the language that it is written in.
#pragma once

#include "channel.hpp"

#include <manuzio/interpreter.hpp>

#include <filesystem>

namespace manuzio::lsp {

struct Document {
  /// Applies the protocol's `contentChanges`: all, or else none.
  void change(const Json& changes);

  std::string uri;
  std::string text;
  std::int64_t version = 0;
  /// Where the repositories and files that it names are looked for.
  std::filesystem::path folder;
};

/// A document in an interpreter of its own. That lasts for one question, since an interpreter keeps every
/// text and type that it meets, and every repository open.
struct Examination {
  const Document& document;
  Interpreter& interpreter;
  const Source& source;
};

/// The server's own configuration, fit for documents in any folder.
Configuration configuration_for_documents(const Interpreter& server);

/// Assembles the document's language, which is `usual` unless its `#!` line says otherwise, and does `work`
/// in its folder. It throws the `Error` of a language that cannot be assembled.
void examine(const Configuration& usual, const Document& document,
             FunctionRef<void(const Examination&)> work);

} // namespace manuzio::lsp
