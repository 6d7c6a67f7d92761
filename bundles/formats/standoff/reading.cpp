// Restores a repository from a stand-off document, as it goes by.

#include "spooled_text.hpp"
#include "standoff.hpp"
#include "values.hpp"

#include <manuzio/persistence/marks.hpp>
#include <manuzio/utf8.hpp>
#include <textual_objects/tags.hpp>

#include <ctime>

namespace manuzio::standoff {
namespace {

using persistence::Range;

/// Sorted and disjoint ranges that end at `limit` or before.
std::vector<Range> ranges_from_json(const Json& array, std::size_t limit) {
  std::vector<Range> ranges;
  for (const Json& pair : as_array(array)) {
    const Range range{as_index(as_array(pair, 2)[0]), as_index(pair[1])};
    if (range.begin >= range.end || range.end > limit ||
        (!ranges.empty() && range.begin < ranges.back().end)) {
      throw malformed("the range " + pair.dump() + " is empty, out of order, or ends beyond " +
                      std::to_string(limit));
    }
    ranges.push_back(range);
  }
  return ranges;
}

const std::string& name_in(const Json& annotation, const std::string& key) {
  const std::string& name = as_string(member(annotation, key));
  if (name.empty()) {
    throw malformed("the " + code(key) + " of this annotation is empty");
  }
  return name;
}

const std::string& time_in(const Json& annotation) {
  const std::string& time = as_string(member(annotation, "time"));
  if (std::tm parts{}; strptime(time.c_str(), "%Y-%m-%dT%H:%M:%SZ", &parts) != time.c_str() + time.size()) {
    throw malformed(code(time) + " is not a time in UTC, such as `1616-04-23T12:00:00Z`");
  }
  return time;
}

/// Units, objects and annotations are stored as they go by, if what they need has come before them. In a
/// document whose keys a tool has put in another order they wait, and only the memory differs.
class StandoffReader {
public:
  StandoffReader(const importers::Importers& importers, importers::Destination& destination)
      : importers_(importers), destination_(destination), schema_(destination.schema()),
        values_(destination.repository()) {}

  bool consume(std::span<const Holder> holders, const Json& element) {
    const Json& owner = *holders[holders.size() < 2 ? 0 : holders.size() - 2].value;
    const std::string& list = holders.back().key;
    const bool is_in_work = holders.size() == 4 && holders[1].key == "works";
    if (holders.size() == 2 && list == "works") {
      finish_work(element);
    } else if (holders.size() == 2 && list == "annotations" && owner.contains("works")) {
      add_annotation(element);
    } else if (is_in_work && list == "text") {
      add_text(element);
    } else if (is_in_work && list == "units" && (work_ != nullptr || can_begin(owner))) {
      add_unit(owner, element);
    } else if (is_in_work && list == "objects" && work_ != nullptr) {
      add_object(element);
    } else {
      return false;
    }
    return true;
  }

  void finish(const Json& document) {
    for (const Json& annotation : as_array(optional_member(document, "annotations"))) {
      add_annotation(annotation);
    }
    as_array(member(document, "works"));
    for (const auto& entry : as_object(optional_member(document, "collection")).items()) {
      const persistence::AttributeId attribute = attribute_named(schema_.collection(), entry.key(), false);
      destination_.set_collection_attribute(attribute, checked(value_for(attribute, entry.value())));
    }
    for (const persistence::SegmentId segment : retired_) {
      destination_.repository().retire(segment);
    }
  }

private:
  static bool can_begin(const Json& work) {
    return work.contains("path") && work.contains("settings") && work.contains("text");
  }

  void add_text(const Json& json) {
    const std::string& piece = as_string(json);
    is_normalised_ = is_normalised_ && importers_.normalised(piece) == piece;
    text_.append(piece);
  }

