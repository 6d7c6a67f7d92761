// The ways from one textual object to others, and to its text.
#pragma once

#include <manuzio/persistence/repository.hpp>

#include <optional>
#include <string>
#include <vector>

// The questions that the textual model answers. Wherever a type is asked for, the objects of the types that
// inherit from it count too. Of two objects of one family with the same units, the earlier holds the later.
namespace manuzio::persistence {

/// The type that `object` was made with.
TypeId type_of(const Repository& repository, ObjectId object);

/// False for a marked object that the repository's layer lacks. It has no rank, nothing here finds it, and
/// the operations on sets leave it out.
bool is_shown(const Repository& repository, ObjectId object);

/// Every object of `type`, and how many there are.
Repetition all(const Repository& repository, TypeId type);
std::uint64_t count(const Repository& repository, TypeId type);

/// The objects of `type` that lie wholly inside `whole`, or inside one of `wholes`, and are not that object.
Repetition inside(const Repository& repository, TypeId type, ObjectId whole);
Repetition inside(const Repository& repository, TypeId type, const Repetition& wholes);

/// The objects of `type` that share a unit with `object`, or with one of `objects`.
Repetition overlapping(const Repository& repository, TypeId type, ObjectId object);
Repetition overlapping(const Repository& repository, TypeId type, const Repetition& objects);

/// The object of `type` with the fewest units that contains `part` and is not `part`.
std::optional<ObjectId> parent(const Repository& repository, TypeId type, ObjectId part);
Repetition parents(const Repository& repository, TypeId type, const Repetition& parts);

/// How many objects of `type`, which `object` is of, come before it in the collection.
std::uint64_t rank(const Repository& repository, TypeId type, ObjectId object);

/// The objects of `type` whose ranks go from `begin` up to but not including `end`; both are clamped.
Repetition ranked(const Repository& repository, TypeId type, std::uint64_t begin, std::uint64_t end);

/// The underlying text. The pieces around a gap are joined by a space, except next to punctuation that
/// takes none. The works of the collection are joined by a line end, and a repetition's elements by a space.
std::string text(const Repository& repository, ObjectId object);
std::string text(const Repository& repository, const Repetition& objects);

/// The same text in pieces of bounded size, for an object that may be large. A piece may end in
/// mid-character.
void read_text(const Repository& repository, ObjectId object,
               const std::function<void(std::string_view)>& take);

/// Units counted through the whole collection, from `begin` up to but not including `end`.
struct Stretch {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

/// From an object's first unit to its last, gaps included.
Stretch stretch(const Repository& repository, ObjectId object);

/// The units of an object, or of all the elements of a repetition.
Repetition units(const Repository& repository, ObjectId object);
Repetition units(const Repository& repository, const Repetition& objects);

/// Puts `objects`, all of `family`, in text order and drops the duplicates.
Repetition repetition_of(const Repository& repository, TypeId family, const std::vector<ObjectId>& objects);

/// Where `object` stands in `objects`, from 0.
std::optional<std::size_t> index_of(const Repository& repository, const Repetition& objects, ObjectId object);

/// Operations on two sets of one family.
Repetition union_of(const Repository& repository, const Repetition& left, const Repetition& right);
Repetition intersection_of(const Repository& repository, const Repetition& left, const Repetition& right);
Repetition difference_of(const Repository& repository, const Repetition& left, const Repetition& right);

} // namespace manuzio::persistence
