// The language of Santiago Pericas-Geertsen's "DL Interpreter": as a dialect of its own, and inside Manuzio.

#include "bridge.hpp"
#include "context.hpp"
#include "nodes.hpp"

#include <ostream>

namespace manuzio::dl {
namespace {

std::vector<Expression> parse_sentences(const Builtins& builtins, const Source& source) {
  std::vector<Expression> sentences;
  for (Element& element : read_program({&source}, false, builtins.xml).sentences) {
    const Span span = element.span;
    sentences.emplace_back(span, [&builtins, element = std::move(element)](Checker& checker, const Span&) {
      return Context(checker, builtins).term(element);
    });
  }
  return sentences;
}

void show(Interpreter& /*interpreter*/, const Result& result, std::ostream& out) {
  if (result.type && result.value.as<Datum>().shape != Datum::Shape::unit) {
    out << result.value.as<Datum>().line() << '\n';
  }
}

/// A block's value is the XML of its sentences in order, without those that only give something a name.
Typed check_block(Context context, Elements sentences, const Span& span) {
  const Checker::Scope scope(context.checker);
  Nodes parts;
  for (const Element& sentence : sentences) {
    NodePtr node = context.term(sentence).node;
    if (sentence.is_type() || sentence.name() == "dl:define" || sentence.name() == "dl:function") {
      node = steps_node({node, constant_node(make_unit(), sentence.span)}, sentence.span);
    }
    parts.push_back(std::move(node));
  }
  const xml::Xml& xml = context.builtins.xml;
  return {xml.type, make_node(pure("dl.block"), span, {gather("dl.tuple", span, parts, make_tuple)},
                              [&xml](const Datum& whole) { return xml.make(whole.trees()); })};
}

void add_block(Registry& registry, const Builtins& builtins) {
  const Bridge& bridge = registry.keep<Bridge>(registry, builtins.types);
  registry.construct({.form = "dl {",
                      .help = "Builds `Xml` in the language DL, which sees the variables in scope.",
                      .usage = "dl { <h1><dl:variable name=\"title\"/></h1> }"},
                     [&](Parser& parser, const Phrase&) -> Check {
                       Program block = read_program(parser.rest(), true, builtins.xml);
                       parser.skip_to(block.end);
                       return [&, block = std::move(block)](Checker& checker, const Span& span) {
                         return check_block({checker, builtins, &bridge}, block.sentences, span);
                       };
                     });
}

} // namespace
} // namespace manuzio::dl

void manuzio::register_bundle(Registry& registry) {
  const auto& builtins = registry.keep<dl::Builtins>(registry.use<xml::Xml>());
  registry.add(Option{.name = "untyped", .help = "Runs DL without checking its types"});
  registry.add(
      Dialect{.name = "dl",
              .extension = ".dl",
              .parse = [&builtins](Interpreter&,
                                   const Source& source) { return dl::parse_sentences(builtins, source); },
              .show = dl::show});
  if (registry.find<strings::Strings>() != nullptr) {
    dl::add_block(registry, builtins);
  }
}
