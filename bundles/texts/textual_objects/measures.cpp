// What an object says and where it stands: `text`, `size`, `position` and `distance`.

#include "measures.hpp"

#include "corpus.hpp"

#include <grammar.hpp>
#include <manuzio/utf8.hpp>
#include <textual_objects/relations.hpp>

namespace manuzio::textual_objects {
namespace {

/// Counts a text against the limits before it is put together.
void reserve_text(Allowance& room, std::size_t more, std::size_t total) {
  if (total > strings::String::longest) {
    throw Error(ErrorKind::limit,
                "a string may have at most " + std::to_string(strings::String::longest) + " bytes");
  }
  room.add(more);
}

/// Whether two units are words of one multiword token, and so have one stretch of text between them.
bool share_text(Corpus& corpus, ObjectId first, ObjectId second) {
  if (first.family != corpus.schema().unit() || first.segment != second.segment) {
    return false;
  }
  const persistence::ObjectTable& units = corpus.repository().table(second);
  const persistence::Range text = units.text_span(second.serial);
  return text.size() != 0 && text == units.text_span(first.serial);
}

Value joined_text(Corpus& corpus, const persistence::Repetition& objects) {
  std::string joined;
  Allowance room;
  std::optional<ObjectId> previous;
  for (const ObjectId object : objects) {
    corpus.corpora().interpreter.machine().poll();
    const Value piece = underlying_text(corpus, object);
    const std::string_view text = piece.as<strings::String>().text();
    if (!previous || !joined.ends_with(text) || !share_text(corpus, *previous, object)) {
      reserve_text(room, text.size() + 1, joined.size() + text.size());
      joined.append(previous ? " " : "").append(text);
    }
    previous = object;
  }
  return corpus.corpora().strings.normalise(joined);
}

// It counts work by work, so the collection can be measured though its text is too long for a string.
std::int64_t characters_in(Corpus& corpus, ObjectId object) {
  if (object.family == corpus.schema().unit()) {
    return static_cast<std::int64_t>(underlying_text(corpus, object).as<strings::String>().length());
  }
  std::int64_t characters = 0;
  persistence::read_text(corpus.repository(), object, [&](std::string_view piece) {
    corpus.corpora().interpreter.machine().poll();
    characters += std::ranges::count_if(piece, starts_character);
  });
  return characters;
}

Operation measuring(Corpora& corpora, Primitive::Verb verb, Type operand) {
  const std::optional<TextualType> type = corpora.textual_type(operand);
  return type ? corpora.operation({verb, *type})
              : reading(verb == Primitive::Verb::text ? "text" : "size", "", Facts::total);
}

/// Ranks objects among their static type, which for a `TObject` is each one's family.
class Ranking {
public:
  Ranking(Corpora& corpora, Type type) : corpora_(corpora), name_(type.text()) {
    if (const std::optional<TextualType> textual = corpora.textual_type(type)) {
      among_ = textual->id;
    }
  }

  const std::string& name() const { return name_; }
  TypeId type_for(const Value& object) const { return among_.value_or(id_of(object).family); }

