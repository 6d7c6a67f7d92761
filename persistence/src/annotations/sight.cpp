#include "sight.hpp"

#include <manuzio/persistence/blinding.hpp>

namespace manuzio::persistence {

void Sight::confine(const std::string& layer) {
  require(layer);
  own_ = layer;
}

void Sight::require(const std::string& layer) const {
  if (!reaches(layer)) {
    throw Error("the layer `" + layer + "` is hidden from you");
  }
}

void confine_to_layer(const Repository& repository, const std::string& layer) {
  sight_of(repository).confine(layer);
}

} // namespace manuzio::persistence
