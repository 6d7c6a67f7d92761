#include "notes.hpp"

#include "forms.hpp"
#include "operations.hpp"
#include "selections.hpp"

#include <manuzio/persistence/in_force.hpp>

namespace manuzio::workbench {
namespace {

class PageNotes {
public:
  PageNotes(const JobContext& context, const Spot& page)
      : context_(context), repository_(context.repository()), schema_(context.schema()), page_(page),
        layer_(repository_, context.layer) {}

  Json gather() {
    std::vector<AttributeId> plurals;
    std::vector<AttributeId> links;
    for (TypeId type = 0; type < type_count(schema_); ++type) {
      for (const AttributeId attribute : attributes_of(schema_, type)) {
        if (type == schema_.collection() || layer_.annotated(attribute) == nullptr) {
          continue;
        }
        if (schema_.attribute(attribute).plural) {
          const Type value = context_.connection.attribute_type(attribute);
          (context_.objects.textual_type(value) ? links : plurals).push_back(attribute);
        } else {
          add_objects(attribute);
        }
      }
    }
    const auto add_entry = [&](const persistence::Annotation& entry) {
      add(objects_of(entry.target), entry.attribute, entry.value);
    };
    persistence::AnnotationsInForce(repository_, plurals).each_seen(page_.work, context_.layer, add_entry);
    const persistence::AnnotationsInForce all_links(repository_, links);
    for (const Work* work : repository_.works()) {
      all_links.each_seen(work->segment(), context_.layer, [&](const persistence::Annotation& link) {
        add_entry(link);
        add_far_end(link);
      });
    }
    return std::move(notes_);
  }

private:
  void add_objects(AttributeId attribute) {
    const persistence::AnnotatedColumn& column = *layer_.annotated(attribute);
    for (const ObjectId object : overlapping(repository_, attribute.owner, units_at(repository_, page_))) {
      if (const persistence::Code code = column.code(object); code != 0) {
        add(Repetition(object), attribute, column.value(code));
      }
    }
  }

  void add(const Repetition& objects, AttributeId attribute, const Datum& value) {
    if (Json note = value.is_nil() ? Json() : placed(objects, attribute); !note.is_null()) {
      note["runs"] = runs_as_json(objects);
      note["value"] = shown(context_, value, attribute);
      note["link"] = spot_as_json(spot_of(repository_, linked_objects(repository_, value)));
      notes_.push_back(std::move(note));
    }
  }

  void add_far_end(const persistence::Annotation& link) {
    if (Json note = placed(linked_objects(repository_, link.value), link.attribute); !note.is_null()) {
      note["runs"] = runs_as_json(objects_of(link.target));
      note["value"] = shown(context_, datum_of(link.target), link.attribute);
      note["link"] = spot_as_json(spot_of(repository_, objects_of(link.target)));
      note["incoming"] = true;
      notes_.push_back(std::move(note));
    }
  }

  /// The beginning of a note, or null if the objects are not on the page.
  Json placed(const Repetition& objects, AttributeId attribute) const {
    const std::optional<Spot> spot = spot_of(repository_, objects);
    if (!spot || spot->work != page_.work || spot->units.end <= page_.units.begin ||
        spot->units.begin >= page_.units.end) {
      return nullptr;
    }
    // What is said of a whole work is noted at its head, and colours none of it.
    const bool is_whole_work = objects.family() != schema_.unit() &&
                               spot->units.size() == repository_.work(page_.work).count(schema_.unit());
    if (is_whole_work && page_.units.begin != 0) {
      return nullptr;
    }
    Json ranges = Json::array();
    for (const Repetition covered = is_whole_work ? Repetition() : units(repository_, objects);
         const persistence::Run& run : covered.runs()) {
      if (run.segment == page_.work) {
        ranges.push_back({run.begin, run.end});
      }
    }
    Json note = attribute_fields(schema_, attribute);
    note["at"] = spot_as_json(spot);
    note["units"] = ranges;
    return note;
  }

  const JobContext& context_;
  const Repository& repository_;
  const persistence::Schema& schema_;
  Spot page_;
  persistence::Layer layer_;
  Json notes_ = Json::array();
};

} // namespace

Json notes_on(const JobContext& context, const Spot& page) {
  return PageNotes(context, page).gather();
}

Reply list_notes(JobContext& context) {
  return context.reading([&]() -> Json {
    return {{"notes", notes_on(context, spot_from(context, context.request))}};
  });
}

} // namespace manuzio::workbench
