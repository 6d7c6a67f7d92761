// The operations of the API that touch the repository. Each runs in a worker process.
#pragma once

#include "protocol.hpp"

#include <manuzio/configuration.hpp>

#include <variant>

namespace manuzio::workbench {

class Command;
class JobContext;

struct ApiOperation {
  std::string_view name;
  Role least_role = Role::reader;
  /// It works in the open repository, or else runs a subcommand on it.
  std::variant<Reply (*)(JobContext&), Reply (*)(Command&)> perform;
  /// What the operation's programs may do besides print.
  Capabilities grants = Capabilities::none;
};

/// The operation of this name, or a `Refusal` if there is none.
const ApiOperation& operation_named(std::string_view name);

struct Job {
  std::string operation;
  Person person;
  /// The request's body, in JSON.
  std::string request;
  /// Its time limit.
  double seconds = 0;
  /// In the worker, it tells the server how far the job has come.
  std::function<void(const Json&)> report_progress;
  /// In the worker, it sends a reply and waits for the next job about the same result. It is empty if no
  /// result is to be kept.
  std::function<Job(const Reply&)> reply_and_wait;
};

/// What the jobs about one kept result have in common, and no other job has. Empty if it asks for none.
std::string result_key(const Job& job);

/// Does a job that has been authorized, with an interpreter of its own. A failure is a reply too.
Reply perform(Configuration configuration, const Job& job);

// overview.cpp
Reply describe_corpus(JobContext& context);
Reply list_values(JobContext& context);
// editing.cpp
Reply describe_language(JobContext& context);
Reply complete_word(JobContext& context);
Reply explain_word(JobContext& context);
Reply respell_program(JobContext& context);
// works.cpp
Reply list_works(JobContext& context);
Reply import_files(Command& command);
Reply remove_works(Command& command);
Reply undo_command(Command& command);
// programs.cpp
Reply check_program(JobContext& context);
Reply run_program(JobContext& context);
Reply run_writing_program(JobContext& context);
Reply download_result(JobContext& context);
// reading.cpp
Reply read_passage(JobContext& context);
// locating.cpp
Reply locate(JobContext& context);
// inspecting.cpp
Reply describe_selection(JobContext& context);
// notes.cpp
Reply list_notes(JobContext& context);
// annotating.cpp
Reply annotate(JobContext& context);
Reply undo_change(JobContext& context);
// annotation_list.cpp
Reply list_annotations(JobContext& context);
// tag_sets.cpp
Reply describe_tag_sets(JobContext& context);
Reply style_tags(JobContext& context);
// blinding.cpp
Reply set_blind(JobContext& context);
// conflicts.cpp
Reply list_conflicts(JobContext& context);
Reply settle(JobContext& context);
// layers.cpp
Reply describe_layers(JobContext& context);
Reply compare(JobContext& context);
Reply merge(JobContext& context);

} // namespace manuzio::workbench
