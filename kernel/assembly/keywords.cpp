#include "assembly/keywords.hpp"

#include "assembly/state.hpp"
#include "syntax/text.hpp"

#include <algorithm>

namespace manuzio {
namespace {

void add_listed(const Manifest& bundle, std::set<std::string>& keywords) {
  for (const Manifest::Offer offer : {Manifest::Offer::words, Manifest::Offer::keywords}) {
    std::ranges::copy_if(bundle.offered(offer), std::inserter(keywords, keywords.end()), is_word);
  }
}

} // namespace

std::set<std::string> keywords_of(const Interpreter& interpreter) {
  const Interpreter::State& state = interpreter.state();
  std::set<std::string> keywords;
  for (const Manifest& bundle : interpreter.bundles()) {
    if (state.may_have_syntax(bundle)) {
      add_listed(bundle, keywords);
    }
  }
  for (const ParseRule& rule : state.grammar.rules()) {
    for (const FormElement& element : rule.elements) {
      if (element.kind == FormElement::Kind::fixed && is_word(element.text)) {
        keywords.insert(element.text);
      }
    }
  }
  return keywords;
}

void check_spellings(Interpreter& interpreter) {
  Interpreter::State& state = interpreter.state();
  const std::vector<Configuration::Keyword>& given = state.configuration.keywords;
  if (given.empty()) {
    return;
  }
  // A third party's manifest need not list all the words of its forms.
  for (const Manifest& bundle : interpreter.bundles()) {
    if (!bundle.is_shipped && bundle.source.empty()) {
      state.load(interpreter, bundle);
    }
  }
  const std::set<std::string> in_use = keywords_of(interpreter);
  // A spelling outlives its bundle, so that a variant can be cut down.
  std::set<std::string> known = in_use;
  for (const auto* bundles : {&interpreter.bundles(), &state.catalogue.disabled()}) {
    for (const Manifest& bundle : *bundles) {
      add_listed(bundle, known);
    }
  }

  // A clash is reported at the later of two lines.
  for (auto entry = given.rbegin(); entry != given.rend(); ++entry) {
    const auto& [standard, spelling] = *entry;
    if (!known.contains(standard.text)) {
      throw Error(ErrorKind::config, standard.place, "there is no keyword " + code(standard.text))
          .with_help("`manuzio grammar` lists the keywords")
          .with_nearest(standard.text, {known.begin(), known.end()});
    }
    if (!is_word(spelling.text) || spelling.text == "_") {
      throw Error(ErrorKind::config, spelling.place,
                  "a keyword is spelt as one word, and " + code(spelling.text) + " is none");
    }
    const bool is_in_force = state.spelling.of(standard.text) == spelling.text;
    for (const std::string& other : known) {
      const bool counts = in_use.contains(other) || state.spelling.of(other) != other;
      if (is_in_force && counts && other != standard.text && state.spelling.of(other) == spelling.text) {
        throw Error(ErrorKind::config, spelling.place,
                    code(standard.text) + " cannot be spelt " + code(spelling.text) +
                        ", which is already the keyword " + code(other))
            .with_help("choose another word for one of the two");
      }
    }
  }
}

} // namespace manuzio
