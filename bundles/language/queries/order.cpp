// `order by`.

#include "row_sorter.hpp"
#include "stages.hpp"

#include <algorithm>

namespace manuzio::queries {
namespace {

class Order final : public Rows {
public:
  Order(std::vector<Slot> row, Sorting sorting, Type string, const Span& span, Nodes children)
      : Rows(stage(meanings::order, std::move(row), describe(sorting)), span, std::move(children)),
        sorting_(std::move(sorting)), string_(string) {}

  const Sorting& sorting() const { return sorting_; }

  NodePtr rebuild(const Span& span, Nodes children) const override {
    return std::make_shared<Order>(operation().binds, sorting_, string_, span, std::move(children));
  }
  NodePtr keeping(std::size_t count) const {
    return std::make_shared<Order>(operation().binds, Sorting{sorting_.keys, std::min(sorting_.kept, count)},
                                   string_, span(), children());
  }

  bool run(Frame& frame, Next next) const override {
    const std::vector<Slot>& row = operation().binds;
    // Each row is its keys and then its slots. Rows stay in the order that they came in, which breaks ties.
    sequences::Elements table;
    std::vector<Value>& cells = table.values();
    rows().run(frame, [&] {
      for (std::size_t key = 1; key < children().size(); ++key) {
        table.add(children()[key]->value(frame));
      }
      for (const Slot slot : row) {
        table.add(frame.slots[slot]);
      }
      constexpr std::size_t least_batch = 256;
      if (sorting_.kept != Sorting::all_rows && cells.size() / width() >= 2 * sorting_.kept + least_batch) {
        keep_first(frame.machine, cells);
      }
      return true;
    });

    // The table keeps its values, since to release them in the order in which they were made is far quicker.
    const std::vector<std::size_t> order = first_rows(frame.machine, cells);
    const auto slots_of = [&](std::size_t place) {
      return cells.data() + order[std::min(place, order.size() - 1)] * width() + sorting_.keys.size();
    };
    for (std::size_t place = 0; place < order.size(); ++place) {
      // The rows now come from all over memory, so each is asked for ahead, and then what it points to.
      constexpr std::size_t ahead = 8;
      __builtin_prefetch(slots_of(place + 2 * ahead));
      for (std::size_t i = 0; i < row.size(); ++i) {
        const Value& coming = slots_of(place + ahead)[i];
        __builtin_prefetch(coming.is_cell() ? &coming.as<Cell>() : nullptr);
        frame.slots[row[i]] = slots_of(place)[i];
      }
      frame.machine.poll();
      if (!next()) {
        return false;
      }
    }
    return true;
  }

private:
  static std::string describe(const Sorting& sorting) {
    const auto& [keys, kept] = sorting;
    std::string text;
    for (const SortKey& key : keys) {
      text += std::string(text.empty() ? "" : ", ") + (key.descends ? "desc" : "asc");
    }
    return kept == Sorting::all_rows ? text : text + "; keeps the first " + std::to_string(kept);
  }

  std::size_t width() const { return sorting_.keys.size() + operation().binds.size(); }

  std::vector<std::size_t> first_rows(const Machine& machine, const std::vector<Value>& cells) const {
    return RowSorter(machine, sorting_, string_, cells, width()).first_rows();
  }

  void keep_first(const Machine& machine, std::vector<Value>& cells) const {
    std::vector<std::size_t> kept = first_rows(machine, cells);
    std::ranges::sort(kept);
    for (std::size_t i = 0; i < kept.size() * width(); ++i) {
      std::swap(cells[i], cells[kept[i / width()] * width() + i % width()]);
    }
    cells.resize(kept.size() * width());
  }

  Sorting sorting_;
  Type string_;
};

} // namespace

NodePtr order_node(std::vector<Slot> row, std::vector<SortKey> keys, Type string, Nodes children) {
  const Span span = children.back()->span();
  return std::make_shared<Order>(std::move(row), Sorting{std::move(keys)}, string, span, std::move(children));
}

const Sorting& sorting_of(const Node& order) {
  return static_cast<const Order&>(order).sorting();
}

NodePtr top_node(const Node& order, std::size_t count) {
  return static_cast<const Order&>(order).keeping(count);
}

} // namespace manuzio::queries
