#include "rules.hpp"

#include "counted_groups.hpp"
#include "engine/batched.hpp"
#include "invariants.hpp"
#include "joins.hpp"
#include "memo.hpp"

#include <ranges/ranges.hpp>

#include <set>

namespace manuzio::planner {
namespace {

/// The innermost loop around a node.
struct Loop {
  /// The slots that change from one turn to the next, in order.
  const std::vector<Slot>* varying = nullptr;
  /// So many of the first captures change too.
  std::size_t captures = 0;

  bool changes(const NodePtr& input) const {
    return input->storage() == Node::Storage::slot ? std::ranges::binary_search(*varying, input->index())
                                                   : input->index() < captures;
  }
};

/// Whether it can be evaluated while checking, with no frame.
bool is_constant(const NodePtr& node) {
  if (node->storage() != Node::Storage::computed) {
    return node->constant() != nullptr;
  }
  return node->effects() == Effects::none && node->ends() && node->operation().binds.empty() &&
         std::ranges::all_of(node->children(), is_constant);
}

class Rules {
public:
  explicit Rules(Context& context)
      : context_(context), language_(context.language), analysis_(context.analysis) {}

  NodePtr plan(const NodePtr& node, Loop loop) {
    if (node->children().empty()) {
      return node;
    }
    for (const auto rule : {&Rules::hoist, &Rules::memoise, &Rules::keep_top, &Rules::batch}) {
      if (NodePtr planned = (this->*rule)(node, loop)) {
        return planned;
      }
    }
    return plan_as_written(node, loop);
  }

  NodePtr plan_as_written(const NodePtr& node, Loop loop) {
    if (node->means(queries::meanings::select) || node->means(queries::meanings::some) ||
        node->means(queries::meanings::each)) {
      find_counted_groups(context_, *node);
    }
    for (const auto rule : {&Rules::quantify, &Rules::count_groups, &Rules::join, &Rules::hash_membership}) {
      if (NodePtr planned = (this->*rule)(node, loop)) {
        return planned;
      }
    }
    return plan_children(node, loop);
  }

private:
  NodePtr plan_children(const NodePtr& node, Loop outer) {
    mark_declarations(node);
    std::size_t index = 0;
    return map_children(node, [&](const NodePtr& child) {
      const bool is_repeated = index++ >= node->operation().first_repeated;
      if (node->operation().encloses && index == node->children().size()) {
        return plan(child, {});
      }
      return plan(child, is_repeated ? loop_of(node) : outer);
    });
  }

  /// Finds the children that set slots for others to read, inside `node` or beyond it.
  void mark_declarations(const NodePtr& node) {
    const auto own = declarations_.find(node);
    std::set<Slot> read_later = own != declarations_.end() ? own->second : std::set<Slot>();
    for (std::size_t index = node->children().size(); index-- > 0;) {
      const NodePtr& child = node->children()[index];
      const Summary& summary = analysis_.summary(child);
      for (const Slot slot : summary.binds) {
        if (read_later.contains(slot)) {
          declarations_[child].insert(slot);
        }
      }
      for (const NodePtr& input : summary.inputs) {
        if (input->storage() == Node::Storage::slot) {
          read_later.insert(input->index());
        }
      }
    }
  }

  Loop loop_of(const NodePtr& node) { return {&analysis_.summary(node).binds}; }

  /// Whether a value that was computed once may stand for it. A stage or a declaration sets slots for others.
  bool can_be_kept(const NodePtr& node) {
    return node->storage() == Node::Storage::computed && node->as<queries::Rows>() == nullptr &&
           !declarations_.contains(node) && analysis_.is_pure(node) && analysis_.summary(node).is_costly;
  }

  bool is_invariant(const NodePtr& node, Loop loop) {
    return loop.varying != nullptr && can_be_kept(node) &&
           std::ranges::none_of(analysis_.summary(node).inputs,
                                [&](const NodePtr& input) { return loop.changes(input); });
  }

  NodePtr hoist(const NodePtr& node, Loop loop) {
    if (!is_invariant(node, loop)) {
      return nullptr;
    }
    context_.note(node, "once, since it does not depend on the loop around it");
    return remembered(language_.session, language_.sequences, plan(node, {}), analysis_.summary(node).inputs);
  }

