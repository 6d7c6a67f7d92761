// `Regexp`: its literals, matching, and how a pattern is stored.

#include "pcre_regexps.hpp"

#include <booleans/booleans.hpp>
#include <grammar.hpp>
#include <integers/integers.hpp>
#include <records/records.hpp>
#include <sequences/sequences.hpp>
#include <strings/strings.hpp>

namespace manuzio::regexps {
namespace {

using strings::String;
using strings::Strings;

class PatternCodec final : public Codec {
public:
  PatternCodec(const Regexps& regexps, const Strings& strings)
      : Codec("regexps", 1), regexps_(regexps), strings_(strings) {}

  std::string encode(const Value& value) const override { return std::string(value.as<Regexp>().pattern()); }
  Value decode(std::string_view bytes, unsigned /*version*/) const override {
    return regexps_.compile(strings_.normalise(bytes).as<String>().text(), {});
  }

private:
  const Regexps& regexps_;
  const Strings& strings_;
};

class RegexpType final : public TypeConstructor {
public:
  RegexpType(const Regexps& regexps, const Strings& strings)
      : TypeConstructor("Regexp"), codec_(regexps, strings) {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(Regexp); }
  bool equal(Type /*type*/, const Value& a, const Value& b) const override {
    return a.as<Regexp>().pattern() == b.as<Regexp>().pattern();
  }
  std::size_t hash(Type /*type*/, const Value& value) const override {
    return std::hash<std::string_view>()(value.as<Regexp>().pattern());
  }
  const Codec* codec() const override { return &codec_; }

private:
  PatternCodec codec_;
};

/// Reads `/…/`, which has tokens of its own, and gives what is between the slashes.
Span parse_slashed(Parser& parser) {
  const Span opening = parser.peek().span;
  const std::string_view text = parser.rest().source->text;
  std::size_t end = opening.begin + 1;
  for (; end < text.size() && text[end] != '/' && text[end] != '\n'; ++end) {
    end += text[end] == '\\' && end + 1 < text.size() ? 1U : 0U;
  }
  if (end == text.size() || text[end] != '/') {
    throw Error(ErrorKind::syntax, opening, "this regexp is not closed on its line")
        .with_help("end it with `/`");
  }
  if (text.substr(end + 1).starts_with('i')) {
    throw Error(ErrorKind::syntax, Span{opening.source, end + 1, end + 2}, "a regexp has no flags after it")
        .with_help("to ignore case, start the pattern with `(?i)`");
  }
  parser.skip_to(end + 1);
  return {opening.source, opening.begin + 1, end};
}

Check parse_regexp(const Regexps& regexps, const Strings& strings, Parser& parser, const Phrase& /*phrase*/) {
  Value regexp;
  if (parser.peek().text.starts_with('/')) {
    const Span pattern = parse_slashed(parser);
    regexp = regexps.compile(strings.normalise(pattern.text()).as<String>().text(), pattern);
  } else if (parser.peek().kind == "string") {
    const Token literal = parser.next();
    regexp = regexps.compile(strings.unquote(literal), literal.span);
  } else {
    parser.fail("a pattern between slashes or quotes");
  }
  return [&regexps, regexp](Checker& /*checker*/, const Span& span) {
    return Typed{regexps.type, constant_node(regexp, span)};
  };
}

void add_match_record(Registry& registry, Type regexp, records::Records& records,
                      const sequences::Sequences& sequences) {
  const Strings& strings = registry.use<Strings>();
  const TypeParts fields{{"match", registry.use<booleans::Booleans>().type},
                         {"n", registry.use<integers::Integers>().type},
                         {"text", strings.type},
                         {"groups", sequences.type(strings.type)}};
  const std::string form =
      declare_infix(registry, "~~", level::comparison,
                    "How many matches a regexp has in a string, and the text and groups of the first.");
  registry.overload(pure(form, Facts::ends), {strings.type, regexp}, records.type(fields),
                    [&, &layout = records.layout(fields)](const String& string, const Regexp& pattern) {
                      const auto text_of = [&](Extent e) {
                        return strings.make(string.text().substr(e.begin, e.end - e.begin));
                      };
                      std::int64_t count = 0;
                      Extent first;
                      sequences::Elements groups;
                      pattern.each_match(string.text(), [&](std::span<const Extent> match) {
                        if (count++ == 0) {
                          first = match[0];
                          for (const Extent group : match.subspan(1)) {
                            groups.add(text_of(group));
                          }
                        }
                        return true;
                      });
                      return records::Record::make(layout, {Value::boolean(count > 0), Value::integer(count),
                                                            text_of(first), sequences.make(groups)});
                    });
}

} // namespace
} // namespace manuzio::regexps

void manuzio::register_bundle(Registry& registry) {
  using namespace regexps;
  const Strings& strings = registry.use<Strings>();
  auto& regexps = registry.keep<PcreRegexps>(registry.interpreter().machine());
  const Type regexp = registry.basic_type("Regexp", registry.keep<RegexpType>(regexps, strings).make(),
                                          "Regular expressions, as in Perl.");
  regexps.type = regexp;
  registry.provide<Regexps>(regexps);

  registry.construct({.form = "regexp",
                      .help = "A regular expression. It knows Unicode, and `(?i)` makes it ignore case.",
                      .usage = "regexp /pattern/, or regexp \"pattern\"",
                      .reserved = true},
                     std::bind_front(parse_regexp, std::cref(regexps), std::cref(strings)));
  registry.overload(
      pure(declare_infix(registry, "~", level::comparison, "Whether a regexp matches anywhere in a string."),
           Facts::ends),
      {strings.type, regexp}, registry.use<booleans::Booleans>().type,
      [](const String& string, const Regexp& pattern) { return pattern.occurs_in(string.text()); });

  auto* records = registry.find<records::Records>();
  if (const auto* sequences = registry.find<sequences::Sequences>();
      records != nullptr && sequences != nullptr) {
    add_match_record(registry, regexp, *records, *sequences);
  }
}