  std::int64_t position(const Value& object) const {
    const persistence::Repository& repository = corpora_.corpus_of(object).repository();
    return static_cast<std::int64_t>(rank(repository, type_for(object), id_of(object))) + 1;
  }

private:
  Corpora& corpora_;
  std::string name_;
  std::optional<TypeId> among_;
};

Typed position_in_parent(Corpora& corpora, Checker& checker, const Phrase& phrase) {
  const Typed operand = checker.check(phrase.operands[0]);
  checker.require(operand, corpora.any_object());
  const Typed parent = checker.apply("parent <label> of _", {phrase.span, {operand}, phrase.tokens});
  const TextualType whole = *corpora.textual_type(parent.type);
  const Ranking ranking(corpora, operand.type);
  const auto position = [&corpus = corpus_in(whole), sought = whole.id, ranking](Present part) {
    const persistence::Repository& repository = corpus.repository();
    const ObjectId object = corpus.own_object(part.value);
    const std::optional<ObjectId> holder = persistence::parent(repository, sought, object);
    const auto index =
        holder ? index_of(repository, inside(repository, ranking.type_for(part.value), *holder), object)
               : std::nullopt;
    return index ? Value::integer(static_cast<std::int64_t>(*index) + 1) : Value();
  };
  const std::optional<TextualType> part = corpora.textual_type(operand.type);
  const Operation operation = part ? corpora.operation({Primitive::Verb::position_in, *part, whole.id})
                                   : reading("position", ranking.name() + " in " + parent.type.text());
  return {corpora.integer, make_node(operation, phrase.span, {operand.node}, position)};
}

Typed distance(Corpora& corpora, Checker& checker, const Application& application) {
  const Typed& from = application.operands[1];
  const auto left = corpora.textual_type(application.operands[0].type);
  const auto right = corpora.textual_type(from.type);
  const auto common = left && right && left->connection == right->connection
                          ? corpus_in(*left).common_type(left->id, right->id)
                          : std::nullopt;
  const Ranking ranking(
      corpora, common ? left->connection->type(*common)
                      : checker.more_general(application.operands[0].type, from.type, from.node->span()));
  const auto measure = [ranking](Present a, Present b) {
    if (a.value.extra() != b.value.extra()) {
      throw Error(ErrorKind::runtime, "a distance is between two objects of one type");
    }
    return ranking.position(a.value) - ranking.position(b.value);
  };
  const bool is_in_family = common && !left->connection->schema().base(*common);
  return {corpora.integer,
          make_node(reading("distance", ranking.name()).with(is_in_family ? distance_in_family : Meaning()),
                    application.span, application.nodes(), measure)};
}

// `distance` is too good a name for a variable or a field to take it away.
bool begins_distance(Parser& parser) {
  const Token next = parser.peek();
  return !parser.is_declared(parser.spelling("distance")) && !next.starts_line &&
         (next.text == "(" || (next.kind == "word" && !parser.at("from") && !parser.at("desc")));
}

} // namespace

Value underlying_text(Corpus& corpus, ObjectId object) {
  const strings::Strings& strings = corpus.corpora().strings;
  if (object.family == corpus.schema().unit()) {
    const Value& form = corpus.forms().imported(object);
    return form.is_nil() ? strings.make("") : form;
  }
  std::string text;
  Allowance room;
  persistence::read_text(corpus.repository(), object, [&](std::string_view piece) {
    corpus.corpora().interpreter.machine().poll();
    reserve_text(room, piece.size(), text.size() + piece.size());
    text += piece;
  });
  return strings.normalise(text);
}

Typed text_of(Corpora& corpora, const Typed& owner, const Span& span) {
  const Operation operation = measuring(corpora, Primitive::Verb::text, owner.type);
  return {corpora.strings.type, make_node(operation, span, {owner.node}, [&corpora](Present operand) {
            Corpus& corpus = corpora.corpus_of(operand.value);
            return operand.value.is_cell() ? joined_text(corpus, operand.value.as<Repetition>().objects())
                                           : underlying_text(corpus, id_of(operand.value));
          })};
}

void register_measures(Registry& registry, Corpora& corpora) {
  const Type object = corpora.any_object();

  const std::string text = declare_property(
      registry, "text",
      "The underlying text of a textual object; of a repetition, its elements' joined by spaces.");
  for (const TypePattern& operand : {TypePattern(object), TypePattern(corpora.repetitions())}) {
    registry.overload(text, {operand}, [&corpora](Checker&, const Application& application) {
      return text_of(corpora, application.operands[0], application.span);
    });
  }

  const std::string size = declare_property(registry, "size", "How many characters a textual object has.");
  registry.overload(size, {object}, [&corpora](Checker&, const Application& application) -> Typed {
    const Operation operation = measuring(corpora, Primitive::Verb::size, application.operands[0].type);
    return {corpora.integer,
            make_node(operation, application.span, application.nodes(), [&corpora](Present operand) {
              return characters_in(corpora.corpus_of(operand.value), id_of(operand.value));
            })};
  });

  const std::string position =
      declare_property(registry, "position", "The rank of a textual object among its type, from 1.");
  registry.overload(position, {object}, [&corpora](Checker&, const Application& application) -> Typed {
    const Ranking ranking(corpora, application.operands[0].type);
    const std::optional<TextualType> type = corpora.textual_type(application.operands[0].type);
    const Operation operation = type ? corpora.operation({Primitive::Verb::position, *type})
                                     : reading("position", ranking.name(), Facts::total);
    return {corpora.integer,
            make_node(operation, application.span, application.nodes(),
                      [ranking](Present operand) { return ranking.position(operand.value); })};
  });

  registry.construct(
      {.form = "position <label> of _",
       .level = level::prefix,
       .help = "The rank of a textual object among its type in its parent of the given type, or nil."},
      [&corpora](Checker& checker, const Phrase& phrase) {
        return position_in_parent(corpora, checker, phrase);
      });

  registry.declare_operator({.form = "distance _ from _",
                             .level = level::prefix,
                             .help = "The position of the first object less that of the second.",
                             .when = begins_distance});
  registry.overload("distance _ from _", {object, object},
                    [&corpora](Checker& checker, const Application& application) {
                      return distance(corpora, checker, application);
                    });
}

} // namespace manuzio::textual_objects
