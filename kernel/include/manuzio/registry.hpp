// How a bundle adds to the language.
#pragma once

#include <manuzio/interpreter.hpp>
#include <manuzio/make_node.hpp>

namespace manuzio {

/// An interface as all other bundles get it: the one that was provided, until a wrapper provides its own.
template <class Interface>
class InForce {
public:
  explicit InForce(void* const& latest) : latest_(&latest) {}
  Interface& operator*() const { return *static_cast<Interface*>(*latest_); }
  Interface* operator->() const { return &**this; }

private:
  void* const* latest_;
};

/// Where a bundle says what it adds to the language. It lasts as long as the interpreter, and so does all
/// that is registered.
///
/// What a wrapper claims replaces the same of a bundle that it wraps, for everybody. What a third party's
/// bundle claims hides the same of a shipped one, whichever loads first. Any other two claims on one thing
/// are a ConfigError that names both bundles.
class Registry {
public:
  using Rule = std::function<Typed(Checker&, const Phrase&)>;
  using Overload = std::function<Typed(Checker&, const Application&)>;
  using Parse = std::function<Check(Parser&, const Phrase&)>;

  Interpreter& interpreter() const { return interpreter_; }
  const Manifest& manifest() const { return manifest_; }
  /// The values of one of the keys that the manifest lists under `settings`.
  std::vector<Entry> setting(std::string_view key) const;

  // Cooperation.

  /// Makes an object that the interpreter owns. They are destroyed last, the newest first.
  template <class T, class... Arguments>
  T& keep(Arguments&&... arguments) {
    T* object = nullptr;
    // Before Clang 16, an aggregate cannot be made with parentheses.
    if constexpr (std::is_aggregate_v<T> && !std::is_constructible_v<T, Arguments...>) {
      object = new T{std::forward<Arguments>(arguments)...};
    } else {
      object = new T(std::forward<Arguments>(arguments)...);
    }
    adopt(object, [](void* kept) { delete static_cast<T*>(kept); });
    return *object;
  }
  /// Offers an interface to other bundles. `Interface::bundle` is this bundle's name, or one that it
  /// provides or wraps.
  template <class Interface>
  void provide(std::type_identity_t<Interface>& interface) {
    publish(Interface::bundle, typeid(Interface), &interface);
  }
  /// For the rules of a bundle that has provided an interface, so that a wrapper's changes to it hold in
  /// them.
  template <class Interface>
  InForce<Interface> in_force() {
    return InForce<Interface>(published(Interface::bundle, typeid(Interface)));
  }
  /// The interface of a bundle that this one requires.
  template <class Interface>
  Interface& use() {
    return *static_cast<Interface*>(fetch(Interface::bundle, typeid(Interface), true));
  }
  /// The interface of an optional bundle, or null if that is disabled.
  template <class Interface>
  Interface* find() {
    return static_cast<Interface*>(fetch(Interface::bundle, typeid(Interface), false));
  }

  /// For a bundle that keeps a table of what others bring: claims `what`, such as "the format `tei`". False
  /// if it is hidden already. If true, it takes the place of any earlier entry.
  bool claim(const std::string& what);
  /// The same where that bundle has found the clash itself: one of the two hides the other, or it throws.
  void settle(const std::string& what, const Manifest& earlier);
  /// A ConfigError if the bundle is lazy and its manifest omits `item`.
  void check_listed(Manifest::Offer offer, const std::string& item) const;

  // Syntax.

  /// A kind of token. `length` measures the one that a text starts with, or gives 0. The longest token wins.
  void token(std::string kind, std::function<std::size_t(std::string_view)> length);
  /// A symbol of several characters that only a parse function reads.
  void symbol(const std::string& text);
  /// A construct that its form describes whole.
  void construct(Syntax syntax, Rule check);
  /// A construct whose form is its beginning; `parse` reads the rest.
  void construct(Syntax syntax, std::function<Check(Parser&, const Phrase&)> parse);
  /// An operator: its meaning is in its overloads, and several bundles may declare it alike.
  void declare_operator(Syntax syntax);
  /// The syntax of a type; `parse` reads whatever follows the form.
  void type_syntax(Syntax syntax, std::function<Resolve(Parser&, const Phrase&)> parse);
  /// Advice for when a word or symbol, most often from another language, is met at an error.
  void hint(const std::string& token, std::string advice);
  /// Advice for when these two types clash, either way round.
  void hint(Type one, Type other, const std::string& advice);

