// The operations that check and run a program from the browser, and download its result.

#include "operations.hpp"
#include "results.hpp"

namespace manuzio::workbench {
namespace {

std::string media_type_of(const std::string& format) {
  if (format == "xlsx") {
    return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
  }
  return format == "json" ? "application/json" : "text/" + format + "; charset=utf-8";
}

} // namespace

Reply check_program(JobContext& context) {
  try {
    const std::vector<Sentence> sentences = context.interpreter.check(context.requested_program());
    const bool writes = std::ranges::any_of(sentences, [](const Sentence& sentence) {
      return has_any(sentence.effects, Effects::writes_storage);
    });
    return answer({{"type", sentences.empty() ? "" : sentences.back().code.type.text()}, {"writes", writes}});
  } catch (const Error& error) {
    return answer({{"problem", error_as_json(error)}});
  }
}

Reply run_program(JobContext& context) {
  // Running and showing are one transaction, so that the result is shown in the state of the repository that
  // gave it.
  return context.reading([&] { return result_as_json(context, KeptResult::of(context)); });
}

Reply run_writing_program(JobContext& context) {
  return context.writing([&] {
    const std::uint64_t generation = context.repository().generation();
    KeptResult kept(context);
    // Layers keep annotations apart, but everyone shares the schema, the texts and their objects.
    if (context.person.role != Role::editor && context.repository().generation() != generation) {
      throw Refusal(Status::forbidden, "only an editor may change the schema, the texts or their objects");
    }
    return result_as_json(context, kept);
  });
}

Reply download_result(JobContext& context) {
  const std::string name = context.request.text("format");
  context.interpreter.load_offering(Manifest::Offer::formats, name);
  const std::deque<Format>& formats = context.interpreter.extensions().formats;
  const auto found = std::ranges::find(formats, name, &Format::name);
  if (found == formats.end()) {
    throw Refusal(Status::bad_request, "there is no format " + code(name));
  }
  const Format& format = *found;

  std::ostringstream file;
  context.interpreter.as_sentence(Effects::reads_storage, [&] {
    KeptResult& kept = KeptResult::of(context);
    if (!kept.result.type) {
      throw Refusal(Status::bad_request, "the program is empty");
    }
    format.write(context.interpreter, for_download(context, kept), file);
  });
  if (!file) {
    throw Error(ErrorKind::limit, "the result is too large to download");
  }
  return {Status::ok, media_type_of(name), std::move(file).str()};
}

} // namespace manuzio::workbench