  void begin_work(const Json& work) {
    persistence::NewWork entry{.path = bytes_from_json(optional_member(work, "path"))};
    for (const auto& setting : as_object(optional_member(work, "settings")).items()) {
      entry.settings[setting.key()] = as_string(setting.value());
    }
    if (const Json& text = member(work, "text"); !text.is_array()) {
      add_text(text);
    }
    if (!std::exchange(is_normalised_, true)) {
      // This is a warning and no error, since a copy must always be restored.
      destination_.warn(0, "the text of " + code(entry.path) +
                               " is not in NFC, so a search may miss its accents");
    }
    work_ = &destination_.restore_work(entry);
    values_.add_work(work_->segment());
    last_unit_.reset();
    last_begins_.clear();
  }

  void finish_work(const Json& work) {
    for (const Json& unit : as_array(member(work, "units"))) {
      add_unit(work, unit);
    }
    if (work_ == nullptr) {
      throw malformed("a work has no units");
    }
    for (const Json& object : as_array(optional_member(work, "objects"))) {
      add_object(object);
    }
    append_text_up_to(text_.size());
    work_->set_extra(bytes_from_json(optional_member(work, "extra")));
    for (const auto& [family, needed] : std::exchange(referents_, {})) {
      if (needed > (family == schema_.unit() ? work_->unit_count() : counts_[family])) {
        throw malformed("an attribute refers to a " + schema_.type(family).name +
                        " that its work does not have");
      }
    }
    const persistence::SegmentId segment = work_->segment();
    const persistence::Serial units = std::exchange(work_, nullptr)->unit_count();
    counts_.clear();
    text_ = {};
    destination_.end_work();

    for (const Json& mark : as_array(optional_member(work, "marks"))) {
      persistence::Repetition marked(schema_.unit());
      for (const Range range : ranges_from_json(as_array(member(mark, "units"), 1), units)) {
        marked.append(persistence::Run{segment, range.begin, range.end});
      }
      restore_mark(destination_.repository(), compound_type(mark), marked,
                   optional_member(mark, "logged") == true);
    }
    if (optional_member(work, "retired") == true) {
      retired_.push_back(segment);
    }
  }

  void add_unit(const Json& work, const Json& unit) {
    if (work_ == nullptr) {
      begin_work(work);
    }
    const Range range{as_index(as_array(unit, 2)[0]), as_index(unit[1])};
    const bool is_sharing = range == last_unit_;
    if (range.begin > range.end || range.end > text_.size() ||
        (range.begin < work_->text_size() && !is_sharing)) {
      throw malformed("the unit [" + unit[0].dump() + "," + unit[1].dump() +
                      "] is out of order, or beyond the text");
    }
    check_characters(range);
    const Json& details = unit.size() > 2 ? unit[2] : no_details_;
    const Json& type_name = optional_member(details, "type");
    const persistence::TypeId type = type_name.is_null() ? schema_.unit() : values_.type_named(type_name);
    if (!schema_.is_a(type, schema_.unit())) {
      throw malformed(schema_.type(type).name + " is not a type of unit");
    }
    append_text_up_to(range.begin);
    last_unit_ = range;
    add_details(is_sharing ? work_->add_sharing_unit(type)
                           : work_->add_unit(text_.read(range.begin, range.end), type),
                type, details);
  }

  void add_object(const Json& object) {
    append_text_up_to(text_.size());
    const persistence::TypeId type = compound_type(object);
    const persistence::Extent extent{
        ranges_from_json(as_array(member(object, "units"), 1), work_->unit_count()),
        ranges_from_json(optional_member(object, "text"), text_.size())};
    for (const Range range : extent.text) {
      check_characters(range);
    }
    if (std::exchange(last_begins_[schema_.family(type)], extent.units.front().begin) >
        extent.units.front().begin) {
      throw malformed("the objects of type " + schema_.type(type).name +
                      " must come in the order of their first units");
    }
    ++counts_[schema_.family(type)];
    add_details(work_->add_object(type, extent), type, object);
  }

