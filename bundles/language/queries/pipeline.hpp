// What the checker knows of a query while it adds one stage after another.
#pragma once

#include <queries/queries.hpp>
#include <records/records.hpp>

namespace manuzio::queries {

/// A query as far as it has been checked: its stages, and the slots that make up a row.
struct Pipeline {
  NodePtr rows;
  /// One with a name is a field of the row. One without is a whole value, whose members are the row's fields.
  std::vector<Variable> columns;
  /// The type of the source while the rows are some of its elements, in their order; else no type.
  Type source;

  std::vector<Slot> slots() const;
  /// Brings the fields of a row into scope.
  void open(Checker& checker) const;
};

/// Goes between pipelines and the sequences that programs see.
class Pipelines {
public:
  Pipelines(const sequences::Sequences& sequences, records::Records& records)
      : sequences(sequences), records(records) {}

  /// The stages behind `sequence` if it is a query, so that the next stage joins them; else a scan of it.
  Pipeline of(Checker& checker, const Expression& sequence) const;
  /// The row as one value.
  Typed element(Checker& checker, const Pipeline& pipeline, const Span& span) const;
  /// The sequence of the rows.
  Typed finish(Checker& checker, const Pipeline& pipeline, const Span& span) const;
  /// The sequence of the values that `element` has for the rows.
  NodePtr select(const NodePtr& rows, const NodePtr& element, const Span& span) const;

  const sequences::Sequences& sequences;
  records::Records& records;
};

} // namespace manuzio::queries
