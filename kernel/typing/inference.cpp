// Finds the type arguments of a call from the types of its arguments.

#include <manuzio/inference.hpp>

#include <algorithm>

namespace manuzio {
namespace {

class Inference {
public:
  explicit Inference(const std::vector<Type>& parameters) {
    for (const Type parameter : parameters) {
      chosen_.emplace_back(parameter, Type());
    }
    candidates_.resize(parameters.size());
  }

  void match(Type declared, Type found) {
    const auto parameter = std::ranges::find(chosen_, declared, &Substitution::value_type::first);
    if (parameter != chosen_.end()) {
      return add_candidate(static_cast<std::size_t>(parameter - chosen_.begin()), found);
    }
    const Type alike = found.as(declared.constructor());
    // The type of nil is below every type without having its parts, so it stands for each of them.
    const bool is_lowest = !alike && found.is_subtype_of(declared);
    for (std::size_t i = 0; i < declared.parts().size(); ++i) {
      if (const Type part = is_lowest ? found : counterpart(declared, i, alike)) {
        match(declared.part(i), part);
      }
    }
  }

  std::optional<Substitution> solve(FunctionRef<bool(const Substitution&)> fit) {
    if (std::ranges::any_of(candidates_, &std::vector<Type>::empty)) {
      return std::nullopt;
    }
    const Substitution first_met = chosen_;
    return choose_from(0, fit) ? chosen_ : first_met;
  }

private:
  static Type counterpart(Type declared, std::size_t index, Type alike) {
    if (!alike) {
      return {};
    }
    const std::string& label = declared.parts()[index].label;
    if (!label.empty()) {
      return alike.find(label);
    }
    return alike.parts().size() == declared.parts().size() ? alike.part(index) : Type();
  }

  /// A candidate stands before its supertypes.
  void add_candidate(std::size_t parameter, Type found) {
    std::vector<Type>& candidates = candidates_[parameter];
    if (candidates.empty()) {
      chosen_[parameter].second = found;
    }
    const auto above =
        std::ranges::find_if(candidates, [&](Type other) { return found.is_subtype_of(other); });
    if (above == candidates.end() || *above != found) {
      candidates.insert(above, found);
    }
  }

  bool choose_from(std::size_t parameter, FunctionRef<bool(const Substitution&)> fit) {
    if (parameter == chosen_.size()) {
      --tries_left_;
      return fit(chosen_);
    }
    return std::ranges::any_of(candidates_[parameter], [&](Type candidate) {
      chosen_[parameter].second = candidate;
      return tries_left_ > 0 && choose_from(parameter + 1, fit);
    });
  }

  Substitution chosen_;
  std::vector<std::vector<Type>> candidates_;
  /// The combinations grow exponentially with the parameters, and a program can always write its types.
  std::size_t tries_left_ = 1000;
};

} // namespace

std::optional<Substitution> infer(const std::vector<Type>& parameters, const std::vector<TypeMatch>& matches,
                                  FunctionRef<bool(const Substitution&)> fit) {
  Inference inference(parameters);
  for (const auto& [declared, found] : matches) {
    inference.match(declared, found);
  }
  return inference.solve(fit);
}

} // namespace manuzio
