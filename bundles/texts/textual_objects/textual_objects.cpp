// Registers the bundle's parts: repositories, their objects, and the ways from one to another.

#include "corpora.hpp"
#include "nearby_sources.hpp"

#include <manuzio/output_file.hpp>

void manuzio::register_bundle(Registry& registry) {
  using namespace textual_objects;

  Corpora& corpora = registry.keep<Corpora>(registry);
  registry.provide<TextualObjects>(corpora);
  registry.provide<Primitives>(corpora);
  registry.type("TObject", corpora.any_object(), "Any single textual object.");
  add_file_guard(registry.interpreter(), guard_nearby_sources);

  register_usedb(registry, corpora);
  register_named_repositories(registry, corpora);
  register_navigation(registry, corpora);
  register_measures(registry, corpora);
  register_relations(registry, corpora);
  register_repetitions(registry, corpora);
  register_stemming(registry, corpora);
}
