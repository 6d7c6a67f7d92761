// Choosing among an operator's overloads.
#pragma once

#include "loader/claims.hpp"

#include <manuzio/registry.hpp>

namespace manuzio {

struct Overload {
  const Manifest* bundle = nullptr;
  std::vector<TypePattern> operands;
  Registry::Overload check;

  /// The overload's operands, as a message shows them.
  std::string text() const;
};

/// The meanings of the operators, by their forms.
class Overloads {
public:
  /// Throws a ConfigError if the form has an overload for the same operands, and neither can hide the other.
  /// A wrapper's replaces that of a bundle that it wraps.
  void add(const std::string& form, Overload overload, Claims& claims);
  /// What `wrapper` would replace with an overload for these operands, or else a ConfigError.
  const Overload& wrapped(const std::string& form, const std::vector<TypePattern>& operands,
                          const Manifest& wrapper) const;
  /// The most specific overload that takes the operands, or null if none does. A tie goes to the bundle that
  /// stands higher, and is otherwise a TypeClashError.
  const Overload* choose(std::string_view form, const Application& application) const;
  /// The error for operands that none takes.
  Error refusal(std::string_view form, const Application& application) const;

  const std::map<std::string, std::deque<Overload>, std::less<>>& by_form() const { return by_form_; }

private:
  const std::deque<Overload>& of(std::string_view form) const;

  std::map<std::string, std::deque<Overload>, std::less<>> by_form_;
  std::deque<Overload> none_;
};

} // namespace manuzio
