#include "vocabulary.hpp"

#include "display.hpp"

#include <algorithm>
#include <iostream>
#include <iterator>
#include <sstream>

namespace manuzio::host {
namespace {

std::vector<std::string> parts_of(const std::string& text) {
  std::istringstream in(text);
  return {std::istream_iterator<std::string>(in), {}};
}

bool is_hole(const std::string& part) {
  return part == "_" || (part.size() > 2 && part.front() == '<' && part.back() == '>');
}

void write_wrapped(const std::string& text, std::size_t columns) {
  constexpr std::string_view indent = "   ";
  std::string line(indent);
  for (const std::string& word : parts_of(text)) {
    if (line != indent && line.size() + word.size() + 1 >= columns) {
      std::cout << std::exchange(line, indent) << "\n";
    }
    line += " " + word;
  }
  std::cout << line << "\n";
}

} // namespace

bool is_word_byte(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80U || std::isalnum(code) != 0 || byte == '_';
}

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

Words keywords(const Interpreter& interpreter) {
  Words words;
  for (const Syntax& syntax : interpreter.extensions().syntax) {
    words.merge(tokens_of(syntax));
  }
  std::erase_if(words, [](const std::string& word) { return !std::ranges::all_of(word, is_word_byte); });
  return words;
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

void explain(const Interpreter& interpreter, const std::string& name, const Terminal& terminal) {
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

  for (const Topic& topic : found) {
    std::cout << painted(terminal, "1", topic.usage) << painted(terminal, "2", "  (" + topic.bundle + ")")
              << "\n";
    write_wrapped(topic.help, terminal.columns);
  }
  if (!found.empty()) {
    return;
  }
  for (const auto offer : {Manifest::Offer::words, Manifest::Offer::names}) {
    if (const Manifest* bundle = interpreter.find_disabled(offer, name)) {
      throw not_enabled(ErrorKind::semantic, name, *bundle);
    }
  }
  const Words topics = help_topics(interpreter);
  throw Error(ErrorKind::semantic, "there is no help on " + code(name))
      .with_help("`:bundles` lists the bundles, and `:help BUNDLE` all that one brings")
      .with_nearest(name, {topics.begin(), topics.end()});
}

} // namespace manuzio::host
