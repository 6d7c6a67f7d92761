// Stored things as a program would write them, to show what a form has done.
#pragma once

#include "job_context.hpp"

namespace manuzio::workbench {

/// `(getall WORD of collection)[9..11]`, for objects of `type`.
std::string literal_of(const JobContext& context, const persistence::Target& target, TypeId type);

std::string literal_of(const JobContext& context, const Datum& datum, Type type);

/// The sentence that gives `value` to an attribute of what the expression `target` gives.
std::string annotating_sentence(const JobContext& context, const std::string& target, AttributeId attribute,
                                const Datum& value);

} // namespace manuzio::workbench
