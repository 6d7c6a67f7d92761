#include "rules.hpp"

#include <integers/integers.hpp>

#include <charconv>
#include <iostream>
#include <sstream>

namespace manuzio::planner {

void Context::note(const NodePtr& node, std::string_view choice) {
  std::istringstream words{std::string(node->span().text())};
  std::string text;
  constexpr std::size_t longest_shown = 70;
  for (std::string word; words >> word;) {
    text += text.empty() ? "" : " ";
    if (text.size() > longest_shown) {
      text += "…";
      break;
    }
    text += word;
  }
  notes.push_back(code(text) + ": " + std::string(choice));
}

namespace {

class Planner {
public:
  explicit Planner(Registry& registry)
      : language_{registry.interpreter(),
                  registry.use<queries::Queries>(),
                  registry.use<sequences::Sequences>(),
                  registry.use<records::Records>(),
                  registry.use<booleans::Booleans>().type,
                  registry.use<integers::Integers>().type,
                  registry.find<textual_objects::TextualObjects>()} {
    language_.strings =
        language_.objects != nullptr ? registry.interpreter().find<strings::Strings>() : nullptr;
    language_.are_integers_narrow = registry.use<integers::Integers>().is_narrow;
  }

  NodePtr rewrite(const NodePtr& sentence) {
    Context context{language_};
    NodePtr planned = plan(context, sentence);
    if (language_.interpreter.option("explain")) {
      explain(context.notes, std::cerr);
    }
    notes_ = std::move(context.notes);
    return planned;
  }

  void run_sentence(Effects effects, FunctionRef<void()> run) {
    language_.session = {language_.session.epoch + 1, has_any(effects, Effects::writes_storage), threads()};
    run();
  }

  void explain_text(Interpreter& interpreter, std::string_view text) {
    notes_.clear();
    interpreter.check(interpreter.parse(interpreter.add_source("<explain>", std::string(text))));
    explain(notes_, interpreter.output());
    interpreter.output() << (notes_.empty() ? "plan: it runs as it is written\n" : "");
  }

private:
  std::size_t threads() const {
    const std::optional<std::string> given = language_.interpreter.option("threads");
    if (!given) {
      return 0;
    }
    std::size_t count = 0;
    const char* end = given->data() + given->size();
    if (std::from_chars(given->data(), end, count).ptr != end || count == 0) {
      throw Error(ErrorKind::config, "`--threads` needs a number from 1 up, and this is " + code(*given));
    }
    return count;
  }

  static void explain(const std::vector<std::string>& notes, std::ostream& out) {
    for (const std::string& note : notes) {
      out << "plan: " << note << "\n";
    }
  }

  Interfaces language_;
  /// Of the last sentence.
  std::vector<std::string> notes_;
};

} // namespace
} // namespace manuzio::planner

void manuzio::register_bundle(Registry& registry) {
  using planner::Planner;
  auto* planner = &registry.keep<Planner>(registry);
  registry.pass(std::bind_front(&Planner::rewrite, planner));
  registry.around_sentences(std::bind_front(&Planner::run_sentence, planner));
  registry.add(Option{.name = "explain", .help = "Tells, on standard error, what the planner chose"});
  registry.add(Option{.name = "threads",
                      .help = "Shares every query among so many threads, and not a large one among all cores",
                      .value = "N"});
  registry.add(ReplCommand{"explain", "Tells what the planner would choose for an expression",
                           std::bind_front(&Planner::explain_text, planner)});
}
