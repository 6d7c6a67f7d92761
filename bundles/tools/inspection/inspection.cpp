// `manuzio schema`, `:schema` and `manuzio verify`.
#include "relations.hpp"

#include <counts.hpp>
#include <manuzio/persistence/annotation.hpp>
#include <manuzio/persistence/navigation.hpp>
#include <manuzio/persistence/source_attributes.hpp>
#include <manuzio/spelling.hpp>
#include <repository_commands.hpp>
#include <schemas/schemas.hpp>
#include <textual_objects/textual_objects.hpp>

#include <algorithm>
#include <ostream>

namespace manuzio::inspection {
namespace {

/// Text for a field of one of Graphviz's records.
std::string escaped(std::string_view text) {
  std::string escaped;
  for (const char byte : text) {
    escaped.append(std::string_view("{}<>|\"\\").find(byte) == std::string_view::npos ? "" : "\\")
        .push_back(byte);
  }
  return escaped;
}

/// In the thesis's notation: a box for each type, an arrow to each component, and a hollow one to a base.
void draw(const persistence::Schema& schema, const std::vector<std::string>& counts, std::ostream& out) {
  const auto quoted = [](const std::string& name) { return '"' + escaped(name) + '"'; };
  out << "digraph " << quoted(schema.name()) << " {\n  node [shape=record];\n";
  for (persistence::TypeId id = 0; id < type_count(schema); ++id) {
    const persistence::ObjectType& type = schema.type(id);
    std::string members;
    for (const persistence::Attribute& attribute : type.attributes) {
      if (attribute.is_declared()) {
        members +=
            (attribute.plural ? "plural " : "") + escaped(attribute.name + " : " + attribute.type) + "\\l";
      }
    }
    for (const persistence::Method& method : type.methods) {
      members += (method.plural ? "plural " : "") + escaped(method.name + " : " + method.signature) + "\\l";
    }
    out << "  " << quoted(type.name) << " [label=\"{" << escaped(type.name) << "\\n"
        << counts[id] << (members.empty() ? "" : "|") << members << "}\"];\n";
    for (const persistence::Component& component : type.components) {
      const persistence::ObjectType& part = schema.type(schema.find_type(component.type).value());
      out << "  " << quoted(type.name) << " -> " << quoted(part.name) << " [label=" << quoted(component.name)
          << (component.type == part.name ? "" : ", arrowhead=normalnormal") << "];\n";
    }
    if (!type.base.empty()) {
      out << "  " << quoted(type.name) << " -> " << quoted(type.base)
          << " [arrowhead=empty, style=dashed];\n";
    }
  }
  out << "}\n";
}

/// Further lines of a type's remark, or nothing.
std::string names_for_attr(const persistence::Schema& schema, persistence::TypeId type) {
  constexpr std::size_t width = 90;
  std::vector<std::string> names = source_attribute_names(schema, type);
  std::ranges::sort(names);
  std::string lines;
  for (const std::string& name : names) {
    const bool is_full = lines.size() - lines.rfind('\n') + name.size() > width;
    lines += (lines.empty() ? "\n    # attr: " : is_full ? ",\n    #       " : ", ") + name;
  }
  return lines;
}

void write_schema(Interpreter& interpreter, const schemas::Schemas& schemas,
                  const persistence::Repository& repository) {
  const persistence::Schema& schema = repository.schema();
  std::vector<std::string> counts;
  for (persistence::TypeId type = 0; type < type_count(schema); ++type) {
    counts.push_back(type == schema.collection() ? counted(repository.works().size(), "work")
                                                 : counted(count(repository, type), "object"));
  }
  if (interpreter.option("dot")) {
    draw(schema, counts, interpreter.output());
    return;
  }
  for (persistence::TypeId type = 0; type < type_count(schema); ++type) {
    counts[type] += schema.base(type) ? "" : names_for_attr(schema, type);
  }
  interpreter.output() << respelt(interpreter, schemas.declaration(schema, counts))
                       << describe_relations(repository, interpreter.machine());
}

void show_schema(Interpreter& interpreter, const schemas::Schemas& schemas) {
  const auto repository = open_repository(interpreter);
  const persistence::Transaction snapshot(*repository, persistence::Access::read);
  write_schema(interpreter, schemas, *repository);
}

void show_open_schema(Interpreter& interpreter, const schemas::Schemas& schemas) {
  auto& connection =
      interpreter.find<textual_objects::TextualObjects>()->require_current(interpreter.checker(), {});
  interpreter.as_sentence(Effects::reads_storage,
                          [&] { write_schema(interpreter, schemas, connection.repository()); });
}

void verify(Interpreter& interpreter) {
  const auto repository = open_repository(interpreter);
  const persistence::Transaction snapshot(*repository, persistence::Access::read);
  repository->verify();
  std::uint64_t annotations = 0;
  each_annotation(*repository, [&](const persistence::Annotation& /*annotation*/) { ++annotations; });
  interpreter.output() << repository->path().string()
                       << " is sound: " << counted(repository->works().size(), "work") << ", "
                       << counted(count(*repository, repository->schema().unit()), "unit") << ", "
                       << counted(annotations, "annotation") << '\n';
}

} // namespace
} // namespace manuzio::inspection

void manuzio::register_bundle(Registry& registry) {
  const auto& schemas = registry.use<schemas::Schemas>();
  registry.add(Subcommand{
      .name = "schema",
      .help = "Shows a repository's schema, with the number of objects of each type",
      .arguments = {repository_argument()},
      .options = {{.name = "dot", .help = "Writes a graph for Graphviz"}},
      .run = repository_command(
          [&](Interpreter& interpreter) { inspection::show_schema(interpreter, schemas); }),
  });
  registry.add(ReplCommand{
      .name = "schema",
      .help = "Shows the open repository's schema, with its counts",
      .run = [&](Interpreter& interpreter,
                 std::string_view /*argument*/) { inspection::show_open_schema(interpreter, schemas); },
  });
  registry.add(Subcommand{
      .name = "verify",
      .help = "Checks a repository's file from end to end",
      .arguments = {repository_argument()},
      .run = repository_command(inspection::verify),
  });
}
