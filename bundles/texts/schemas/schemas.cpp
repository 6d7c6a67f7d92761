// `declare schema` and `alter schema`.

#include "constraints.hpp"
#include "declaration.hpp"
#include "overriding.hpp"
#include "tags.hpp"
#include "type_builder.hpp"
#include "typing.hpp"

#include <grammar.hpp>
#include <manuzio/spelling.hpp>
#include <schemas/schemas.hpp>

#include <algorithm>

namespace manuzio::schemas {
namespace {

using textual_objects::with_database_errors;

void require_top_level(Checker& checker, const Span& heading) {
  if (!checker.at_top_level()) {
    throw Error(ErrorKind::semantic, heading, "a schema can be declared or altered only at the top level");
  }
}

std::vector<persistence::SegmentId> live_works(const persistence::Repository& repository) {
  std::vector<persistence::SegmentId> works;
  for (const persistence::Work* work : repository.works()) {
    works.push_back(work->segment());
  }
  return works;
}

class StandardSchemas final : public Schemas {
public:
  explicit StandardSchemas(const RequiredBundles& bundles) : bundles_(bundles) {}

  /// The shipped schemas and those of exports have the standard keywords, and a user's own may have either.
  Schema read(const Source& source) override {
    Interpreter& interpreter = bundles_.interpreter;
    if (spelling_of(interpreter).in(&source).is_standard()) {
      return read_as_spelt(source);
    }
    Outlook outlook = source.outlook;
    outlook.has_standard_keywords = true;
    try {
      return read_as_spelt(interpreter.add_source(source.name, source.text, outlook));
    } catch (const Error& as_standard) {
      try {
        return read_as_spelt(source);
      } catch (const Error& as_configured) {
        const auto progress = [](const Error& error) {
          return std::tuple(error.kind != ErrorKind::syntax, error.place.line, error.place.column);
        };
        throw progress(as_standard) > progress(as_configured) ? as_standard : as_configured;
      }
    }
  }

  std::string declaration(const Schema& schema, std::span<const std::string> remarks) const override {
    return spell_declaration(bundles_.strings, schema, remarks);
  }

  void check_constraints(persistence::Repository& repository,
                         std::span<const persistence::SegmentId> works) override {
    const Schema& schema = repository.schema();
    if (std::ranges::all_of(schema.types(), [](const auto& type) { return type.constraints.empty(); })) {
      return;
    }
    bundles_.interpreter.as_sentence(Effects::reads_storage, [&] {
      Constraints(bundles_, bundles_.textual.borrow(repository), schema).check_works(works);
    });
  }

  Check parse_declare(Parser& parser, const Phrase& phrase) const {
    const TypeSyntaxes types = parse_types(parser, bundles_, Block::declaration);
    return [this, name = phrase.tokens[0], types, text = StandardText(parser, types)](Checker& checker,
                                                                                      const Span& span) {
      require_top_level(checker, name.span);
      checker.need(Capabilities::open_storage | Capabilities::write_storage, name.span);
      Connection& connection =
          check_declaration(checker, name, types, text, span, std::string(name.text) + ".mzdb");
      connection.use(checker, span);
      return command("schemas.declare", name.span,
                     [&connection, schema = connection.schema()] { connection.create_file(schema); });
    };
  }

  Check parse_alter(Parser& parser, const Phrase& phrase) const {
    const TypeSyntaxes types = parse_types(parser, bundles_, Block::alteration);
    return [this, heading = phrase.span, types, text = StandardText(parser, types)](
               Checker& checker, const Span&) { return check_alteration(checker, heading, types, text); };
  }

private:
  Schema read_as_spelt(const Source& source) const {
    std::optional<Schema> schema;
    bundles_.interpreter.machine().run([&] {
      Parser parser(bundles_.interpreter, source);
      const Token start = parser.expect("declare");
      parser.expect("schema");
      const Token name = parser.label();
      const TypeSyntaxes types = parse_types(parser, bundles_, Block::declaration);
      const Expression declaration(parser.since(start.span), [&](Checker& checker, const Span& span) {
        schema = check_declaration(checker, name, types, StandardText(parser, types), span, {}).schema();
        return Typed{bundles_.commands.type, constant_node(bundles_.commands.nop, span)};
      });
      parser.accept(";");
      if (parser.peek().kind != "end") {
        parser.fail("nothing after the schema");
      }
      bundles_.interpreter.check({declaration});
    });
    return std::move(*schema);
  }

