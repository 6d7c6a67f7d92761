// `String`: its literals, its operators, and its characters and slices.

#include "unicode_strings.hpp"

#include <functions/functions.hpp>
#include <grammar.hpp>
#include <integers/integers.hpp>
#include <ranges/ranges.hpp>

namespace manuzio::strings {
namespace {

class StringType final : public TypeConstructor {
public:
  StringType() : TypeConstructor("String") {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(String); }
  bool equal(Type /*type*/, const Value& a, const Value& b) const override {
    return a.as<String>().text() == b.as<String>().text();
  }
  std::size_t hash(Type /*type*/, const Value& value) const override {
    return std::hash<std::string_view>()(value.as<String>().text());
  }
  bool is_ordered(Type /*type*/) const override { return true; }
  /// The order of UTF-8 bytes is that of the code points.
  int compare(Type /*type*/, const Value& a, const Value& b) const override {
    return a.as<String>().text().compare(b.as<String>().text());
  }
};

Value character_at(const String& string, std::int64_t position) {
  const std::size_t offset = integers::offset_of(position, string.length(), "character");
  return substring(string, offset, offset + 1);
}

void add_slices(Registry& registry, Type string, Type range) {
  const std::string help = "The characters in a range, as far as the string has them.";
  for (const std::string& form :
       {declare_index(registry, help), declare_infix(registry, "slice", level::combination, help)}) {
    registry.overload(pure(form, Facts::ends), {string, range}, string,
                      [](const String& whole, const ranges::Range& positions) {
                        const auto [begin, end] = positions.clamp(whole.length());
                        return substring(whole, begin, end);
                      });
  }
}

} // namespace
} // namespace manuzio::strings

void manuzio::register_bundle(Registry& registry) {
  using namespace strings;
  const Type integer = registry.use<integers::Integers>().type;
  const Type string = registry.basic_type("String", registry.keep<StringType>().make(),
                                          "Text, counted in code points from 1.");
  auto& strings = registry.keep<UnicodeStrings>();
  strings.type = string;
  registry.provide<Strings>(strings);

  registry.token("string", literal_length);
  registry.construct({.form = "<string>",
                      .help = R"(A string. Its escapes are \n \t \" \\ and \u{…}.)",
                      .usage = "\"text\""},
                     [&](Checker& /*checker*/, const Phrase& phrase) {
                       return Typed{
                           strings.type,
                           constant_node(strings.make(strings.unquote(phrase.tokens[0])), phrase.span)};
                     });

  registry.overload(
      pure(declare_infix(registry, "+", level::sum, "One string after another."), Facts::ends | Facts::cheap),
      {string, string}, string, [](const String& a, const String& b) { return concatenate(a, b); });
  registry.overload(
      pure(declare_infix(registry, "*", level::product, "A string repeated so many times."), Facts::ends),
      {string, integer}, string, [](const String& a, std::int64_t times) { return repeat(a, times); });
  registry.overload(
      pure(declare_property(registry, "size", "The number of characters of a string."), Facts::total),
      {string}, integer, [](const String& a) { return static_cast<std::int64_t>(a.length()); });
  registry.overload(pure(declare_index(registry, "The character of a string at a position."), Facts::ends),
                    {string, integer}, string,
                    [](const String& a, std::int64_t position) { return character_at(a, position); });
  registry.hint(string, string,
                "to look for something in a string, write `contains(s, part)` or `s ~ regexp /…/`");
  registry.hint("lower", "it is a function: `lower(s)`");
  registry.hint("upper", "it is a function: `upper(s)`");
  registry.hint(string, integer, "convert with a cast: `n%String` or `s%Int`");

  if (const auto* ranges = registry.find<ranges::Ranges>()) {
    add_slices(registry, string, ranges->type);
  }
  if (const auto* functions = registry.find<functions::Functions>()) {
    const auto define = [&](const char* name, const char* help, auto change) {
      functions->define(registry,
                        {.name = name,
                         .parameters = {string},
                         .result = string,
                         .help = help,
                         .facts = Facts::total,
                         .meaning = case_change},
                        change);
    };
    define("lower", "A string in lower case.", [](const String& a) { return to_lower(a); });
    define("upper", "A string in capitals.", [](const String& a) { return to_upper(a); });
  }
}
