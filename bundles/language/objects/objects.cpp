// The syntax and typing of objects, of their types, and of extending one.

#include "object.hpp"

#include <functions/functions.hpp>
#include <grammar.hpp>
#include <objects/objects.hpp>

#include <map>
#include <set>

namespace manuzio::objects {
namespace {

using functions::Functions;
using records::Records;

/// A field, or a method with its body as the value.
struct MemberSyntax : records::FieldSyntax {
  std::optional<functions::SignatureSyntax> method;
};

class StandardObjects final : public Objects, private TypeConstructor {
public:
  StandardObjects(Records& records, const Functions& functions)
      : TypeConstructor("object"), records_(records), functions_(functions) {}

  const TypeConstructor& constructor() const override { return *this; }
  const TypeConstructor& method_constructor() const override { return method_; }
  void adopt(Tag tag, Getter get) override { adopted_[tag] = std::move(get); }

  /// Reads members up to and with `closer`. Commas part them, or between `object` and `end` any sentence end.
  std::vector<MemberSyntax> parse_members(Parser& parser, std::string_view closer) const {
    std::vector<MemberSyntax> members;
    if (closer != "end") {
      parser.list(closer, [&] { members.push_back(parse_member(parser)); });
      return members;
    }
    while (!parser.accept(closer)) {
      members.push_back(parse_member(parser));
      if (!parser.accept(",") && !parser.accept(";") && !parser.at(closer) && !parser.peek().starts_line) {
        parser.fail("`,` or `end`");
      }
    }
    return members;
  }

  /// A new object, which extends `base` if there is one.
  Typed check_object(Checker& checker, const std::optional<Typed>& base,
                     const std::vector<MemberSyntax>& members, const Span& span) {
    const Checker::Scope scope(checker);
    TypeParts parts = base ? base->type.parts() : TypeParts();
    // A new field is computed before the new object exists, so its `self` is the one being extended.
    const Variable extended = checker.local("self", base ? base->type : make());
    if (base) {
      checker.bind(extended);
    }

    std::vector<records::Field> own(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) {
      const MemberSyntax& member = members[i];
      if (std::ranges::find(parts, member.label.text, &TypePart::label) != parts.end()) {
        throw records::label_given_twice(member.label.span, member.label.text)
            .with_help(base ? "`objectextend` adds to an object, and never redefines" : "");
      }
      own[i] = member.method ? records::Field{std::string(member.label.text), {method_type(checker, member)}}
                             : records_.check_field(checker, member);
      parts.push_back({own[i].label, own[i].value.type});
    }

    const Type type = make(parts);
    std::vector<std::size_t> arities(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (members[i].method) {
        functions::Signature signature = functions_.resolve(checker, *members[i].method);
        signature.parameters.insert(signature.parameters.begin(), {"self", type});
        arities[i] = signature.parameters.size();
        own[i].value = functions_.function(checker, signature, members[i].value, members[i].value.span);
      }
    }

    const NodePtr made =
        make_node({"objects.build", Effects::allocates}, span,
                  {checker.read(extended, span).node, records_.build(own, span).node},
                  [&arities = *arities_.insert(arities).first](const Value& old, const Value& record) {
                    return make_cell<Object>(old, record, arities);
                  });
    if (!base) {
      return {type, made};
    }
    const NodePtr present = make_node(pure("objects.base", Facts::total), span, {base->node},
                                      [](Present old) { return old.value; });
    return {type, steps_node({set_slot_node(extended.access->index(), present, span), made}, span)};
  }

private:
  MemberSyntax parse_member(Parser& parser) const {
    MemberSyntax member{{parser.label(), parser.accept(":") ? parser.type() : TypeExpression()}};
    parser.expect("=");
    if (parser.accept("method") || parser.accept("meth")) {
      member.method = functions_.parse_signature(parser);
      parser.expect("is");
    }
    member.value = parser.expression();
    return member;
  }

  Type method_type(Checker& checker, const MemberSyntax& member) const {
    functions::Signature signature = functions_.resolve(checker, *member.method);
    for (TypePart& parameter : signature.parameters) {
      parameter.label.clear();
    }
    signature.parameters.push_back({"", signature.result});
    const Type type = method_.make(signature.parameters);
    const Type declared = member.type ? checker.resolve(member.type) : type;
    if (!type.is_subtype_of(declared)) {
      throw type_clash(member.label.span, type, declared);
    }
    return declared;
  }

  /// A method is bound to the part that has it, so it keeps the `self` that it was built with.
  Value get(Machine& machine, const Value& object, const records::FieldFinder& finder, Type field) const {
    const Value* part = &object;
    for (; part->is_cell(); part = &part->as<Object>().base_value()) {
      const auto& found = part->as<Object>();
      if (const std::size_t index = finder.index_in(found.own().layout());
          index < found.own().fields().size()) {
        const Value& value = found.own().fields()[index];
        return found.arity(index) == 0 ? value : functions_.bind_first(value, found.arity(index), *part);
      }
    }
    return adopted_.at(part->tag())(machine, *part, finder.label(), field);
  }

