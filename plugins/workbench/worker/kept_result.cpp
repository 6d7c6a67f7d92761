#include "kept_result.hpp"

namespace manuzio::workbench {

KeptResult::KeptResult(const JobContext& context)
    : result(context.interpreter.run(context.requested_program())), output(context.printed()),
      generation_(context.repository().generation()), is_blind_(context.is_blind) {}

KeptResult& KeptResult::of(JobContext& context) {
  if (context.kept == nullptr) {
    context.kept = std::make_shared<KeptResult>(context);
  } else if (context.kept->generation_ != context.repository().generation() ||
             context.kept->is_blind_ != context.is_blind) {
    throw Refusal(Status::gone, "this result is out of date");
  }
  return *context.kept;
}

const std::optional<Hits>& KeptResult::hits(const JobContext& context) {
  const Request& request = context.request;
  Json arrangement = Json::array({request.text("column", ""), request.text("sort", ""),
                                  request.has("within") ? request.field("within") : Json()});
  if (arrangement != arrangement_) {
    hits_ = Hits::requested(context, result);
    arrangement_ = std::move(arrangement);
  }
  return hits_;
}

} // namespace manuzio::workbench
