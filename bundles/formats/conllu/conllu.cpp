// Offers CoNLL-U to `manuzio import` and `manuzio export`.

#include "conllu.hpp"

#include <manuzio/bundle.hpp>

void manuzio::register_bundle(Registry& registry) {
  if (auto* importers = registry.find<importers::Importers>()) {
    importers->add(conllu::import_format(registry.use<encodings::Encodings>(), *importers));
  }
  if (auto* exporters = registry.find<exporters::Exporters>()) {
    exporters->add(conllu::export_format());
  }
}
