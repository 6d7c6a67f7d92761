#include "assembly/source_bundle.hpp"

#include "assembly/state.hpp"
#include "loader/files.hpp"
#include "loader/manifests.hpp"
#include "syntax/text.hpp"

#include <algorithm>
#include <filesystem>

namespace manuzio {
namespace {

using Declaration = Interpreter::State::Declaration;

/// The third parties' bundles that `bundle` requires or can use, and those that they do.
void add_dependencies(const Catalogue& catalogue, const Manifest& bundle, std::vector<std::string>& names) {
  for (const auto* requirements : {&bundle.required, &bundle.optional}) {
    for (const Manifest::Requirement& requirement : *requirements) {
      const Manifest* provider = catalogue.provider(requirement.name, bundle);
      if (provider != nullptr && !provider->is_shipped && std::ranges::count(names, provider->name) == 0) {
        names.push_back(provider->name);
        add_dependencies(catalogue, *provider, names);
      }
    }
  }
}

const Source& source_of(Interpreter& interpreter, const Manifest& bundle) {
  const std::string path = std::filesystem::path(bundle.file).parent_path() / bundle.source;
  std::string text;
  try {
    text = read_file(path, ErrorKind::config);
  } catch (Error& error) {
    error.place = place_in_manifest(bundle, "source", bundle.source);
    throw;
  }
  Outlook outlook{.others = Outlook::Others::unseen};
  add_dependencies(interpreter.state().catalogue, bundle, outlook.bundles);
  return interpreter.add_source(path, std::move(text), std::move(outlook));
}

} // namespace

void register_source_bundle(Registry& registry) {
  Interpreter& interpreter = registry.interpreter();
  const Manifest& bundle = registry.manifest();
  const std::vector<Declaration> declared =
      interpreter.state().run_apart(interpreter, source_of(interpreter, bundle));

  for (const std::string& name : bundle.offered(Manifest::Offer::names)) {
    // The last declaration of a name hides the earlier ones, as in any program.
    const auto found = std::find_if(declared.rbegin(), declared.rend(), [&](const Declaration& declaration) {
      return declaration.name.variable.name == name;
    });
    if (found == declared.rend()) {
      std::vector<std::string> others;
      others.reserve(declared.size());
      for (const Declaration& declaration : declared) {
        others.push_back(declaration.name.variable.name);
      }
      throw Error(ErrorKind::config, place_in_manifest(bundle, "names", name),
                  "the bundle " + code(bundle.name) + " lists " + code(name) + ", which " + bundle.source +
                      " does not declare")
          .with_nearest(name, others);
    }
    const Variable& variable = found->name.variable;
    try {
      if (found->name.kind == Scopes::Name::Kind::type) {
        registry.type(name, variable.type, comment_above(found->sentence));
      } else {
        registry.library(name, {variable.type, variable.access}, comment_above(found->sentence));
      }
    } catch (Error& error) {
      error.locate(found->sentence);
      throw;
    }
  }
}

} // namespace manuzio
