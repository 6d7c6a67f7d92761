#include "operations.hpp"

#include "command.hpp"
#include "job_context.hpp"

#include <unistd.h>

#include <array>

namespace manuzio::workbench {
namespace {

constexpr auto api_operations = std::to_array<ApiOperation>({
    // The corpus and its works.
    {"corpus", Role::visitor, describe_corpus},
    {"values", Role::visitor, list_values},
    {"works", Role::visitor, list_works},
    {"import", Role::editor, import_files},
    {"remove", Role::editor, remove_works},
    {"undo-command", Role::editor, undo_command},

    // The editor.
    {"language", Role::visitor, describe_language},
    {"complete", Role::visitor, complete_word, Capabilities::write_storage},
    {"help", Role::visitor, explain_word, Capabilities::write_storage},
    {"respell", Role::visitor, respell_program},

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
    {"notes", Role::visitor, list_notes},
    {"annotations", Role::visitor, list_annotations},
    {"tag-sets", Role::visitor, describe_tag_sets},
    {"layers", Role::visitor, describe_layers},
    {"compare", Role::visitor, compare},
    {"conflicts", Role::visitor, list_conflicts},
    {"annotate", Role::annotator, annotate},
    {"undo", Role::annotator, undo_change},
    {"style-tags", Role::editor, style_tags},
    {"blind", Role::editor, set_blind},
    {"settle", Role::editor, settle},
    {"merge", Role::editor, merge},
});

/// Other writers wait while a program writes, and they must get their turn within their own limit.
constexpr double share_of_time_for_writing = 1.0 / 3;

/// A repository's first texts decide its schema, so it has no file until they come.
Reply answer_without_file(const ApiOperation& operation, const std::filesystem::path& repository) {
  const Json none = Json::array();
  if (operation.name == "corpus") {
    return answer({{"name", repository.stem().string()},
                   {"schema", ""},
                   {"unit", ""},
                   {"writable", access(repository.parent_path().c_str(), W_OK) == 0},
                   {"types", none},
                   {"works", none}});
  }
  if (operation.name == "works" || operation.name == "layers") {
    return answer({{operation.name, none}});
  }
  throw Refusal(Status::conflict,
                code(repository.filename().string()) + " has no texts yet; import some first");
}

/// Does a job in the open repository, and then any others about the result that it keeps.
Reply perform_in(Interpreter& interpreter, const Job& first) {
  // The interpreter prints into a context until there is the next.
  std::unique_ptr<JobContext> context;
  for (Job job = first;;) {
    const ApiOperation& operation = operation_named(job.operation);
    Reply reply;
    // Each run of the machine has the whole time limit.
    interpreter.machine().run([&] {
      auto next = std::make_unique<JobContext>(interpreter, job.person, Request(job.request));
      next->may_write = operation.least_role >= Role::annotator;
      next->kept = context != nullptr ? std::move(context->kept) : nullptr;
      reply = std::get<Reply (*)(JobContext&)>(operation.perform)(*next);
      context = first.reply_and_wait ? std::move(next) : nullptr;
    });
    if (context == nullptr) {
      return reply;
    }
    job = first.reply_and_wait(reply);
  }
}

} // namespace

std::string result_key(const Job& job) {
  if (job.operation != "run" && job.operation != "download") {
    return "";
  }
  const Request request(job.request);
  return !request.has("result") ? ""
                                : Json::array({job.person, request.text("result"), request.text("source"),
                                               request.flag("composed"), request.text("layer", "")})
                                      .dump(-1, ' ', false, Json::error_handler_t::replace);
}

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
    const std::filesystem::path repository = configuration.options.at("db").front();
    if (const auto* run = std::get_if<Reply (*)(Command&)>(&operation.perform)) {
      configuration.options.erase("db");
      Interpreter interpreter(std::move(configuration));
      Command command(interpreter, job, repository);
      return (*run)(command);
    }
    if (!std::filesystem::exists(repository)) {
      return answer_without_file(operation, repository);
    }
    if (operation.name == "write") {
      configuration.limits.seconds *= share_of_time_for_writing;
    }
    Interpreter interpreter(std::move(configuration));
    return perform_in(interpreter, job);
  } catch (...) {
    return reply_to_exception();
  }
}

} // namespace manuzio::workbench
