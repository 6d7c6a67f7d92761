// Checks and runs the Manuzio that a repository's schema holds.
#pragma once

#include <functions/functions.hpp>
#include <textual_objects/textual_objects.hpp>

namespace manuzio::textual_objects {

class Corpus;

/// Keeps a flag true while it lives.
class Raised {
public:
  explicit Raised(bool& flag) : flag_(flag), before_(std::exchange(flag, true)) {}
  Raised(const Raised&) = delete;
  ~Raised() { flag_ = before_; }

private:
  bool& flag_;
  bool before_;
};

Type resolve_attribute_type(Corpus& corpus, AttributeId attribute);

/// A method or a constraint, which a repository keeps as source. The file may be a stranger's, so the code
/// is checked apart from the program: it sees the library and the schema's types, and can only compute.
class StoredCode {
public:
  /// Reads the signature alone. The body waits until it is needed, and so do the bundles that it needs.
  StoredCode(Corpus& corpus, TypeId owner, persistence::Method method);

  /// Without `self`.
  const functions::Signature& signature() const { return signature_; }

  /// A function of `self` and the parameters.
  const Value& function();

  /// Lets go of the function. That of a recursive method holds the method, and so itself.
  void release() { function_ = {}; }

  /// Reports any error in the body now, unless that is what is being checked.
  void check();

  /// The body of a method without parameters, to stand in the place of its call.
  Typed expand(const Typed& self, const Span& span);

private:
  const Expression& body();

  Corpus& corpus_;
  persistence::Method method_;
  std::string title_;
  Type self_;
  functions::Signature signature_;
  Expression body_;
  Value function_;
  bool compiling_ = false;
};

} // namespace manuzio::textual_objects