  void add_details(persistence::ObjectId object, persistence::TypeId type, const Json& details) {
    for (const auto& entry : as_object(optional_member(details, "attributes")).items()) {
      if (entry.key().starts_with(persistence::Attribute::source_mark)) {
        set_source_attribute(object, entry.key().substr(1), as_string(entry.value()));
        continue;
      }
      const persistence::AttributeId attribute = attribute_named(type, entry.key(), false);
      const persistence::Datum value = value_for(attribute, entry.value());
      if (const auto* referent = value.as<persistence::ObjectId>()) {
        if (referent->segment != object.segment) {
          throw malformed(code(entry.key()) + " must refer to an object of its own work");
        }
        referents_[referent->family] = std::max(referents_[referent->family], referent->serial + 1);
      }
      work_->set(object, attribute, value);
    }
    if (const std::string extra = bytes_from_json(optional_member(details, "extra")); !extra.empty()) {
      work_->set_extra(object, extra);
    }
  }

  void set_source_attribute(persistence::ObjectId object, const std::string& name, const std::string& value) {
    const auto attribute = destination_.repository().source_attribute(object.family, name);
    if (!attribute) {
      throw malformed(schema_.type(object.family).name + " has too many names for `attr` to take " +
                      code(name));
    }
    work_->set_text(object, *attribute, value);
  }

  void add_annotation(const Json& entry) {
    const persistence::Datum target = checked(values_.from_json(member(entry, "target")));
    const auto* object = target.as<persistence::ObjectId>();
    const auto* objects = target.as<persistence::Repetition>();
    const persistence::TypeId type = values_.type_named(member(entry, "type"));
    const bool suits = object != nullptr ? schema_.is_a(type_of(destination_.repository(), *object), type)
                                         : objects != nullptr && objects->family() == schema_.family(type);
    if (!suits) {
      throw malformed("the target of this annotation is not of the type " + schema_.type(type).name);
    }
    const Json& marked = optional_member(entry, "marked");
    if (!marked.is_null() && (!marked.is_boolean() || !is_marked(object))) {
      throw malformed("`marked` is true or false, and its target is one of a work's `marks`");
    }
    const persistence::AttributeId attribute =
        marked.is_null() ? attribute_named(type, as_string(member(entry, "attribute")), objects != nullptr)
                         : persistence::mark_attribute(schema_.family(type));
    const Json& value = marked.is_null() ? member(entry, "value") : marked == true ? marked : no_details_;
    append(destination_.repository(),
           {.attribute = attribute,
            .target = object != nullptr ? persistence::Target(*object) : persistence::Target(*objects),
            .value = checked(value_for(attribute, value)),
            .layer = name_in(entry, "layer"),
            .user = name_in(entry, "user"),
            .time = time_in(entry)});
  }

  bool is_marked(const persistence::ObjectId* object) const {
    return object != nullptr && object->segment != 0 &&
           object->serial >= destination_.repository().table(*object).imported();
  }

  persistence::TypeId compound_type(const Json& object) const {
    const persistence::TypeId type = values_.type_named(member(object, "type"));
    if (schema_.is_a(type, schema_.unit()) || type == schema_.collection()) {
      throw malformed("an object of type " + schema_.type(type).name + " cannot be made of units");
    }
    return type;
  }

  persistence::AttributeId attribute_named(persistence::TypeId type, const std::string& name,
                                           bool plural) const {
    const auto attribute = schema_.find_attribute(type, name, plural);
    if (!attribute) {
      throw malformed(schema_.type(type).name + " has no " + (plural ? "plural " : "") + "attribute " +
                      code(name));
    }
    return *attribute;
  }

  persistence::Datum value_for(persistence::AttributeId attribute, const Json& json) const {
    persistence::Datum value = values_.from_json(json);
    const persistence::Attribute& declared = schema_.attribute(attribute);
    if (!may_have_type(value, declared.type, schema_)) {
      throw malformed("the value of " + code(declared.name) + " is not of the type " + code(declared.type));
    }
    if (const auto* text = value.as<std::string>(); text != nullptr && !declared.admits(*text)) {
      throw textual_objects::unknown_tag(ErrorKind::import, declared, *text);
    }
    return value;
  }

