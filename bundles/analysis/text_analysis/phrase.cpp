// `phrase`: runs of given words. It is a pattern for the matcher, with a step for each word.

#include "passages.hpp"
#include "study.hpp"
#include "unicode.hpp"
#include "wording.hpp"

namespace manuzio::text_analysis {
namespace {

using matcher::Condition;
using matcher::Step;

/// The patterns of phrases. The last is kept, since a query may seek one phrase in line after line.
class Patterns {
public:
  explicit Patterns(Library& library)
      : library_(library), matcher_(library.registry.use<matcher::Matcher>()) {}

  /// The steps of each wording have its index as their id, and the first unit of each word has a label.
  std::shared_ptr<const matcher::Program>
  program(Connection& connection, const std::vector<Wording>& wordings, bool has_multiword_tokens) {
    if (last_ == nullptr || last_->pattern().connection != &connection || wordings != last_wordings_ ||
        (has_multiword_tokens && !allows_multiword_tokens_)) {
      last_ = nullptr;
      allows_multiword_tokens_ = has_multiword_tokens;
      matcher::Pattern pattern{.connection = &connection};
      for (std::size_t index = 0; index < wordings.size(); ++index) {
        if (!wordings[index].empty()) {
          pattern.root.push_back(steps(connection, wordings[index], index));
        }
      }
      last_ = matcher_.compile(std::move(pattern));
      last_wordings_ = wordings;
    }
    return last_;
  }

private:
  matcher::Steps steps(Connection& connection, const Wording& wording, std::size_t id) const {
    // No language has so many words in one token. Without a bound, a rare word could not lead the search.
    constexpr std::uint64_t most_later_units = 255;
    const TypeId unit = connection.schema().unit();
    const auto form = std::make_shared<matcher::Feature>(
        matcher::Feature{.type = library_.strings.type, .column = ObjectTable::form});
    matcher::Steps steps;
    for (const std::vector<persistence::Code>& codes : wording) {
      const Condition is_word{.kind = Condition::Kind::test, .left = {form}, .codes = codes};
      steps.push_back({.type = unit, .condition = is_word, .label = 0, .id = id});
      if (allows_multiword_tokens_ && &codes != &wording.back()) {
        // The later units of a multiword token have the form of its first.
        const Step later{.type = unit, .condition = {.parts = {is_word, in_token_of_label(connection)}}};
        steps.push_back({.kind = Step::Kind::repeat, .inner = {{later}}, .counts = {{0, most_later_units}}});
      }
    }
    return steps;
  }

  Condition in_token_of_label(Connection& connection) const {
    const auto token = std::make_shared<matcher::Feature>(matcher::Feature{
        library_.integer, [&lexicon = library_.lexicon(connection), &connection](ObjectId unit) {
          const Serial number =
              lexicon.tokens(connection.repository().work(unit.segment)).token_of(unit.serial);
          return Value::integer(static_cast<std::int64_t>(std::uint64_t{unit.segment} << 32U | number));
        }});
    return {.kind = Condition::Kind::equal, .left = {token}, .right = {token, 0}};
  }

  Library& library_;
  const matcher::Matcher& matcher_;
  std::shared_ptr<const matcher::Program> last_;
  std::vector<Wording> last_wordings_;
  bool allows_multiword_tokens_ = false;
};

class PhraseSearch {
public:
  PhraseSearch(Library& library, const Passages& passages, std::string_view phrase, Matching matching)
      : passages_(passages), connection_(*passages.connection()), repository_(connection_.repository()),
        lexicon_(library.lexicon(connection_)) {
    persistence::SegmentId last = 0;
    for (const matcher::Text& part : passages.parts()) {
      for (const persistence::Run& run : part.objects.runs()) {
        if (std::exchange(last, run.segment) == run.segment) {
          continue;
        }
        has_multiword_tokens_ = has_multiword_tokens_ || may_have_multiword_tokens(repository_.work(last));
        if (Wordlist& words = lexicon_.wordlist(repository_.work(last));
            std::ranges::count(wordlists_, &words) == 0) {
          wordlists_.push_back(&words);
          wordings_.push_back(wording_of(phrase, matching, words, library, connection_));
        }
      }
    }
  }

