#include "comparison.hpp"

#include "characters.hpp"

#include <charconv>
#include <cmath>

namespace manuzio::tequyla {
namespace {

bool has_kind(const Item& item, Atom::Kind kind) {
  const auto* atom = std::get_if<Atom>(&item);
  return atom != nullptr && atom->kind == kind;
}

bool is_running_text(const Item& item) {
  const auto* location = std::get_if<Location>(&item);
  return location != nullptr
             ? location->attribute() == nullptr
             : std::holds_alternative<MatchPoint>(item) || has_kind(item, Atom::Kind::context);
}

bool satisfies(std::partial_ordering order, std::string_view symbol) {
  if (symbol == "!=") {
    return !std::is_eq(order);
  }
  return (std::is_lt(order) && symbol.starts_with('<')) || (std::is_gt(order) && symbol.starts_with('>')) ||
         (std::is_eq(order) && symbol.ends_with('='));
}

bool compare_items(const Item& left, std::string_view symbol, const Item& right, const Retrieval& retrieval,
                   const Machine& machine) {
  if (has_kind(left, Atom::Kind::number) || has_kind(right, Atom::Kind::number)) {
    const auto number = [](const Item& item) { return number_in(characters_of(item)).value_or(NAN); };
    return satisfies(number(left) <=> number(right), symbol);
  }
  if (!is_running_text(left) && !is_running_text(right)) {
    return satisfies(characters_of(left) <=> characters_of(right), symbol);
  }
  const auto contexts = [&](const Item& item) {
    std::vector<std::string> all = retrieval.contexts_of(item);
    all.resize(std::max<std::size_t>(all.size(), 1));
    return all;
  };
  const std::vector<std::string> others = contexts(right);
  return std::ranges::any_of(contexts(left), [&](const std::string& one) {
    machine.poll();
    return std::ranges::any_of(others,
                               [&](const std::string& other) { return satisfies(one <=> other, symbol); });
  });
}

} // namespace

bool compare(Items left, std::string_view symbol, Items right, const Retrieval& retrieval,
             const Machine& machine) {
  return std::ranges::any_of(left, [&](const Item& one) {
    return std::ranges::any_of(right, [&](const Item& other) {
      machine.poll();
      return compare_items(one, symbol, other, retrieval, machine);
    });
  });
}

std::optional<double> number_in(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(white_space), text.size()));
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  const bool is_number = error == std::errc() && is_blank({end, text.end()}) && std::isfinite(number);
  return is_number ? std::optional(number) : std::nullopt;
}

} // namespace manuzio::tequyla
