// An Emdros database, as its dump describes it. A dump lists the objects type by type and in any order, so
// all must be read before the first can be stored.
#pragma once

#include "monad_numbers.hpp"

#include <importers/importers.hpp>
#include <strings/strings.hpp>

#include <map>
#include <unordered_map>

namespace manuzio::mql {

/// A line of one of a dump's files.
struct DumpPlace {
  std::size_t file = 0;
  std::size_t line = 0;
};

struct Declaration {
  /// Its tokens after `CREATE ENUMERATION` or `CREATE OBJECT TYPE`.
  std::string text;
  /// It came with an earlier import, and gives way to one of the same name.
  bool is_inherited = false;
};

struct Enumeration {
  std::vector<std::string> in_order_of_numbers() const;

  Declaration declaration;
  std::map<std::string, std::int64_t, std::less<>> constants;
  std::string default_constant;
};

struct DumpFeature {
  /// An `id` refers to an object by its `id_d`, and `monads` is a set of them.
  enum class Kind { string, integer, id, constant, monads };

  const persistence::Datum& value_of(std::size_t object) const { return values[choices[object]]; }

  std::string name;
  Kind kind = Kind::string;
  bool is_list = false;
  const Enumeration* enumeration = nullptr;
  /// The distinct values, of which the first is the default, and each object's.
  std::vector<persistence::Datum> values;
  std::vector<std::uint32_t> choices;
  /// Finds a value by how it is written.
  std::unordered_map<std::string, std::uint32_t> spellings;
};

struct DumpObject {
  std::int64_t id = 0;
  bool is_id_given = false;
  DumpPlace place;
  /// Where its ranges are among its type's.
  std::size_t first_range = 0;
  std::size_t ranges = 0;
};

struct DumpType {
  std::span<const MonadRange> monads(const DumpObject& object) const {
    return std::span(ranges).subspan(object.first_range, object.ranges);
  }

  std::string name;
  Declaration declaration;
  std::vector<DumpFeature> features;
  std::vector<DumpObject> objects;
  /// The ranges of one object are in order, and do not touch.
  std::vector<MonadRange> ranges;
};

struct Dump {
  /// The statements that create its enumerations and types, for a later file to go on from.
  std::string declarations() const;
  Error fault(DumpPlace place, std::string message, std::string help = {}) const {
    return encodings::file_error(files[place.file], place.line, std::move(message), std::move(help));
  }

  std::vector<encodings::Input> files;
  bool creates_database = false;
  std::vector<DumpType> types;
  /// By name in lower case.
  std::map<std::string, Enumeration> enumerations;
  /// The statements that have no counterpart in a repository.
  std::vector<DumpPlace> monad_sets;
  Allowance allowance;
};

/// Whether a file begins as a dump does.
bool is_dump(std::string_view opening);

/// Reads the files as one script, which may use the `earlier` declarations. Whatever is wrong is an
/// ImportError with its line.
Dump read_dump(const encodings::Encodings& encodings, const strings::Strings& strings,
               std::vector<encodings::Input> files, const std::string& earlier);

} // namespace manuzio::mql
