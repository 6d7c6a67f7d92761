// Offers stand-off JSON to `manuzio import` and `manuzio export`.

#include "standoff.hpp"

void manuzio::register_bundle(Registry& registry) {
  auto& schemas = registry.use<schemas::Schemas>();
  if (auto* importers = registry.find<importers::Importers>()) {
    importers->add(standoff::import_format(registry.interpreter(), registry.use<encodings::Encodings>(),
                                           schemas, *importers));
  }
  if (auto* exporters = registry.find<exporters::Exporters>()) {
    exporters->add(standoff::export_format(schemas));
  }
}
