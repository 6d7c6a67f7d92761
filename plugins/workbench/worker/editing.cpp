// What the editor asks about the language. The answers are the kernel's, as at the REPL.

#include "job_context.hpp"
#include "operations.hpp"

#include <manuzio/spelling.hpp>
#include <manuzio/vocabulary.hpp>

namespace manuzio::workbench {
namespace {

Json names_as_json(const TypeParts& names) {
  Json listed = Json::array();
  for (const auto& [name, type] : names) {
    listed.push_back({{"name", name}, {"type", type ? type.text() : ""}});
  }
  return listed;
}

/// The request has a program in two parts, and the cursor is between them.
std::pair<const Source&, std::size_t> program_at_cursor(const JobContext& context) {
  Interpreter& interpreter = context.interpreter;
  interpreter.load_all();
  const std::string before = interpreter.add_source("<editor>", context.request.text("before")).text;
  return {interpreter.add_source("<editor>", before + context.request.text("after", "")), before.size()};
}

} // namespace

Reply describe_language(JobContext& context) {
  context.interpreter.load_all();
  const Extensions& extensions = context.interpreter.extensions();
  const Spelling& spelling = spelling_of(context.interpreter);
  Json syntax = Json::array();
  for (const Syntax& piece : extensions.syntax) {
    syntax.push_back({{"form", piece.form}, {"usage", piece.usage}, {"help", piece.help}});
  }
  Json words = Json::array();
  for (const Manifest& bundle : context.interpreter.bundles()) {
    for (const std::string& word : bundle.offered(Manifest::Offer::words)) {
      words.push_back(spelling.of(word));
    }
  }
  Json help = Json::object();
  for (const Topic& topic : extensions.topics) {
    help[topic.name] = topic.help;
  }
  const Checker& checker = context.interpreter.checker();
  return answer({{"syntax", syntax},
                 {"words", words},
                 {"keywords", vocabulary::keywords(context.interpreter)},
                 {"respelt", !spelling.is_standard()},
                 {"variables", names_as_json(checker.variables(true))},
                 {"types", names_as_json(checker.types(true))},
                 {"help", help}});
}

Reply complete_word(JobContext& context) {
  const auto [source, cursor] = program_at_cursor(context);
  Json suggestions = Json::array();
  for (const vocabulary::Suggestion& suggestion :
       vocabulary::suggestions(context.interpreter, source, cursor)) {
    suggestions.push_back(
        {{"word", suggestion.word}, {"detail", suggestion.detail}, {"help", suggestion.help}});
  }
  return answer({{"suggestions", suggestions}});
}

Reply explain_word(JobContext& context) {
  const auto [source, cursor] = program_at_cursor(context);
  const Survey found = survey(context.interpreter, source);
  Json topics = Json::array();
  if (const Mention* mention = found.at(cursor)) {
    for (const Topic& topic : vocabulary::help_on(context.interpreter, found, *mention)) {
      topics.push_back({{"usage", topic.usage}, {"help", topic.help}, {"bundle", topic.bundle}});
    }
  }
  return answer({{"topics", topics}});
}

Reply respell_program(JobContext& context) {
  return answer({{"source", respelt(context.interpreter, context.request.text("source"))}});
}

} // namespace manuzio::workbench
