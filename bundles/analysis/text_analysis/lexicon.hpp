// How the words of each work of a repository are read: in which orthography, and as which tokens.
#pragma once

#include "tokens.hpp"
#include "vocabulary.hpp"

#include <textual_objects/textual_objects.hpp>

#include <map>

namespace manuzio::text_analysis {

class Lexicon {
public:
  Lexicon(Vocabulary& vocabulary, const Machine& machine, textual_objects::Connection& connection)
      : vocabulary_(vocabulary), machine_(machine), connection_(connection) {}

  /// Call it before each use. It forgets what an import or an annotation may have changed.
  void refresh();

  Wordlist& wordlist(const persistence::Work& work);
  const Tokens& tokens(const persistence::Work& work);

private:
  /// What has been learnt of a work, each part when it was first needed.
  struct Reading {
    /// What was imported as its attribute `language`.
    std::optional<Orthography> declared;
    Wordlist* wordlist = nullptr;
    std::optional<Tokens> tokens;
  };

  /// It reads the index of each attribute, which is far less work than to ask every one of many works.
  void read_declared_languages();
  Orthography orthography_of_work(const persistence::Work& work);
  Orthography orthography_named(const std::string& language);

  Vocabulary& vocabulary_;
  const Machine& machine_;
  textual_objects::Connection& connection_;
  const persistence::Repository* repository_ = nullptr;
  std::uint64_t generation_ = 0;
  /// The attributes `language` of the types that the collection is made of.
  std::vector<persistence::AttributeId> language_attributes_;
  bool is_language_annotated_ = false;
  std::map<Orthography, Wordlist> wordlists_;
  std::map<std::string, Orthography> orthographies_;
  /// By the rank of the work.
  std::vector<Reading> readings_;
};

/// Only markup makes one, so a work whose words were all found by rule has none.
bool may_have_multiword_tokens(const persistence::Work& work);

} // namespace manuzio::text_analysis
