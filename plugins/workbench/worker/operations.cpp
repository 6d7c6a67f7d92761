#include "operations.hpp"

#include "job_context.hpp"

#include <array>

namespace manuzio::workbench {
namespace {

constexpr auto api_operations = std::to_array<ApiOperation>({
    // The corpus and its works.
    {"corpus", Role::visitor, describe_corpus},
    {"values", Role::visitor, list_values},
    {"language", Role::visitor, describe_language},

    // Programs and their results.
    {"check", Role::visitor, check_program, Capabilities::write_storage},
    {"run", Role::visitor, run_program},
    {"download", Role::visitor, download_result},
    {"write", Role::annotator, run_writing_program, Capabilities::write_storage},

    // Reading.
    {"read", Role::visitor, read_passage},
    {"locate", Role::visitor, locate},

    // Annotations and layers.
    {"selection", Role::visitor, describe_selection},
    {"layers", Role::visitor, describe_layers},
    {"compare", Role::visitor, compare},
    {"annotate", Role::annotator, annotate},
    {"merge", Role::editor, merge},
});

/// Other writers wait while a program writes, and they must get their turn within their own limit.
constexpr double share_of_time_for_writing = 1.0 / 3;

} // namespace

const ApiOperation& operation_named(std::string_view name) {
  const auto* found = std::ranges::find(api_operations, name, &ApiOperation::name);
  if (found == api_operations.end()) {
    throw Refusal(Status::not_found, "there is no operation " + code(name));
  }
  return *found;
}

Reply perform(Configuration configuration, const Job& job) {
  try {
    const ApiOperation& operation = operation_named(job.operation);
    configuration.capabilities = configuration.capabilities | operation.grants;
    configuration.limits.seconds = job.seconds;
    if (operation.perform == run_writing_program) {
      configuration.limits.seconds *= share_of_time_for_writing;
    }
    Interpreter interpreter(std::move(configuration));
    Reply reply;
    interpreter.machine().run([&] {
      JobContext context(interpreter, job.person, Request(job.request));
      context.may_write = operation.least_role >= Role::annotator;
      reply = operation.perform(context);
    });
    return reply;
  } catch (...) {
    return reply_to_exception();
  }
}

} // namespace manuzio::workbench
