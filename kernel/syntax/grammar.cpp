#include "syntax/grammar.hpp"

#include "syntax/text.hpp"

#include <algorithm>
#include <span>

namespace manuzio {
namespace {

FormElement element_of(const std::string& text) {
  using enum FormElement::Kind;
  for (const auto& [hole, kind] : {std::pair{"_", operand},
                                   {"<block>", block},
                                   {"<type>", type},
                                   {"<label>", label},
                                   {"<name>", name},
                                   {"<binder>", binder}}) {
    if (text == hole) {
      return {kind};
    }
  }
  if (text.size() > 2 && text.starts_with('<') && word_length(text.substr(1)) == text.size() - 2) {
    return {token, text.substr(1, text.size() - 2)};
  }
  return {fixed, text};
}

/// How a form is written, for a reader who knows nothing of forms.
std::string usage_of(const std::vector<FormElement>& elements) {
  using enum FormElement::Kind;
  std::string usage;
  for (const auto& [kind, text] : elements) {
    usage += usage.empty() ? "" : " ";
    if (kind == fixed || kind == token) {
      usage += kind == token && text == "string" ? "\"…\"" : text;
    } else {
      usage += kind == operand || kind == block ? "e" : kind == type ? "Type" : "name";
    }
  }
  return usage;
}

/// Whether the parser could not choose between two rules. A lead's words differ only in their use.
bool have_one_lead(const ParseRule& a, const ParseRule& b) {
  const auto alike = [](const FormElement& x, const FormElement& y) {
    return x.text == y.text && (x.kind == FormElement::Kind::fixed) == (y.kind == FormElement::Kind::fixed);
  };
  return a.position == b.position && a.lead == b.lead && !a.syntax.when == !b.syntax.when &&
         std::ranges::equal(std::span(a.elements).first(a.lead), std::span(b.elements).first(b.lead), alike);
}

bool are_one_operator(const ParseRule& a, const ParseRule& b) {
  const auto traits = [](const Syntax& s) {
    return std::tie(s.form, s.level, s.groups_right, s.reserved, s.member_first);
  };
  return a.is_operator && b.is_operator && !a.syntax.when && traits(a.syntax) == traits(b.syntax);
}

} // namespace

ParseRule::ParseRule(Syntax declared, const Manifest& bundle)
    : syntax(std::move(declared)), bundle(&bundle), position(Position::prefix) {
  syntax.bundle = bundle.name;
  const std::string& form = syntax.form;
  for (std::size_t begin = 0; begin < form.size();) {
    const std::size_t end = std::min(form.find(' ', begin), form.size());
    elements.push_back(element_of(form.substr(begin, end - begin)));
    begin = end + 1;
  }
  if (syntax.usage.empty()) {
    syntax.usage = usage_of(elements);
  }
  if (syntax.for_types) {
    position = Position::type;
  } else if (form.starts_with("_ ")) {
    position = Position::infix;
    elements.erase(elements.begin());
  }
  lead = static_cast<std::size_t>(std::ranges::find_if_not(elements, &FormElement::is_one_token) -
                                  elements.begin());
  if (lead == 0 || form.find("  ") != std::string::npos) {
    throw Error(ErrorKind::config,
                "the form " + code(form) + " must start with a token, and have single spaces");
  }
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (elements[i].kind == FormElement::Kind::block &&
        (i + 1 == elements.size() || elements[i + 1].kind != FormElement::Kind::fixed)) {
      throw Error(ErrorKind::config,
                  "in the form " + code(form) + ", a word or a symbol must close `<block>`");
    }
  }
}

