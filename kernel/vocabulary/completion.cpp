// Completion. The word at the cursor gives way to one that nothing declares, the text is mended until its
// sentence can be parsed, and the checker is watched as it comes to that word.

#include "assembly/state.hpp"
#include "syntax/text.hpp"
#include "vocabulary/watcher.hpp"

#include <manuzio/vocabulary.hpp>

#include <algorithm>
#include <cctype>

namespace manuzio::vocabulary {
namespace {

using Kind = Suggestion::Kind;

constexpr std::string_view placeholder = "word_being_completed";

bool is_word_byte(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80U || std::isalnum(code) != 0 || byte == '_';
}

/// What would satisfy a parser that expected this, as in "`,` or `)`" or "an expression".
std::string repair_for(const std::string& expected) {
  const std::vector<std::string> tokens = quoted_in(expected);
  if (tokens.empty()) {
    return std::string(placeholder);
  }
  return expected.ends_with(" or " + code(tokens.back())) ? tokens.back() : tokens.front();
}

/// Adds to the end of a text what the sentence at an offset lacks. False if that does not mend it.
bool finish(Interpreter& interpreter, Source& source, std::size_t offset) {
  constexpr int most_repairs = 20;
  std::size_t last_repair = 0;
  for (int repairs = 0; repairs < most_repairs; ++repairs) {
    Watcher watcher(interpreter, source);
    const std::vector<ParsedSentence> sentences = parse_leniently(interpreter, source);
    const auto here = std::ranges::find_if(
        sentences, [&](const ParsedSentence& sentence) { return sentence.span.end > offset; });
    if (here == sentences.end() || !here->error) {
      return true;
    }
    if (watcher.expected.empty() || (!here->error->incomplete && repairs == 0)) {
      return false;
    }
    // A block asks for its end at first, and only then for something before that.
    last_repair = here->error->incomplete ? source.text.size() : last_repair;
    source.text.insert(last_repair, "\n" + repair_for(watcher.expected));
  }
  return false;
}

/// The text with the placeholder from `start` to `end`. It keeps as much of what follows as can be parsed,
/// since a query declares its names after it uses them.
Source mended(Interpreter& interpreter, const Source& source, std::size_t start, std::size_t end) {
  const std::string_view rest = std::string_view(source.text).substr(end);
  Source attempt = source;
  for (const std::string_view kept : {rest, rest.substr(0, rest.find('\n')), std::string_view()}) {
    attempt.text = source.text.substr(0, start).append(placeholder).append(kept);
    if (finish(interpreter, attempt, start)) {
      break;
    }
  }
  return attempt;
}

/// Gathers the suggestions that begin with what was typed. Of two for one word the first is kept.
class Gathering {
public:
  Gathering(const Interpreter& interpreter, std::string_view typed)
      : interpreter_(interpreter), typed_(typed) {}

  /// The newest of a name is the one in scope.
  void add(Kind kind, const TypeParts& names) {
    for (auto name = names.rbegin(); name != names.rend(); ++name) {
      if (name->type && is_wanted(name->label)) {
        const Type type = name->type;
        found.push_back(
            {name->label, kind, kind == Kind::type ? type.constructor().spell(type) : type.text(), "", type});
      }
    }
  }

  void add_library(Kind kind, const TypeParts& names) {
    const std::size_t first = found.size();
    add(kind, names);
    const std::deque<Topic>& topics = interpreter_.extensions().topics;
    for (Suggestion& suggestion : std::span(found).subspan(first)) {
      if (const auto topic = std::ranges::find(topics, suggestion.word, &Topic::name);
          topic != topics.end()) {
        suggestion.detail = topic->usage;
        suggestion.help = topic->help;
      }
    }
  }

  /// The members of a type, and of all that it is made of.
  void add_all_members(Type type) {
    add(Kind::member, type.constructor().members(type));
    for (const TypePart& part : type.parts()) {
      add_all_members(part.type);
    }
  }

  void add_keywords(const Words& words) {
    for (const std::string& keyword : words) {
      if (is_wanted(keyword)) {
        found.push_back(describe_keyword(keyword));
      }
    }
  }

  std::vector<Suggestion> found;

private:
  bool is_wanted(const std::string& word) {
    const auto lower = [](char byte) { return std::tolower(static_cast<unsigned char>(byte)); };
    return std::ranges::equal(std::string_view(word).substr(0, typed_.size()), typed_, {}, lower, lower) &&
           is_word(word) && word != placeholder && seen_.insert(word).second;
  }

