// How each stage of a query runs.
#pragma once

// The nodes of queries; queries.hpp describes them.

#include <queries/queries.hpp>

namespace manuzio::queries {

/// The operation of a node whose first child gives the rows or elements for which the others run.
inline Operation stage(Meaning meaning, std::vector<Slot> binds = {}, std::string detail = {}) {
  return {.name = std::string(meaning.name),
          .effects = Effects::none,
          .detail = std::move(detail),
          .binds = std::move(binds),
          .facts = Facts::ends,
          .meaning = meaning,
          .first_repeated = 1};
}

NodePtr scan_node(Slot slot, const NodePtr& sequence);
NodePtr where_node(const NodePtr& rows, const NodePtr& condition);
NodePtr let_node(const NodePtr& rows, Slot slot, const NodePtr& value);
NodePtr times_node(const NodePtr& left, const NodePtr& right);
NodePtr group_node(const sequences::Sequences& sequences, Slot key, Slot partition, Nodes children);
/// `string` is the type `String`, if there is one.
NodePtr order_node(std::vector<Slot> row, std::vector<SortKey> keys, Type string, Nodes children);
NodePtr top_node(const Node& order, std::size_t count);
const Sorting& sorting_of(const Node& order);

/// `some` looks for a row whose condition is true, and `each` for one whose condition is false.
NodePtr quantifier_node(bool is_some, const NodePtr& rows, const NodePtr& condition, const Span& span);

} // namespace manuzio::queries
