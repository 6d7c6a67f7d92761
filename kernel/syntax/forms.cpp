// Choosing the rule for the next tokens, and reading its form.

#include "assembly/state.hpp"
#include "syntax/parser_state.hpp"
#include "syntax/text.hpp"

#include <algorithm>
#include <span>

namespace manuzio {
namespace {

bool is_fixed(const FormElement& element) {
  return element.kind == FormElement::Kind::fixed;
}

bool is_more_exact(const ParseRule& a, const ParseRule& b) {
  if (a.lead != b.lead) {
    return a.lead > b.lead;
  }
  for (std::size_t i = 0; i < a.lead; ++i) {
    if (is_fixed(a.elements[i]) != is_fixed(b.elements[i])) {
      return is_fixed(a.elements[i]);
    }
  }
  return a.syntax.when && !b.syntax.when;
}

/// Whether `a` hides `b`, which stands lower, although it may be less exact. Both match here.
bool hides(const ParseRule& a, const ParseRule& b, Standing of_b) {
  const auto fixed_tokens = [](const ParseRule& rule) {
    return std::ranges::count_if(std::span(rule.elements).first(rule.lead), is_fixed);
  };
  if (of_b == Standing::fallback) {
    return is_fixed(a.elements[0]) || !is_fixed(b.elements[0]);
  }
  // `table _` hides `table <string>`, but `size _` leaves `size of _` alone.
  const bool starts_with_word = is_fixed(a.elements[0]) && word_length(a.elements[0].text) > 0;
  return starts_with_word ? fixed_tokens(a) >= fixed_tokens(b) : !is_more_exact(b, a);
}

/// For a part that is missing from a construct that a word begins.
Error with_usage(Error error, const ParseRule& rule, const Spelling& spelling) {
  if (error.help.empty() && rule.syntax.reserved) {
    error.help = "it is written " + code(spelling.fragment(rule.syntax.usage));
    keep_verbatim(error);
  }
  return error;
}

} // namespace

std::size_t Parser::State::matched_length(const ParseRule& rule) {
  for (std::size_t i = 0; i < rule.lead; ++i) {
    const FormElement& element = rule.elements[i];
    const Token token = parser.peek(i);
    bool matches = token.kind == "word";
    if (is_fixed(element)) {
      matches = token.text == spelling.of(element.text);
    } else if (element.kind == FormElement::Kind::token) {
      matches = token.kind == element.text;
    } else if (element.kind != FormElement::Kind::label) {
      matches = matches && !grammar.is_reserved(token);
    }
    // An unreserved word at the end of a line is a variable, unless a word goes on from it.
    const bool is_cut_off = i == 1 && token.starts_line && line_ends_matter && token.kind != "word" &&
                            !rule.syntax.reserved && parser.peek().kind == "word";
    if (!matches || is_cut_off) {
      return i;
    }
  }
  return rule.lead;
}

bool Parser::State::passes_guard(const ParseRule& rule) {
  if (!rule.syntax.when) {
    return true;
  }
  const Temporarily restored(position, position);
  for (std::size_t i = 0; i < rule.lead; ++i) {
    parser.next();
  }
  return rule.syntax.when(parser);
}

bool Parser::State::is_in_sight(const ParseRule& rule, const Token& first) const {
  const Standing standing = standing_of(*rule.bundle, &source);
  if (standing != Standing::fallback || first.kind != "word" || rule.bundle->is_stand_in()) {
    return standing != Standing::unseen;
  }
  return !declared.contains(first.text) && !interpreter.state().catalogue.ships(first.text);
}

bool Parser::State::is_better(const ParseRule& rule, const ParseRule& other) const {
  const Standing own = standing_of(*rule.bundle, &source);
  const Standing others = standing_of(*other.bundle, &source);
  if (own > others) {
    return hides(rule, other, others) || is_more_exact(rule, other);
  }
  return (own == others || !hides(other, rule, own)) && is_more_exact(rule, other);
}

const ParseRule* Parser::State::match(ParseRule::Position wanted) {
  const Token first = parser.peek();
  const bool is_keyword = first.kind == "symbol" || grammar.is_reserved(first);
  const std::string_view keyword = spelling.keyword_for(first.text).value_or("");
  const ParseRule* best = nullptr;
  const ParseRule* partial = nullptr;
  std::size_t longest_part = 0;
  for (const ParseRule& rule : grammar.rules()) {
    if (rule.position != wanted || (is_fixed(rule.elements[0]) && rule.elements[0].text != keyword) ||
        !is_in_sight(rule, first)) {
      continue;
    }
    if (const std::size_t length = matched_length(rule); length == rule.lead) {
      if ((best == nullptr || is_better(rule, *best)) && passes_guard(rule)) {
        best = &rule;
      }
    } else if (is_keyword && length > 0 &&
               (length > longest_part || (length == longest_part && rule.lead < partial->lead))) {
      partial = &rule;
      longest_part = length;
    }
  }
  return best != nullptr ? best : partial;
}

const ParseRule* Parser::State::continuation(Level level) {
  const ParseRule* rule = match(ParseRule::Position::infix);
  if (rule == nullptr || rule->syntax.level < level) {
    return nullptr;
  }
  const Token token = parser.peek();
  if (!token.starts_line || !line_ends_matter) {
    return rule;
  }
  // A new line goes on with the sentence only if it could not start one.
  const bool could_start =
      token.kind == "word"
          ? parser.is_declared(token.text) && (rule->lead == 1 || parser.peek(1).kind != "word")
          : token.text == "(" || token.text == "[" || match(ParseRule::Position::prefix) != nullptr;
  return could_start ? nullptr : rule;
}

void Parser::State::read_form(const ParseRule& rule, Phrase& phrase) {
  const bool binds_tighter = rule.position == ParseRule::Position::infix && !rule.syntax.groups_right;
  for (std::size_t i = 0; i < rule.elements.size(); ++i) {
    const FormElement& element = rule.elements[i];
    const bool is_last = i + 1 == rule.elements.size();
    switch (element.kind) {
    case FormElement::Kind::fixed:
      if (!parser.accept(element.text)) {
        throw with_usage(unexpected(code(element.text)), rule, spelling);
      }
      break;
    case FormElement::Kind::name:
      if (grammar.is_reserved(parser.peek())) {
        parser.fail("a name");
      }
      names.push_back(phrase.tokens.emplace_back(parser.label()));
      break;
    case FormElement::Kind::binder:
      phrase.tokens.push_back(parser.binder());
      break;
    case FormElement::Kind::label:
      phrase.tokens.push_back(parser.label());
      break;
    case FormElement::Kind::token:
      phrase.tokens.push_back(parser.token(element.text));
      break;
    case FormElement::Kind::operand:
      phrase.operands.push_back(is_last ? parser.expression(rule.syntax.level + (binds_tighter ? 1 : 0))
                                        : parser.enclosed());
      break;
    case FormElement::Kind::block: {
      // The form's last word ends it too, so that a missing part is reported as that.
      const std::string& closer = rule.elements.at(i + 1).text;
      phrase.operands.push_back(parser.block({closer, rule.elements.back().text}));
      break;
    }
    case FormElement::Kind::type:
      phrase.types.push_back(parser.type());
      break;
    }
  }
  phrase.span = parser.since(phrase.span);
}

Expression Parser::State::read(const ParseRule& rule, const Expression& left) {
  Phrase phrase{.span = left ? left.span : parser.peek().span};
  if (left) {
    phrase.operands.push_back(left);
  }
  const std::size_t start = position.offset;
  const Temporarily inside(reading, &rule);
  read_form(rule, phrase);
  Check check = rule.parse(parser, phrase);
  check_nesting(++height);
  const Span whole = parser.since(phrase.span);
  for (; !unfinished.empty() && (*mentions)[unfinished.back()].span.begin >= start; unfinished.pop_back()) {
    (*mentions)[unfinished.back()].construct = whole;
  }
  return {whole, std::move(check)};
}

} // namespace manuzio
