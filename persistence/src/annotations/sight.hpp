// Which layers the reader of a repository may see.
#pragma once

#include "store.hpp"

#include <manuzio/persistence/annotation.hpp>

namespace manuzio::persistence {

/// Whatever hands out annotations asks it. The log itself does not, since the columns of every layer are
/// derived from the log, whoever is writing.
class Sight final : public StorePart {
public:
  explicit Sight(Store& /*store*/) {}

  void confine(const std::string& layer);
  bool is_confined() const { return own_.has_value(); }
  bool reaches(std::string_view layer) const { return !own_ || layer == *own_ || layer == main_layer; }
  /// An `Error` unless it reaches the layer, whether or not there is one of that name.
  void require(const std::string& layer) const;

  void forget() override {}

private:
  std::optional<std::string> own_;
};

inline Sight& sight_of(const Repository& repository) {
  return repository.store().part<Sight>();
}

} // namespace manuzio::persistence
