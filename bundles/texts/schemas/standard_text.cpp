#include "standard_text.hpp"

#include <algorithm>

namespace manuzio::schemas {

StandardText::StandardText(const Parser& parser, const TypeSyntaxes& types)
    : keywords_(parser.respelt_keywords()) {
  // `size of self` means a field where there is one of that name, however `size` is spelt.
  std::erase_if(keywords_, [&](const Token& keyword) {
    std::string_view after = std::string_view(keyword.span.source->text).substr(keyword.span.end);
    after.remove_prefix(std::min(after.find_first_not_of(" \t\n"), after.size()));
    const auto is_namesake = [&](const FieldSyntax& field) { return field.name.text == keyword.span.text(); };
    return after.substr(0, after.find_first_of(" \t\n(")) == parser.spelling("of") &&
           std::ranges::any_of(
               types, [&](const TypeSyntax& type) { return std::ranges::any_of(type.fields, is_namesake); });
  });
}

std::string StandardText::of(const Span& span) const {
  std::string text;
  Span rest = span;
  for (const Token& keyword : keywords_) {
    if (keyword.span.begin >= span.begin && keyword.span.end <= span.end) {
      text.append(rest.text().substr(0, keyword.span.begin - rest.begin)).append(keyword.text);
      rest.begin = keyword.span.end;
    }
  }
  return text.append(rest.text());
}

} // namespace manuzio::schemas