  std::string spell(Type type) const override { return "OBJECT(" + records::spell_fields(type) + ")"; }

  bool is_below(Type type, Type other, Subtyping& subtyping) const override {
    return &other.constructor() == this && records::has_fields_of(type, other, subtyping);
  }

  TypeParts members(Type type) const override { return type.parts(); }

  std::optional<Typed> member(Checker& /*checker*/, const Typed& owner, std::string_view label,
                              const Span& span) const override {
    const Type field = owner.type.find(label);
    if (!field) {
      return std::nullopt;
    }
    // What stands as an object may keep its fields in storage.
    return Typed{field.as(method_) ? functions_.constructor().make(field.parts()) : field,
                 make_node({"objects.member", Effects::reads_storage, std::string(label)}, span, {owner.node},
                           [this, field, finder = records::FieldFinder(label)](Frame& frame, Present object) {
                             return get(frame.machine, object.value, finder, field);
                           })};
  }

  Records& records_;
  const Functions& functions_;
  functions::SignatureType method_{"method", "methodtype"};
  std::map<Tag, Getter> adopted_;
  std::set<std::vector<std::size_t>> arities_;
};

/// Both spellings: `({…})`, and `… end`. `read` takes the token that closes the list.
template <class Read>
auto parse_either_spelling(Parser& parser, Read read) {
  if (!parser.accept("(")) {
    return read("end");
  }
  parser.expect("{");
  auto list = read("}");
  parser.expect(")");
  return list;
}

Check parse_object(StandardObjects& objects, Parser& parser, const Phrase& /*phrase*/) {
  const auto members = parse_either_spelling(
      parser, [&](std::string_view closer) { return objects.parse_members(parser, closer); });
  return [&objects, members](Checker& checker, const Span& span) {
    return objects.check_object(checker, {}, members, span);
  };
}

Check parse_extension(StandardObjects& objects, Parser& parser, const Phrase& phrase) {
  parser.expect("{");
  return
      [&objects, phrase, members = objects.parse_members(parser, "}")](Checker& checker, const Span& span) {
        const Typed base = checker.check(phrase.operands[0]);
        if (&base.type.constructor() != &objects.constructor()) {
          throw type_clash(phrase.operands[0].span, base.type, "an object");
        }
        return objects.check_object(checker, base, members, span);
      };
}

Resolve parse_object_type(const Objects& objects, const Records& records, Parser& parser,
                          const Phrase& /*phrase*/) {
  const auto fields = parse_either_spelling(
      parser, [&](std::string_view closer) { return records.parse_field_types(parser, closer); });
  return [&objects, fields](Checker& checker) { return objects.constructor().make(fields(checker)); };
}

Check refuse_stray_method(Parser& /*parser*/, const Phrase& phrase) {
  throw Error(ErrorKind::syntax, phrase.span, "a method can only be a member of an object")
      .with_help("elsewhere, write a function with `fun`");
}

} // namespace
} // namespace manuzio::objects

void manuzio::register_bundle(Registry& registry) {
  using namespace objects;
  auto& records = registry.use<Records>();
  auto& objects = registry.keep<StandardObjects>(records, registry.use<Functions>());
  registry.provide<Objects>(objects);

  registry.type_syntax({.form = "OBJECT",
                        .help = "The type of the objects that have at least these members.",
                        .usage = "OBJECT({label:Type, …}), or OBJECT label:Type, … end",
                        .reserved = true},
                       std::bind_front(parse_object_type, std::cref(objects), std::cref(records)));
  for (const std::string word : {"methodtype", "meth"}) {
    registry.type_syntax({.form = word + " (",
                          .help = "The type of a method.",
                          .usage = word + "(Type, …):Type",
                          .reserved = true},
                         [&](Parser& parser, const Phrase& /*phrase*/) {
                           return functions::parse_signature_type(objects.method_constructor(), parser);
                         });
  }
  registry.construct({.form = "object",
                      .help = "A new object. It is equal only to itself.",
                      .usage = "object({label = e, …}), or object label = e, … end",
                      .reserved = true},
                     std::bind_front(parse_object, std::ref(objects)));
  for (const std::string word : {"method", "meth"}) {
    registry.construct(
        {.form = word,
         .help = "A member of an object that is called as `o.m(x)`. Its body knows the object as `self`.",
         .usage = word + "(name:Type, …):Type is e",
         .reserved = true},
        refuse_stray_method);
  }
  registry.construct(
      {"_ objectextend", level::combination,
       "An object with more members. The old methods keep the `self` that they were built with.",
       "e objectextend {label = e, …}"},
      std::bind_front(parse_extension, std::ref(objects)));
}
