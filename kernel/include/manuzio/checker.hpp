// What a typing rule works with: types, scopes and frames.
#pragma once

#include <manuzio/configuration.hpp>
#include <manuzio/expression.hpp>

namespace manuzio {

class Interpreter;

/// A name for a value.
struct Variable {
  std::string name;
  Type type;
  /// Gets the value, in the frame where it was declared. Read it through `Checker::read`.
  NodePtr access;
  /// The kernel's own. How many closures enclose the declaration; `anywhere` if `access` needs no frame.
  std::size_t depth = anywhere;
  /// What code must have been granted to name it.
  Capabilities needs = Capabilities::none;
  /// The kernel's own. Where the program names it first, which is known only during a survey.
  Span declaration;
  /// If given, a node on one child. Each use of the name rebuilds it on the value, which a closure thus
  /// captures as it is.
  NodePtr reader = nullptr;

  static constexpr std::size_t anywhere = static_cast<std::size_t>(-1);
};

/// Code with a frame of its own.
struct Closure {
  Typed body;
  std::size_t frame_size = 0;
  /// What to evaluate in the enclosing frame, to be `Frame::captures` in this one.
  Nodes captures;
};

/// Gives expressions their types and turns them into nodes. It holds the scopes, and all else is the
/// bundles'.
class Checker {
public:
  /// Names declared while it lives end with it.
  class Scope {
  public:
    explicit Scope(Checker& checker);
    Scope(const Scope&) = delete;
    ~Scope();

  private:
    Checker& checker_;
    std::size_t mark_;
  };

  /// The kernel's own: an interpreter has one checker.
  explicit Checker(Interpreter& interpreter);
  ~Checker();
  Interpreter& interpreter() const;

  // Expressions and types.

  Typed check(const Expression& expression);
  NodePtr check(const Expression& expression, Type wanted) { return require(check(expression), wanted); }
  /// Checks sentences in a scope of their own. They have the type of the last.
  Typed check_block(const std::vector<Expression>& sentences, const Span& span);
  Type resolve(const TypeExpression& type);

  /// The node of `found` as a `wanted`, converted if it must be; else a TypeClashError with both types.
  NodePtr require(const Typed& found, Type wanted);
  /// Whether `require` would succeed without assuming anything, so that a choice can be made among several.
  bool fits(const Typed& found, Type wanted);
  /// Whichever of the two is a supertype of the other; else a TypeClashError at `span`.
  Type more_general(Type first, Type second, const Span& span);
  /// What a bundle's conversion makes of `found`, if one applies.
  std::optional<Typed> convert(const Typed& found);
  /// Applies the most specific overload of an operator.
  Typed apply(std::string_view form, Application application);
  /// A member of `owner`, or of what it converts to.
  std::optional<Typed> find_member(const Typed& owner, std::string_view label, const Span& span);
  /// The same, or else a SemanticError at `label` with the nearest name.
  Typed member(const Typed& owner, const Token& label, const Span& span);
  /// A node that gives `type` at run time, for `Type::of`, with its type parameters filled in.
  NodePtr reify(Type type, const Span& span);

  // Names.

  /// The variable, or member in scope, of this name.
  std::optional<Typed> find(std::string_view name, const Span& span);
  /// The same, or else a SemanticError with the nearest name.
  Typed lookup(const Token& name);
  /// The value of a variable here, captured if it belongs to an enclosing frame.
  Typed read(const Variable& variable, const Span& span);
  /// A new slot in the current frame, as a variable that is not yet in scope. Its slot is `access->index()`.
  Variable local(std::string name, Type type);
  /// A variable whose value `access` gets in the current frame. It is not yet in scope.
  Variable alias(std::string name, const Typed& access);
  /// Brings it into scope, where it hides any earlier one of its name.
  void bind(Variable variable);
  /// Brings the members of `owner` into scope.
  void open(Variable owner);
  /// Binds `name` for the rest of the scope, and gives the node that sets it, whose own value is nil.
  NodePtr declare(std::string name, const Typed& value, const Span& span);

  /// The type of this name, or no type.
  Type find_type(std::string_view name);
  /// The same, or else a SemanticError with the nearest name.
  Type lookup_type(const Token& name);
  /// Whether a bundle has given this name with `Registry::basic_type`.
  bool is_basic_type(std::string_view name) const;
  /// A later binding of the same name hides an earlier one.
  void bind_type(std::string name, Type type);

  /// What is in scope, oldest first, with or without what the bundles brought.
  TypeParts variables(bool with_library) const;
  TypeParts types(bool with_library) const;

  // Frames and sentences.

  /// Checks `body` in a new frame and scope. Its first `local`s are the first slots.
  Closure closure(FunctionRef<Typed()> body);
  /// Checks code from elsewhere, such as a stored method: it sees only the library and what `work` binds, and
  /// has no capability.
  void confine(FunctionRef<void()> work);
  /// A SemanticError unless the code being checked has been granted these.
  void need(Capabilities capabilities, const Span& span) const;

  /// Whether the expression being checked is a whole sentence of the program itself, and of no block.
  bool at_top_level() const;
  /// At the top level: has `sentences` checked and run next, each as a sentence of the program.
  void insert(std::vector<Expression> sentences);
  /// Has `undo` called if the current top-level sentence is given up: its program is refused or only checked,
  /// or it or an earlier sentence fails.
  void on_undo(std::function<void()> undo);

private:
  friend class Interpreter;
  friend class Registry;
  struct State;
  std::unique_ptr<State> state_;
};

/// The TypeClashError for a `found` where a `wanted` must stand.
Error type_clash(const Span& span, Type found, Type wanted);
/// The same where many types would do, as in "a sequence".
Error type_clash(const Span& span, Type found, std::string_view wanted);

} // namespace manuzio
