// Which TEI element an object becomes, and with which attributes.
#pragma once

#include "tei_document.hpp"
#include "tei_vocabulary.hpp"

#include <manuzio/persistence/source_attributes.hpp>

namespace manuzio::exporters {

/// The start tags of objects.
class TeiTags {
public:
  TeiTags(TeiDocument& document, const RenamedPersons& persons) : document_(document), persons_(persons) {}

  /// The index in the vocabulary of the element for a type or for one of its bases, or -1 if it has none.
  int level_of(persistence::TypeId type) const;
  const TeiElement& element_at(int level) const { return vocabulary_[static_cast<std::size_t>(level)]; }

  xml::Tag element(const Placement& placement);
  xml::Tag word(persistence::ObjectId unit);
  /// A `milestone`, and the id of the anchor at which its stretch ends.
  std::pair<xml::Tag, std::string> milestone(const Placement& placement);

private:
  void add_attributes(xml::Tag& tag, persistence::ObjectId object, const TeiElement& element);
  std::string value_of(persistence::ObjectId object, std::string_view name);
  std::string speakers_of(persistence::ObjectId speech) const;

  TeiDocument& document_;
  const RenamedPersons& persons_;
  std::vector<TeiElement> vocabulary_ = tei_vocabulary();
  std::map<std::pair<persistence::TypeId, std::string_view>, persistence::SourceAttribute> source_attributes_;
};

} // namespace manuzio::exporters
