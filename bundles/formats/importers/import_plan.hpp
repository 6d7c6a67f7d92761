// What an import settles before it reads: what the schema gains, and which files are new, changed or neither.
#pragma once

#include "file_search.hpp"
#include "repository_destination.hpp"

#include <schemas/schemas.hpp>

namespace manuzio::importers {

/// What all the stages of an import work with.
struct ImportContext {
  const Request& request;
  persistence::Repository& repository;
  const StoredFiles& stored;
  const encodings::Encodings& encodings;
  schemas::Schemas& schemas;
  const Machine& machine;
  const Importers::ProgressObserver& observe_progress;
};

struct ImportPlan {
  /// It alters the schema, and notes where unchanged files have moved. A file that is there already is
  /// refused at once, unless the request replaces.
  ImportPlan(const ImportContext& context, Findings findings);

  std::vector<PlannedFile> files;
  std::vector<PassedOver> passed_over;
  std::vector<BadFile> bad_files;
  /// The stored files that `--update` leaves as they are, and what those included.
  std::set<std::string> unchanged;
  Inclusions inclusions;
  Report report;
};

/// The error for files that the repository has, under the names `stored_as`.
Error already_there(const ImportContext& context,
                    const std::vector<std::pair<const FoundFile*, std::string>>& stored_as);

/// Makes `types` the repository's.
void alter_schema(persistence::Repository& repository, std::vector<persistence::ObjectType> types,
                  const schemas::Schemas& schemas);

} // namespace manuzio::importers
