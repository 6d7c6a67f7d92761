// Reads and writes annotations as a program sees them.
#pragma once

#include <manuzio/persistence/annotation.hpp>

#include <memory>
#include <span>

namespace manuzio::persistence {

/// The annotations of one attribute that a layer sees, coded like a `CodedColumn` but with codes of its own.
/// Here code 0 means that no annotation hides the imported value, and a withdrawal has a code whose value is
/// nil. Some codes may be of values that no object has in this layer.
class AnnotatedColumn {
public:
  virtual ~AnnotatedColumn() = default;

  virtual Code code(ObjectId object) const = 0;
  virtual Code code(const Repetition& objects) const = 0;

  /// A code keeps its value as long as the column lasts.
  virtual const Datum& value(Code code) const = 0;

  /// One more than the highest code.
  virtual Code size() const = 0;

  /// The single objects of the live works that have one of `codes`, none of which is 0.
  virtual Repetition postings(std::span<const Code> codes) const = 0;
};

/// The attributes as one layer sees them: its own annotations over those of `main`, and those over what was
/// imported. It follows the repository's transactions, and must not outlive the repository.
class Layer {
public:
  explicit Layer(const Repository& repository, std::string name = std::string(main_layer));
  ~Layer();

  const std::string& name() const;

  Datum attribute(ObjectId object, AttributeId attribute) const;
  Datum attribute(const Repetition& objects, AttributeId attribute) const;

  /// The annotations of `attribute` that it sees and whose targets lie within the units of `whole`, in text
  /// order. It leaves out withdrawals, and targets that are hidden.
  std::vector<Annotation> annotations_within(const Target& whole, AttributeId attribute) const;

  /// Null if no layer has annotated `attribute`. It is cheap enough to call for each object, and
  /// the column lasts until the next annotation or transaction.
  const AnnotatedColumn* annotated(AttributeId attribute) const;

  /// What `attribute` gives, as one column. Imported values keep their codes, the others come after them, and
  /// hidden marks are neither counted nor listed. It is null where `Repository::coded` is, and lasts until
  /// the next change or transaction.
  const CodedColumn* column(AttributeId attribute) const;

  /// While this stays the same, so does the value of each code of `annotated`. That holds for `column` too,
  /// unless an import adds values.
  std::uint64_t era(AttributeId attribute) const;

private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Changes whenever an annotation may have, here or in another process.
std::uint64_t annotation_stamp(const Repository& repository);

} // namespace manuzio::persistence
