// The operations that annotate a selection or the hits of a program, and take that back.

#include "forms.hpp"
#include "hits.hpp"
#include "literals.hpp"
#include "operations.hpp"
#include "selections.hpp"

#include <manuzio/persistence/undo.hpp>
#include <schemas/schemas.hpp>

namespace manuzio::workbench {
namespace {

/// One value for an attribute of some targets, as a request asks for it. Its members are for use inside a
/// transaction.
class Assignment {
public:
  explicit Assignment(const JobContext& context)
      : context_(context), plural_(context.request.flag("plural")) {
    context.request.has("source") ? take_hits() : take_selection();
  }

  std::size_t size() const { return plural_ ? sets_.size() : objects_.size(); }
  const std::string& program() const { return program_; }

  /// The `total` of the other values that it would hide, and the commonest `values`, each with its `count`.
  Json replaced() const {
    constexpr std::size_t most_values = 8;
    const persistence::Layer layer(context_.repository(), context_.layer);
    std::map<std::string, std::size_t> counts;
    std::size_t total = 0;
    each([&](const persistence::Target& target) {
      const Datum old =
          std::visit([&](const auto& owner) { return layer.attribute(owner, attribute_); }, target);
      if (!old.is_nil() && old != datum_) {
        ++counts[encode(old)];
        ++total;
      }
    });
    std::multimap<std::size_t, std::string_view, std::greater<>> by_count;
    for (const auto& [encoded, count] : counts) {
      by_count.emplace(count, encoded);
    }
    Json values = Json::array();
    for (auto entry = by_count.begin(); entry != by_count.end() && values.size() < most_values; ++entry) {
      values.push_back({{"value", shown(context_, persistence::decode(entry->second), attribute_)},
                        {"count", entry->first}});
    }
    return {{"total", total}, {"values", values}};
  }

  void store() const {
    annotations::Annotations& annotations = context_.annotations();
    const Value value = context_.connection.value(datum_, context_.connection.attribute_type(attribute_));
    each([&](const persistence::Target& target) {
      annotations.annotate(context_.connection, target, attribute_, value);
    });
  }

private:
  void each(FunctionRef<void(const persistence::Target&)> visit) const {
    for (const Repetition& objects : sets_) {
      context_.interpreter.machine().poll();
      visit(objects);
    }
    for (const ObjectId object : objects_) {
      context_.interpreter.machine().poll();
      visit(object);
    }
  }

  void take_value(TypeId type) {
    attribute_ = context_.requested_attribute(type, plural_);
    datum_ = datum_from_form(context_, context_.request.field("value"),
                             context_.connection.attribute_type(attribute_), "value");
  }

  std::string sentence_for(const std::string& target) const {
    return annotating_sentence(context_, target, attribute_, datum_);
  }

  std::string for_each_of(const std::string& objects) const {
    return "for x in " + objects + " do " + sentence_for("x") + " end";
  }

  void take_selection() {
    const TypeId type = context_.requested_type();
    const Request& request = context_.request;
    const Repetition objects =
        request.has("at")
            ? objects_at(context_, spot_from(context_, Request(request.field("at").dump())), type)
            : requested_runs(context_, type);
    take_value(type);
    if (plural_) {
      sets_.assign(objects.empty() ? 0 : 1, objects);
      program_ = sentence_for(literal_of(context_, objects, type));
    } else {
      objects_ = objects;
      program_ = objects.size() == 1 ? sentence_for(literal_of(context_, objects[0], type))
                                     : for_each_of(literal_of(context_, objects, type));
    }
  }

