// The types of polymorphic functions.
#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::polymorphism {

/// `lower <: upper`.
struct Bound {
  Type lower;
  Type upper;
  bool operator==(const Bound&) const = default;
};

/// What stands between the brackets of `All[X, Y <: X]`.
struct Binder {
  std::vector<Type> parameters;
  std::vector<Bound> bounds;
  /// While a `polyfun` is being checked, what its body needs is added to the bounds.
  bool infers = false;
};

/// The constructor of `All` types. Their parts are the parameters, the two sides of each bound, and the body.
class Quantifier final : public TypeConstructor {
public:
  /// The bounds of a binder hold while this lives.
  class Assumption {
  public:
    Assumption(const Quantifier& quantifier, Binder& binder) : open_(quantifier.open_) {
      open_.push_back(&binder);
    }
    Assumption(const Assumption&) = delete;
    ~Assumption() { open_.pop_back(); }

  private:
    std::vector<Binder*>& open_;
  };

  Quantifier();
  ~Quantifier() override;

  /// A type that differs from all others, whatever its name.
  Type new_parameter(const std::string& name) const;
  Type quantify(const Binder& binder, Type body) const;
  /// The bounds and the body of an `All` type, with these in place of its parameters.
  static std::pair<std::vector<Bound>, Type> instantiate(Type all, const std::vector<Type>& arguments);
  static std::vector<Type> parameters_of(Type all);
  /// The same parameters again, as new types, with the bounds and body in their terms.
  std::pair<Binder, Type> renamed(Type all) const;

  std::string spell(Type type) const override;
  bool is_below(Type type, Type other, Subtyping& subtyping) const override;
  Type substitute(Type type, const Substitution& substitution) const override;

private:
  class Parameter;

  bool is_parameter_below(Type parameter, Type other, Subtyping& subtyping) const;

  mutable std::vector<std::unique_ptr<Parameter>> parameters_;
  /// The binders that enclose what is being checked, the innermost last.
  mutable std::vector<Binder*> open_;
};

} // namespace manuzio::polymorphism
