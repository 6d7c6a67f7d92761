// Repositories under names of their own: `usedb "folio" as folio`, `folio.WORD` and `disconnect folio`.

#include "corpus.hpp"

#include <cctype>

namespace manuzio::textual_objects {
namespace {

void need_program_sentence(const Checker& checker, std::string_view word, const Span& span) {
  if (!checker.at_top_level()) {
    throw Error(ErrorKind::semantic, span, code(word) + " must be a sentence of the top level");
  }
  checker.need(Capabilities::open_storage, span);
}

Typed check_named_use(Corpora& corpora, Checker& checker, const Phrase& phrase) {
  need_program_sentence(checker, "usedb", phrase.span);
  auto& corpus = static_cast<Corpus&>(corpora.open(corpora.strings.unquote(phrase.tokens[0])));
  const std::string name(phrase.tokens[1].text);
  const std::string prefix = name + ".";
  const persistence::Schema& schema = corpus.schema();
  for (std::size_t index = 0; index < schema.types().size(); ++index) {
    const auto id = static_cast<TypeId>(index);
    checker.bind_type(prefix + schema.type(id).name, corpus.type(id));
    if (!schema.type(id).plural.empty()) {
      checker.bind_type(prefix + schema.type(id).plural, corpus.plural(id));
    }
  }
  checker.bind({name, corpus.type(schema.collection()),
                constant_node(corpus.value(ObjectId{schema.collection(), 0, 0}), phrase.span)});
  corpus.set_name(checker, name);
  return corpora.commands.command(steps_node({}, phrase.span), phrase.span);
}

bool starts_in_lower_case(std::string_view word) {
  return !word.empty() && word.front() >= 'a' && word.front() <= 'z';
}

/// Whether the word just read names a repository. In `e%ROW.total` it names a type, and a field follows.
bool qualifies_type(Parser& parser) {
  if (!parser.at(".") || parser.peek(1).kind != "word" || starts_in_lower_case(parser.peek(1).text)) {
    return false;
  }
  const std::string_view read = std::string_view(parser.rest().source->text).substr(0, parser.rest().begin);
  const auto is_outside_words = [](unsigned char byte) {
    return byte < 0x80 && std::isalnum(byte) == 0 && byte != '_';
  };
  const std::string_view word(std::find_if(read.rbegin(), read.rend(), is_outside_words).base(), read.end());
  return starts_in_lower_case(word) || parser.is_declared(word);
}

Resolve parse_qualified_type(Parser& parser, const Phrase& phrase) {
  parser.expect(".");
  const std::string name = std::string(phrase.tokens[0].text) + "." + std::string(parser.label().text);
  return [name, span = parser.since(phrase.span)](Checker& checker) {
    return checker.lookup_type({"word", name, span});
  };
}

bool begins_disconnect(Parser& parser) {
  const Token name = parser.peek();
  return !parser.is_declared(parser.spelling("disconnect")) && !name.starts_line &&
         parser.is_declared(name.text);
}

Check parse_disconnect(Corpora& corpora, Parser& parser, const Phrase& /*phrase*/) {
  return [&corpora, name = parser.label()](Checker& checker, const Span& span) {
    need_program_sentence(checker, "disconnect", span);
    const Type found = checker.lookup(name).type;
    const std::optional<TextualType> type = corpora.textual_type(found);
    if (!type || type->id != type->connection->schema().collection()) {
      throw type_clash(name.span, found, "the name of a repository");
    }
    Corpus& corpus = corpus_in(*type);
    corpus.retire(checker);
    return Typed{corpora.commands.type, make_node({"textual_objects.disconnect", Effects::outside}, span, {},
                                                  [&corpus, nop = corpora.commands.nop] {
                                                    corpus.disconnect();
                                                    return nop;
                                                  })};
  };
}

} // namespace

void register_named_repositories(Registry& registry, Corpora& corpora) {
  registry.construct(
      {.form = "usedb <string> as <binder>",
       .help = "Opens a repository and names its collection. Its types are `name.WORD` and so on.",
       .reserved = true,
       .when = [](Parser& parser) { return !parser.is_declared(parser.spelling("as")); }},
      std::bind_front(check_named_use, std::ref(corpora)));
  registry.type_syntax({.form = "<name>",
                        .help = "A type of a repository that `usedb … as` has named.",
                        .usage = "name.Type, after usedb \"…\" as name",
                        .when = qualifies_type},
                       parse_qualified_type);
  registry.construct({.form = "disconnect",
                      .help = "Closes a repository. To use its objects after that is a DatabaseError.",
                      .usage = "disconnect name",
                      .when = begins_disconnect},
                     std::bind_front(parse_disconnect, std::ref(corpora)));
  registry.hint("disconnect", "write `disconnect name`, with the name from `usedb \"…\" as name`");
}

} // namespace manuzio::textual_objects