  bool produce(Patterns& patterns, Consumer consume) {
    if (std::ranges::all_of(wordings_, &Wording::empty)) {
      return true;
    }
    const auto take = [&](const matcher::Match& match) {
      if (!hits_.empty() && hits_[0][0].segment != match.objects()[0].object.segment && !flush(consume)) {
        return false;
      }
      keep(match.objects());
      return true;
    };
    const auto program = patterns.program(connection_, wordings_, has_multiword_tokens_);
    return program->start({})->each(passages_.parts(), take) && flush(consume);
  }

private:
  /// A hit has whole tokens, one for each word, in one work that is read with its wording.
  void keep(std::span<const matcher::Matched> words) {
    const Work& work = repository_.work(words[0].object.segment);
    if (words.back().object.segment != work.segment() ||
        &lexicon_.wordlist(work) != wordlists_[words[0].step->id]) {
      return;
    }
    const Tokens& tokens = lexicon_.tokens(work);
    Repetition hit(repository_.schema().unit());
    Serial end = 0;
    for (const matcher::Matched& word : words) {
      const Serial token = tokens.token_of(word.object.serial);
      const Range units = tokens.units_of({token, token + 1});
      if (units.begin < std::exchange(end, units.end)) {
        return;
      }
      hit.append(persistence::Run{work.segment(), units.begin, units.end});
    }
    if (hits_.size() == hits_.capacity()) {
      allowance_.add(2 * (hits_.size() + 1) * sizeof(Repetition));
    }
    hits_.push_back(std::move(hit));
  }

  // Objects may nest or overlap, so a work's hits come in any order and more than once.
  bool flush(Consumer consume) {
    if (!std::ranges::is_sorted(hits_, std::ranges::lexicographical_compare, &Repetition::runs)) {
      std::ranges::sort(hits_, std::ranges::lexicographical_compare, &Repetition::runs);
    }
    hits_.erase(std::unique(hits_.begin(), hits_.end()), hits_.end());
    const bool wanted = std::ranges::all_of(
        hits_, [&](Repetition& hit) { return consume(connection_.value(std::move(hit))); });
    hits_.clear();
    return wanted;
  }

  const Passages& passages_;
  Connection& connection_;
  const Repository& repository_;
  Lexicon& lexicon_;
  /// Those of the works searched, and the phrase as each reads it.
  std::vector<const Wordlist*> wordlists_;
  std::vector<Wording> wordings_;
  bool has_multiword_tokens_ = false;
  std::vector<Repetition> hits_;
  Allowance allowance_;
};

bool each_hit(Library& library, Patterns& patterns, const Value& text, std::string_view phrase,
              Matching matching, Consumer consume) {
  Passages passages(library, text, Words::one_passage);
  if (passages.connection() == nullptr) {
    return true;
  }
  if (std::ranges::all_of(code_points(phrase), is_white_space)) {
    throw Error(ErrorKind::runtime, "a phrase needs at least one word");
  }
  passages.sort();
  return PhraseSearch(library, passages, phrase, matching).produce(patterns, consume);
}

} // namespace

void define_phrase(Library& library) {
  auto& patterns = library.registry.keep<Patterns>(library);
  const auto define = [&](const std::string& name, Matching matching, const std::string& help) {
    const auto produce = [&library, &patterns, matching](Arguments arguments, Consumer consume) {
      return each_hit(library, patterns, arguments[0], arguments[1].as<String>().text(), matching, consume);
    };
    define_study(library, name, help, std::identity(),
                 for_each_text_type(library, {.parameters = {library.strings.type}, .produce = produce}));
  };
  define("phrase", Matching::same_word,
         "Each run of the given words, in any letter case, inside one of the objects.");
  define(
      "phrase_like", Matching::wildcards,
      "Each run of words like these, where `*` is any letters or any word, `?` one letter, and `|` is or.");
  define("phrase_unaccented", Matching::wildcards_without_accents,
         "Each run of words like these, with the wildcards of `phrase_like`, whatever their accents.");
}

} // namespace manuzio::text_analysis
