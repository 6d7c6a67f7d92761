#include <queries/queries.hpp>
#include <ranges/ranges.hpp>

namespace manuzio::planner {
namespace {

/// `order by` under a slice with a constant end keeps only the rows up to that end.
NodePtr keep_top(const queries::Queries& queries, const NodePtr& given) {
  NodePtr node = map_children(given, [&](const NodePtr& child) { return keep_top(queries, child); });
  if (node->operation().name != "sequences.slice") {
    return node;
  }
  const NodePtr& select = node->children()[0];
  const NodePtr& range = node->children()[1];
  if (select->operation().name != "queries.select" ||
      select->children()[0]->operation().name != "queries.order" || range->operation().name != "_ .. _" ||
      has_any(select->effects(), visible_effects)) {
    return node;
  }
  const Value* last = range->children()[1]->constant();
  if (last == nullptr || last->is_nil() || last->as_integer() < 0) {
    return node;
  }
  const NodePtr top = queries.top(*select->children()[0], static_cast<std::size_t>(last->as_integer()));
  return node->rebuild(node->span(), {select->rebuild(select->span(), {top, select->children()[1]}), range});
}

} // namespace
} // namespace manuzio::planner

void manuzio::register_bundle(Registry& registry) {
  registry.pass(std::bind_front(planner::keep_top, std::cref(registry.use<queries::Queries>())));
}
