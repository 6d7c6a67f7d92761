// The syntax of records and their types, and `value.label` for any value that has members.

#include "standard_records.hpp"

#include <grammar.hpp>

namespace manuzio::records {
namespace {

Check parse_record(Records& records, Parser& parser, const Phrase& /*phrase*/) {
  return [&records, syntax = records.parse_fields(parser, "}")](Checker& checker, const Span& span) {
    std::vector<Field> fields;
    fields.reserve(syntax.size());
    for (const FieldSyntax& field : syntax) {
      fields.push_back(records.check_field(checker, field));
    }
    return records.build(fields, span);
  };
}

Resolve parse_record_type(const Records& records, Parser& parser, const Phrase& /*phrase*/) {
  return [&records, fields = records.parse_field_types(parser, "}")](Checker& checker) {
    return records.type(fields(checker));
  };
}

Check parse_project(Records& records, Parser& parser, const Phrase& phrase) {
  return [whole = phrase.operands[0], project = records.parse_projection(parser)](
             Checker& checker, const Span& span) { return project(checker, checker.check(whole), span); };
}

Typed check_member(Checker& checker, const Phrase& phrase) {
  return checker.member(checker.check(phrase.operands[0]), phrase.tokens[0], phrase.span);
}

/// `sum of x` comes here when the bundle that has `sum` is disabled, and should say so.
Typed check_named_member(Checker& checker, const Phrase& phrase) {
  const Typed owner = checker.check(phrase.operands[0]);
  const Token& label = phrase.tokens[0];
  if (std::optional<Typed> found = checker.find_member(owner, label.text, phrase.span)) {
    return std::move(*found);
  }
  if (const Manifest* bundle = checker.interpreter().find_disabled(Manifest::Offer::words, label.text)) {
    throw not_enabled(ErrorKind::syntax, label.span, *bundle);
  }
  return checker.member(owner, label, phrase.span);
}

} // namespace
} // namespace manuzio::records

void manuzio::register_bundle(Registry& registry) {
  using namespace records;
  auto& records = registry.keep<StandardRecords>();
  registry.provide<Records>(records);

  registry.type_syntax({.form = "{",
                        .help = "The type of the records that have at least these fields.",
                        .usage = "{label:Type, …}"},
                       std::bind_front(parse_record_type, std::cref(records)));
  registry.construct({.form = "{", .help = "A record.", .usage = "{label [:Type] = e, …}"},
                     std::bind_front(parse_record, std::ref(records)));

  const std::string help =
      "A field of a record or an object, or a component or attribute of a textual object.";
  registry.construct({"_ . <label>", level::postfix, help}, check_member);
  registry.construct(
      {"_ . @ <label>", level::postfix, "The same as `.`, as the thesis writes it for a method."},
      check_member);
  registry.construct({.form = "get <label> of _", .level = level::prefix, .help = help, .reserved = true},
                     check_member);
  registry.construct({"<name> of _", level::prefix, help}, check_named_member);

  registry.overload(
      declare_infix(registry, "extend", level::combination, "A record with the fields of both."),
      {records.constructor(), records.constructor()}, [&](Checker& /*checker*/, const Application& both) {
        return records.extend(both.operands[0], both.operands[1], both.span);
      });
  registry.construct(
      {"_ project", level::combination, "A record with only these fields.", "e project {label [:Type], …}"},
      std::bind_front(parse_project, std::ref(records)));
}
