// `usedb`, which opens a repository and declares its types.

#include "corpora.hpp"
#include <grammar.hpp>

namespace manuzio::textual_objects {
namespace {

// The program's types come from the file, so it is opened while checking. That reads and never writes.
Typed use_repository(Corpora& corpora, Checker& checker, const std::string& name, const Span& span) {
  corpora.open(name).use(checker, span);
  return corpora.commands.command(steps_node({}, span), span);
}

} // namespace

void register_usedb(Registry& registry, Corpora& corpora) {
  registry.hint("collection", "open a repository first, with `usedb \"name\"` or `--db name`");
  registry.construct(
      {.form = "usedb <string>",
       .help = "Opens a repository, and declares its types and `collection`.",
       .reserved = true},
      [&corpora](Checker& checker, const Phrase& phrase) {
        if (!checker.at_top_level()) {
          throw Error(ErrorKind::semantic, phrase.span, "`usedb` must be a sentence of the top level");
        }
        checker.need(Capabilities::open_storage, phrase.span);
        return use_repository(corpora, checker, corpora.strings.unquote(phrase.tokens[0]), phrase.span);
      });

  // The host names this repository, so the program needs no capability to open it.
  registry.add(Option{.name = "db", .help = "Opens a repository first, as `usedb` does", .value = "REPO"});
  registry.preamble([&corpora] {
    std::vector<Expression> sentences;
    if (const std::optional<std::string> name = corpora.interpreter.option("db")) {
      sentences.emplace_back(Span{}, [&corpora, name](Checker& checker, const Span& span) {
        return use_repository(corpora, checker, *name, span);
      });
    }
    return sentences;
  });

  registry.around_sentences(
      [&corpora](Effects effects, FunctionRef<void()> run) { corpora.run_sentence(effects, run); });
}

} // namespace manuzio::textual_objects