  Typed command(std::string name, const Span& span, std::function<void()> action) const {
    return {bundles_.commands.type,
            make_node(writing(std::move(name)), span, {}, [this, action = std::move(action)] {
              with_database_errors(action);
              return bundles_.commands.nop;
            })};
  }

  Connection& check_declaration(Checker& checker, const Token& name, const TypeSyntaxes& written,
                                const StandardText& text, const Span& span,
                                const std::filesystem::path& path) const {
    check_type_names(checker, written);
    Connection& connection = with_database_errors([&]() -> Connection& {
      return bundles_.textual.declare(
          {std::string(name.text), build_types(bundles_, {}, written, text, name.span), text.of(span)}, path);
    });
    check_members(checker, bundles_, connection, written);
    return connection;
  }

  Typed check_alteration(Checker& checker, const Span& heading, const TypeSyntaxes& written,
                         const StandardText& text) const {
    require_top_level(checker, heading);
    checker.need(Capabilities::write_storage, heading);
    Connection& connection = bundles_.textual.require_current(checker, heading);
    check_type_names(checker, written);
    const Schema before = connection.schema();
    const Schema after = with_database_errors([&] {
      const Schema grown(before.name(),
                         build_types(bundles_, make_way(before, written), written, text, heading));
      const Schema tagged(grown.name(), with_added_tags(grown, written));
      return Schema(tagged.name(), tagged.types(), spell_declaration(bundles_.strings, tagged));
    });
    connection.assume(checker, after);
    check_members(checker, bundles_, connection, written);

    // The objects that are stored already must keep a new constraint too.
    std::optional<Constraints> constraints;
    if (std::ranges::any_of(written, [](const TypeSyntax& type) { return !type.constraints.empty(); })) {
      constraints.emplace(bundles_, connection, after);
    }
    return command("schemas.alter", heading, [&connection, before, after, constraints] {
      persistence::Repository& repository = connection.repository();
      if (repository.schema() != before) {
        throw Error(ErrorKind::database, "another process has altered the schema of " +
                                             code(repository.path().string()) + " meanwhile")
            .with_help("run the program again");
      }
      repository.alter(after);
      if (constraints) {
        constraints->check_works(live_works(repository));
      }
    });
  }

  const RequiredBundles& bundles_;
};

} // namespace
} // namespace manuzio::schemas

void manuzio::register_bundle(Registry& registry) {
  using namespace schemas;
  const RequiredBundles& bundles = registry.keep<RequiredBundles>(registry);
  auto& schemas = registry.keep<StandardSchemas>(bundles);
  registry.provide<Schemas>(schemas);

  registry.construct(
      {.form = "declare schema <label>",
       .level = level::sentence,
       .help = "Creates the repository NAME.mzdb, with these textual object types, and connects to it.",
       .usage = "declare schema NAME type T = textualobjecttype … end … end"},
      [&schemas](Parser& parser, const Phrase& phrase) { return schemas.parse_declare(parser, phrase); });
  registry.construct(
      {.form = "alter schema",
       .level = level::sentence,
       .help = "Adds types, and fields, tags and constraints of types, to the repository in use.",
       .usage = "alter schema type T = textualobjecttype … end type T add attributes … end"},
      [&schemas](Parser& parser, const Phrase& phrase) { return schemas.parse_alter(parser, phrase); });
  register_ingest(registry, bundles);
  register_mark(registry, bundles);
}
