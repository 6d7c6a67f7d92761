// Writes new works into a repository.
#pragma once

#include <manuzio/persistence/repository.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace manuzio::persistence {

struct NewWork {
  std::string path; ///< Its file, from the repository's folder. Several works may come from one file.
  Settings settings;
  /// It is the next revision of this work, which is retired at its end unless it is among `removed_works`.
  std::optional<SegmentId> replaces;
  /// It stands right after this work, rather than last or where the one that it replaces stood.
  std::optional<SegmentId> follows;
};

/// An object that has been opened and not yet closed. It has no identity until it holds a unit.
enum class OpenObject : std::uint32_t {};

/// Writes one work as a stream, in memory that grows only with the number of distinct values. Text is UTF-8
/// in NFC. Objects may be opened, suspended and closed in any order, so they can nest, overlap and have gaps.
///
///     const OpenObject line = work.open(line_type);
///     work.add_unit("Good");
///     work.append(" ");
///     work.add_unit("night");
///     work.append("!");
///     work.close(line);
class WorkWriter {
public:
  WorkWriter(Store& store, const NewWork& work);
  ~WorkWriter();

  SegmentId segment() const;
  std::uint32_t text_size() const;
  Serial unit_count() const;

  /// The identity that the unit with this serial has, or will have.
  ObjectId unit(Serial serial) const;

  /// Appends text that belongs to no unit: white space and punctuation.
  void append(std::string_view text);

  /// Appends `text` and makes it a unit, of the unit type or of `type`, which inherits from it.
  ObjectId add_unit(std::string_view text, std::optional<TypeId> type = std::nullopt);

  /// Adds a unit that shares the stretch of text of the one before, as the words of a contraction do.
  ObjectId add_sharing_unit(std::optional<TypeId> type = std::nullopt);

  /// The object takes in all text and units from now on, less the white space at its ends and its gaps'.
  OpenObject open(TypeId type);

  /// Begins and ends a gap. Either does nothing if it is already so.
  void suspend(OpenObject object);
  void resume(OpenObject object);

  /// Nothing if the object holds no unit, for then it is not stored. The handle may be given out again.
  std::optional<ObjectId> close(OpenObject object);

  /// Adds an object over units and text that are already written. With no ranges of text, it runs from unit
  /// to unit. It must not begin before the last object of its family does.
  ObjectId add_object(TypeId type, const Extent& extent);

  /// Sets an attribute of an object of this work, at any time before the work ends. The last value holds.
  /// A reference is to an object of this work, which may be a unit that is yet to come.
  void set(OpenObject object, AttributeId attribute, Datum value);
  void set(ObjectId object, AttributeId attribute, const Datum& value);

  /// The same for a string, without a copy.
  void set_text(ObjectId object, AttributeId attribute, std::string_view value);

  /// The same for a string from which others follow, as its features do from `Case=Nom|Number=Sing`.
  /// `set_parts` gives the object those, by `set_text`, and says whether that was all it did. If so, it need
  /// not be called when the string comes again.
  void set_compound(ObjectId object, AttributeId attribute, std::string_view value,
                    const std::function<bool()>& set_parts);

  /// Keeps bytes that only an exporter will read, with an object or with the work.
  void set_extra(OpenObject object, std::string bytes);
  void set_extra(ObjectId object, std::string_view bytes);
  void set_extra(std::string bytes);

  /// Adds to the settings with which the work began.
  void set_setting(const std::string& name, const std::string& value);

private:
  friend class Import;
  struct State;

  const Work* finish();

  std::unique_ptr<State> state_;
};

/// Adds works to a repository: all of them, or none if it is destroyed before `commit`. It is a transaction
/// that writes, so it waits for other writers, and inside another transaction it is a savepoint.
class Import {
public:
  explicit Import(Repository& repository);
  ~Import();

  /// The writer lasts until `end_work`, which must come before the next work begins.
  WorkWriter& begin_work(const NewWork& work);

  /// Closes the objects that are still open. The work can be read from now on, to check constraints, but is
  /// in the posting lists only after `commit`. Null if it has no unit, for then it is not stored.
  const Work* end_work();

  void set_collection_attribute(AttributeId attribute, const Datum& value);

  void commit();

private:
  void index_written_works();

  Store& store_;
  std::size_t usual_cache_capacity_;
  Transaction transaction_;
  std::unique_ptr<WorkWriter> writer_;
  std::vector<SegmentId> written_; // And not yet indexed.
};

} // namespace manuzio::persistence
