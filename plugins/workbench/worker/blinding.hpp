// Whether annotators are kept from each other's layers. An editor decides, and it holds for all but editors.
#pragma once

#include "job_context.hpp"

namespace manuzio::workbench {

bool is_blinded(const Repository& repository);

/// Hides from the person the layers that are not theirs to see, for all that the job goes on to do, and says
/// whether it has. To ask for one of those layers is a `Refusal`.
bool hide_other_layers(const Repository& repository, const Person& person, const std::string& layer);

} // namespace manuzio::workbench
