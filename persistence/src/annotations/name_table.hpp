// The names that rows of the log give as numbers.
#pragma once

#include "database.hpp"

#include <map>
#include <string>

namespace manuzio::persistence {

/// The table of users, or of layers.
class NameTable {
public:
  NameTable(Database& database, std::string table) : database_(database), table_(std::move(table)) {}

  std::int64_t intern(const std::string& name);
  const std::string& name(std::int64_t id);
  void forget();

private:
  /// 0 if the name is not there.
  std::int64_t find(const std::string& name);

  Database& database_;
  std::string table_;
  std::map<std::string, std::int64_t> ids_;
  std::map<std::int64_t, std::string> names_;
};

} // namespace manuzio::persistence
