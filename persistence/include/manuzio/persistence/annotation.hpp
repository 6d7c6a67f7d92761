// Annotations as they were made, one entry after another.
#pragma once

#include <manuzio/persistence/repository.hpp>

#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// The log of annotations, which only grows. `layer.hpp` reads and writes it as a program sees it.
namespace manuzio::persistence {

inline constexpr std::string_view main_layer = "main";

/// A repetition is the target of a plural attribute, and a single object of any other.
using Target = std::variant<ObjectId, Repetition>;

Datum datum_of(const Target& target);

/// One entry of the log. When it is read, the objects of its target and value are those of the live works,
/// as far as they could follow their text.
struct Annotation {
  AttributeId attribute;
  Target target;
  Datum value; ///< Nil withdraws what was there.
  std::string layer;
  std::string user;
  std::string time; ///< In UTC, as `1616-04-23T12:00:00Z`.
};

/// The present moment, as an annotation has it.
std::string time_now();

/// Adds an entry, in a transaction that writes. Throws unless its objects are live and its target suits the
/// attribute. Whether the value has the attribute's type is for the caller to check, but for its tags.
void append(Repository& repository, const Annotation& annotation);

/// Visits the whole log, oldest first.
void each_entry(const Repository& repository, const std::function<void(const Annotation&)>& visit);

/// The same without the entries of a `mark_attribute`.
void each_annotation(const Repository& repository, const std::function<void(const Annotation&)>& visit);

/// All that any layer has said of one attribute of one target, oldest first.
std::vector<Annotation> history(const Repository& repository, const Target& target, AttributeId attribute);

/// The last that each layer, or that one layer, has said of each declared attribute of each target, all
/// in memory at once. `in_force.hpp` streams them.
std::vector<Annotation> in_force(const Repository& repository,
                                 const std::optional<std::string>& layer = std::nullopt);

/// Whether the target, and every object in the value, lie in live works. If not, the annotation is an orphan.
bool is_attached(const Repository& repository, const Annotation& annotation);

/// Whether the target or the value has an object of a work that `Repository::narrow` has hidden.
bool reaches_hidden_work(const Repository& repository, const Annotation& annotation);

} // namespace manuzio::persistence
