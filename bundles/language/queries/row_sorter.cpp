#include "row_sorter.hpp"

#include <strings/strings.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

namespace manuzio::queries {
namespace {

constexpr std::size_t lead_bytes = 7;
constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63U;

/// Seven bytes, and then 1 + how many of them there are, or one more if others follow.
std::uint64_t lead_of_text(std::string_view text) {
  std::uint64_t lead = std::min(text.size(), lead_bytes + 1) + 1;
  for (std::size_t index = 0; index < std::min(text.size(), lead_bytes); ++index) {
    lead |= std::uint64_t{static_cast<unsigned char>(text[index])} << 8 * (lead_bytes - index);
  }
  return lead;
}

std::uint64_t lead_of_real(double real) {
  const auto bits = std::bit_cast<std::uint64_t>(real + 0.0); // The sum drops the sign of a zero.
  return (bits & sign_bit) != 0 ? ~bits : bits | sign_bit;
}

} // namespace

bool RowSorter::precedes(std::size_t a, std::size_t b, std::size_t first_key) const {
  machine_.poll();
  for (std::size_t key = first_key; key < sorting_.keys.size(); ++key) {
    if (const int order = sorting_.keys[key].type.compare(cell(a, key), cell(b, key)); order != 0) {
      return (order < 0) != sorting_.keys[key].descends;
    }
  }
  return a < b;
}

// Nil has 0, as has the least integer and any value that no number stands for.
std::uint64_t RowSorter::lead_of(std::size_t row, std::size_t key, std::size_t offset) const {
  const Value& value = cell(row, key);
  std::uint64_t lead = 0;
  if (value.tag() == Tag::integer) {
    lead = static_cast<std::uint64_t>(value.as_integer()) ^ sign_bit;
  } else if (value.is_cell() && sorting_.keys[key].type == string_) {
    lead = lead_of_text(value.as<strings::String>().text().substr(offset));
  } else if (value.tag() == Tag::real) {
    lead = lead_of_real(value.as_real());
  }
  return sorting_.keys[key].descends ? ~lead : lead;
}

void RowSorter::drop_leads(std::span<Entry> entries, std::size_t key) const {
  if (sorting_.keys[key].type != string_) {
    for (Entry& entry : entries) {
      entry.lead = no_lead(key);
    }
  }
}

// A radix sort from the last byte, which passes over those that all the leads share.
void RowSorter::sort_by_leads(std::span<Entry> entries) const {
  constexpr std::size_t few = 256;
  if (entries.size() < few) {
    std::ranges::sort(entries, {}, [](const Entry& entry) { return std::pair(entry.lead, entry.row); });
    return;
  }
  std::uint64_t varying = 0;
  for (const Entry& entry : entries) {
    varying |= entry.lead ^ entries[0].lead;
  }
  std::vector<Entry> room(varying != 0 ? entries.size() : 0);
  std::span<Entry> from = entries;
  std::span<Entry> to = room;
  for (unsigned shift = 0; shift < 64; shift += 8) {
    if ((varying >> shift & 0xFFU) == 0) {
      continue;
    }
    machine_.poll();
    std::array<std::size_t, 256> starts{};
    for (const Entry& entry : from) {
      ++starts[entry.lead >> shift & 0xFFU];
    }
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
    for (const Entry& entry : from) {
      to[starts[entry.lead >> shift & 0xFFU]++] = entry;
    }
    std::swap(from, to);
  }
  if (from.data() != entries.data()) {
    std::ranges::copy(from, entries.begin());
  }
}

void RowSorter::sort(std::span<Entry> entries, std::size_t key, std::size_t offset) const {
  if (entries.size() < 2 || key == sorting_.keys.size()) {
    return;
  }
  machine_.poll();
  machine_.check_stack();
  // A loop that only asks for memory lets the processor wait for many rows at once.
  constexpr std::size_t stretch = 32;
  bool has_cells = false;
  for (std::size_t first = 0; first < entries.size(); first += stretch) {
    const std::span some = entries.subspan(first, std::min(stretch, entries.size() - first));
    for (const Entry& entry : some) {
      if (const Value& value = cell(entry.row, key); value.is_cell()) {
        __builtin_prefetch(&value.as<Cell>());
        has_cells = true;
      }
    }
    for (Entry& entry : some) {
      entry.lead = lead_of(entry.row, key, offset);
    }
  }
  if (has_cells) {
    drop_leads(entries, key);
  }
  sort_by_leads(entries);
  constexpr std::size_t farthest = 256; // It bounds the recursion.
  const bool is_string = sorting_.keys[key].type == string_;
  for (auto first = entries.begin(); first != entries.end();) {
    const auto end =
        std::find_if(first, entries.end(), [&](const Entry& other) { return other.lead != first->lead; });
    const std::uint64_t lead = sorting_.keys[key].descends ? ~first->lead : first->lead;
    const std::span ties(std::exchange(first, end), end);
    if (is_string ? (lead & 0xFFU) <= lead_bytes + 1 : lead != 0) {
      sort(ties, key + 1, 0);
    } else if (is_string && offset < farthest) {
      sort(ties, key, offset + lead_bytes);
    } else {
      std::ranges::sort(ties, [&](const Entry& a, const Entry& b) { return precedes(a.row, b.row, key); });
    }
  }
}

std::vector<std::size_t> RowSorter::first_rows() const {
  std::vector<Entry> entries(cells_.size() / width_);
  for (std::size_t row = 0; row < entries.size(); ++row) {
    entries[row].row = row;
  }
  if (sorting_.kept < entries.size()) {
    bool has_cells = false;
    for (Entry& entry : entries) {
      entry.lead = lead_of(entry.row, 0, 0);
      if (entry.lead == no_lead(0) && cell(entry.row, 0).is_cell()) {
        has_cells = true;
      }
    }
    if (has_cells) {
      drop_leads(entries, 0);
    }
    std::ranges::partial_sort(entries, entries.begin() + static_cast<std::ptrdiff_t>(sorting_.kept),
                              [&](const Entry& a, const Entry& b) {
                                return a.lead != b.lead ? a.lead < b.lead : precedes(a.row, b.row, 0);
                              });
    entries.resize(sorting_.kept);
  } else {
    sort(entries, 0, 0);
  }
  std::vector<std::size_t> rows(entries.size());
  std::ranges::transform(entries, rows.begin(), &Entry::row);
  return rows;
}

} // namespace manuzio::queries