  // Meaning.

  /// Gives a type its name in every program, and returns it.
  Type type(const std::string& name, Type type, std::string help);
  /// The same for one whose name no program may declare again. A new type is never basic, so that it breaks
  /// no program.
  Type basic_type(const std::string& name, Type type, std::string help);
  /// A name that every program starts with, and may shadow.
  void library(const std::string& name, const Typed& value, std::string help,
               Capabilities needs = Capabilities::none);
  /// A meaning of the operator `form`. The most specific that fits the operands is chosen, and a tie is an
  /// error.
  void overload(const std::string& form, std::vector<TypePattern> operands, Overload check);
  /// An overload without effects and of one type, whose `function` is as for `make_node`.
  template <class Function>
  void overload(const std::string& form, std::vector<TypePattern> operands, Type result, Function function) {
    overload(pure(form), std::move(operands), result, std::move(function));
  }
  /// The same with an operation that says more of itself. Its name is the form.
  template <class Function>
  void overload(const Operation& operation, std::vector<TypePattern> operands, Type result,
                Function function) {
    check_signature(code(operation.name), operands, result, native_signature<Function>());
    // A node without operands stands for the function, so that each overload compiles to little.
    const Nodes holes(operands.size());
    overload(std::move(operands), {result, make_node(operation, {}, holes, std::move(function))});
  }
  /// A ConfigError unless the C++ function for `what` can take these types and give this one.
  void check_signature(const std::string& what, const std::vector<TypePattern>& parameters, Type result,
                       const NativeSignature& native) const;
  /// Explains a name in `:help`, where `type` and `library` have not said all.
  void add(Topic topic);
  /// What an operand or argument is taken as when it does not fit as it is.
  void conversion(std::function<std::optional<Typed>(Checker&, const Typed&)> convert);
  /// The same where that depends on the type that is wanted, as the choice of a function's overload does.
  void adaptation(std::function<std::optional<Typed>(Checker&, const Typed&, Type wanted)> adapt);
  /// Rewrites every checked sentence, keeping its meaning, so the order of passes must not matter.
  void pass(std::function<NodePtr(const NodePtr&)> rewrite);
  /// Wraps the running of each top-level sentence. It must call `run` once, and let its errors through.
  void around_sentences(std::function<void(Effects, FunctionRef<void()> run)> hook);
  /// Gives sentences to run before the next program, if there are any: once, and again after `clear`.
  void preamble(std::function<std::vector<Expression>()> sentences);

  // For a wrapper that builds on the rule that it replaces. One that no wrapped bundle has is a ConfigError.

  /// The overload of `form` for just these operands.
  void wrap(const std::string& form, const std::vector<TypePattern>& operands,
            std::function<Typed(Checker&, const Application&, const Overload& original)> check);
  /// The construct with this form. `original` reads whatever follows the form, and gives its typing rule.
  void wrap(const std::string& form,
            std::function<Check(Parser&, const Phrase&, const Parse& original)> parse);

  // For hosts. The manifest lists these, so that a lazy bundle loads when one is met; one that it
  // omits is a ConfigError, as is a name or a type.

  void add(Option option);
  void add(Subcommand subcommand);
  void add(ReplCommand command);
  void add(Format format);
  void add(Renderer renderer);
  void add(Dialect dialect);

private:
  friend struct Interpreter::State;
  Registry(Interpreter& interpreter, const Manifest& manifest);

  void overload(std::vector<TypePattern> operands, const Typed& prototype);
  void adopt(void* object, void (*destroy)(void*));
  void publish(std::string_view bundle, const std::type_info& type, void* interface);
  void* const& published(std::string_view bundle, const std::type_info& type);
  void* fetch(std::string_view bundle, const std::type_info& type, bool required);

  Interpreter& interpreter_;
  const Manifest& manifest_;
};

} // namespace manuzio
