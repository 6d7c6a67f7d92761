// What other bundles may ask of `text_analysis`. Link `manuzio::persistence` too.
#pragma once

#include <textual_objects/textual_objects.hpp>

namespace manuzio::text_analysis {

/// A stand-in must give a place in UTF-8 to every object, without writing to the repository.
class TextAnalysis {
public:
  static constexpr std::string_view bundle = "text_analysis";
  virtual ~TextAnalysis() = default;

  /// Where an object begins, as `cite` and a concordance say it: `Hamlet, act 3, scene 1, line 57`. The
  /// collection has no place, and gives the empty string.
  virtual std::string place(textual_objects::Connection& connection, persistence::ObjectId object) = 0;
};

} // namespace manuzio::text_analysis
