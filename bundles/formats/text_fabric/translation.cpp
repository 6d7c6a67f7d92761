#include "translation.hpp"

#include "slot_text.hpp"

#include <encodings/fields.hpp>
#include <importers/objects.hpp>

namespace manuzio::text_fabric {
namespace {

using importers::SchemaFromData;
using importers::Tally;
using persistence::Datum;

/// A line of a few bytes can name any number of edges, and each takes memory.
constexpr std::size_t most_edges = 50'000'000;

std::string value_type(const FeatureFile& file) {
  return file.has_numbers() ? "Int" : "String";
}

std::uint64_t count_of(const Nodes& nodes) {
  std::uint64_t count = 0;
  for (const NodeRange range : nodes) {
    count += range.last - range.first + 1;
  }
  return count;
}

/// The name of a corpus that lies in `NAME/tf/VERSION`, or else that of its folder.
std::string title_for(const std::filesystem::path& folder) {
  const std::filesystem::path whole = std::filesystem::weakly_canonical(folder);
  return (whole.parent_path().filename() == "tf" ? whole.parent_path().parent_path() : whole)
      .filename()
      .string();
}

} // namespace

Translation::Translation(const importers::SourceFile& file, const encodings::Encodings& encodings,
                         const importers::Importers& importers, const Machine& machine)
    : file_(file), importers_(importers), data_(file, encodings, machine),
      names_("text_fabric", file.input, SchemaFromData::Works::with_type) {
  for (const std::string& type : data_.types) {
    types_.push_back(&names_.type(type, importers.normalised(type)));
  }
  for (const auto& [name, path] : data_.features) {
    if (FeatureFile feature = data_.open(name); feature.kind() == FeatureFile::Kind::node) {
      survey_nodes(name, feature);
    } else if (feature.kind() == FeatureFile::Kind::edge) {
      survey_edges(name, feature);
    }
  }
  name_sections();
}

void Translation::survey_nodes(const std::string& name, FeatureFile& file) {
  auto& attributes = features_[name].attributes;
  while (const Entry* entry = file.next(data_.last_node())) {
    if (!entry->value.empty()) {
      data_.each_type(entry->nodes, [&](std::size_t type) { attributes.try_emplace(type); });
    }
  }
  for (auto& [type, named] : attributes) {
    named.push_back(&names_.attribute(*types_[type], name, value_type(file), importers_.normalised(name)));
  }
}

void Translation::survey_edges(const std::string& name, FeatureFile& file) {
  auto& kinds = features_[name].edges;
  std::map<std::size_t, Node> last_from;
  for (const Edge& edge : read_edges(file)) {
    const std::size_t target = data_.type_of(edge.to);
    kinds[{data_.type_of(edge.from), target}].are_many |=
        std::exchange(last_from[target], edge.from) == edge.from;
  }
  for (auto& [ends, edges] : kinds) {
    const auto [source, target] = ends;
    // An attribute has one type, so edges that lead to nodes of several need an attribute for each.
    const bool is_mixed = std::ranges::count_if(kinds, [from = source](const auto& kind) {
                            return kind.first.first == from;
                          }) > 1;
    std::string type = types_[target]->name;
    if (file.has_edge_values()) {
      type.insert(0, "{node:").append(", value:").append(value_type(file)).append("}");
    }
    edges.attribute =
        &names_.attribute(*types_[source], is_mixed ? name + " to " + data_.types[target] : name,
                          edges.are_many ? "[" + type + "]" : type,
                          importers_.normalised(is_mixed ? name + "_" + data_.types[target] : name));
  }
}

// A place is cited by the `n` of each division, which is what has a `title`, and then by that of its line.
void Translation::name_sections() {
  const std::string type_names = data_.setting("sectionTypes");
  const std::string feature_names = data_.setting("sectionFeatures");
  const std::vector<std::string_view> levels = encodings::items_of(type_names, ", ");
  const std::vector<std::string_view> headings = encodings::items_of(feature_names, ", ");
  for (std::size_t level = 0; level < std::min(levels.size(), headings.size()); ++level) {
    const auto type =
        static_cast<std::size_t>(std::ranges::find(data_.types, levels[level]) - data_.types.begin());
    const auto feature = features_.find(std::string(headings[level]));
    if (feature == features_.end() || !feature->second.attributes.contains(type)) {
      continue;
    }
    std::vector<const Attribute*>& attributes = feature->second.attributes[type];
    const std::string& name = types_[type]->name;
    const bool is_division = name != "LINE" && name != "VERSE" && name != "PARAGRAPH" && name != "SENTENCE";
    for (const std::string label : {"n", "title"}) {
      if (!types_[type]->labels.contains(label) && (is_division || label == "n")) {
        attributes.push_back(&names_.attribute(*types_[type], label, attributes[0]->type));
      }
    }
  }
}

Datum Translation::value_of(const FeatureFile& file, const Entry& entry) const {
  if (!file.has_numbers()) {
    return {importers_.normalised(entry.value)};
  }
  const auto number = encodings::number_in<std::int64_t>(encodings::without_blanks(entry.value));
  return number ? Datum{*number} : Datum();
}

std::vector<Translation::Edge> Translation::read_edges(FeatureFile& file) const {
  std::vector<Edge> edges;
  while (const Entry* entry = file.next(data_.last_node())) {
    if (edges.size() + count_of(entry->nodes) * count_of(entry->targets) > most_edges) {
      throw file.fault("a feature cannot have more than 50,000,000 edges", {}, ErrorKind::limit);
    }
    const Datum value = file.has_edge_values() ? value_of(file, *entry) : Datum();
    data_.each_node(entry->nodes, [&](Node from) {
      data_.each_node(entry->targets, [&](Node to) { edges.push_back({from, to, value}); });
    });
  }
  // Of two values for one edge, the last holds.
  const auto ends = [](const Edge& edge) { return std::pair(edge.from, edge.to); };
  std::ranges::reverse(edges);
  std::ranges::stable_sort(edges, {}, ends);
  const auto are_alike = [&](const Edge& left, const Edge& right) { return ends(left) == ends(right); };
  edges.erase(std::unique(edges.begin(), edges.end(), are_alike), edges.end());
  return edges;
}

void Translation::store(importers::Destination& destination) {
  names_.bind(destination);
  if (data_.versions.size() > 1) {
    destination.count({Tally::Kind::left_out, "version", "older than " + data_.versions.back().string(),
                       "name the folder of the one that you want"},
                      data_.versions.size() - 1);
  }
  persistence::WorkWriter& work = begin_work(destination);
  std::vector<persistence::Extent> extents = read_extents();
  store_text(extents, work);
  store_nodes(std::move(extents), destination, work);
  for (const auto& [name, feature] : features_) {
    destination.include(data_.features.at(name));
    if (FeatureFile file = data_.open(name); file.kind() == FeatureFile::Kind::node) {
      store_values(feature, file, work);
    } else {
      store_edges(feature, file, work);
    }
  }
  destination.end_work();
}

persistence::WorkWriter& Translation::begin_work(importers::Destination& destination) const {
  persistence::Settings settings;
  for (const std::string key : {"iso639", "language", "lang"}) {
    const std::string language = data_.setting(key);
    const bool is_code =
        (language.size() == 2 || language.size() == 3) && encodings::in_lower_case(language) == language;
    if (file_.language.empty() && is_code) {
      settings.try_emplace("language", language);
    }
  }
  persistence::WorkWriter& work = destination.begin_work(settings);
  const std::string title = data_.setting("title");
  const persistence::OpenObject whole = open_work(
      destination, work, importers_.normalised(title.empty() ? title_for(data_.versions.back()) : title),
      importers_.normalised(file_.name));
  const persistence::TypeId type = destination.schema().find_type("WORK").value();
  for (const auto& [key, value] : data_.configuration) {
    if (const auto attribute = source_attribute(destination, type, importers_.normalised(key), 0)) {
      work.set(whole, *attribute, {importers_.normalised(value)});
    }
  }
  return work;
}

std::vector<persistence::Extent> Translation::read_extents() const {
  const Node slots = data_.last_slot();
  std::vector<persistence::Extent> extents(data_.last_node() - slots);
  if (extents.empty()) {
    return extents;
  }
  FeatureFile file = data_.open("oslots");
  while (const Entry* entry = file.next(data_.last_node())) {
    if (entry->targets.empty() || entry->nodes.front().first <= slots || entry->targets.back().last > slots) {
      throw file.fault("this line must give slots, which go up to " + std::to_string(slots) +
                       ", to a later node");
    }
    data_.each_node(entry->nodes, [&](Node node) {
      persistence::Extent& extent = extents[node - slots - 1];
      for (const NodeRange range : entry->targets) {
        extent.units.push_back({range.first - 1, range.last});
      }
    });
  }
  return extents;
}

void Translation::store_text(std::vector<persistence::Extent>& extents, persistence::WorkWriter& work) const {
  const std::string section_names = data_.setting("sectionTypes");
  const std::vector<std::string_view> sections = encodings::items_of(section_names, ", ");
  std::vector<bool> ends_section(data_.last_slot());
  for (Node node = data_.last_slot() + 1; const persistence::Extent& extent : extents) {
    if (std::ranges::count(sections, data_.types[data_.type_of(node++)]) != 0 && !extent.units.empty()) {
      ends_section[extent.units.back().end - 1] = true;
    }
  }
  const std::vector<persistence::Range> slots = SlotText(data_, file_, importers_).write(work, ends_section);
  for (persistence::Extent& extent : extents) {
    for (const persistence::Range units : extent.units) {
      extent.text.push_back({slots[units.begin].begin, slots[units.end - 1].end});
    }
  }
}

void Translation::store_nodes(std::vector<persistence::Extent> extents, importers::Destination& destination,
                              persistence::WorkWriter& work) {
  const Node slots = data_.last_slot();
  objects_.resize(data_.last_node() + 1);
  data_.each_node({{1, slots}}, [&](Node slot) { objects_[slot] = work.unit(slot - 1); });

  std::vector<Nodes> nodes_by_type(types_.size());
  for (const DataSet::Run& run : data_.runs) {
    nodes_by_type[run.type].push_back(run.nodes);
  }
  for (std::size_t type = 1; type < types_.size(); ++type) {
    std::vector<persistence::Extent> own;
    data_.each_node(nodes_by_type[type],
                    [&](Node node) { own.push_back(std::move(extents[node - slots - 1])); });
    const auto added = add_objects(destination, work, types_[type]->id, own);
    data_.each_node(nodes_by_type[type],
                    [&, next = added.begin()](Node node) mutable { objects_[node] = *next++; });
  }
}

void Translation::store_values(const Feature& feature, FeatureFile& file,
                               persistence::WorkWriter& work) const {
  while (const Entry* entry = file.next(data_.last_node())) {
    const Datum value = value_of(file, *entry);
    data_.each_node(value.is_nil() ? Nodes() : entry->nodes, [&](Node node) {
      const auto attributes = feature.attributes.find(data_.type_of(node));
      if (objects_[node] && attributes != feature.attributes.end()) {
        for (const Attribute* attribute : attributes->second) {
          work.set(*objects_[node], attribute->id, value);
        }
      }
    });
  }
}

void Translation::store_edges(const Feature& feature, FeatureFile& file,
                              persistence::WorkWriter& work) const {
  const std::vector<Edge> edges = read_edges(file);
  for (auto edge = edges.begin(); edge != edges.end();) {
    const Node from = edge->from;
    std::map<std::size_t, Datum::Sequence> by_type;
    for (; edge != edges.end() && edge->from == from; ++edge) {
      if (objects_[from] && objects_[edge->to]) {
        const Datum target{*objects_[edge->to]};
        by_type[data_.type_of(edge->to)].push_back(
            file.has_edge_values() ? Datum{Datum::Record{{"node", target}, {"value", edge->value}}} : target);
      }
    }
    for (auto& [type, targets] : by_type) {
      const Edges& kind = feature.edges.at({data_.type_of(from), type});
      work.set(*objects_[from], kind.attribute->id, kind.are_many ? Datum{std::move(targets)} : targets[0]);
    }
  }
}

} // namespace manuzio::text_fabric
