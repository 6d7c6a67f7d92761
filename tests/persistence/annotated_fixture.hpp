#pragma once

#include "verse_fixture.hpp"

#include <manuzio/persistence/description.hpp>
#include <manuzio/persistence/layer.hpp>

namespace manuzio::persistence {

class AnnotatedFixture : public VerseFixture {
protected:
  static constexpr AttributeId comment{word, 2};

  static Datum string(const std::string& text) { return {text}; }
  ObjectId nth(TypeId type, std::size_t index) const { return all(*repository, type)[index]; }
  Repetition words(std::size_t begin, std::size_t end) const {
    return all(*repository, word).slice(begin, end);
  }

  void annotate(const Target& target, AttributeId attribute, const Datum& value,
                const std::string& layer = "main", const std::string& user = "u1") {
    Transaction transaction(*repository, Access::write);
    append(*repository, {attribute, target, value, layer, user, time_now()});
    transaction.commit();
  }

  /// What a layer that has read nothing yet sees.
  std::string seen(const Target& target, AttributeId attribute, const std::string& name = "main") const {
    const Layer layer(*repository, name);
    return describe(*repository,
                    std::visit([&](const auto& owner) { return layer.attribute(owner, attribute); }, target));
  }

  std::vector<std::string> past(const Target& target, AttributeId attribute) const {
    std::vector<std::string> entries;
    for (const Annotation& entry : history(*repository, target, attribute)) {
      entries.push_back(describe(*repository, entry.value) + " " + entry.layer + " " + entry.user);
    }
    return entries;
  }
};

} // namespace manuzio::persistence
