// Where this library is entered: a repository, and its transactions.
#pragma once

#include <manuzio/persistence/coded_column.hpp>
#include <manuzio/persistence/error.hpp>
#include <manuzio/persistence/schema.hpp>
#include <manuzio/persistence/work.hpp>

#include <filesystem>
#include <functional>
#include <memory>
#include <span>

namespace manuzio::persistence {

/// A textual repository: one SQLite file. It belongs to one thread. The works, tables and columns that it
/// hands out are valid until a transaction next begins or is undone, or an import goes on; identities are
/// valid for ever. `navigation.hpp` asks it questions and `import.hpp` adds works to it. Any call may throw
/// `Error`.
class Repository {
public:
  /// Reads the catalogue and no more. It never creates a file.
  static std::unique_ptr<Repository> open(const std::filesystem::path& path);

  /// Makes an empty repository, which appears whole or not at all. It never overwrites a file.
  static std::unique_ptr<Repository> create(const std::filesystem::path& path, const Schema& schema);

  /// Closes a repository and, if it holds no work, removes its file: for when its first import fails.
  static void discard_if_empty(std::unique_ptr<Repository> repository);

  explicit Repository(std::unique_ptr<Store> store);
  ~Repository();

  const std::filesystem::path& path() const;
  bool is_read_only() const;

  /// Whether it must be opened again: its file has been removed or renamed, or has lost declarations.
  bool has_moved() const;

  const Schema& schema() const;
  ObjectId collection() const { return {schema().collection(), 0, 0}; }

  /// The live works, in text order.
  std::span<const Work* const> works() const;

  /// Hides all other works, with their annotations, from whoever reads through this object. It is for an
  /// export: call it in a transaction that reads, before anything is read, and write nothing afterwards.
  void narrow(std::span<const Work* const> works);

  /// Throws if the work has been replaced since.
  const Work& work(SegmentId segment) const;

  /// A work whether it is live or not.
  const Work& revision(SegmentId segment) const;

  /// The table that holds `object`, which is not the collection. Throws if there is no such object.
  const ObjectTable& table(ObjectId object) const;

  /// The underlying text of each unit.
  const CodedColumn& forms() const;

  /// Null if `attribute` is plural, a reference, uncoded, or the collection's.
  const CodedColumn* coded(AttributeId attribute) const;

  /// What was imported, or nil.
  Datum attribute(ObjectId object, AttributeId attribute) const;

  /// Changes whenever the schema, the works or their objects may have, here or in another process.
  std::uint64_t generation() const;

  /// Called now and then while waiting for another writer, in a long search and in `verify`. It may throw to
  /// give up.
  void on_wait(std::function<void()> poll);

  /// Keeps the cache of decoded columns under `bytes`, where that is less than it would take anyway.
  void limit_cache(std::size_t bytes);

  // Each of the following needs a transaction that writes.

  /// Takes a schema that only adds to the present one: types at the end, members at the end of a type's,
  /// and tags at the end of an attribute's. What is overridable may have another name in it.
  void alter(const Schema& schema);

  /// The attribute to `set` for what a source file calls `name` on an object of `type`, which `x.attr(name)`
  /// then gives. It may add to the schema, even while a work is being written. Ask anew for each value, since
  /// the answer can change. Nothing if the family has `most_source_attributes` other names.
  std::optional<AttributeId> source_attribute(TypeId type, std::string_view name);

  /// Makes a new object of `units`, which lie in one work. Its text runs from unit to unit. It is in the
  /// layer `main` and has no history; `marks.hpp` marks in any layer.
  ObjectId mark(TypeId type, const Repetition& units);

  /// Takes a work out of the collection. What it holds stays in the file.
  void retire(SegmentId segment);

  /// Reads the file from end to end, and throws at the first fault.
  void verify() const;

  /// Fills the empty file `draft` with a copy of what the open transaction sees. Errors call the copy `name`.
  void copy_to(const std::filesystem::path& draft, const std::filesystem::path& name) const;

  /// The inside, for the rest of the library.
  Store& store() const { return *store_; }

private:
  std::unique_ptr<Store> store_;
};

enum class Access { read, write };

/// One consistent state of a repository. Readers never wait, and a writer waits its turn. Whatever was not
/// committed is undone. One begun inside another is a savepoint, and can write only if the outer one can.
class Transaction {
public:
  Transaction(Repository& repository, Access access);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  void commit();

private:
  Store* store_;
};

} // namespace manuzio::persistence
