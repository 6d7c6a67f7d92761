// `union`, `isin`, `distinct of` and the others that compare a sequence's elements.

#include "operators.hpp"

#include <booleans/booleans.hpp>
#include <grammar.hpp>
#include <sequences/numbering.hpp>

namespace manuzio::sequences {
namespace {

/// Goes through all of a sequence, so that it can be stopped from outside.
void for_all(Machine& machine, const Sequence& sequence, FunctionRef<void(const Value&)> visit) {
  sequence.each([&](const Value& element) {
    machine.poll();
    visit(element);
    return true;
  });
}

/// All of both, each value's copies together, in order of first appearance.
void unite(Machine& machine, Type element, const Sequence& a, const Sequence& b, Elements& united) {
  Numbering numbering(element);
  std::vector<std::size_t> numbers;
  std::vector<std::size_t> places;
  united.reserve(a.size() + b.size());
  for (const Sequence* sequence : {&a, &b}) {
    for_all(machine, *sequence, [&](const Value& value) {
      numbers.push_back(numbering.number(value));
      places.resize(numbering.size());
      ++places[numbers.back()];
    });
  }
  for (std::size_t start = 0; std::size_t & place : places) {
    start += std::exchange(place, start);
  }
  united.values().resize(numbers.size());
  auto number = numbers.begin();
  for (const Sequence* sequence : {&a, &b}) {
    for_all(machine, *sequence, [&](const Value& value) { united.values()[places[*number++]++] = value; });
  }
}

/// Pairs each element of `a` with an equal one of `b` while there is one, and keeps those that are `paired`,
/// or not.
template <bool paired>
void pair_off(Machine& machine, Type element, const Sequence& a, const Sequence& b, Elements& kept) {
  Numbering numbering(element);
  std::vector<std::size_t> unpaired;
  for_all(machine, b, [&](const Value& value) {
    const std::size_t number = numbering.number(value);
    unpaired.resize(numbering.size());
    ++unpaired[number];
  });
  unpaired.push_back(0);
  for_all(machine, a, [&](const Value& value) {
    std::size_t& left = unpaired[numbering.find(value)];
    if ((left > 0) == paired) {
      kept.add(value);
    }
    left -= left > 0 ? 1 : 0;
  });
}

void add_combination(Registry& registry, const Sequences& sequences, const std::string& word,
                     decltype(&unite) combine, std::string help) {
  const std::string form = declare_infix(registry, word, level::combination, std::move(help));
  registry.overload(form, {sequences.constructor(), sequences.constructor()},
                    [=, &sequences](Checker& checker, const Application& both) {
                      const Type element = common_element(checker, sequences, both);
                      return Typed{sequences.type(element),
                                   make_node(comparing(form, element), both.span,
                                             {both.operands[0].node, both.operands[1].node,
                                              checker.reify(element, both.span)},
                                             [combine, &sequences](Frame& frame, const Sequence& a,
                                                                   const Sequence& b, const Value& type) {
                                               Elements elements;
                                               combine(frame.machine, Type::of(type), a, b, elements);
                                               return sequences.make(elements);
                                             })};
                    });
}

Typed check_isin(const Sequences& sequences, Type boolean, Checker& checker, const Application& both) {
  const Typed& wanted = both.operands[0];
  const Type element =
      checker.more_general(sequences.element_of(both.operands[1]), wanted.type, wanted.node->span());
  return {boolean,
          make_node(comparing("_ isin _", element).with(membership), both.span,
                    {wanted.node, both.operands[1].node, checker.reify(element, both.span)},
                    [](Frame& frame, const Value& value, const Sequence& sequence, const Value& type) {
                      return !sequence.each([&](const Value& other) {
                        frame.machine.poll();
                        return !Type::of(type).equal(value, other);
                      });
                    })};
}

Typed check_distinct(const Sequences& sequences, Checker& checker, const Application& application,
                     Type element) {
  return {sequences.type(element),
          make_node(comparing("distinct of _", element).with(deduplication), application.span,
                    {application.operands[0].node, checker.reify(element, application.span)},
                    [&sequences](Frame& frame, const Sequence& sequence, const Value& type) {
                      Numbering numbering(Type::of(type));
                      Elements firsts;
                      for_all(frame.machine, sequence, [&](const Value& value) {
                        if (numbering.number(value) == firsts.values().size()) {
                          firsts.add(value);
                        }
                      });
                      return sequences.make(firsts);
                    })};
}

} // namespace

void add_multisets(Registry& registry, const Sequences& sequences) {
  add_combination(registry, sequences, "union", unite,
                  "All the elements of both sequences, equal ones together, in order of first appearance.");
  add_combination(registry, sequences, "intersect", pair_off<true>,
                  "The elements of the first sequence, as often as the second has them too.");
  add_combination(registry, sequences, "difference", pair_off<false>,
                  "The elements of the first sequence, less one for each equal one in the second.");
  registry.overload(
      declare_infix(registry, "isin", level::comparison, "Whether a sequence has an element equal to this."),
      {{}, sequences.constructor()},
      std::bind_front(check_isin, std::cref(sequences), registry.use<booleans::Booleans>().type));
  overload_on_sequence(registry, sequences,
                       declare_property(registry, "distinct", "The first of each set of equal elements."),
                       std::bind_front(check_distinct, std::cref(sequences)));
}

} // namespace manuzio::sequences
