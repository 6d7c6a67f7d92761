// `manuzio layers`.

#include "parts.hpp"

#include <counts.hpp>
#include <manuzio/persistence/description.hpp>

#include <algorithm>
#include <ostream>
#include <text_table.hpp>

namespace manuzio::annotations {
namespace {

using persistence::Difference;
using persistence::Preference;
using persistence::Repository;

TextTable table_of_differences(const std::string& first, const std::string& second, std::ostream& out) {
  return {out, {"attribute", "of", first, second}};
}

TextTable::Row row_of(const Repository& repository, const Difference& difference) {
  const auto cell = [&](const std::optional<persistence::Annotation>& said) -> std::string {
    if (!said) {
      return "-";
    }
    const char* marking = said->value.is_nil() ? "unmarked" : "marked";
    return (is_mark(said->attribute) ? marking : describe(repository, said->value)) + " (" + said->user + ")";
  };
  return {describe(repository.schema(), difference.either().attribute),
          describe(repository, datum_of(difference.either().target)), cell(difference.first),
          cell(difference.second)};
}

void list(const Repository& repository, std::ostream& out) {
  TextTable table(out, {"layer", "in force", "written", "last change", "users"});
  for (const persistence::LayerSummary& layer : list_layers(repository)) {
    std::string users;
    for (const std::string& user : layer.users) {
      users += (users.empty() ? "" : ", ") + user;
    }
    table.add({layer.name, std::to_string(layer.in_force), std::to_string(layer.entries),
               layer.entries == 0 ? "-" : layer.last_change, layer.entries == 0 ? "-" : users});
  }
  table.finish();
  if (const std::vector<persistence::Orphan> lost = orphans(repository); !lost.empty()) {
    out << '\n' << counted(lost.size(), "orphan") << ", whose text is gone:\n";
    for (const persistence::Orphan& orphan : lost) {
      out << "  " << orphan.description << '\n';
    }
  }
}

void diff(const Repository& repository, const std::string& first, const std::string& second,
          std::ostream& out) {
  TextTable differences = table_of_differences(first, second, out);
  const std::vector<persistence::Agreement> agreements =
      compare_layers(repository, first, second,
                     [&](const Difference& found) { differences.add(row_of(repository, found)); });
  differences.finish();
  if (differences.size() == 0) {
    out << first << " and " << second << " do not differ\n";
  }
  if (agreements.empty()) {
    out << "\nno Cohen's kappa: nothing has a value in both layers\n";
    return;
  }
  TextTable table(out << '\n', {"attribute", "in both", "agreed", "Cohen's kappa"});
  for (const persistence::Agreement& agreement : agreements) {
    table.add({describe(repository.schema(), agreement.attribute), std::to_string(agreement.shared),
               std::to_string(agreement.agreed), spell_measure(agreement.kappa)});
  }
  table.finish();
}

/// Merges into the annotator's layer. It gives the report, which must wait until the merge is durable.
std::string merge(Annotations& annotations, textual_objects::Connection& connection, const std::string& from,
                  Preference preference, std::ostream& out) {
  const std::string& into = annotations.annotator().layer;
  TextTable unsettled = table_of_differences(from, into, out);
  std::size_t count = 0;
  const persistence::Merge merged =
      annotations.merge(connection, from, preference, [&](const Difference& conflict) {
        ++count;
        if (preference == Preference::neither) {
          unsettled.add(row_of(connection.repository(), conflict));
        }
      });
  unsettled.finish();
  const std::string conflicts = counted(count, "conflict");
  if (!merged.done) {
    throw Error(ErrorKind::database,
                code(from) + " and " + code(into) + " have " + conflicts + ", so nothing was merged")
        .with_help("say whose values stand, with `--prefer from` or `--prefer into`");
  }
  const std::string& preferred = preference == Preference::from ? from : into;
  return "merged " + counted(merged.copied - merged.marks, "annotation") +
         (merged.marks == 0 ? "" : " and " + counted(merged.marks, "mark")) + " of " + from + " into " +
         into + (count == 0 ? "" : "; " + conflicts + " settled for " + preferred) + "\n";
}

Preference preference_of(const Interpreter& interpreter, bool merges) {
  const std::optional<std::string> side = interpreter.option("prefer");
  if (!side) {
    return Preference::neither;
  }
  if (!merges || (side != "from" && side != "into")) {
    throw Error(ErrorKind::config, "`--prefer` goes with `merge`, and takes `from` or `into`");
  }
  return side == "from" ? Preference::from : Preference::into;
}

/// The layers that follow the verb in `action`.
std::vector<std::string> layers_named(const strings::Strings& strings,
                                      const std::vector<std::string>& action) {
  if (action.empty()) {
    return {};
  }
  const bool takes_two = action[0] == "diff" || action[0] == "merge";
  if (takes_two ? action.size() != 3 : action[0] != "agree" || action.size() < 3) {
    throw Error(ErrorKind::config,
                "after the repository comes nothing, `diff A B`, `merge FROM INTO` or `agree A B…`");
  }
  std::vector<std::string> layers;
  for (const std::string& name : std::span(action).subspan(1)) {
    layers.push_back(checked_name(strings, "layer", name));
    if (!takes_two && std::ranges::count(layers, layers.back()) > 1) {
      throw Error(ErrorKind::config,
                  "the layer " + code(name) + " is named twice, and would agree with itself");
    }
  }
  return layers;
}

int run_layers(Registry& registry, Annotations& annotations) {
  Interpreter& interpreter = registry.interpreter();
  const std::vector<std::string> action = interpreter.option_values("ACTION");
  const std::vector<std::string> layers = layers_named(registry.use<strings::Strings>(), action);
  const bool merges = !action.empty() && action[0] == "merge";
  const Preference preference = preference_of(interpreter, merges);
  if (merges) {
    annotations.act_as({annotations.annotator().user, layers[1]});
  }
  textual_objects::Connection& connection =
      registry.use<textual_objects::TextualObjects>().open(*interpreter.option("REPO"));
  std::ostream& out = interpreter.output();
  std::string report;
  interpreter.as_sentence(merges ? Effects::reads_storage | Effects::writes_storage : Effects::reads_storage,
                          [&] {
                            if (action.empty()) {
                              list(connection.repository(), out);
                            } else if (merges) {
                              report = merge(annotations, connection, layers[0], preference, out);
                            } else if (action[0] == "diff") {
                              diff(connection.repository(), layers[0], layers[1], out);
                            } else {
                              report_agreement(connection.repository(), layers, out);
                            }
                          });
  out << report;
  return 0;
}

} // namespace

void register_layers_command(Registry& registry, Annotations& annotations) {
  registry.add(Subcommand{.name = "layers",
                          .help = "Lists, compares or merges the layers of annotations",
                          .arguments = {{.name = "REPO", .help = "The repository", .required = true},
                                        {.name = "ACTION",
                                         .help = "`diff A B`, `merge FROM INTO` or `agree A B…`; else a list",
                                         .repeats = true}},
                          .options = {{.name = "prefer",
                                       .help = "Whose values stand in a merge's conflicts",
                                       .value = "from|into"}},
                          .run = [&](Interpreter&) { return run_layers(registry, annotations); }});
}

} // namespace manuzio::annotations
