// The places in the text that a query's result names, for concordances and charts.
#pragma once

#include "places.hpp"

namespace manuzio::workbench {

/// A result taken as places in the text: a sequence of textual objects or of repetitions, or one such column
/// of a sequence of records. Its members are for use inside a transaction.
class Hits {
public:
  /// `column` chooses among several, unless it is empty. Nothing if the result has no hits.
  static std::optional<Hits> in(const Interfaces& interfaces, const Result& result, std::string column);
  /// The same by the request's `column`: those that begin in its spot `within`, in the order of its `sort`.
  static std::optional<Hits> requested(const JobContext& context, const Result& result);

  std::size_t size() const { return order_ ? order_->size() : rows_.as<sequences::Sequence>().size(); }
  const textual_objects::TextualType& type() const { return type_; }
  /// The field of the records that holds the hits; empty if the result is not of records.
  const std::string& column() const { return column_; }
  /// A single object as a set of one, and nil as the empty set.
  Repetition operator[](std::size_t index) const;

  /// How many hits begin in each work, in the works' order.
  const std::vector<std::size_t>& distribution() const;
  /// For each work, the stretches in which hits begin: `[begin, end, hits]`, in units. A work is cut into no
  /// more of them than a picture can tell apart.
  Json marks() const;

private:
  Hits(const Machine& machine, Value rows, std::string column, textual_objects::TextualType type)
      : machine_(&machine), rows_(std::move(rows)), column_(std::move(column)), type_(type) {}

  std::size_t row_of(std::size_t index) const { return order_ ? (*order_)[index] : index; }
  void keep_within(const Spot& bounds);
  /// By the `text`, or alphabetically by the `hit` or by the units to its `left` or `right`.
  void sort(const std::string& side);

  const Machine* machine_;
  Value rows_;
  std::string column_;
  textual_objects::TextualType type_;
  /// The rows that are hits, in their order, unless they are all as they came.
  std::optional<std::vector<std::size_t>> order_;
  /// Empty until it is first asked for.
  mutable std::vector<std::size_t> distribution_;
};

/// One line of a concordance. The three texts keep the spaces between them.
struct KeywordInContext {
  KeywordInContext(const Repository& repository, const Repetition& objects, std::size_t most_units);

  std::optional<Spot> spot;
  std::string left;
  std::string hit;
  std::string right;
};

} // namespace manuzio::workbench
