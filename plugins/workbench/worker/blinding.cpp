#include "blinding.hpp"

#include "operations.hpp"
#include "server/side_file.hpp"

#include <manuzio/persistence/blinding.hpp>

namespace manuzio::workbench {
namespace {

/// While annotators work blind it has the entry `blind`, which says who began that, and when.
SideFile blinding_file(const Repository& repository) {
  return {repository.path(), "blind", {"user", "time"}};
}

} // namespace

bool is_blinded(const Repository& repository) {
  return blinding_file(repository).read().contains("blind");
}

// Readers and visitors are kept out too, or an annotator would only have to sign out.
bool hide_other_layers(const Repository& repository, const Person& person, const std::string& layer) {
  if (person.role == Role::editor || !is_blinded(repository)) {
    return false;
  }
  if (layer != person.layer && layer != persistence::main_layer) {
    throw Refusal(Status::forbidden,
                  "annotators are working blind, so only an editor may see the layer " + code(layer));
  }
  confine_to_layer(repository, person.layer);
  return true;
}

Reply set_blind(JobContext& context) {
  context.request.field("blind");
  const bool blind = context.request.flag("blind");
  blinding_file(context.repository()).change([&](Json& entries) {
    entries = Json::object();
    if (blind) {
      entries["blind"] = {{"user", context.person.name}, {"time", persistence::time_now()}};
    }
  });
  return answer({{"blind", blind}});
}

} // namespace manuzio::workbench