  void take_hits() {
    const std::vector<Expression> program = context_.requested_program();
    const std::optional<Hits> hits =
        Hits::in(context_, context_.interpreter.run(program), context_.request.text("column", ""));
    if (!hits) {
      throw Refusal(Status::bad_request, "the result of the program is no sequence of textual objects");
    }
    take_value(hits->type().id);
    std::vector<ObjectId> all;
    for (std::size_t index = 0; index < hits->size(); ++index) {
      const Repetition objects = (*hits)[index];
      if (!plural_) {
        for (const ObjectId object : objects) {
          all.push_back(object);
        }
      } else if (!objects.empty()) {
        sets_.push_back(objects);
      }
    }
    // Hits may overlap, and an object that is in two is annotated once.
    objects_ = repetition_of(context_.repository(), context_.schema().family(hits->type().id), all);
    program_ = naming_hits(program.back().span) + "\n" + loop_over(*hits);
  }

  /// The request's program, with the name `hits` given to its last sentence.
  std::string naming_hits(const Span& last) const {
    std::string source = context_.request.text("source");
    // A span leaves out the brackets that its first operand stands in.
    const std::size_t before =
        last.begin == 0 ? std::string::npos : source.find_last_not_of("( \t\r\n", last.begin - 1);
    return source.insert(source.find_first_not_of(" \t\r\n", before + 1), "let hits = ");
  }

  std::string loop_over(const Hits& hits) const {
    const std::string hit = hits.column().empty() ? "hit" : "hit." + hits.column();
    const std::string body = hits.type().plural && !plural_
                                 ? for_each_of(hit)
                                 : sentence_for(hits.type().plural == plural_ ? hit : "[" + hit + "]");
    return "for hit in hits do\n  " + body + "\nend";
  }

  const JobContext& context_;
  bool plural_;
  AttributeId attribute_;
  Datum datum_;
  /// A plural attribute goes to each of the sets, and any other to each of the objects.
  std::vector<Repetition> sets_;
  Repetition objects_;
  std::string program_;
};

} // namespace

Reply annotate(JobContext& context) {
  const Request& request = context.request;
  std::optional<Assignment> assignment;
  // The programs run first, so that a slow one keeps no other writer waiting.
  context.interpreter.as_sentence(Effects::reads_storage, [&] { assignment.emplace(context); });
  // Whoever sets no terms gets the count alone, as scripts have always done.
  if (!request.has("preview") && !request.has("replacing")) {
    return context.writing([&]() -> Json {
      assignment->store();
      return {{"annotated", assignment->size()}, {"layer", context.layer}};
    });
  }
  Json outcome{{"annotated", 0},
               {"layer", context.layer},
               {"change", nullptr},
               {"targets", assignment->size()},
               {"program", assignment->program()}};
  if (request.flag("preview")) {
    return context.reading([&] {
      outcome["replaced"] = assignment->replaced();
      return outcome;
    });
  }
  return context.writing([&] {
    if (request.has("replacing") && assignment->size() > 1) {
      outcome["replaced"] = assignment->replaced();
      if (outcome["replaced"]["total"] > request.number("replacing")) {
        return outcome;
      }
    }
    assignment->store();
    outcome["annotated"] = assignment->size();
    outcome["change"] = assignment->size() == 0 ? Json() : Json(next_change(context.repository()));
    return outcome;
  });
}

Reply undo_change(JobContext& context) {
  const persistence::ChangeNumber number = context.request.number("change");
  context.interpreter.as_sentence(Effects::reads_storage, [&] {
    if (context.person.role != Role::editor &&
        !only_annotates(context.repository(), number, context.person.name, context.person.layer)) {
      throw Refusal(Status::forbidden, "you may undo only what you have annotated in your own layer");
    }
  });
  // An undo is a transaction of its own, so it is made outside any sentence.
  Repository& repository = context.repository();
  const persistence::Undo done = undo(repository, number, [&](std::span<const persistence::SegmentId> works) {
    if (auto* schemas = context.interpreter.find<schemas::Schemas>()) {
      schemas->check_constraints(repository, works);
    }
  });
  return answer({{"change", done.number}, {"summary", done.summary}});
}

} // namespace manuzio::workbench
