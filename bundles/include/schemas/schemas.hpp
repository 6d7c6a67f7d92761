#pragma once

#include <manuzio/bundle.hpp>
#include <manuzio/persistence/repository.hpp>

#include <span>

namespace manuzio::schemas {

/// Schemas as text, and the constraints that they put on a repository's objects.
///
/// A stand-in must `read` every `declaration` back as an equal schema, since formats store one as text.
class Schemas {
public:
  static constexpr std::string_view bundle = "schemas";
  virtual ~Schemas() = default;

  /// Checks a source that holds one `declare schema` and nothing else. It makes no file and declares no name.
  virtual persistence::Schema read(const Source& source) = 0;

  /// The declaration that `read` turns into an equal schema. `remarks`, by type, become comments.
  virtual std::string declaration(const persistence::Schema& schema,
                                  std::span<const std::string> remarks = {}) const = 0;

  /// Throws an ImportError that names the first object of `works` to break a constraint; the collection is
  /// checked too. Call it once, inside the transaction that added them. A schema without constraints costs
  /// nothing.
  virtual void check_constraints(persistence::Repository& repository,
                                 std::span<const persistence::SegmentId> works) = 0;
};

} // namespace manuzio::schemas
