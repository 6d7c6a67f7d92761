#include "answers.hpp"

#include "positions.hpp"

#include <functions/functions.hpp>
#include <manuzio/vocabulary.hpp>

#include <array>

namespace manuzio::lsp {
namespace {

using Role = Mention::Role;

constexpr int error_severity = 1;
constexpr int warning_severity = 2;

Json diagnostic_of(const Error& error, const std::string& file, const Json& fallback) {
  std::string message = error.message;
  for (const std::string& note : error.notes) {
    message += "\nnote: " + note;
  }
  message += error.help.empty() ? "" : "\nhelp: " + error.help;
  const bool is_here = error.place.file == file;
  Json diagnostic{{"range", is_here ? range_of(error.place) : fallback},
                  {"severity", error_severity},
                  {"source", "manuzio"},
                  {"code", name_of(error.kind)}};
  if (!is_here && error.place.line > 0) {
    message.insert(0, std::filesystem::path(error.place.file).filename().string() + ":" +
                          std::to_string(error.place.line) + ": ");
    if (std::error_code ignored; std::filesystem::exists(error.place.file, ignored)) {
      const Json location{{"uri", uri_of(error.place.file)}, {"range", range_of(error.place)}};
      diagnostic["relatedInformation"].push_back({{"location", location}, {"message", error.message}});
    }
  }
  diagnostic["message"] = message;
  return diagnostic;
}

Json first_line_of(const Document& document) {
  const std::string_view text = document.text;
  const std::size_t length = utf16_length(text.substr(0, text.find_first_of("\r\n")));
  return range_of(Place{.width = length});
}

bool is_function(Interpreter& interpreter, Type type) {
  const auto* functions = interpreter.find<functions::Functions>();
  return type && functions != nullptr && type.as(functions->constructor());
}

/// The protocol's `CompletionItemKind`.
int item_kind_of(Interpreter& interpreter, const vocabulary::Suggestion& suggestion) {
  enum ItemKind { method = 2, function = 3, field = 5, variable = 6, type = 7, keyword = 14 };
  switch (suggestion.kind) {
  case vocabulary::Suggestion::Kind::variable:
    return is_function(interpreter, suggestion.type) ? function : variable;
  case vocabulary::Suggestion::Kind::member:
    return is_function(interpreter, suggestion.type) ? method : field;
  case vocabulary::Suggestion::Kind::type:
    return type;
  case vocabulary::Suggestion::Kind::keyword:
    break;
  }
  return keyword;
}

enum class TokenType { keyword, symbol, variable, function, property, type, string, number, comment };
constexpr std::array token_types{"keyword", "operator", "variable", "function", "property",
                                 "type",    "string",   "number",   "comment"};

std::optional<TokenType> token_type_of(Interpreter& interpreter, const Mention& mention,
                                       const vocabulary::Words& keywords) {
  const std::string_view text = mention.span.text();
  switch (mention.role) {
  case Role::comment:
    return TokenType::comment;
  case Role::type:
    return TokenType::type;
  case Role::member:
    return TokenType::property;
  case Role::binder:
  case Role::variable:
    return is_function(interpreter, mention.type) ? TokenType::function : TokenType::variable;
  case Role::label:
    return mention.syntax != nullptr && mention.syntax->form == "<name>" ? TokenType::variable
                                                                         : TokenType::property;
  case Role::keyword:
  case Role::plain:
    break;
  }
  if (mention.kind == "word") {
    // The rest of a sentence with a mistake is not parsed, and its words can only be guessed at.
    const bool is_keyword = mention.role == Role::keyword || keywords.contains(std::string(text));
    return is_keyword ? TokenType::keyword : TokenType::variable;
  }
  if (mention.kind == "symbol") {
    return text.find_first_of("()[]{},;.") == 0 && text.size() == 1 ? std::nullopt
                                                                    : std::optional(TokenType::symbol);
  }
  return text.front() >= '0' && text.front() <= '9' ? TokenType::number : TokenType::string;
}

/// Writes tokens as the protocol has them: five numbers each, with a place relative to the one before.
class TokenWriter {
public:
  explicit TokenWriter(std::string_view text) : text_(text) {}

  /// A token of several lines is written as one for each.
  void write(const Span& span, TokenType type, unsigned modifiers) {
    for (std::size_t begin = span.begin; begin < span.end;) {
      const std::size_t end = std::min(text_.substr(0, span.end).find('\n', begin), span.end);
      if (end > begin) {
        const std::string_view gap = text_.substr(last_, begin - last_);
        const auto lines = static_cast<std::size_t>(std::ranges::count(gap, '\n'));
        data.insert(data.end(), {lines, utf16_length(gap.substr(gap.rfind('\n') + 1)),
                                 utf16_length(text_.substr(begin, end - begin)),
                                 static_cast<std::size_t>(type), modifiers});
        last_ = begin;
      }
      begin = end + 1;
    }
  }