  NodePtr memoise(const NodePtr& node, Loop loop) {
    if (loop.varying == nullptr || !can_be_kept(node) || node->as<sequences::Producer>() != nullptr) {
      return nullptr;
    }
    Nodes changing = analysis_.summary(node).inputs;
    std::erase_if(changing, [&](const NodePtr& input) { return !loop.changes(input); });
    if (changing.size() != 1 || changing[0]->storage() != Node::Storage::slot) {
      return nullptr;
    }
    return memoised(context_, node, changing[0]->index(), [&] { return plan_as_written(node, {}); });
  }

  NodePtr batch(const NodePtr& node, Loop outer) {
    return batched(context_, node, [&](const NodePtr& source) { return plan(source, outer); });
  }

  /// A quantifier only asks whether some rows have one, so what serves `where` serves it.
  NodePtr quantify(const NodePtr& node, Loop outer) {
    const bool is_some = node->means(queries::meanings::some);
    if ((!is_some && !node->means(queries::meanings::each)) || has_any(node->effects(), visible_effects)) {
      return nullptr;
    }
    return node->rebuild(node->span(), {plan(decisive_rows(language_, *node), outer),
                                        constant_node(Value::boolean(is_some), {})});
  }

  NodePtr count_groups(const NodePtr& node, Loop outer) {
    const Nodes& children = node->children();
    if (!node->means(queries::meanings::group) || !context_.counted.contains(children[2])) {
      return nullptr;
    }
    context_.note(node, "the partitions are only counted");
    return counted_groups(*node, {plan(children[0], outer), plan(children[2], loop_of(node)), children[3]});
  }

  NodePtr join(const NodePtr& node, Loop outer) {
    if (!node->means(queries::meanings::where)) {
      return nullptr;
    }
    if (const NodePtr pushed = with_join_condition_pushed(context_, node)) {
      return plan(pushed, outer);
    }
    const auto plan_source = [&](const NodePtr& source) {
      return source->as<sequences::Producer>() == nullptr || is_invariant(source, outer) ? plan(source, outer)
                                                                                         : nullptr;
    };
    return indexed(context_, node, plan_source,
                   [&](const NodePtr& condition) { return plan(condition, loop_of(node)); });
  }

  NodePtr hash_membership(const NodePtr& node, Loop loop) {
    if (!node->means(sequences::membership) || node->children().size() != 3 ||
        !includes(node->operation().facts, Facts::ends)) {
      return nullptr;
    }
    const Nodes& children = node->children();
    return hashed_membership(*node, {plan(children[0], loop), plan(children[1], loop), children[2]});
  }

  /// `order by` under `head`, or under a slice of constants, keeps only the rows up to its end.
  NodePtr keep_top(const NodePtr& node, Loop outer) {
    const std::optional<std::size_t> needed = rows_needed(node);
    const NodePtr& select = node->children()[0];
    if (!needed || !select->means(queries::meanings::select) ||
        !select->children()[0]->means(queries::meanings::order) ||
        has_any(node->effects(), visible_effects)) {
      return nullptr;
    }
    context_.note(select->children()[0], "the sort keeps only the first " + std::to_string(*needed));
    Nodes children = node->children();
    children[0] = select->rebuild(
        select->span(), {language_.queries.top(*select->children()[0], *needed), select->children()[1]});
    return plan_children(node->rebuild(node->span(), std::move(children)), outer);
  }

  std::optional<std::size_t> rows_needed(const NodePtr& node) const {
    if (node->means(sequences::first_element)) {
      return 1;
    }
    std::optional<std::size_t> needed;
    if (node->means(sequences::slicing) && is_constant(node->children()[1])) {
      // Evaluated, since a bundle that stands in for `ranges` may mean something else by it.
      Frame nowhere{nullptr, nullptr, language_.interpreter.machine()};
      succeeds(nowhere.machine, [&] {
        const Node& range = *node->children()[1];
        needed = range.checked(range.value(nowhere))
                     .as<ranges::Range>()
                     .clamp(sequences::Sequence::longest)
                     .second;
      });
    }
    return needed;
  }

  Context& context_;
  const Interfaces& language_;
  Analysis& analysis_;
  /// Each with those of its slots that others read.
  std::map<NodePtr, std::set<Slot>> declarations_;
};

} // namespace

NodePtr plan(Context& context, const NodePtr& sentence) {
  return Rules(context).plan(sentence, {});
}

NodePtr plan_repeated(Context& context, const NodePtr& body, std::size_t varying) {
  const std::vector<Slot> no_slots;
  return Rules(context).plan(body, {&no_slots, varying});
}

NodePtr plan_without_batches(Context& context, const NodePtr& query) {
  return Rules(context).plan_as_written(query, {});
}

} // namespace manuzio::planner
