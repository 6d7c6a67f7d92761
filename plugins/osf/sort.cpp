#include "sort.hpp"

#include <algorithm>
#include <charconv>

namespace manuzio::osf {
namespace {

Rank built_in_sort_of(const Atom& literal) {
  if (std::holds_alternative<std::int64_t>(literal)) {
    return built_in::integer;
  }
  return std::holds_alternative<double>(literal) ? built_in::real : built_in::string;
}

/// The shortest form that reads back as the same real.
std::string spell_real(double number) {
  std::array<char, 32> digits{};
  std::string text(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
  if (text.find('.') == std::string::npos) {
    text.insert(std::min(text.find('e'), text.size()), ".0");
  }
  return text;
}

std::string spell_atom(const Atom& atom, const strings::Strings& strings) {
  if (const auto* name = std::get_if<Name>(&atom)) {
    return name->text;
  }
  if (const auto* integer = std::get_if<std::int64_t>(&atom)) {
    return std::to_string(*integer);
  }
  const auto* real = std::get_if<double>(&atom);
  return real != nullptr ? spell_real(*real) : strings.quote(std::get<std::string>(atom));
}

} // namespace

Sort Sort::of(const Ranks& ranks, const Taxonomy& taxonomy) {
  Sort sort;
  for (const Rank rank : ranks) {
    sort.atoms.emplace_back(Name{taxonomy.name(rank)});
  }
  std::ranges::sort(sort.atoms, std::less());
  return sort;
}

std::size_t Sort::bytes() const {
  std::size_t total = atoms.size() * sizeof(Atom);
  for (const Atom& atom : atoms) {
    if (const auto* named = std::get_if<Name>(&atom)) {
      total += named->text.size();
    } else if (const auto* text = std::get_if<std::string>(&atom)) {
      total += text->size();
    }
  }
  return total;
}

Rank rank_of(const Atom& atom, Taxonomy& taxonomy) {
  taxonomy.encode();
  const auto* name = std::get_if<Name>(&atom);
  return name != nullptr ? taxonomy.rank(name->text) : built_in_sort_of(atom);
}

std::string spell(const Sort& sort, const strings::Strings& strings) {
  if (sort.is_top) {
    return "@";
  }
  std::string members;
  for (const Atom& atom : sort.atoms) {
    members += (members.empty() ? "" : "; ") + spell_atom(atom, strings);
  }
  return sort.atoms.size() == 1 ? members : "{" + members + "}";
}

Extent::Extent(const Sort& sort, Taxonomy& taxonomy) : code_(sort.is_top ? BitCode::from(0) : BitCode()) {
  taxonomy.encode();
  // The names come first, so the code is complete when the literals are met.
  for (const Atom& atom : sort.atoms) {
    taxonomy.machine().poll();
    const Rank rank = rank_of(atom, taxonomy);
    if (std::holds_alternative<Name>(atom)) {
      code_ = code_ | taxonomy.code(rank);
    } else if (!code_.has(rank)) {
      exceptions_.push_back(atom);
    }
  }
}

bool Extent::has(const Atom& literal) const {
  return code_.has(built_in_sort_of(literal)) !=
         std::binary_search(exceptions_.begin(), exceptions_.end(), literal);
}

Extent Extent::operator&(const Extent& other) const {
  Extent both(code_ & other.code_, {});
  std::set_union(exceptions_.begin(), exceptions_.end(), other.exceptions_.begin(), other.exceptions_.end(),
                 std::back_inserter(both.exceptions_));
  std::erase_if(both.exceptions_, [&](const Atom& literal) {
    return (has(literal) && other.has(literal)) == both.code_.has(built_in_sort_of(literal));
  });
  return both;
}

Sort Extent::decode(const Taxonomy& taxonomy) const {
  for (const Atom& literal : exceptions_) {
    if (const Rank rank = built_in_sort_of(literal); code_.has(rank)) {
      throw Error(ErrorKind::semantic,
                  "no sort holds all of " + manuzio::code(built_in::names[rank]) + " except some literals")
          .with_help("list the literals that are wanted, as in `{1; 2}`");
    }
  }
  if ((~code_).empty()) {
    return Sort::top();
  }
  Sort sort = Sort::of(taxonomy.decode(code_), taxonomy);
  sort.atoms.insert(sort.atoms.end(), exceptions_.begin(), exceptions_.end());
  return sort;
}

bool subsumes(const Sort& general, const Sort& specific, Taxonomy& taxonomy) {
  if (general.is_top || specific.is_top) {
    return general.is_top;
  }
  // The usual case is one test of a bit.
  if (general.name() != nullptr && specific.name() != nullptr) {
    const Rank below = taxonomy.rank(specific.name()->text);
    return taxonomy.code(taxonomy.rank(general.name()->text)).has(below);
  }
  const BitCode named = Extent(general, taxonomy).code();
  return std::ranges::all_of(specific.atoms, [&](const Atom& atom) {
    return named.has(rank_of(atom, taxonomy)) ||
           std::binary_search(general.atoms.begin(), general.atoms.end(), atom);
  });
}

Sort meet(const Sort& a, const Sort& b, Taxonomy& taxonomy) {
  if (a.is_top || b.is_top) {
    return a.is_top ? b : a;
  }
  return (Extent(a, taxonomy) & Extent(b, taxonomy)).decode(taxonomy);
}

Sort join(const Sort& a, const Sort& b, Taxonomy& taxonomy) {
  if (subsumes(a, b, taxonomy)) {
    return a;
  }
  if (subsumes(b, a, taxonomy)) {
    return b;
  }
  Ranks members;
  for (const Sort* sort : {&a, &b}) {
    for (const Atom& atom : sort->atoms) {
      members.push_back(rank_of(atom, taxonomy));
    }
  }
  const Ranks bounds = taxonomy.least(taxonomy.upper_bounds(members));
  return bounds.empty() ? Sort::top() : Sort::of(bounds, taxonomy);
}

} // namespace manuzio::osf
