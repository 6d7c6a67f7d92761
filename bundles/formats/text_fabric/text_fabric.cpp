// `manuzio import` for the data sets of Text-Fabric, each of which is a folder of `.tf` files.
#include "translation.hpp"

#include <manuzio/bundle.hpp>

void manuzio::register_bundle(Registry& registry) {
  auto* importers = registry.find<importers::Importers>();
  if (importers == nullptr) {
    return;
  }
  const auto translate = [&encodings = registry.use<encodings::Encodings>(), importers,
                          &interpreter = registry.interpreter()](const importers::SourceFile& file) {
    if (importers::is_confined(interpreter.configuration()) && file.settings.contains("modules")) {
      throw encodings::file_error(file.input, 0, "here a data set may not draw on the folders of `modules`",
                                  "put their `.tf` files in its own folder");
    }
    return text_fabric::Translation(file, encodings, *importers, interpreter.machine());
  };
  importers->add({
      .name = "text-fabric",
      // One file of a data set is claimed so as to say that the folder is what must be named.
      .recognises =
          [](const importers::SourceFile& file) {
            return text_fabric::is_feature_file(file.opening) &&
                   !text_fabric::versions_in(std::filesystem::absolute(file.input.path).parent_path())
                        .empty();
          },
      .schema = [translate](const importers::SourceFile& file) { return translate(file).schema(); },
      .read = [translate](const importers::SourceFile& file,
                          importers::Destination& destination) { translate(file).store(destination); },
      .settings = {"text", "modules"},
      .recognises_folder =
          [](const std::filesystem::path& folder) { return !text_fabric::versions_in(folder).empty(); },
  });
}
