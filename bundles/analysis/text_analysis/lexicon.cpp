#include "lexicon.hpp"

#include <importers/importers.hpp>
#include <manuzio/persistence/posting_lists.hpp>
#include <strings/strings.hpp>

namespace manuzio::text_analysis {

using persistence::Work;

bool may_have_multiword_tokens(const Work& work) {
  return importers::segmentation_language(work.extra()).empty();
}

void Lexicon::refresh() {
  const persistence::Repository& repository = connection_.repository();
  if (repository_ != &repository || generation_ != repository.generation()) {
    repository_ = &repository;
    generation_ = repository.generation();
    wordlists_.clear();
    readings_ = std::vector<Reading>(repository.works().size());
    read_declared_languages();
  }
  for (auto& [orthography, wordlist] : wordlists_) {
    wordlist.read_from(repository.forms());
  }
  const bool is_annotated = std::ranges::any_of(
      language_attributes_, [&](auto attribute) { return connection_.is_annotated(attribute); });
  if (std::exchange(is_language_annotated_, is_annotated) || is_annotated) {
    for (Reading& reading : readings_) {
      reading.wordlist = nullptr;
    }
  }
}

Wordlist& Lexicon::wordlist(const Work& work) {
  Wordlist*& wordlist = readings_[work.rank()].wordlist;
  if (wordlist == nullptr) {
    const Orthography orthography = orthography_of_work(work);
    wordlist = &wordlists_.try_emplace(orthography, vocabulary_, machine_, orthography).first->second;
    wordlist->read_from(repository_->forms());
  }
  return *wordlist;
}

const Tokens& Lexicon::tokens(const Work& work) {
  std::optional<Tokens>& tokens = readings_[work.rank()].tokens;
  if (!tokens) {
    if (may_have_multiword_tokens(work)) {
      tokens.emplace(work.table(repository_->schema().unit()));
    } else {
      tokens.emplace();
    }
  }
  return *tokens;
}

void Lexicon::read_declared_languages() {
  const persistence::Schema& schema = repository_->schema();
  language_attributes_.clear();
  for (const persistence::Component& component : schema.type(schema.collection()).components) {
    const auto attribute = schema.find_attribute(*schema.find_type(component.type), "language");
    const persistence::CodedColumn* column = attribute ? repository_->coded(*attribute) : nullptr;
    if (column == nullptr) {
      continue;
    }
    language_attributes_.push_back(*attribute);
    for (persistence::Code code = 1; code < column->size(); ++code) {
      const Orthography orthography = orthography_named(std::string(column->text(code).value_or("")));
      each_posting(*column, {&code, 1},
                   [&](persistence::SegmentId segment, std::span<const Serial> /*objects*/) {
                     if (const Work& work = repository_->work(segment); work.count(column->family()) == 1) {
                       readings_[work.rank()].declared = orthography;
                     }
                   });
    }
  }
}

Orthography Lexicon::orthography_of_work(const Work& work) {
  if (const std::optional<Orthography> declared = readings_[work.rank()].declared;
      declared && !is_language_annotated_) {
    return *declared;
  }
  for (const persistence::AttributeId attribute : language_attributes_) {
    if (const persistence::TypeId family = repository_->schema().family(attribute.owner);
        work.count(family) == 1) {
      const Value value = connection_.attribute({family, work.segment(), 0}, attribute);
      if (const strings::String* language = strings::String::from(value)) {
        return orthography_named(std::string(language->text()));
      }
    }
  }
  const std::string segmented = importers::segmentation_language(work.extra());
  return orthography_named(segmented.empty() ? work.settings()["language"] : segmented);
}

Orthography Lexicon::orthography_named(const std::string& language) {
  const auto [known, is_new] = orthographies_.try_emplace(language);
  return known->second = is_new ? orthography_of(language) : known->second;
}

} // namespace manuzio::text_analysis
