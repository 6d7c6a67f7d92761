// The work behind the subcommands with which one looks after a repository.
#pragma once

#include <manuzio/persistence/undo.hpp>
#include <schemas/schemas.hpp>

// What each subcommand does, once its arguments are in the interpreter.
namespace manuzio::upkeep {

void show_log(Interpreter& interpreter);
void undo_change(Interpreter& interpreter, schemas::Schemas& schemas);
void remove_works(Interpreter& interpreter);
void back_up(Interpreter& interpreter);
void compact_file(Interpreter& interpreter);
void pull_from_copy(Interpreter& interpreter, schemas::Schemas& schemas);

inline persistence::ConstraintCheck constraint_check(schemas::Schemas& schemas,
                                                     persistence::Repository& repository) {
  return [&](std::span<const persistence::SegmentId> works) { schemas.check_constraints(repository, works); };
}

} // namespace manuzio::upkeep
