#include "syntax.hpp"

#include "tags.hpp"

namespace manuzio::schemas {
namespace {

/// Reads the clauses of one type. They come in any order, and commas between them are optional.
class ClauseReader {
public:
  ClauseReader(Parser& parser, const RequiredBundles& bundles, TypeSyntax& type)
      : parser_(parser), bundles_(bundles), type_(type) {}

  void read_all() {
    while (read_clause()) {
      while (parser_.accept(",") || parser_.accept(";")) {
      }
    }
  }

private:
  bool accept_either(const std::string& word) { return parser_.accept(word + "s") || parser_.accept(word); }

  bool read_clause() {
    if (accept_either("component")) {
      read_list([&](FieldSyntax& field) {
        field.kind = FieldKind::component;
        field.type_span = parser_.label().span;
      });
    } else if (accept_either("attribute")) {
      read_list([&](FieldSyntax& field) { read_attribute(field, false); });
    } else if (parser_.accept("plural")) {
      if (accept_either("attribute")) {
        read_list([&](FieldSyntax& field) { read_attribute(field, true); });
      } else if (!type_.is_new && parser_.at(":", 2) && accept_either("tag")) {
        read_added_tags(true);
      } else {
        read_once(type_.plural, "a plural name");
      }
    } else if (parser_.accept("constraint")) {
      type_.constraints.push_back(parser_.expression());
    } else if (!type_.is_new && accept_either("tag")) {
      read_added_tags(false);
    } else if (type_.is_new && parser_.accept("inherits")) {
      read_once(type_.base, "a type to inherit from");
    } else if (type_.is_new && parser_.accept("overridable")) {
      do {
        type_.overridable.push_back(parser_.label());
      } while (parser_.accept(","));
    } else {
      return !type_.is_new && parser_.accept("add");
    }
    return true;
  }

  void read_once(std::optional<Token>& name, const std::string& what) {
    const Token token = parser_.label();
    if (name) {
      throw Error(ErrorKind::semantic, token.span, std::string(type_.name.text) + " already has " + what);
    }
    name = token;
  }

  void read_list(FunctionRef<void(FieldSyntax&)> read_type) {
    do {
      FieldSyntax field{.name = parser_.label()};
      parser_.expect(":");
      read_type(field);
      type_.fields.push_back(std::move(field));
    } while (list_goes_on());
  }

  void read_added_tags(bool plural) {
    do {
      const Token attribute = parser_.label();
      parser_.expect(":");
      type_.added_tags.push_back({attribute, plural, parse_tags(parser_, bundles_)});
    } while (list_goes_on());
  }

  /// A list goes on while a word and a colon follow, so a field may have any name.
  bool list_goes_on() {
    parser_.accept(",");
    return parser_.peek().kind == "word" && parser_.at(":", 1);
  }

  void read_attribute(FieldSyntax& field, bool plural) {
    field.plural = plural;
    const Span start = parser_.peek().span;
    const auto read_signature = [&] {
      parser_.expect("Fun");
      field.signature = bundles_.functions.parse_signature(parser_);
      field.type_span = parser_.since(start);
      parser_.expect("is");
    };
    // `Fun(Int):Int` is a type, and `Fun(n:Int):Int is …` a method.
    if (parser_.at("Fun") && (parser_.at(":", 3) || parser_.would_read(read_signature))) {
      field.kind = FieldKind::method;
      read_signature();
      field.body = parser_.expression();
    } else {
      field.attribute_type = parser_.type();
      field.type_span = parser_.since(start);
      if (parser_.at("one") && parser_.at("of", 1)) {
        parser_.expect("one");
        parser_.expect("of");
        field.tags = parse_tags(parser_, bundles_);
      }
    }
  }

  Parser& parser_;
  const RequiredBundles& bundles_;
  TypeSyntax& type_;
};

void refuse_removal(Parser& parser) {
  for (const std::string_view verb : {"drop", "remove", "delete", "rename"}) {
    if (parser.at(verb)) {
      throw Error(ErrorKind::syntax, parser.peek().span,
                  "a schema can only grow, so there is no " + code(verb))
          .with_note("what is stored under the old name would be lost");
    }
  }
}

TypeSyntax parse_type(Parser& parser, const RequiredBundles& bundles, Block block) {
  TypeSyntax type{.name = parser.label()};
  if (block == Block::alteration) {
    refuse_removal(parser);
    type.is_new = !parser.accept("add");
    if (type.is_new && !parser.at("=")) {
      parser.fail("`=` or `add`");
    }
  }
  if (type.is_new) {
    parser.expect("=");
    parser.expect("textualobjecttype");
  }
  ClauseReader(parser, bundles, type).read_all();
  if (type.is_new && !parser.accept("end")) {
    parser.fail("`components`, `attributes`, `plural`, `inherits`, `constraint` or `end`");
  }
  if (!type.is_new && type.fields.empty() && type.constraints.empty() && type.added_tags.empty() &&
      !type.plural) {
    parser.fail("`attributes`, `plural`, `components`, `tags` or `constraint`");
  }
  return type;
}

} // namespace

TypeSyntaxes parse_types(Parser& parser, const RequiredBundles& bundles, Block block) {
  TypeSyntaxes types;
  while (!parser.accept("end")) {
    if (parser.accept("type")) {
      types.push_back(parse_type(parser, bundles, block));
    } else if (!parser.accept(";")) {
      refuse_removal(parser);
      parser.fail("`type` or `end`");
    }
  }
  return types;
}

} // namespace manuzio::schemas
