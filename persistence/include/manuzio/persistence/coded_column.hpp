// Values as small numbers, for counting them and for finding where they occur.
#pragma once

#include <manuzio/persistence/column.hpp>
#include <manuzio/persistence/datum.hpp>

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace manuzio::persistence {

class Dictionary;
class Postings;
class Store;

/// The units' forms, or one imported attribute, over the whole collection: a dictionary of the distinct
/// values, each object's code, and for each code the objects that have it. Annotations play no part here.
class CodedColumn {
public:
  CodedColumn(Store& store, TypeId family, AttributeId attribute);
  ~CodedColumn();

  TypeId family() const { return family_; }
  AttributeId attribute() const { return attribute_; }

  /// One more than the highest code. A code keeps its value for ever, even when no object has it any more.
  Code size() const;
  Datum value(Code code) const;

  /// The value without a copy, if it is a string. It lasts until the next import or transaction.
  std::optional<std::string_view> text(Code code) const;
  std::optional<Code> find(const Datum& value) const;

  Code code(ObjectId object) const { return codes(object.segment)[object.serial]; }

  /// By serial. `scan` gives a run's codes as spans.
  const NumberColumn& codes(SegmentId segment) const;

  /// How many objects of the live works have each code. Nil is not counted.
  const std::vector<std::uint64_t>& counts() const;

  /// The codes that occur, but for nil's, in the order of their first objects: by work, then by serial. The
  /// index may not know it once a work has been replaced.
  std::optional<std::vector<Code>> in_order_met() const;

  /// The objects of the live works that have one of `codes`, from the posting lists. Nil has no list.
  Repetition postings(std::span<const Code> codes) const;
  Repetition postings(Code code) const { return postings({&code, 1}); }

  // The rest is for the library, which hands out only constant columns.
  Dictionary& dictionary() const;
  Postings& index() const;
  void flush();

private:
  Store& store_;
  TypeId family_;
  AttributeId attribute_;
  mutable std::unique_ptr<Dictionary> dictionary_;
  mutable std::unique_ptr<Postings> postings_;
};

} // namespace manuzio::persistence
