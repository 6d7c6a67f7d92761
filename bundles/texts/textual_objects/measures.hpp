// `text of`, for the rest of the bundle.
#pragma once

#include "corpora.hpp"

namespace manuzio::textual_objects {

/// The field that every textual object has.
inline constexpr std::string_view text_label = "underlying_text";

Value underlying_text(Corpus& corpus, ObjectId object);

/// `text of owner`, for a single object or a repetition.
Typed text_of(Corpora& corpora, const Typed& owner, const Span& span);

} // namespace manuzio::textual_objects
