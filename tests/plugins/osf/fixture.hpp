#pragma once

#include <manuzio/bundle.hpp>

#include <gmock/gmock.h>

#include <random>
#include <sstream>

namespace manuzio::osf {

/// An interpreter that runs OSF files.
class Osf {
public:
  explicit Osf(Limits limits = {})
      : interpreter({.steps = {{.enable = {{"osf"}, {"declarations"}, {"identifiers"}, {"parentheses"}}}},
                     .limits = limits}) {}

  /// What the file prints without its last line end, or the report of its error.
  std::string run(const std::string& text) {
    std::ostringstream printed;
    interpreter.set_output(printed);
    try {
      interpreter.run(interpreter.parse(interpreter.add_source("test.osf", text)));
    } catch (const Error& error) {
      return std::string(name_of(error.kind)) + ": " + error.message;
    }
    return printed.str().substr(0, printed.str().size() - 1);
  }

  Result block(const std::string& text) { return interpreter.evaluate("osf { " + text + " }"); }

  Interpreter interpreter;
};

/// Seeded taxonomies and terms, over the sorts `s0`, `s1` and so on.
class Generator {
public:
  Generator(unsigned seed, std::size_t sorts) : is_below(sorts, std::vector<bool>(sorts)), random_(seed) {
    for (std::size_t sort = 0; sort < sorts; ++sort) {
      is_below[sort][sort] = true;
      declarations += "$known = " + name(sort) + ". ";
      // Only to sorts that are unrelated so far, latest first, so that no link is redundant.
      for (std::size_t parent = sort; parent-- > 0;) {
        if (!is_below[sort][parent] && pick(sort + 1) < 2) {
          declarations += name(sort) + " <| " + name(parent) + ". ";
          for (std::size_t above = 0; above <= parent; ++above) {
            is_below[sort][above] = is_below[sort][above] || is_below[parent][above];
          }
        }
      }
    }
  }

  static std::string name(std::size_t sort) { return "s" + std::to_string(sort); }
  std::size_t pick(std::size_t choices) { return random_() % choices; }

  /// Its tags start with `prefix`, and often make cycles.
  std::string term(const std::string& prefix, int depth = 2) {
    std::string text = pick(3) == 0 ? "#" + prefix + std::to_string(pick(2)) + " : " : "";
    text += sort() + "(";
    for (const char* feature : {"1", "f", "g"}) {
      if (depth > 0 && pick(2) == 0) {
        text += (text.ends_with('(') ? "" : ", ") + (feature + (" => " + term(prefix, depth - 1)));
      }
    }
    return text + ")";
  }

  std::string declarations;
  std::vector<std::vector<bool>> is_below;

private:
  std::string sort() {
    const auto any = [&] { return name(pick(is_below.size())); };
    switch (pick(16)) {
    case 0:
      return "{" + any() + "; " + any() + "; 1; \"é\"}";
    case 1:
      return "{Number; " + any() + "}";
    case 2:
      return "{2.5; s0}";
    default:
      return pick(2) == 0 ? "@" : any();
    }
  }

  std::mt19937 random_;
};

} // namespace manuzio::osf
