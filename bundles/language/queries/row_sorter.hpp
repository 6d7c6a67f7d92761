// Puts the rows of a table in the order of their keys.
#pragma once

#include <queries/queries.hpp>

#include <span>

namespace manuzio::queries {

/// To compare two values is slow, and for strings in a large table each time misses the processor's cache. So
/// rows are sorted by a number that stands for a key, or for seven bytes of it, and those that tie by the
/// next.
class RowSorter {
public:
  /// Each row is `width` cells, of which the first are its keys. `string` is the type `String`, if there is
  /// one.
  RowSorter(const Machine& machine, const Sorting& sorting, Type string, std::span<const Value> cells,
            std::size_t width)
      : machine_(machine), sorting_(sorting), string_(string), cells_(cells), width_(width) {}

  /// The indices of the rows to keep, in order. Rows that tie stay as they came.
  std::vector<std::size_t> first_rows() const;

private:
  struct Entry {
    std::uint64_t lead = 0;
    std::size_t row = 0;
  };

  const Value& cell(std::size_t row, std::size_t key) const { return cells_[row * width_ + key]; }
  bool precedes(std::size_t a, std::size_t b, std::size_t first_key) const;
  /// Where two of these differ, they are in the order of the keys. Bytes before `offset` are passed over.
  std::uint64_t lead_of(std::size_t row, std::size_t key, std::size_t offset) const;
  std::uint64_t no_lead(std::size_t key) const { return sorting_.keys[key].descends ? ~std::uint64_t{0} : 0; }
  /// For a key that is a cell in some row. Unless it is a string, no lead can place it among the numbers.
  void drop_leads(std::span<Entry> entries, std::size_t key) const;
  /// The entries are in the order of their rows, and tie on all that comes before this byte of this key.
  void sort(std::span<Entry> entries, std::size_t key, std::size_t offset) const;
  void sort_by_leads(std::span<Entry> entries) const;

  const Machine& machine_;
  const Sorting& sorting_;
  Type string_;
  std::span<const Value> cells_;
  std::size_t width_;
};

} // namespace manuzio::queries
