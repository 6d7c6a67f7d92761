// The groups of operators on sequences, and what they share.
#pragma once

#include <sequences/sequences.hpp>

namespace manuzio::sequences {

/// Taking sequences apart and putting them together.
void add_structure(Registry& registry, const Sequences& sequences);
/// What compares elements.
void add_multisets(Registry& registry, const Sequences& sequences);
/// What sums up a sequence.
void add_aggregates(Registry& registry, const Sequences& sequences);
/// A range where a sequence is wanted.
void add_range_elements(Registry& registry, const Sequences& sequences, Type range);

/// Adds an overload on any one sequence. `check` also gets its element type.
inline void overload_on_sequence(Registry& registry, const Sequences& sequences, const std::string& form,
                                 std::function<Typed(Checker&, const Application&, Type element)> check) {
  registry.overload(form, {sequences.constructor()},
                    [&sequences, check = std::move(check)](Checker& checker, const Application& application) {
                      return check(checker, application, sequences.element_of(application.operands[0]));
                    });
}

/// The node of an operator that is pure and ends.
template <class Function>
NodePtr operator_node(const std::string& form, const Application& application, Function function) {
  return make_node(pure(form, Facts::ends), application.span, application.nodes(), std::move(function));
}

/// The operation of an operator that compares elements, and so ends if that does.
inline Operation comparing(const std::string& form, Type element) {
  return pure(form, element.constructor().compares_safely(element) ? Facts::ends : Facts::none);
}

/// The more general of the two operands' element types.
inline Type common_element(Checker& checker, const Sequences& sequences, const Application& both) {
  const Type left = sequences.type(sequences.element_of(both.operands[0]));
  const Type right = sequences.type(sequences.element_of(both.operands[1]));
  return checker.more_general(left, right, both.operands[1].node->span()).part(0);
}

} // namespace manuzio::sequences
