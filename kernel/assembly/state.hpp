// The inside of an `Interpreter`, which the kernel's parts share.
#pragma once

#include "loader/catalogue.hpp"
#include "loader/claims.hpp"
#include "loader/log.hpp"
#include "syntax/grammar.hpp"
#include "typing/overloads.hpp"
#include "typing/scopes.hpp"

#include <manuzio/output_file.hpp>
#include <manuzio/registry.hpp>

namespace manuzio {

class Watcher;

/// The parts of an interpreter. Each may use those above it until it is destroyed.
struct Interpreter::State {
  /// What bundles have asked to keep. It destroys the newest first, since that may use the older.
  class Kept {
  public:
    ~Kept();
    void add(void* object, void (*destroy)(void*)) { objects_.emplace_back(object, destroy); }

  private:
    std::vector<std::unique_ptr<void, void (*)(void*)>> objects_;
  };
  struct Preamble {
    std::function<std::vector<Expression>()> sentences;
    bool has_run = false;
  };
  struct Interface {
    std::string bundle;
    /// The name of its class, since each library has a `type_info` of its own.
    std::string_view type;
    void* object = nullptr;
    const Manifest* provider = nullptr;
    /// A bundle that has taken `object` and wraps nothing of it, so that no wrapper can replace it any more.
    const Manifest* user = nullptr;
  };
  struct Declaration {
    Scopes::Name name;
    Span sentence;
  };
  struct ClashHint {
    Type one;
    Type other;
    std::string advice;
  };

  explicit State(Configuration given);
  /// Loads `bundle`, after all that it requires or can use, and then its wrappers.
  void load(Interpreter& interpreter, const Manifest& bundle);
  void load_unwrapped(Interpreter& interpreter, const Manifest& bundle);
  /// A ConfigError if a form of `bundle` can never be read.
  void check_forms(Interpreter& interpreter, const Manifest& bundle);
  /// The interface of this name and class, or null if no loaded bundle provides it.
  Interface* find_interface(std::string_view bundle, const std::type_info& type);
  /// Runs a text that sees only the library and has no capability, and gives what it declares, in order. It
  /// may be called while a program is being checked or run, which it leaves as it was.
  std::vector<Declaration> run_apart(Interpreter& interpreter, const Source& source);
  /// Gives `work` a function that checks one more sentence, or throws. It declares nothing in the end.
  void check_singly(Interpreter& interpreter, FunctionRef<void(FunctionRef<void(const Expression&)>)> work);
  /// False for a loaded bundle that has none. Such a pass lists others' words, only to be loaded with them.
  bool may_have_syntax(const Manifest& bundle) const;
  Registry& registry_of(Interpreter& interpreter, const Manifest& bundle);

  Configuration configuration;
  Log log;
  Catalogue catalogue;
  Spelling spelling{configuration.keywords};
  Machine machine;
  std::ostream* output;
  std::function<void(const Warning&)> receive_warning;
  std::deque<Source> sources;

  const Manifest host{.name = "host"};
  std::map<const Manifest*, Registry> registries;
  /// The bundles whose registration has begun and not ended, the latest last.
  std::vector<const Manifest*> registering;
  /// The bundles whose registration failed, with why.
  std::map<const Manifest*, Error> failures;
  /// The bundles that have begun to load. Only wrappers need this, so without any it stays empty.
  std::vector<const Manifest*> waiting;
  std::deque<Interface> interfaces;
  Kept kept;

  Grammar grammar{spelling};
  Overloads overloads;
  std::vector<ClashHint> clash_hints;
  Extensions extensions;
  Claims claims{extensions.hidings};
  std::deque<std::function<std::optional<Typed>(Checker&, const Typed&)>> conversions;
  std::deque<std::function<std::optional<Typed>(Checker&, const Typed&, Type)>> adaptations;
  std::deque<std::function<NodePtr(const NodePtr&)>> passes;
  std::deque<std::function<void(Effects, FunctionRef<void()>)>> hooks;
  std::deque<Preamble> preambles;
  std::deque<FileGuard> file_guards;
  bool in_sentence = false;
  bool in_preamble = false;
  /// Told what the parser and the checker find, during a survey.
  Watcher* watcher = nullptr;

  Scopes scopes;
  std::optional<Checker> checker;
};

} // namespace manuzio
