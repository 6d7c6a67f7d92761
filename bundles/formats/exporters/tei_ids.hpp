// Names for the elements of an exported document, by which others point at them.
#pragma once

#include <exporters/exporters.hpp>
#include <xml/xml.hpp>

#include <unordered_map>

namespace manuzio::exporters {

std::string lower_case(std::string name);

/// The `xml:id`s of a document. An object keeps its own unless that is no name in XML, or another has taken
/// it. Then it has one such as `word.2.17`, for the seventeenth word of the second work, which takes no
/// memory.
class TeiIds {
public:
  TeiIds(const persistence::Repository& repository, const persistence::Layer& layer, const xml::Xml& xml)
      : repository_(repository), layer_(layer), xml_(xml) {}

  std::string id_of(persistence::ObjectId object);
  /// For something that belongs to the object, such as the anchor at its end.
  std::string derived_id(persistence::ObjectId object, const std::string& suffix) const;
  /// For a person of a work's header. Other works may have a person of the same id.
  std::string id_of_person(persistence::ObjectId work, std::size_t index, const std::string& own);

  /// Notes that the document points at the object, which must then be written, and with its id.
  void point_at(persistence::ObjectId object);
  bool is_pointed_at(persistence::ObjectId object) const;

private:
  bool claim(const std::string& own, persistence::ObjectId claimant);
  bool looks_made_up(const std::string& id) const;

  const persistence::Repository& repository_;
  const persistence::Layer& layer_;
  const xml::Xml& xml_;
  /// By the hash of an id. Where two collide, the second is only made up needlessly.
  std::unordered_map<std::size_t, persistence::ObjectId> owners_;
  std::map<std::pair<persistence::SegmentId, persistence::TypeId>, std::vector<bool>> pointed_at_;
};

} // namespace manuzio::exporters
