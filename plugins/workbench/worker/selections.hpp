// The objects that someone means by pointing at a stretch of text.
#pragma once

#include "places.hpp"

namespace manuzio::workbench {

/// The `work`, `begin` and `end` of a request or of one of its fields, which must enclose some units.
Spot spot_from(const JobContext& context, const Request& fields);

/// What may be meant among the objects of `type`: each that holds the whole spot, the innermost first, and
/// then the others that it touches, together.
std::vector<Repetition> choices_at(const Repository& repository, const Spot& spot, TypeId type);

/// The likeliest of those. A `Refusal` if there is none.
Repetition objects_at(const JobContext& context, const Spot& spot, TypeId type);

/// `[[work, begin, end], …]`, in serials.
Json runs_as_json(const Repetition& objects);

/// The objects that the request's `runs` name, which must all be of `type` and in its layer.
Repetition requested_runs(const JobContext& context, TypeId type);

} // namespace manuzio::workbench
