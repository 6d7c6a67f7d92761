// A stretch of text with its markup, held until its words and sentences are known.
#pragma once

#include "segmenter.hpp"

#include <importers/importers.hpp>

#include <memory>
#include <utility>

namespace manuzio::importers {

using AttributeValues = std::vector<std::pair<persistence::AttributeId, persistence::Datum>>;

/// An object on its way to the repository.
struct Draft {
  persistence::TypeId type = 0;
  AttributeValues attributes;
  /// For a given word: the further units that share its text.
  std::vector<Draft> sharers;
  bool is_paused = false;
  /// Whether it takes the word before it, should it hold none. At the start of a work it takes the first.
  bool leans_back = false;
  /// Whether the report counts it, should it hold no word.
  bool is_missed = true;
  persistence::OpenObject stored{};
};

/// Something that happens between two characters.
struct Mark {
  enum class Kind {
    open,            ///< Inside a word, it takes the whole word in.
    open_after_word, ///< Inside a word, it leaves the whole word out.
    close,
    suspend,
    resume,
    begin_sentence,
    end_sentence,
    // The kinds from here on end a word.
    end_word,
    enter_aside,
    leave_aside,
    given_word, ///< All the text since the last mark that ends a word is one unit.
  };

  std::size_t offset = 0;
  Kind kind = Kind::end_word;
  std::shared_ptr<Draft> object;
};

struct Passage {
  std::string text;
  std::vector<Mark> marks; ///< In the order of their offsets.
};

/// Splits passages into words, and writes them to a work one after another.
class PassageWriter {
public:
  PassageWriter(persistence::WorkWriter& work, std::optional<persistence::TypeId> sentence_type,
                Segmenter& segmenter, Destination& destination);

  void write(const Passage& passage);
  /// How many units writing it would add.
  std::size_t count_words(const Passage& passage);

private:
  void write_words(std::size_t end);
  void write_word(Bytes word, const Draft* given);
  void advance_to(std::size_t offset);
  void append_up_to(std::size_t offset);
  void apply(const Mark& mark);
  void close(const std::shared_ptr<Draft>& object);
  void add_to_last_word(const Draft& object);
  void set_attributes(persistence::ObjectId stored, const Draft& object);
  void end_sentence();

  persistence::WorkWriter& work_;
  std::optional<persistence::TypeId> sentence_type_;
  Segmenter& segmenter_;
  Destination& destination_;
  /// The open sentence of the main text, and of each aside that interrupts it.
  std::vector<std::optional<persistence::OpenObject>> sentences_{1};
  std::vector<std::shared_ptr<Draft>> awaiting_first_word_;

  std::string_view text_;
  std::span<const Mark> marks_; ///< Those that are yet to be applied.
  std::size_t written_ = 0;
  std::vector<Bytes> words_;
};

} // namespace manuzio::importers
