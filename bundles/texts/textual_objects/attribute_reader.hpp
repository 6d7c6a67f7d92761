// The quick way to an attribute's values, for nodes that run in a loop.
#pragma once

#include <textual_objects/layer_overlay.hpp>

namespace manuzio::textual_objects {

class Corpus;

/// Gets one attribute, or the text of units, for object after object. A loop stays in one work for long and
/// meets the same values again and again, so it keeps its place and makes each distinct value once.
class AttributeReader {
public:
  AttributeReader(Corpus& corpus, AttributeId attribute) : corpus_(corpus), attribute_(attribute) {}

  Type type();

  /// The annotation if there is one, else what was imported.
  Value get(ObjectId object);

  /// For a coded attribute. The reference lasts until the next call.
  const Value& imported(ObjectId object);
  /// For a code of `Connection::column`.
  const Value& decode(persistence::Code code) {
    return code < values_.size() && !values_[code].is_nil() ? values_[code] : make_value(code);
  }

  void forget_type();
  void forget_values();

private:
  /// The values of codes that last only as long as their edition.
  struct PassingValues {
    using Edition = std::pair<std::uint64_t, persistence::Code>;

    /// Nil until it is set.
    Value& at(Edition now, persistence::Code code);

    Edition edition;
    std::vector<Value> values;
  };

  const persistence::CodedColumn* column();
  const Value& make_value(persistence::Code code);
  Value value_in(const persistence::CodedColumn& column, persistence::Code code);
  std::optional<Value> annotation(ObjectId object);

  Corpus& corpus_;
  AttributeId attribute_;
  Type type_;
  std::vector<Value> values_;  // By code; nil until it is needed.
  PassingValues annotations_;  // By the code of `Layer::annotated`.
  PassingValues added_values_; // By the code of `Layer::column`, from the last imported one on.
  Value nil_;

  const persistence::NumberColumn* codes_ = nullptr;
  persistence::SegmentId segment_ = 0;
  std::uint64_t generation_ = 0;
};

} // namespace manuzio::textual_objects
