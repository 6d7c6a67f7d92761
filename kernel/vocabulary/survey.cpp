// Reading a text past its mistakes, and what is made of its tokens.

#include "assembly/keywords.hpp"
#include "assembly/state.hpp"
#include "vocabulary/watcher.hpp"

#include <algorithm>

namespace manuzio {
namespace {

class LenientParser {
public:
  LenientParser(Interpreter& interpreter, const Source& source)
      : interpreter_(interpreter), source_(source), spelling_(spelling_of(interpreter).in(&source)),
        parser_(interpreter, source) {}

  std::vector<ParsedSentence> read_all() {
    std::vector<ParsedSentence> sentences;
    for (;;) {
      while (parser_.accept(";")) {
      }
      if (parser_.peek().kind == "end") {
        parser_.next();
        return sentences;
      }
      sentences.push_back(read_one());
    }
  }

private:
  ParsedSentence read_one() {
    const Span first = parser_.peek().span;
    try {
      const Expression expression = parser_.expression();
      if (!parser_.peek().starts_line && !parser_.at(";") && parser_.peek().kind != "end") {
        parser_.fail("the end of the sentence");
      }
      return {expression.span, expression};
    } catch (Error& error) {
      interpreter_.machine().poll();
      error.locate(first);
      spelling_.respell(error);
      // The sentence may have lacked its end and run on, so the mistake's own line may begin the next one.
      while (parser_.peek().kind != "end" && (parser_.peek().span.begin <= first.begin || !at_sentence())) {
        parser_.next();
      }
      return {parser_.since(first), {}, error};
    }
  }

  bool at_sentence() {
    const Token token = parser_.peek();
    if (source_.text[token.span.begin - 1] != '\n') {
      return false;
    }
    const std::optional<std::string_view> keyword = spelling_.keyword_for(token.text);
    const bool begins_form =
        std::ranges::any_of(interpreter_.state().grammar.rules(), [&](const ParseRule& rule) {
          return rule.position == ParseRule::Position::prefix && rule.elements[0].text == keyword;
        });
    if (keywords_.empty()) {
      keywords_ = keywords_of(interpreter_);
    }
    const bool is_inner = token.kind == "symbol" || (keyword && keywords_.contains(std::string(*keyword)));
    return begins_form || !is_inner || parser_.is_declared(token.text);
  }

  Interpreter& interpreter_;
  const Source& source_;
  const Spelling& spelling_;
  Parser parser_;
  std::set<std::string> keywords_;
};

} // namespace

std::vector<ParsedSentence> parse_leniently(Interpreter& interpreter, const Source& source) {
  std::vector<ParsedSentence> sentences;
  try {
    interpreter.machine().run([&] {
      if (interpreter.dialect_of(source) == nullptr) {
        sentences = LenientParser(interpreter, source).read_all();
        return;
      }
      for (const Expression& expression : interpreter.parse(source)) {
        sentences.push_back({expression.span, expression});
      }
    });
  } catch (const Error& error) {
    sentences.push_back({{&source, 0, source.text.size()}, {}, error});
  }
  return sentences;
}

const Mention* Survey::at(std::size_t offset) const {
  const auto after = std::ranges::upper_bound(mentions, offset, {},
                                              [](const Mention& mention) { return mention.span.begin; });
  if (after == mentions.begin()) {
    return nullptr;
  }
  const Mention& last = *(after - 1);
  return offset < last.span.end || (offset == last.span.end && last.kind == "word") ? &last : nullptr;
}

Survey survey(Interpreter& interpreter, const Source& source) {
  return Watcher(interpreter, source).survey();
}

std::string respelt(Interpreter& interpreter, std::string program) {
  const Spelling& spelling = spelling_of(interpreter);
  if (spelling.is_standard()) {
    return program;
  }
  const Source& source =
      interpreter.add_source("<program>", std::move(program), Outlook{.others = Outlook::Others::fallback});
  Watcher watcher(interpreter, source);
  parse_leniently(interpreter, source);
  std::string spelt;
  std::size_t copied = 0;
  for (const Mention& mention : watcher.within({&source, 0, source.text.size()})) {
    if (mention.role == Mention::Role::keyword) {
      spelt.append(source.text, copied, mention.span.begin - copied).append(spelling.of(mention.span.text()));
      copied = mention.span.end;
    }
  }
  return spelt.append(source.text, copied);
}

} // namespace manuzio