  persistence::Datum checked(persistence::Datum value) const {
    values_.check_objects(value);
    return value;
  }

  void check_characters(Range range) {
    for (const std::uint32_t offset : {range.begin, range.end}) {
      if (offset < text_.size() && !starts_character(text_.read(offset, offset + 1).front())) {
        throw malformed("the offset " + std::to_string(offset) + " is inside a character")
            .with_help("offsets count the bytes of the text in UTF-8");
      }
    }
  }

  void append_text_up_to(std::size_t offset) {
    for (std::size_t written = work_->text_size(); written < offset; written += text_piece_size) {
      work_->append(text_.read(written, std::min(written + text_piece_size, offset)));
    }
  }

  const importers::Importers& importers_;
  importers::Destination& destination_;
  const persistence::Schema& schema_;
  Values values_;
  const Json no_details_;
  std::vector<persistence::SegmentId> retired_;

  // These last for one work. The maps are by family.
  persistence::WorkWriter* work_ = nullptr;
  SpooledText text_;
  bool is_normalised_ = true;
  std::optional<Range> last_unit_;
  std::map<persistence::TypeId, std::uint32_t> last_begins_;
  std::map<persistence::TypeId, persistence::Serial> counts_;
  /// How many objects there must be for all the references to hold.
  std::map<persistence::TypeId, persistence::Serial> referents_;
};

/// The source of the schema. The file is read no further than need be.
std::string declaration_in(encodings::TextFile& file, const encodings::Input& input) {
  struct Found {
    std::string declaration;
  };
  const auto examine = [](const Json& document) {
    if (!document.is_object() || optional_member(document, "format") != format_name) {
      throw malformed("this JSON is not in the format " + code(format_name));
    }
    if (member(document, "version") != format_version) {
      throw malformed("the file has version " + document["version"].dump() +
                      " of the format, and this release reads version " + std::to_string(format_version));
    }
    return as_string(member(document, "schema"));
  };
  std::string declaration;
  try {
    read_json(
        file, input,
        [&](std::span<const Holder> holders, const Json& /*element*/) {
          const Json& document = *holders.front().value;
          if (document.contains("format") && document.contains("version") && document.contains("schema")) {
            throw Found{examine(document)};
          }
          return true;
        },
        [&](const Json& document) { declaration = examine(document); });
  } catch (Found& found) {
    declaration = std::move(found.declaration);
  }
  return declaration;
}

} // namespace

importers::ImportFormat import_format(Interpreter& interpreter, const encodings::Encodings& encodings,
                                      schemas::Schemas& schemas, const importers::Importers& importers) {
  return {
      .name = "standoff",
      .recognises =
          [](const importers::SourceFile& file) {
            const std::size_t first = file.opening.find_first_not_of(" \t\n");
            return first != std::string::npos && file.opening[first] == '{' &&
                   file.opening.find(format_name) != std::string::npos;
          },
      .schema =
          [&](const importers::SourceFile& file) {
            const Source& source =
                interpreter.add_source(file.input.path.string() + " (its schema)",
                                       declaration_in(*encodings.open(file.input), file.input));
            return std::make_shared<const persistence::Schema>(schemas.read(source));
          },
      .read =
          [&](const importers::SourceFile& file, importers::Destination& destination) {
            StandoffReader reader(importers, destination);
            read_json(
                *encodings.open(file.input), file.input,
                [&](std::span<const Holder> holders, const Json& element) {
                  return reader.consume(holders, element);
                },
                [&](const Json& document) { reader.finish(document); });
          },
      // The copy of an empty repository is rightly empty.
      .needs_words = false,
  };
}

} // namespace manuzio::standoff
