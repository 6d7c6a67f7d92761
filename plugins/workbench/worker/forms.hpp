// The values of attributes as the fields of a form hold them. The type leads the way in both directions.
#pragma once

#include "job_context.hpp"

namespace manuzio::workbench {

/// What fields a value of `type` needs.
Json form_for(const JobContext& context, Type type);

Json form_value(const JobContext& context, const Value& value, Type type);

/// A `Refusal` that names the field `name`, or one inside it, if `given` does not fit `type`.
Datum datum_from_form(const JobContext& context, const Json& given, Type type, const std::string& name);

/// The objects that a value is, if it is textual and its text is still there; else none.
Repetition linked_objects(const Repository& repository, const Datum& value);

/// The `type`, `attribute` and `plural` by which requests and answers name an attribute.
Json attribute_fields(const persistence::Schema& schema, AttributeId attribute);

/// A stored value as a reader would say it.
std::string shown(const JobContext& context, const Datum& datum, AttributeId attribute);

/// An entry of the log: `value` as `shown`, `user`, `layer` and `time`.
Json entry_as_json(const JobContext& context, const persistence::Annotation& entry);

} // namespace manuzio::workbench
