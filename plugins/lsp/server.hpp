// The conversation with an editor: its stages, its open documents, and which function answers what.
#pragma once

#include "document.hpp"

#include <map>
#include <set>

namespace manuzio::lsp {

/// It answers one message at a time, in the order of their coming.
class Server {
public:
  /// The language of `model` is that of a document which names no other.
  Server(const Interpreter& model, std::string version);

  /// Serves until the editor says `exit` or goes, and gives the exit status.
  int run();

private:
  enum class Stage { starting, serving, shut_down };

  void handle(const Json& message);
  Json answer(const std::string& method, const Json& parameters);
  Json initialize(const Json& parameters);
  void take_notice(const std::string& method, const Json& parameters);
  void refuse(const Json& id, const Refusal& refusal);
  void log(const std::string& message);
  Document& document_named(const Json& parameters);
  void check_changed();
  void publish(const Document& document, Json diagnostics);

  Configuration usual_;
  std::string version_;
  Channel channel_;
  Stage stage_ = Stage::starting;
  bool has_exited_ = false;
  /// Where a program may be meant to run, besides its own folder.
  std::vector<std::filesystem::path> folders_;
  std::map<std::string, Document> documents_;
  /// The documents whose diagnostics are out of date, and whether the last ones were slow to make.
  std::set<std::string> changed_;
  bool is_slow_ = false;
};

} // namespace manuzio::lsp
