// `Parser`: sentences, and the calls by which a bundle's rule reads its parts.

#include "assembly/state.hpp"
#include "syntax/parser_state.hpp"
#include "vocabulary/watcher.hpp"

#include <algorithm>

namespace manuzio {

Parser::State::State(Parser& parser, Interpreter& interpreter, const Source& source)
    : parser(parser), interpreter(interpreter), grammar(interpreter.state().grammar), source(source),
      spelling(interpreter.state().spelling.in(&source)) {
  if (interpreter.state().watcher != nullptr || !spelling.is_standard()) {
    mentions.emplace();
  }
}

void Parser::State::forget_tried() {
  while (!mentions->empty() && mentions->back().span.end > position.offset) {
    mentions->pop_back();
  }
  while (!unfinished.empty() && unfinished.back() >= mentions->size()) {
    unfinished.pop_back();
  }
}

void Parser::State::note_comments(std::size_t until) {
  const std::string_view text = std::string_view(source.text).substr(0, until);
  for (std::size_t begin = text.find('#', position.offset); begin != std::string_view::npos;) {
    const std::size_t end = std::min(text.find('\n', begin), until);
    mentions->push_back({.span = {&source, begin, end}, .role = Mention::Role::comment});
    begin = text.find('#', end);
  }
}

Token Parser::State::take(Mention::Role role) {
  const Token token = parser.peek();
  if (mentions) {
    forget_tried();
    const bool is_end = token.kind == "end";
    note_comments(is_end ? source.text.size() : token.span.begin);
    if (!is_end) {
      unfinished.push_back(mentions->size());
      mentions->push_back({.span = token.span,
                           .kind = token.kind,
                           .role = role,
                           .syntax = reading != nullptr ? &reading->syntax : nullptr});
    }
  }
  position.ahead.pop_front();
  position.offset = token.span.end;
  position.behind = {token, position.behind[0]};
  return token;
}

void Parser::State::check_nesting(std::size_t levels) {
  if (levels > deepest_nesting) {
    throw Error(ErrorKind::limit, parser.peek().span,
                "the program nests more than " + std::to_string(deepest_nesting) + " levels deep")
        .with_help("give some of its parts names of their own");
  }
  interpreter.machine().poll();
}

std::vector<Expression> Parser::State::sentences(std::initializer_list<std::string_view> closers) {
  const Temporarily in_sentences(line_ends_matter, true);
  const auto at_closer = [&] {
    return std::ranges::any_of(closers, [&](std::string_view closer) { return parser.at(closer); });
  };
  std::vector<Expression> read;
  for (;;) {
    while (parser.accept(";")) {
    }
    if (at_closer()) {
      return read;
    }
    if (parser.peek().kind == "end") {
      parser.fail(code(*closers.begin()));
    }
    read.push_back(parser.expression());
    if (!parser.peek().starts_line && !parser.at(";") && !at_closer()) {
      parser.fail(closers.begin()->empty() ? "the end of the sentence" : code(*closers.begin()));
    }
  }
}

Parser::Parser(Interpreter& interpreter, const Source& source)
    : state_(std::make_unique<State>(*this, interpreter, source)) {}

Parser::~Parser() {
  if (Watcher* watcher = state_->interpreter.state().watcher; watcher != nullptr && state_->mentions) {
    watcher->has_read(state_->source, std::move(*state_->mentions));
  }
}

Interpreter& Parser::interpreter() const {
  return state_->interpreter;
}

Token Parser::peek(std::size_t ahead) {
  std::deque<Token>& tokens = state_->position.ahead;
  while (tokens.size() <= ahead) {
    const std::size_t offset = tokens.empty() ? state_->position.offset : tokens.back().span.end;
    tokens.push_back(state_->grammar.scan(state_->source, offset));
  }
  return tokens[ahead];
}

Token Parser::next() {
  return state_->take(Mention::Role::plain);
}

bool Parser::accept(std::string_view text) {
  if (!at(text)) {
    return false;
  }
  state_->take(Mention::Role::keyword);
  return true;
}

Token Parser::expect(std::string_view text) {
  if (!at(text)) {
    fail(code(text));
  }
  return state_->take(Mention::Role::keyword);
}

Token Parser::token(std::string_view kind) {
  if (peek().kind != kind) {
    fail(kind == "word" ? "a name" : (kind.find_first_of("aeiou") == 0 ? "an " : "a ") + std::string(kind));
  }
  return state_->take(kind == "word" ? Mention::Role::label : Mention::Role::plain);
}

Token Parser::label() {
  return token("word");
}

Token Parser::binder() {
  const Token name = label();
  if (state_->grammar.is_reserved(name)) {
    throw Error(ErrorKind::syntax, name.span, code(name.text) + " is a reserved word, so it cannot be a name")
        .with_help("choose another, such as " + code("my_" + std::string(name.text)));
  }
  if (state_->mentions) {
    state_->mentions->back().role = Mention::Role::binder;
  }
  state_->declared.insert(name.text);
  return name;
}

bool Parser::is_declared(std::string_view name) const {
  return state_->declared.contains(name) || state_->interpreter.state().scopes.declares(name);
}

std::string_view Parser::spelling(std::string_view keyword) const {
  return state_->spelling.of(keyword);
}

std::vector<Token> Parser::respelt_keywords() const {
  std::vector<Token> keywords;
  if (!state_->mentions) {
    return keywords;
  }
  for (const Mention& mention : *state_->mentions) {
    const std::string_view word = mention.span.text();
    if (const std::string_view standard = state_->spelling.keyword_for(word).value_or(word);
        mention.role == Mention::Role::keyword && standard != word) {
      keywords.push_back({mention.kind, standard, mention.span});
    }
  }
  return keywords;
}

Expression Parser::expression(Level level) {
  if (state_->depth == 0) {
    state_->names.clear();
  }
  const Temporarily deeper(state_->depth, state_->depth + 1);
  state_->check_nesting(state_->depth);
  const std::size_t height_of_others = std::exchange(state_->height, 0);

  const ParseRule* rule = state_->match(ParseRule::Position::prefix);
  if (rule == nullptr) {
    fail("an expression");
  }
  Expression left;
  do {
    left = state_->read(*rule, left);
  } while ((rule = state_->continuation(level)) != nullptr);

  state_->height = std::max(state_->height, height_of_others);
  return left;
}

Expression Parser::enclosed() {
  const Temporarily in_brackets(state_->line_ends_matter, false);
  return expression();
}

Expression Parser::block(std::initializer_list<std::string_view> closers) {
  std::vector<Expression> sentences = state_->sentences(closers);
  if (sentences.empty()) {
    fail("an expression");
  }
  const Span span = sentences.front().span.through(sentences.back().span);
  return {span, [sentences = std::move(sentences)](Checker& checker, const Span& whole) {
            return checker.check_block(sentences, whole);
          }};
}

std::vector<Expression> Parser::program() {
  return state_->sentences({""});
}

bool Parser::at_type() {
  return peek().kind == "word" || state_->match(ParseRule::Position::type) != nullptr;
}

TypeExpression Parser::type() {
  const Temporarily deeper(state_->depth, state_->depth + 1);
  state_->check_nesting(state_->depth);
  if (const ParseRule* rule = state_->match(ParseRule::Position::type)) {
    const Temporarily inside(state_->reading, rule);
    Phrase phrase{.span = peek().span};
    state_->read_form(*rule, phrase);
    Resolve resolve = rule->parse_type(*this, phrase);
    return {since(phrase.span), std::move(resolve)};
  }
  if (!at_type()) {
    fail("a type");
  }
  const Token name = state_->names.emplace_back(state_->take(Mention::Role::type));
  return {name.span, [name](Checker& checker) { return checker.lookup_type(name); }};
}

void Parser::list(std::string_view closer, FunctionRef<void()> item) {
  const Temporarily in_brackets(state_->line_ends_matter, false);
  while (!accept(closer)) {
    item();
    if (!accept(",") && !at(closer)) {
      fail("`,` or " + code(closer));
    }
  }
}

bool Parser::would_read(FunctionRef<void()> read) {
  const Temporarily restored(state_->position, state_->position);
  try {
    read();
    return true;
  } catch (const Error& error) {
    if (error.kind != ErrorKind::syntax) {
      throw;
    }
    return false;
  }
}

Span Parser::rest() const {
  return {&state_->source, state_->position.offset, state_->source.text.size()};
}

void Parser::skip_to(std::size_t offset) {
  if (state_->mentions) {
    state_->forget_tried();
  }
  state_->position = {.offset = std::min(offset, state_->source.text.size())};
}

Span Parser::since(const Span& first) const {
  return {first.source, first.begin, std::max(first.begin, state_->position.offset)};
}

void Parser::fail(std::string_view expected) {
  throw state_->unexpected(expected);
}

} // namespace manuzio
