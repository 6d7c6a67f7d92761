// `mark` and `unmark`.

#include "constraints.hpp"

#include <annotations/annotations.hpp>
#include <grammar.hpp>
#include <manuzio/persistence/marks.hpp>

namespace manuzio::schemas {
namespace {

using persistence::Repetition;

/// Without the bundle `annotations` nobody can say who marks.
std::string user_of(const RequiredBundles& bundles) {
  auto* annotations = bundles.interpreter.find<annotations::Annotations>();
  return annotations != nullptr ? annotations->annotator().user : "unknown";
}

bool can_be_marked(const Schema& schema, TypeId type) {
  return schema.family(type) != schema.unit() && type != schema.collection();
}

Typed check_mark(Checker& checker, const RequiredBundles& bundles, const Phrase& phrase) {
  checker.need(Capabilities::write_storage, phrase.span);
  Connection& connection = bundles.textual.require_current(checker, phrase.span);
  const Schema& schema = connection.schema();
  const Token& name = phrase.tokens[0];
  const TypeId type = bundles.textual.lookup_type(checker, connection, name);
  if (!can_be_marked(schema, type)) {
    throw Error(ErrorKind::semantic, name.span,
                "`mark` makes an object out of units, so it cannot make a " + schema.type(type).name);
  }
  const Constraints constraints(bundles, connection, schema);
  const NodePtr units = checker.check(phrase.operands[0], connection.plural(schema.unit()));
  return {connection.type(type),
          make_node(writing("schemas.mark"), phrase.span, {units},
                    [&bundles, &connection, type, constraints](const textual_objects::Repetition& marked) {
                      const persistence::ObjectId object = textual_objects::with_database_errors([&] {
                        return mark(connection.repository(), type, marked.objects(), user_of(bundles));
                      });
                      constraints.check_around(Repetition(object));
                      return connection.value(object);
                    })};
}

Typed check_unmark(Checker& checker, const RequiredBundles& bundles, const Phrase& phrase) {
  checker.need(Capabilities::write_storage, phrase.span);
  Typed marks = checker.check(phrase.operands[0]);
  if (!bundles.textual.textual_type(marks.type)) {
    marks = checker.convert(marks).value_or(marks);
  }
  const std::optional<textual_objects::TextualType> type = bundles.textual.textual_type(marks.type);
  if (!type || !can_be_marked(type->connection->schema(), type->id)) {
    throw type_clash(phrase.operands[0].span, marks.type, "a marked object, or a repetition of them");
  }
  Connection& connection = *type->connection;
  const Constraints constraints(bundles, connection, connection.schema());
  return {bundles.commands.type, make_node(writing("schemas.unmark"), phrase.span, {marks.node},
                                           [&bundles, &connection, constraints](Present given) {
                                             const Repetition objects =
                                                 given.value.is_cell()
                                                     ? given.value.as<textual_objects::Repetition>().objects()
                                                     : Repetition(textual_objects::id_of(given.value));
                                             for (const persistence::ObjectId object : objects) {
                                               bundles.interpreter.machine().poll();
                                               textual_objects::with_database_errors([&] {
                                                 unmark(connection.repository(), object, user_of(bundles));
                                               });
                                             }
                                             constraints.check_around(objects);
                                             return bundles.commands.nop;
                                           })};
}

/// The word is not reserved, so a variable or a field of that name is meant unless an operand plainly
/// follows.
bool begins_unmark(Parser& parser) {
  const Token next = parser.peek();
  const bool is_apart = next.span.begin > parser.rest().begin;
  return !parser.is_declared(parser.spelling("unmark")) && !next.starts_line &&
         (next.kind == "word" || next.text == "(" || (next.text == "[" && is_apart)) &&
         parser.would_read([&] { parser.expression(); });
}

} // namespace

void register_mark(Registry& registry, const RequiredBundles& bundles) {
  registry.construct(
      {.form = "mark _ as <label>",
       .level = level::sentence,
       .help = "Makes a repetition of units, gaps and all, a textual object of your layer, and gives it.",
       .when = unless_variable("mark", "as")},
      [&bundles](Checker& checker, const Phrase& phrase) { return check_mark(checker, bundles, phrase); });
  registry.construct(
      {.form = "unmark _",
       .level = level::sentence,
       .help = "Takes a marked object, or each of a repetition, out of your layer. Its history stays.",
       .when = begins_unmark},
      [&bundles](Checker& checker, const Phrase& phrase) { return check_unmark(checker, bundles, phrase); });
}

} // namespace manuzio::schemas
