// What the planner's rules and planned nodes share.
#pragma once

#include "analysis.hpp"

#include <booleans/booleans.hpp>
#include <queries/queries.hpp>
#include <records/records.hpp>
#include <strings/strings.hpp>
#include <textual_objects/textual_objects.hpp>

#include <set>

namespace manuzio::planner {

using persistence::ObjectId;
using textual_objects::Connection;
using textual_objects::Primitive;

/// The parts of the language that planned nodes work with. It lasts as long as the interpreter.
struct Interfaces {
  Interpreter& interpreter;
  const queries::Queries& queries;
  const sequences::Sequences& sequences;
  records::Records& records;
  Type boolean;
  Type integer;
  /// Both null, or neither.
  const textual_objects::TextualObjects* objects;
  const strings::Strings* strings;
  Session session;
  /// As `Integers::is_narrow`.
  bool are_integers_narrow = false;

  /// Whether two values of `type` are equal only if they are the same number, object or text.
  bool has_plain_equality(Type type) const {
    const std::optional<textual_objects::TextualType> textual = objects->textual_type(type);
    return type == boolean || (type == integer && are_integers_narrow) || type == strings->type ||
           (textual && !textual->plural);
  }
};

/// The planning of one sentence.
struct Context {
  const Interfaces& language;
  Analysis analysis;
  /// What was chosen, for `--explain`.
  std::vector<std::string> notes;
  /// The keys of the groupings whose partitions are only counted.
  std::set<NodePtr> counted;
  /// Looking into functions that each call the one before twice would take exponential time.
  std::size_t budget = 20'000;

  void note(const NodePtr& node, std::string_view choice);
  /// Whether there was a step left of the budget.
  bool spend() { return budget > 0 && --budget > 0; }
};

/// Whether `work`, which is done ahead of the query, ends without an error. The error is the query's to meet.
template <class Work>
bool succeeds(const Machine& machine, Work work) {
  try {
    work();
    return true;
  } catch (const Error&) {
    machine.poll(); // An interruption or a limit on time is no fault of the work.
  } catch (const persistence::Error&) {
    machine.poll();
  }
  return false;
}

/// Puts a value in a slot for a while.
class Substituted {
public:
  Substituted(Value& slot, Value value) : slot_(slot), old_(std::exchange(slot, std::move(value))) {}
  Substituted(const Substituted&) = delete;
  ~Substituted() { slot_ = std::move(old_); }

private:
  Value& slot_;
  Value old_;
};

} // namespace manuzio::planner
