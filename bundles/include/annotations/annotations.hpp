// Annotations for other bundles. Link `manuzio::persistence` too: its `annotation.hpp` has the history,
// `comparison.hpp` lists, compares and merges layers, and `replacement.hpp` finds the orphans.
#pragma once

#include <manuzio/persistence/comparison.hpp>
#include <manuzio/persistence/layer.hpp>
#include <manuzio/persistence/replacement.hpp>
#include <textual_objects/textual_objects.hpp>

namespace manuzio::annotations {

/// Who annotates, and the layer that is written to and read over `main`.
struct Annotator {
  std::string user;
  std::string layer = std::string(persistence::main_layer);
};

/// Call these while a sentence runs, or inside `Interpreter::as_sentence`.
///
/// A stand-in must write only in the running sentence's transaction, under the annotator's name, and refuse a
/// value that the attribute cannot hold.
class Annotations {
public:
  static constexpr std::string_view bundle = "annotations";
  virtual ~Annotations() = default;

  /// At first it is what `--user` and `--layer` say, or else the login name and `main`.
  virtual const Annotator& annotator() = 0;

  /// For a host that serves several people: all that follows is done as this one. A name that is empty or
  /// unprintable is a ConfigError.
  virtual void act_as(Annotator annotator) = 0;

  /// What `annotate` does. `value` must be of the attribute's type, and the sentence one that writes.
  virtual void annotate(textual_objects::Connection& connection, const persistence::Target& target,
                        persistence::AttributeId attribute, const Value& value) = 0;

  /// The attributes as the annotator sees them. Its `annotated` is the index of an annotated attribute.
  virtual const persistence::Layer& layer(textual_objects::Connection& connection) = 0;

  /// Merges `from` into the annotator's layer, in a sentence that writes, and gives `visit` the conflicts.
  /// Marks that would break a constraint are an ImportError.
  virtual persistence::Merge merge(textual_objects::Connection& connection, const std::string& from,
                                   persistence::Preference preference,
                                   const persistence::DifferenceVisitor& visit) {
    return merge_layers(connection.repository(), from, annotator().layer, preference, visit);
  }
};

} // namespace manuzio::annotations