  std::vector<std::size_t> data;

private:
  std::string_view text_;
  std::size_t last_ = 0;
};

std::size_t cursor_of(const Examination& examination, const Json& parameters) {
  return offset_of(examination.source.text, parameters.at("position"));
}

} // namespace

Diagnosis diagnose(const Configuration& usual, const Document& document) {
  Diagnosis diagnosis;
  const auto add = [&](const Error& error, const std::string& file, const Json& fallback) {
    diagnosis.diagnostics.push_back(diagnostic_of(error, file, fallback));
    diagnosis.misses_file = diagnosis.misses_file || error.kind == ErrorKind::database ||
                            error.kind == ErrorKind::runtime || error.kind == ErrorKind::config;
  };
  try {
    examine(usual, document, [&](const Examination& examination) {
      const std::string& file = examination.source.name;
      examination.interpreter.on_warning([&](const Warning& warning) {
        const bool is_here = warning.place.file == examination.source.name;
        diagnosis.diagnostics.push_back(
            {{"range", is_here ? range_of(warning.place) : first_line_of(document)},
             {"severity", warning_severity},
             {"source", "manuzio"},
             {"message", is_here ? warning.message : warning.render()}});
      });
      for (const auto& [error, sentence] : survey(examination.interpreter, examination.source).mistakes) {
        const bool has_place = sentence.source == &examination.source && sentence.end > 0;
        add(error, file, has_place ? range_of(sentence) : first_line_of(document));
      }
      examination.interpreter.on_warning([](const Warning& /*warning*/) {});
    });
  } catch (const Error& error) {
    const std::filesystem::path path = path_of(document.uri);
    add(error, path.empty() ? document.uri : path.string(), first_line_of(document));
  }
  return diagnosis;
}

Json complete(const Examination& examination, const Json& parameters) {
  Interpreter& interpreter = examination.interpreter;
  interpreter.load_all();
  Json items = Json::array();
  for (const vocabulary::Suggestion& suggestion :
       vocabulary::suggestions(interpreter, examination.source, cursor_of(examination, parameters))) {
    // The nearest names come first, and numbers of one length sort as texts do.
    constexpr std::size_t first_rank = 1'000'000;
    Json item{{"label", suggestion.word},
              {"kind", item_kind_of(interpreter, suggestion)},
              {"sortText", std::to_string(first_rank + items.size())}};
    if (!suggestion.detail.empty()) {
      item["detail"] = suggestion.detail;
    }
    if (!suggestion.help.empty()) {
      item["documentation"] = {{"kind", "markdown"}, {"value", suggestion.help}};
    }
    items.push_back(std::move(item));
  }
  return {{"isIncomplete", false}, {"items", std::move(items)}};
}

Json hover(const Examination& examination, const Json& parameters) {
  const Survey found = survey(examination.interpreter, examination.source);
  const Mention* mention = found.at(cursor_of(examination, parameters));
  if (mention == nullptr) {
    return nullptr;
  }
  std::string text;
  for (const Topic& topic : vocabulary::help_on(examination.interpreter, found, *mention)) {
    text += (text.empty() ? "```manuzio\n" : "\n\n```manuzio\n") + topic.usage + "\n```";
    text += topic.help.empty() ? "" : "\n" + topic.help;
    text += topic.bundle.empty() ? "" : " (" + code(topic.bundle) + ")";
  }
  if (text.empty()) {
    return nullptr;
  }
  return {{"contents", {{"kind", "markdown"}, {"value", text}}}, {"range", range_of(mention->span)}};
}

Json find_definition(const Examination& examination, const Json& parameters) {
  const Survey found = survey(examination.interpreter, examination.source);
  const Mention* mention = found.at(cursor_of(examination, parameters));
  if (mention == nullptr || mention->declaration.source == nullptr) {
    return nullptr;
  }
  const Span& declaration = mention->declaration;
  if (declaration.source == &examination.source) {
    return {{"uri", examination.document.uri}, {"range", range_of(declaration)}};
  }
  if (std::error_code ignored; !std::filesystem::exists(declaration.source->name, ignored)) {
    return nullptr;
  }
  return {{"uri", uri_of(declaration.source->name)}, {"range", range_of(declaration)}};
}

Json classify_tokens(const Examination& examination, const Json& /*parameters*/) {
  const Survey found = survey(examination.interpreter, examination.source);
  const vocabulary::Words keywords = vocabulary::keywords(examination.interpreter);
  TokenWriter writer(examination.source.text);
  for (const Mention& mention : found.mentions) {
    if (const std::optional<TokenType> type = token_type_of(examination.interpreter, mention, keywords)) {
      writer.write(mention.span, *type,
                   (mention.role == Role::binder ? 1U : 0U) | (mention.bundle != nullptr ? 2U : 0U));
    }
  }
  return {{"data", writer.data}};
}

Json token_legend() {
  return {{"tokenTypes", token_types}, {"tokenModifiers", Json::array({"declaration", "defaultLibrary"})}};
}

} // namespace manuzio::lsp
