// Gathers what the bundle's functions share, and has each of them defined.

#include "library.hpp"

#include <integers/integers.hpp>
#include <reals/reals.hpp>

namespace manuzio::text_analysis {

Library::Library(Registry& registry)
    : registry(registry), machine(registry.interpreter().machine()),
      functions(registry.use<functions::Functions>()), records(registry.use<records::Records>()),
      sequences(registry.use<sequences::Sequences>()), strings(registry.use<strings::Strings>()),
      objects(registry.use<textual_objects::TextualObjects>()), regexps(registry.find<regexps::Regexps>()),
      integer(registry.use<integers::Integers>().type), real(registry.use<reals::Reals>().type),
      any_text(registry.keep<TypeConstructor>("AnyText").make()) {}

Lexicon& Library::lexicon(Connection& connection) {
  Lexicon& lexicon = lexicons_.try_emplace(&connection, vocabulary_, machine, connection).first->second;
  lexicon.refresh();
  return lexicon;
}

} // namespace manuzio::text_analysis

void manuzio::register_bundle(Registry& registry) {
  using namespace text_analysis;
  auto& library = registry.keep<Library>(registry);
  define_string_functions(library);
  define_similarity_functions(library);
  define_phrase(library);
  define_matches(library);
  define_frequencies(library);
  define_keyness(library);
  define_concordance(library);
  define_cite(library);
  define_parallels(library);
  define_words(library);
  add_renderers(library);
}
