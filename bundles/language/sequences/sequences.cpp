// The type `[T]`, its literals, and the interface that the bundle gives to others.

#include "operators.hpp"
#include "storage.hpp"

#include <grammar.hpp>
#include <ranges/ranges.hpp>
#include <sequences/operands.hpp>

namespace manuzio::sequences {
namespace {

class SequenceType final : public TypeConstructor {
public:
  explicit SequenceType(const Machine& machine) : TypeConstructor("sequence"), machine_(machine) {}

  bool compares_safely(Type type) const override {
    return type.part(0).constructor().compares_safely(type.part(0));
  }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(Sequence); }
  std::string spell(Type type) const override { return "[" + type.part(0).text() + "]"; }

  bool is_below(Type type, Type other, Subtyping& subtyping) const override {
    return &other.constructor() == this && subtyping.holds(type.part(0), other.part(0));
  }

  bool equal(Type type, const Value& a, const Value& b) const override {
    const auto& other = b.as<Sequence>();
    const Type element = type.part(0);
    std::size_t index = 0;
    return a.as<Sequence>().size() == other.size() && a.as<Sequence>().each([&](const Value& value) {
      machine_.poll();
      return element.equal(value, other[index++]);
    });
  }

  std::size_t hash(Type type, const Value& value) const override {
    const Type element = type.part(0);
    std::size_t hash = 1;
    value.as<Sequence>().each([&](const Value& item) {
      machine_.poll();
      hash = mix_hash(hash, element.hash(item));
      return true;
    });
    return hash;
  }

private:
  const Machine& machine_;
};

class StandardSequences final : public Sequences {
public:
  explicit StandardSequences(const Machine& machine) : constructor_(machine) {}

  const TypeConstructor& constructor() const override { return constructor_; }

  Value make(Elements& elements) const override {
    auto [array, items] = make_array(elements.values().size());
    std::move(elements.values().begin(), elements.values().end(), items);
    elements.values().clear();
    return array;
  }

private:
  SequenceType constructor_;
};

class LiteralNode final : public Node {
public:
  LiteralNode(const Span& span, Nodes elements)
      : Node(pure("sequences.build", Facts::total | Facts::takes_nil).with(enumeration), span,
             std::move(elements)) {}

  NodePtr rebuild(const Span& span, Nodes elements) const override {
    return std::make_shared<LiteralNode>(span, std::move(elements));
  }

private:
  Value eval(Frame& frame) const override {
    auto [array, items] = make_array(children().size());
    for (const NodePtr& element : children()) {
      *items++ = element->value(frame);
    }
    return std::move(array);
  }
};

/// Its children are the source, and what to compute with each element in the slot.
class CollectNode final : public Producer {
public:
  CollectNode(const Sequences& sequences, Slot slot, const Span& span, Nodes children)
      : Producer({.name = "sequences.collect",
                  .effects = Effects::none,
                  .binds = {slot},
                  .facts = Facts::ends,
                  .first_repeated = 1},
                 span, std::move(children), sequences) {}

  NodePtr rebuild(const Span& span, Nodes children) const override {
    return std::make_shared<CollectNode>(sequences_, operation().binds[0], span, std::move(children));
  }

  bool produce(Frame& frame, Consumer consume) const override {
    Value& slot = frame.slots[operation().binds[0]];
    const Node& result = *children()[1];
    return Stream(*children()[0]).each(frame, [&](const Value& element) {
      frame.machine.poll();
      slot = element;
      return consume(result.value(frame));
    });
  }
};

Check parse_literal(const Sequences& sequences, Parser& parser, const Phrase& /*phrase*/) {
  std::vector<Expression> expressions;
  parser.list("]", [&] { expressions.push_back(parser.expression()); });
  return [&sequences, expressions](Checker& checker, const Span& span) {
    if (expressions.empty()) {
      throw Error(ErrorKind::syntax, span, "an empty sequence must say its type")
          .with_help("write `emptyseq of Int`, for one");
    }
    std::vector<Typed> elements;
    Type type;
    for (const Expression& expression : expressions) {
      const Type found = elements.emplace_back(checker.check(expression)).type;
      // The most general may come after two that are unrelated.
      type = !type || (found != type && type.is_subtype_of(found)) ? found : type;
    }
    Nodes nodes;
    for (const Typed& element : elements) {
      nodes.push_back(checker.require(element, type));
    }
    return Typed{sequences.type(type), std::make_shared<LiteralNode>(span, std::move(nodes))};
  };
}

Typed check_empty(const Sequences& sequences, Checker& checker, const Phrase& phrase) {
  return {sequences.type(checker.resolve(phrase.types[0])), constant_node(make_array(0).first, phrase.span)};
}

Typed check_collect(const Sequences& sequences, Checker& checker, const Phrase& phrase) {
  const Typed source = check_sequence(sequences, checker, phrase.operands[1]);
  const Variable element = checker.local(std::string(phrase.tokens[0].text), sequences.element_of(source));
  const Checker::Scope scope(checker);
  checker.bind(element);
  const Typed result = checker.check(phrase.operands[0]);
  return {sequences.type(result.type),
          std::make_shared<CollectNode>(sequences, element.access->index(), phrase.span,
                                        Nodes{source.node, result.node})};
}

} // namespace
} // namespace manuzio::sequences

void manuzio::register_bundle(Registry& registry) {
  using namespace sequences;
  auto& sequences = registry.keep<StandardSequences>(registry.interpreter().machine());
  registry.provide<Sequences>(sequences);

  registry.type_syntax({.form = "[ <type> ]", .help = "The type of a sequence."},
                       [&](Parser& /*parser*/, const Phrase& phrase) {
                         return [&, element = phrase.types[0]](Checker& checker) {
                           return sequences.type(checker.resolve(element));
                         };
                       });
  registry.construct(
      {.form = "[", .help = "A sequence. Its element type is the most general of theirs.", .usage = "[e, …]"},
      std::bind_front(parse_literal, std::cref(sequences)));
  for (const char* form : {"emptyseq of <type>", "emptyseqof <type>"}) {
    registry.construct({.form = form, .help = "The empty sequence of a type.", .reserved = true},
                       std::bind_front(check_empty, std::cref(sequences)));
  }
  registry.construct({.form = "collect | <binder> | _ from _",
                      .level = level::sentence,
                      .help = "The values of an expression for each element of a sequence.",
                      .reserved = true},
                     std::bind_front(check_collect, std::cref(sequences)));

  add_structure(registry, sequences);
  add_multisets(registry, sequences);
  add_aggregates(registry, sequences);
  if (const auto* ranges = registry.find<ranges::Ranges>()) {
    add_range_elements(registry, sequences, ranges->type);
  }
}
