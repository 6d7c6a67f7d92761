#include "operations.hpp"
#include "results.hpp"

namespace manuzio::workbench {

Reply check_program(Desk& desk) {
  try {
    const std::vector<Sentence> sentences = desk.interpreter.check(desk.parse(desk.request.text("source")));
    const bool writes = std::ranges::any_of(sentences, [](const Sentence& sentence) {
      return has_any(sentence.effects, Effects::writes_storage);
    });
    return answer({{"type", sentences.empty() ? "" : sentences.back().code.type.text()}, {"writes", writes}});
  } catch (const Error& error) {
    return answer({{"problem", error_as_json(error)}});
  }
}

Reply run_program(Desk& desk) {
  // One transaction, so that the result is shown in the state of the repository that gave it.
  return desk.reading([&] { return result_as_json(desk, desk.run(desk.request.text("source"))); });
}

Reply run_writing_program(Desk& desk) {
  const std::vector<Expression> program = desk.parse(desk.request.text("source"));
  return desk.writing([&] {
    const std::uint64_t generation = desk.repository().generation();
    const Result result = desk.interpreter.run(program);
    // Layers keep annotations apart, but everyone shares the schema, the texts and their objects.
    if (desk.person.role != Role::editor && desk.repository().generation() != generation) {
      throw Refusal(Status::forbidden, "only an editor may change the schema, the texts or their objects");
    }
    return result_as_json(desk, result);
  });
}

Reply download_result(Desk& desk) {
  const std::string name = desk.request.text("format");
  desk.interpreter.load_offering(Manifest::Offer::formats, name);
  const std::deque<Format>& formats = desk.interpreter.extensions().formats;
  const auto found = std::ranges::find(formats, name, &Format::name);
  if (found == formats.end()) {
    throw Refusal(Status::bad_request, "there is no format " + code(name));
  }
  const Format& format = *found;

  std::ostringstream file;
  desk.interpreter.as_sentence(Effects::reads_storage, [&] {
    const Result result = desk.run(desk.request.text("source"));
    if (!result.type) {
      throw Refusal(Status::bad_request, "the program is empty");
    }
    format.write(desk.interpreter, for_download(desk, result), file);
  });
  if (!file) {
    throw Error(ErrorKind::limit, "the result is too large to download");
  }
  return {Status::ok, name == "json" ? "application/json" : "text/" + name + "; charset=utf-8",
          std::move(file).str()};
}

} // namespace manuzio::workbench
