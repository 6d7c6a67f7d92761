#include "server.hpp"

#include "answers.hpp"
#include "positions.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

namespace manuzio::lsp {
namespace {

using Code = Refusal::Code;

struct Question {
  std::string_view method;
  Json (*answer)(const Examination&, const Json& parameters);
};

constexpr auto questions = std::to_array<Question>({
    {"textDocument/completion", complete},
    {"textDocument/hover", hover},
    {"textDocument/definition", find_definition},
    {"textDocument/semanticTokens/full", classify_tokens},
});

/// Edits that arrive together are checked once, if a check takes longer than this.
constexpr std::chrono::milliseconds time_between_keys(100);

std::string uri_in(const Json& parameters) {
  return parameters.at("textDocument").at("uri").get<std::string>();
}

std::int64_t version_in(const Json& parameters) {
  const Json& document = parameters.at("textDocument");
  const auto version = document.find("version");
  return version != document.end() && version->is_number_integer() ? version->get<std::int64_t>() : 0;
}

} // namespace

Server::Server(const Interpreter& model, std::string version)
    : usual_(configuration_for_documents(model)), version_(std::move(version)), channel_(model.output()) {
  std::error_code ignored;
  folders_.push_back(std::filesystem::current_path(ignored));
}

int Server::run() {
  while (!has_exited_) {
    try {
      const std::optional<Json> message = channel_.receive();
      if (!message) {
        break;
      }
      handle(*message);
    } catch (const Refusal& refusal) {
      refuse(nullptr, refusal);
    }
    if (!is_slow_ || !channel_.is_behind()) {
      check_changed();
    }
  }
  check_changed();
  return has_exited_ && stage_ != Stage::shut_down ? 1 : 0;
}

void Server::handle(const Json& message) {
  if (message.contains("result") || message.contains("error")) {
    return; // The server asks nothing, so it needs no answers.
  }
  const bool is_request = message.contains("id");
  const Json id = is_request ? message.at("id") : Json();
  if (is_request && !id.is_string() && !id.is_number() && !id.is_null()) {
    throw Refusal(Code::invalid_request, "an `id` is a number or a string");
  }
  if (!message.contains("method") || !message.at("method").is_string()) {
    return refuse(id, {Code::invalid_request, "a message is an object with a `method`"});
  }
  const auto& method = message.at("method").get_ref<const std::string&>();
  const Json none = Json::object();
  const Json& parameters = message.contains("params") ? message.at("params") : none;
  const auto fail = [&](const Refusal& refusal) {
    if (is_request) {
      return refuse(id, refusal);
    }
    log(method + ": " + refusal.what());
  };
  try {
    if (is_request) {
      check_changed();
      channel_.send({{"id", id}, {"result", answer(method, parameters)}});
    } else {
      take_notice(method, parameters);
    }
  } catch (const Refusal& refusal) {
    fail(refusal);
  } catch (const Json::exception& fault) {
    fail({Code::invalid_parameters, fault.what()});
  }
}

void Server::log(const std::string& message) {
  channel_.send({{"method", "window/logMessage"}, {"params", {{"type", 1}, {"message", message}}}});
}

void Server::refuse(const Json& id, const Refusal& refusal) {
  channel_.send(
      {{"id", id}, {"error", {{"code", static_cast<int>(refusal.code)}, {"message", refusal.what()}}}});
}

Json Server::answer(const std::string& method, const Json& parameters) {
  if (stage_ == Stage::starting) {
    if (method != "initialize") {
      throw Refusal(Code::not_initialized, "the first request is `initialize`");
    }
    return initialize(parameters);
  }
  if (stage_ == Stage::shut_down || method == "initialize") {
    throw Refusal(Code::invalid_request, "it is too late for " + code(method));
  }
  if (method == "shutdown") {
    stage_ = Stage::shut_down;
    return nullptr;
  }
  const auto* question = std::ranges::find(questions, method, &Question::method);
  if (question == questions.end()) {
    throw Refusal(Code::unknown_method, "there is no method " + code(method));
  }
  Json result;
  try {
    examine(usual_, document_named(parameters),
            [&](const Examination& examination) { result = question->answer(examination, parameters); });
  } catch (const Error& error) {
    // An editor would show a refusal at each key, and the diagnostics have most often said it already.
    log(error.render());
  }
  return result;
}

Json Server::initialize(const Json& parameters) {
  if (parameters.contains("rootUri") && parameters.at("rootUri").is_string()) {
    folders_.insert(folders_.begin(), path_of(parameters.at("rootUri").get<std::string>()));
  }
  stage_ = Stage::serving;
  constexpr int incremental = 2;
  const Json capabilities{
      {"positionEncoding", "utf-16"},
      {"textDocumentSync", {{"openClose", true}, {"change", incremental}, {"save", true}}},
      {"completionProvider", {{"triggerCharacters", Json::array({"."})}}},
      {"hoverProvider", true},
      {"definitionProvider", true},
      {"semanticTokensProvider", {{"legend", token_legend()}, {"full", true}}},
  };
  return {{"capabilities", capabilities}, {"serverInfo", {{"name", "manuzio"}, {"version", version_}}}};
}

Document& Server::document_named(const Json& parameters) {
  const auto found = documents_.find(uri_in(parameters));
  if (found == documents_.end()) {
    throw Refusal(Code::invalid_parameters, code(uri_in(parameters)) + " is not open");
  }
  return found->second;
}

void Server::take_notice(const std::string& method, const Json& parameters) {
  has_exited_ = method == "exit";
  if (stage_ != Stage::serving) {
    return;
  }
  if (method == "textDocument/didOpen") {
    const std::string uri = uri_in(parameters);
    documents_.insert_or_assign(
        uri,
        Document{uri, parameters.at("textDocument").at("text").get<std::string>(), version_in(parameters)});
    changed_.insert(uri);
  } else if (method == "textDocument/didChange") {
    Document& document = document_named(parameters);
    document.change(parameters.at("contentChanges"));
    document.version = version_in(parameters);
    changed_.insert(document.uri);
  } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
    // Any document may load that file.
    for (const auto& [uri, document] : documents_) {
      changed_.insert(uri);
    }
  } else if (method == "textDocument/didClose") {
    publish(document_named(parameters), Json::array());
    changed_.erase(uri_in(parameters));
    documents_.erase(uri_in(parameters));
  }
}

void Server::check_changed() {
  for (const std::string& uri : std::exchange(changed_, {})) {
    const auto start = std::chrono::steady_clock::now();
    Document& document = documents_.at(uri);
    const std::filesystem::path own = path_of(uri).parent_path();
    document.folder = own;
    Diagnosis diagnosis = diagnose(usual_, document);
    for (auto folder = folders_.begin(); diagnosis.misses_file && folder != folders_.end(); ++folder) {
      document.folder = *folder;
      if (Diagnosis other = *folder == own ? diagnosis : diagnose(usual_, document); !other.misses_file) {
        diagnosis = std::move(other);
      } else {
        document.folder = own;
      }
    }
    is_slow_ = std::chrono::steady_clock::now() - start > time_between_keys;
    publish(document, std::move(diagnosis.diagnostics));
  }
}

void Server::publish(const Document& document, Json diagnostics) {
  channel_.send(
      {{"method", "textDocument/publishDiagnostics"},
       {"params",
        {{"uri", document.uri}, {"version", document.version}, {"diagnostics", std::move(diagnostics)}}}});
}

} // namespace manuzio::lsp