std::optional<Syntax> Grammar::add(ParseRule rule, Claims& claims) {
  for (const ParseRule& other : rules_) {
    // Each third party keeps a rule of its own for a shared operator, since a text may not see the others.
    if (are_one_operator(rule, other) &&
        (other.bundle == rule.bundle || (other.bundle->is_shipped && rule.bundle->is_shipped))) {
      return {};
    }
  }
  ParseRule* replaced = nullptr;
  for (ParseRule& other : rules_) {
    if (have_one_lead(rule, other) && !are_one_operator(rule, other)) {
      if (rule.bundle->wraps(*other.bundle)) {
        replaced = &other;
      } else {
        claims.settle("the syntax " + code(rule.syntax.form), *other.bundle, *rule.bundle);
      }
    }
  }
  for (const FormElement& element : rule.elements) {
    if (element.kind == FormElement::Kind::fixed) {
      add_symbol(element.text);
    }
  }
  if (rule.syntax.reserved) {
    reserved_.emplace(rule.elements.front().text, rule.bundle);
  }
  if (replaced != nullptr) {
    return std::exchange(*replaced, std::move(rule)).syntax;
  }
  rules_.push_back(std::move(rule));
  return {};
}

void Grammar::add(TokenRule rule) {
  std::erase_if(token_rules_, [&](const TokenRule& other) {
    return other.kind == rule.kind && rule.bundle->wraps(*other.bundle);
  });
  token_rules_.push_back(std::move(rule));
}

bool Grammar::is_reserved(const Token& word) const {
  const auto [first, last] =
      reserved_.equal_range(spelling_.in(word.span.source).keyword_for(word.text).value_or(""));
  return std::any_of(first, last, [&](const auto& entry) {
    return standing_of(*entry.second, word.span.source) >= Standing::shipped;
  });
}

const FormElement* Grammar::find_unreadable(const ParseRule& rule) const {
  const auto found = std::ranges::find_if(rule.elements, [&](const FormElement& element) {
    if (element.kind == FormElement::Kind::token) {
      return element.text != "word" && element.text != "symbol" && element.text != "end" &&
             std::ranges::count(token_rules_, element.text, &TokenRule::kind) == 0;
    }
    return element.kind == FormElement::Kind::fixed &&
           (element.text.empty() || scan({.text = element.text}, 0).span.end != element.text.size());
  });
  return found == rule.elements.end() ? nullptr : &*found;
}

void Grammar::add_symbol(const std::string& text) {
  if (text.size() > 1 && word_length(text) == 0) {
    symbols_.insert(text);
  }
}

void Grammar::add_hint(const std::string& token, std::string advice) {
  add_symbol(token);
  hints_.emplace(token, std::move(advice));
}

std::vector<std::string> Grammar::keywords(ParseRule::Position position, const Source* source) const {
  std::vector<std::string> words;
  for (const ParseRule& rule : rules_) {
    const FormElement& first = rule.elements.front();
    if (rule.position == position && first.kind == FormElement::Kind::fixed && word_length(first.text) > 0) {
      words.emplace_back(spelling_.in(source).of(first.text));
    }
  }
  return words;
}

std::string Grammar::hint(const Token& token) const {
  const Spelling& spelling = spelling_.in(token.span.source);
  const std::optional<std::string_view> keyword = spelling.keyword_for(token.text);
  if (!keyword) {
    return "the keyword " + code(token.text) + " is spelt " + code(spelling.of(token.text)) + " here";
  }
  return spelling.prose(standard_hint(*keyword), [](std::string_view /*quoted*/) { return true; });
}

std::string Grammar::standard_hint(std::string_view token) const {
  const auto found = hints_.find(token);
  if (found != hints_.end()) {
    return found->second;
  }
  // A word that is a keyword only where it stands was taken for a name.
  for (const ParseRule& rule : rules_) {
    if (rule.position == ParseRule::Position::prefix && rule.lead > 1 && !rule.syntax.reserved &&
        rule.elements[0].kind == FormElement::Kind::fixed && rule.elements[0].text == token &&
        word_length(token) > 0) {
      return "it is written " + code(rule.syntax.usage);
    }
  }
  return "";
}

bool Grammar::is_keyword(const Token& word) const {
  const std::optional<std::string_view> keyword = spelling_.in(word.span.source).keyword_for(word.text);
  return std::ranges::any_of(rules_, [&](const ParseRule& rule) {
    return std::ranges::any_of(rule.elements, [&](const FormElement& element) {
      return element.kind == FormElement::Kind::fixed && element.text == keyword;
    });
  });
}

} // namespace manuzio
