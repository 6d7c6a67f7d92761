// Offers vertical files to `manuzio import` and `manuzio export`.

#include "vertical.hpp"

#include <manuzio/bundle.hpp>

void manuzio::register_bundle(Registry& registry) {
  if (auto* importers = registry.find<importers::Importers>()) {
    importers->add(vertical::import_format(registry.use<encodings::Encodings>(), *importers,
                                           registry.interpreter().machine()));
  }
  if (auto* exporters = registry.find<exporters::Exporters>()) {
    exporters->add(vertical::export_format());
  }
}
