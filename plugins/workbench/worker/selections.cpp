#include "selections.hpp"

namespace manuzio::workbench {

Spot spot_from(const JobContext& context, const Request& fields) {
  const auto works = context.repository().works();
  const Spot spot{fields.number("work"), {fields.number("begin"), fields.number("end")}};
  const auto work = std::ranges::find(works, spot.work, &Work::segment);
  if (work == works.end()) {
    throw Refusal(Status::not_found, "there is no such work; it may have been replaced by a new revision");
  }
  if (spot.units.begin >= spot.units.end || spot.units.end > (*work)->count(context.schema().unit())) {
    throw Refusal(Status::bad_request, "`begin` and `end` must enclose some of the work's units");
  }
  return spot;
}

std::vector<Repetition> choices_at(const Repository& repository, const Spot& spot, TypeId type) {
  const Repetition units = units_at(repository, spot);
  if (type == units.family()) {
    return {units};
  }
  std::vector<Repetition> choices;
  Repetition touched(repository.schema().family(type));
  for (const ObjectId object : persistence::overlapping(repository, type, units)) {
    const Range span = repository.table(object).span(object.serial);
    if (span.begin <= spot.units.begin && span.end >= spot.units.end) {
      choices.insert(choices.begin(), Repetition(object));
    } else {
      touched.append(object);
    }
  }
  if (!touched.empty()) {
    choices.push_back(touched);
  }
  return choices;
}

Repetition objects_at(const JobContext& context, const Spot& spot, TypeId type) {
  if (type == context.schema().collection()) {
    return Repetition(context.repository().collection());
  }
  const std::vector<Repetition> choices = choices_at(context.repository(), spot, type);
  if (choices.empty()) {
    throw Refusal(Status::not_found,
                  "there is no " + context.strings.lower(context.schema().type(type).name) + " here");
  }
  return choices.front();
}

Json runs_as_json(const Repetition& objects) {
  Json runs = Json::array();
  for (const persistence::Run& run : objects.runs()) {
    runs.push_back({run.segment, run.begin, run.end});
  }
  return runs;
}

Repetition requested_runs(const JobContext& context, TypeId type) {
  const Repository& repository = context.repository();
  const TypeId family = context.schema().family(type);
  const Json& runs = context.request.field("runs");
  const auto is_triple = [](const Json& run) { return run.is_array() && run.size() == 3; };
  if (!runs.is_array() || !std::all_of(runs.begin(), runs.end(), is_triple)) {
    throw Refusal(Status::bad_request, "`runs` must be a list of `[work, begin, end]`");
  }
  std::vector<ObjectId> objects;
  for (const Json& run : runs) {
    const Work& work = repository.work(whole_number(run[0], "work"));
    const std::uint32_t end = whole_number(run[2], "end");
    for (std::uint32_t serial = whole_number(run[1], "begin"); serial < end; ++serial) {
      context.interpreter.machine().poll();
      objects.push_back({family, work.segment(), serial});
      if (serial >= work.count(family) || !is_shown(repository, objects.back()) ||
          !context.schema().is_a(persistence::type_of(repository, objects.back()), type)) {
        throw Refusal(Status::not_found, "the work has no " + context.schema().type(type).name +
                                             " with the serial " + std::to_string(serial));
      }
    }
  }
  return persistence::repetition_of(repository, family, objects);
}

} // namespace manuzio::workbench
