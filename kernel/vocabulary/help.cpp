// Help, made from what the bundles have registered and what programs have declared.

#include "assembly/keywords.hpp"
#include "assembly/state.hpp"
#include "syntax/text.hpp"

#include <manuzio/utf8.hpp>
#include <manuzio/vocabulary.hpp>

#include <algorithm>
#include <iterator>
#include <sstream>

namespace manuzio::vocabulary {
namespace {

std::vector<std::string> parts_of(const std::string& text) {
  std::istringstream in(text);
  return {std::istream_iterator<std::string>(in), {}};
}

bool is_hole(const std::string& part) {
  return part == "_" || (part.size() > 2 && part.front() == '<' && part.back() == '>');
}

/// The words and symbols that a construct is written with.
Words tokens_of(const Syntax& syntax) {
  Words tokens;
  std::string last;
  for (const std::string& part : parts_of(syntax.form)) {
    // To a reader, `times *` is the one token `times*`.
    if (!is_hole(part)) {
      tokens.insert(part == "*" ? last + part : part);
    }
    last = is_hole(part) ? "" : part;
  }
  return tokens;
}

/// A word that a parse function reads, such as `else`, is only in the usage.
bool has_keyword(const Syntax& syntax, const std::string& keyword) {
  const std::vector<std::string> parts = parts_of(syntax.usage);
  return std::ranges::any_of(parts, [&](std::string_view part) {
    part.remove_prefix(part.starts_with('[') ? 1 : 0);
    return part.substr(0, word_length(part)) == keyword;
  });
}

/// The comment above a line explains the first name that the line declares, and not its parameters.
std::string comment_on(const Span& declaration) {
  if (declaration.source == nullptr) {
    return "";
  }
  const std::string_view before = std::string_view(declaration.source->text).substr(0, declaration.begin);
  const std::vector<std::string> words = parts_of(std::string(before.substr(before.rfind('\n') + 1)));
  return words.size() <= 1 && std::ranges::all_of(words, is_word) ? comment_above(declaration) : "";
}

std::vector<Topic> help_on_name(const Interpreter& interpreter, const Mention& mention) {
  const std::string name(mention.span.text());
  std::vector<Topic> topics;
  if (mention.bundle != nullptr) {
    std::ranges::copy_if(interpreter.extensions().topics, std::back_inserter(topics),
                         [&](const Topic& topic) { return topic.name == name; });
    return topics;
  }
  const bool is_type = mention.role == Mention::Role::type;
  const std::string meaning = is_type ? mention.type.constructor().spell(mention.type) : mention.type.text();
  Topic topic{name, is_type && meaning == name ? name : name + (is_type ? " = " : " : ") + meaning,
              comment_on(mention.declaration)};
  if (is_type && topic.help.empty() && meaning == name) {
    std::vector<std::string> members;
    for (const TypePart& member : mention.type.constructor().members(mention.type)) {
      members.push_back(member.label + " : " + member.type.text());
    }
    topic.help = members.empty() ? "" : "It has " + listed(members) + ".";
  }
  return {topic};
}

} // namespace

Words keywords(const Interpreter& interpreter) {
  Words words;
  for (const std::string& keyword : keywords_of(interpreter)) {
    words.emplace(spelling_of(interpreter).of(keyword));
  }
  return words;
}

std::vector<Overloading> overloads(const Interpreter& interpreter) {
  std::vector<Overloading> all;
  for (const auto& [form, meanings] : interpreter.state().overloads.by_form()) {
    for (const Overload& overload : meanings) {
      all.push_back({spelling_of(interpreter).fragment(form), overload.text(), overload.bundle->name});
    }
  }
  return all;
}

Words help_topics(const Interpreter& interpreter) {
  Words topics = keywords(interpreter);
  for (const Topic& topic : interpreter.extensions().topics) {
    topics.insert(topic.name);
  }
  for (const Manifest& bundle : interpreter.bundles()) {
    topics.insert(bundle.name);
  }
  return topics;
}

std::vector<Topic> help_on(const Interpreter& interpreter, const std::string& name) {
  std::vector<Topic> found;
  for (const Manifest& bundle : interpreter.bundles()) {
    if (bundle.name == name) {
      found.push_back({name, "the bundle " + name, bundle.summary + ".", bundle.version});
    }
  }
  const std::vector<std::string> parts = parts_of(name);
  const Words asked(parts.begin(), parts.end());
  for (const Syntax& syntax : interpreter.extensions().syntax) {
    if (!syntax.help.empty() && (syntax.bundle == name || std::ranges::includes(tokens_of(syntax), asked))) {
      found.push_back({name, syntax.usage, syntax.help, syntax.bundle});
    }
  }
  std::ranges::copy_if(interpreter.extensions().topics, std::back_inserter(found),
                       [&](const Topic& topic) { return topic.name == name || topic.bundle == name; });
  if (found.empty() && keywords(interpreter).contains(name)) {
    for (const Syntax& syntax : interpreter.extensions().syntax) {
      if (has_keyword(syntax, name)) {
        found.push_back({name, syntax.usage, syntax.help, syntax.bundle});
      }
    }
  }

  if (!found.empty()) {
    return found;
  }
  for (const auto offer : {Manifest::Offer::words, Manifest::Offer::names}) {
    if (const Manifest* bundle = interpreter.find_disabled(offer, name)) {
      throw not_enabled(ErrorKind::semantic, name, *bundle);
    }
  }
  if (const std::string_view spelling = spelling_of(interpreter).of(name); spelling != name) {
    throw Error(ErrorKind::semantic, "there is no help on " + code(name))
        .with_help("that keyword is spelt " + code(spelling) + " here");
  }
  const Words topics = help_topics(interpreter);
  throw Error(ErrorKind::semantic, "there is no help on " + code(name))
      .with_nearest(name, {topics.begin(), topics.end()});
}

std::vector<Topic> help_on(const Interpreter& interpreter, const Survey& survey, const Mention& mention) {
  if (mention.type) {
    return help_on_name(interpreter, mention);
  }
  const bool is_literal = mention.role == Mention::Role::plain && mention.kind != "word";
  if (mention.syntax == nullptr || (mention.role != Mention::Role::keyword && !is_literal)) {
    return {};
  }
  const std::string text(mention.span.text());
  std::vector<Topic> topics;
  const auto checked = std::ranges::find_if(survey.expressions, [&](const Survey::Checked& expression) {
    return expression.span.begin == mention.construct.begin && expression.span.end == mention.construct.end;
  });
  if (checked != survey.expressions.end() && !mention.syntax->for_types) {
    constexpr std::size_t longest_shown = 60;
    const std::string_view whole = checked->span.text();
    const std::string_view shown = characters_within(whole.substr(0, whole.find('\n')), longest_shown);
    topics.push_back({text, std::string(shown) + (shown == whole ? " : " : " … : ") + checked->type.text()});
  }
  // Each bundle that declares an operator explains its own meanings.
  const std::string form = spelling_of(interpreter).fragment(mention.syntax->form);
  for (const Syntax& syntax : interpreter.extensions().syntax) {
    if (syntax.form == form && syntax.for_types == mention.syntax->for_types && !syntax.help.empty()) {
      topics.push_back({text, syntax.usage, syntax.help, syntax.bundle});
    }
  }
  return topics;
}

} // namespace manuzio::vocabulary
