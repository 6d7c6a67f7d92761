// Keeping a reader from the layers of others, so that annotators work independently.
#pragma once

#include <manuzio/persistence/annotation.hpp>

namespace manuzio::persistence {

/// From now on, whoever reads through this object finds no layer but `layer` and `main`: the others are in no
/// history, list or comparison, and to read or write in one is an `Error`. It cannot be taken back. It is for
/// annotating and undoing: a replacement or a pull has to see every layer.
void confine_to_layer(const Repository& repository, const std::string& layer);

} // namespace manuzio::persistence
