// The numbers by which types, works, objects and columns are known.
#pragma once

#include <compare>
#include <cstdint>

namespace manuzio::persistence {

/// A type's index in its schema. Altering a schema only appends, so it never changes.
using TypeId = std::uint16_t;

/// One revision of one work, numbered from 1. The collection alone lies in segment 0.
using SegmentId = std::uint32_t;

/// An object's number, from 0, among those of its family in its segment. Imported objects are numbered in
/// text order, and marked ones after them as they come. A unit's serial is its place in the work.
using Serial = std::uint32_t;

/// Stands for one distinct value of a coded column. Code 0 is nil.
using Code = std::uint32_t;

/// The permanent identity of a textual object. A *family* is a type that inherits from none, together with
/// all that inherit from it, and goes by the id of that root. `type_of` gives an object's exact type.
struct ObjectId {
  TypeId family = 0;
  SegmentId segment = 0;
  Serial serial = 0;

  /// An order for containers. Text order is by `rank`.
  friend auto operator<=>(const ObjectId&, const ObjectId&) = default;
};

/// The declaration of an attribute: `schema.type(owner).attributes[index]`.
struct AttributeId {
  TypeId owner = 0;
  std::uint16_t index = 0;

  friend auto operator<=>(const AttributeId&, const AttributeId&) = default;
};

/// The units, or the bytes of UTF-8 text, from `begin` up to but not including `end`, counted in one work.
struct Range {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::uint32_t size() const { return end - begin; }
  friend auto operator<=>(const Range&, const Range&) = default;
};

/// The objects of one segment whose serials go from `begin` up to but not including `end`.
struct Run {
  SegmentId segment = 0;
  Serial begin = 0;
  Serial end = 0;

  std::uint32_t size() const { return end - begin; }
  friend auto operator<=>(const Run&, const Run&) = default;
};

/// The library's own: it names a column in the file.
struct ColumnKey {
  SegmentId segment = 0;
  std::uint64_t name = 0;
};

} // namespace manuzio::persistence
