// What a query calls its value functions and its proximity predicates.
#pragma once

#include "query.hpp"

#include <array>

namespace manuzio::tequyla {

template <class Meaning>
using Row = std::pair<std::string_view, Meaning>;

inline constexpr auto extractions = std::to_array<Row<Extraction::Function>>({
    {"value", Extraction::Function::value},
    {"textof", Extraction::Function::textof},
    {"prefix", Extraction::Function::prefix},
    {"local", Extraction::Function::local},
    {"text", Extraction::Function::text},
    {"line", Extraction::Function::line},
});

inline constexpr auto relations = std::to_array<Row<Proximity::Relation>>({
    {"before", {.later = true}},
    {"after", {.earlier = true}},
    {"both", {.later = true, .earlier = true}},
    {"distance", {.later = true, .earlier = true, .is_exact = true}},
    {"beforechar", {.later = true, .by_characters = true}},
    {"afterchar", {.earlier = true, .by_characters = true}},
});

std::vector<std::string> names_in(const auto& table, std::vector<std::string> others = {}) {
  for (const auto& [name, meaning] : table) {
    others.emplace_back(name);
  }
  return others;
}

} // namespace manuzio::tequyla
