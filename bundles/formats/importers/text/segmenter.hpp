// Cuts running text into words and sentences.
#pragma once

#include "languages.hpp"

#include <memory>
#include <vector>

namespace manuzio::importers {

/// The bytes of a text from `begin` up to but not including `end`.
struct Bytes {
  std::size_t begin = 0;
  std::size_t end = 0;
};

class Boundaries;
class SentenceFinder;

/// Finds the words and the sentences of texts in one language.
class Segmenter {
public:
  Segmenter();
  ~Segmenter();

  /// A language that `language_code` does not know has no rules of its own.
  void set_language(std::string_view language);

  /// Whether an apostrophe ends a word in this language.
  bool elides() const { return conventions_.elides; }

  /// Appends the words that lie in one stretch of `text`.
  void find_words(std::string_view text, Bytes stretch, std::vector<Bytes>& words);

  /// Whether a line end between two texts parts a word of a script that is written without spaces.
  bool is_word_across(std::string_view before, std::string_view after);

  /// Where each sentence but the first starts. `text` has spaces for line ends, which would end sentences.
  std::vector<std::size_t> sentence_starts(std::string_view text);

private:
  /// The size of what keeps a word going at `offset`, though it is no letter, or else 0.
  std::size_t link_at(std::string_view text, std::size_t offset) const;
  void split_by_dictionary(std::string_view text, Bytes run, std::vector<Bytes>& words);

  std::string language_ = "und";
  Conventions conventions_;
  std::unique_ptr<SentenceFinder> sentences_;
  std::unique_ptr<Boundaries> dictionary_words_;
};

/// Counts words roughly, in text that is left out and comes in pieces.
class WordCounter {
public:
  std::size_t count(std::string_view piece);
  void end_word() { in_word_ = false; }

private:
  bool in_word_ = false;
};

} // namespace manuzio::importers
