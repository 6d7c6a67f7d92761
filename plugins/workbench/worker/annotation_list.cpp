// The operation that lists the annotations in force, in every layer that may be seen.

#include "forms.hpp"
#include "operations.hpp"
#include "places.hpp"

#include <manuzio/persistence/description.hpp>
#include <manuzio/persistence/in_force.hpp>

#include <set>

namespace manuzio::workbench {
namespace {

/// It is given every annotation in text order. It keeps a page of those that pass the request's filters, and
/// notes what there is to filter by.
class AnnotationList {
public:
  explicit AnnotationList(const JobContext& context)
      : context_(context), request_(context.request), labels_(context),
        attribute_(request_.text("attribute", "")), value_(request_.text("value", "")),
        user_(request_.text("user", "")), layer_(request_.text("in", "")),
        words_(context.strings.lower(request_.text("words", ""))), work_(request_.number("work", 0)),
        offset_(request_.number("offset", 0)),
        limit_(std::min(request_.number("limit", usual_rows), most_rows)) {}

  void take(persistence::SegmentId segment, const persistence::Annotation& entry) {
    if (entry.value.is_nil()) {
      return;
    }
    const auto [known, is_new] = attributes_.try_emplace(entry.attribute);
    if (is_new) {
      known->second = persistence::describe(context_.schema(), entry.attribute);
    }
    users_.insert(entry.user);
    layers_.insert(entry.layer);
    if (!fits(attribute_, known->second)) {
      return;
    }
    const std::string value = shown(context_, entry.value, entry.attribute);
    if (!attribute_.empty() && values_.size() <= most_values) {
      values_.insert(value);
    }
    if (!fits(value_, value) || !fits(user_, entry.user) || !fits(layer_, entry.layer) ||
        (work_ != 0 && work_ != segment) || !has_words(entry, value)) {
      return;
    }
    found_[entry.layer].insert(known->second);
    if (total_++ >= offset_ && rows_.size() < limit_) {
      rows_.push_back(row_of(entry));
    }
  }

  Json as_json() const {
    Json attributes = Json::array();
    for (const auto& [id, key] : attributes_) {
      attributes.push_back(attribute_fields(context_.schema(), id));
      attributes.back()["key"] = key;
    }
    return {{"total", total_},
            {"rows", rows_},
            {"found", found_},
            {"attributes", attributes},
            {"values", values_.size() <= most_values ? Json(values_) : Json::array()},
            {"users", users_},
            {"layers", layers_}};
  }

private:
  static constexpr std::uint32_t usual_rows = 100;
  static constexpr std::uint32_t most_rows = 20'000;
  /// More would not make a menu.
  static constexpr std::size_t most_values = 200;
  /// A spreadsheet's cell holds 32,767 characters.
  static constexpr std::size_t most_units = 1000;

  static bool fits(const std::string& filter, const std::string& text) {
    return filter.empty() || filter == text;
  }

  std::string text_of(const persistence::Annotation& entry) const {
    const Repetition objects = objects_of(entry.target);
    return spot_of(context_.repository(), objects) ? excerpt(context_.repository(), objects, most_units) : "";
  }

  bool has_words(const persistence::Annotation& entry, const std::string& value) const {
    const auto has = [&](const std::string& text) {
      return context_.strings.lower(text).find(words_) != std::string::npos;
    };
    return words_.empty() || has(value) || has(text_of(entry));
  }

  Json cited(const Repetition& objects) const {
    const std::optional<Spot> spot = spot_of(context_.repository(), objects);
    return {{"at", spot_as_json(spot)}, {"place", spot ? labels_.citation(*spot) : ""}};
  }

  Json row_of(const persistence::Annotation& entry) const {
    Json row = entry_as_json(context_, entry);
    row.update(attribute_fields(context_.schema(), entry.attribute));
    row.update(cited(objects_of(entry.target)));
    row["text"] = text_of(entry);
    if (const Repetition linked = linked_objects(context_.repository(), entry.value); !linked.empty()) {
      row["link"] = cited(linked);
    }
    return row;
  }

  const JobContext& context_;
  const Request& request_;
  Labels labels_;
  std::string attribute_;
  std::string value_;
  std::string user_;
  std::string layer_;
  std::string words_;
  persistence::SegmentId work_;
  std::size_t offset_;
  std::size_t limit_;

  std::map<AttributeId, std::string> attributes_;
  std::set<std::string> values_;
  std::set<std::string> users_;
  std::set<std::string> layers_;
  /// The attributes of the annotations that pass, by layer.
  std::map<std::string, std::set<std::string>> found_;
  std::size_t total_ = 0;
  Json rows_ = Json::array();
};

} // namespace

Reply list_annotations(JobContext& context) {
  return context.reading([&] {
    AnnotationList list(context);
    const persistence::AnnotationsInForce in_force(context.repository(),
                                                   attributes_with_marks(context.schema()));
    for (const persistence::SegmentId segment : annotatable_segments(context.repository())) {
      in_force.each(segment, [&](const persistence::Annotation& entry) { list.take(segment, entry); });
    }
    return list.as_json();
  });
}

} // namespace manuzio::workbench