  /// By the first construct that it begins or joins.
  Suggestion describe_keyword(const std::string& keyword) const {
    for (const Syntax& syntax : interpreter_.extensions().syntax) {
      const std::string form = syntax.form + " ";
      if (form.starts_with(keyword + " ") || form.starts_with("_ " + keyword + " ")) {
        return {keyword, Kind::keyword, syntax.usage, syntax.help};
      }
    }
    return {keyword, Kind::keyword};
  }

  const Interpreter& interpreter_;
  std::string_view typed_;
  Words seen_;
};

/// The names that the sentence at an offset declares after it, as a query does, the first last. They are
/// known even if a later part of the query has stopped the checker short of the offset.
TypeParts declared_after(const Survey& survey, std::size_t offset) {
  TypeParts names;
  for (auto mention = survey.mentions.rbegin(); mention != survey.mentions.rend(); ++mention) {
    if (mention->span.begin > offset && mention->role == Mention::Role::binder && mention->type) {
      names.push_back({std::string(mention->span.text()), mention->type});
    }
  }
  return names;
}

void gather(Interpreter& interpreter, const Source& source, std::size_t start, Gathering& gathering) {
  Watcher watcher(interpreter, source);
  const Watcher::Probe& probe = watcher.probe.emplace(Watcher::Probe{.offset = start});
  const Survey found = watcher.survey();
  const Mention* mention = found.at(start);
  if (mention != nullptr && (mention->kind != "word" || mention->role == Mention::Role::binder)) {
    return; // In a comment or a string, or at a new name.
  }
  const Checker& checker = interpreter.checker();
  const std::string_view before = std::string_view(source.text).substr(0, start);
  const bool follows_dot = (before.ends_with('.') && !before.ends_with("..")) || before.ends_with(".@");
  const bool is_type = mention != nullptr && mention->role == Mention::Role::type;
  // The label of `getall WORD`, as against a name that stands alone.
  const bool is_label = mention != nullptr && mention->role == Mention::Role::label &&
                        mention->syntax != nullptr && !mention->syntax->form.starts_with("<name>");

  const TypeParts later = declared_after(found, start);
  Type owner = probe.owner;
  for (const TypePart& name : later) {
    if (!probe.owner && follows_dot && name.label == last_word(before.substr(0, before.rfind('.')))) {
      owner = name.type;
    }
  }
  if (owner) {
    gathering.add(Kind::member, owner.constructor().members(owner));
  }
  if (!follows_dot && !is_type && !is_label) {
    gathering.add(Kind::variable, probe.variables);
    gathering.add(Kind::variable, later);
    gathering.add_keywords(keywords(interpreter));
    gathering.add_library(Kind::variable, checker.variables(true));
  }
  if (!follows_dot) {
    gathering.add(Kind::type, probe.types);
  }
  if (!follows_dot && !is_label) {
    gathering.add_library(Kind::type, checker.types(true));
  }
  if (is_type) {
    const std::vector<std::string> words =
        interpreter.state().grammar.keywords(ParseRule::Position::type, &source);
    gathering.add_keywords({words.begin(), words.end()});
  } else if (!owner) {
    // Nothing says whose member this would be, so any might be meant.
    for (const TypeParts* names : {&probe.variables, &probe.types}) {
      for (const TypePart& name : *names) {
        gathering.add_all_members(name.type);
      }
    }
  }
}

} // namespace

std::string_view last_word(std::string_view before) {
  return {std::find_if_not(before.rbegin(), before.rend(), is_word_byte).base(), before.end()};
}

std::vector<Suggestion> suggestions(Interpreter& interpreter, const Source& source, std::size_t offset) {
  const std::string_view text = source.text;
  offset = std::min(offset, text.size());
  const std::string_view typed = last_word(text.substr(0, offset));
  const std::size_t start = offset - typed.size();
  std::size_t end = offset;
  while (end < text.size() && is_word_byte(text[end])) {
    ++end;
  }
  Gathering gathering(interpreter, typed);
  try {
    interpreter.machine().run([&] {
      Source whole = mended(interpreter, source, start, end);
      gather(interpreter, interpreter.add_source(whole.name, std::move(whole.text), whole.outlook), start,
             gathering);
    });
  } catch (const Error&) {
    // A repository whose types cannot be read says so when a sentence uses them.
  }
  return std::move(gathering.found);
}

Words completions(Interpreter& interpreter, std::string_view before) {
  Source source{"<completion>", std::string(before)};
  try {
    clean(source);
  } catch (const Error&) {
    return {};
  }
  Words words;
  for (const Suggestion& suggestion : suggestions(interpreter, source, source.text.size())) {
    if (suggestion.word.starts_with(last_word(before))) {
      words.insert(suggestion.word);
    }
  }
  return words;
}

} // namespace manuzio::vocabulary
