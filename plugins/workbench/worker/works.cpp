// The operations that list the works, import and remove them, and take such a change back.

#include "command.hpp"
#include "places.hpp"

#include <counts.hpp>
#include <named_works.hpp>

#include <set>

namespace manuzio::workbench {
namespace {

/// Null for what does not fit in a cell of a table.
Json as_cell(const Datum& datum) {
  constexpr std::size_t longest = 120;
  if (const auto* items = datum.as<Datum::Sequence>()) {
    std::string text;
    for (const Datum& item : *items) {
      if (const auto* string = item.as<std::string>()) {
        text += (text.empty() ? "" : "; ") + *string;
      }
    }
    return as_cell({std::move(text)});
  }
  if (const auto* text = datum.as<std::string>()) {
    return text->empty() ? Json() : Json(abridged(*text, longest));
  }
  const auto scalar = []<class Held>(const Held& held) {
    if constexpr (std::is_arithmetic_v<Held>) {
      return Json(held);
    } else {
      return Json();
    }
  };
  return std::visit(scalar, datum.value);
}

/// The author and the year, and whatever a table or an annotator has said of the work.
Json facts_of(const JobContext& context, const persistence::Layer& layer, ObjectId work) {
  Json facts = Json::array();
  for (const AttributeId id : attributes_of(context.schema(), work.family)) {
    const persistence::Attribute& attribute = context.schema().attribute(id);
    const bool is_wanted = attribute.name == "author" || attribute.name == "year" ||
                           (attribute.name != "title" && layer.annotated(id) != nullptr);
    if (Json cell = is_wanted && !attribute.plural ? as_cell(layer.attribute(work, id)) : Json();
        !cell.is_null()) {
      facts.push_back(Json::array({attribute.name, std::move(cell)}));
    }
  }
  return facts;
}

/// Names by which `manuzio remove` finds the request's `works`, and no other.
std::vector<std::string> names_of_requested(const Command& command) {
  const auto repository = Repository::open(command.repository);
  const persistence::Transaction snapshot(*repository, persistence::Access::read);
  const Json& ids = command.request.field("works");
  if (!ids.is_array() || ids.empty()) {
    throw Refusal(Status::bad_request, "`works` must be a list of the ids of works");
  }
  std::set<const Work*> chosen;
  for (const Json& id : ids) {
    chosen.insert(&repository->work(whole_number(id, "works")));
  }
  const WorkNames names(*repository);
  const auto finds_only_chosen = [&](const std::string& name) {
    return std::ranges::all_of(names.find(name), [&](const Work* found) { return chosen.contains(found); });
  };
  std::vector<std::string> found;
  std::set<const Work*> named;
  for (const Work* work : repository->works()) {
    if (!chosen.contains(work) || named.contains(work)) {
      continue;
    }
    const std::vector<std::string> own = names.of(*work);
    const auto name = std::ranges::find_if(own, finds_only_chosen);
    if (name == own.end()) {
      throw Refusal(Status::conflict,
                    "work " + with_commas(work->rank() + 1) +
                        " has no file, id or title of its own; remove it with those that share them");
    }
    found.push_back(*name);
    std::ranges::copy(names.find(*name), std::inserter(named, named.end()));
  }
  return found;
}

} // namespace

Reply list_works(JobContext& context) {
  return context.reading([&]() -> Json {
    const Labels labels(context);
    const persistence::Layer layer(context.repository(), context.layer);
    Json works = labels.works_as_json();
    for (const Work* work : context.repository().works()) {
      const std::optional<TypeId> whole = labels.whole_of(*work);
      Json& entry = works[work->rank()];
      entry["path"] = work->path();
      entry["facts"] = whole ? facts_of(context, layer, {*whole, work->segment(), 0}) : Json::array();
    }
    return {{"works", works}};
  });
}

Reply import_files(Command& command) {
  const Request& request = command.request;
  const auto in_own_folder = [&](const std::string& name) {
    return (own_folder_of(command.repository) / name).string();
  };
  std::vector<std::string> files = request.texts("sources");
  std::ranges::transform(files, files.begin(), in_own_folder);
  if (!files.empty()) {
    command.give("update", {""});
  }
  command.give("FILE", files);
  command.give("instead-of", request.texts("instead-of"));
  command.give("set", request.texts("set"));
  if (request.has("metadata")) {
    command.give("metadata", {in_own_folder(request.text("metadata"))});
  }
  for (const std::string option : {"as", "language", "encoding"}) {
    if (const std::string value = request.text(option, ""); !value.empty()) {
      command.give(option, {value});
    }
  }
  if (request.flag("skip-bad")) {
    command.give("skip-bad", {""});
  }
  if (auto* importers = command.interpreter.find<importers::Importers>()) {
    importers->on_progress([&](double share, const std::filesystem::path& file) {
      command.job.report_progress({{"share", share}, {"file", file.filename().string()}});
    });
  }
  return command.run("import");
}

Reply remove_works(Command& command) {
  command.give("WORK", names_of_requested(command));
  return command.run("remove");
}

Reply undo_command(Command& command) {
  command.give("N", {std::to_string(command.request.number("change"))});
  return command.run("undo");
}

} // namespace manuzio::workbench
