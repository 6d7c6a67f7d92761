// The elements `<ty:…>`: section 12.8 of the paper.

#include "context.hpp"

#include <set>

namespace manuzio::dl {
namespace {

Type resolve(Context& context, const Element& element);

/// The implicit tuple of these types, which stand inside `parent`.
Type resolve_tuple(Context& context, Elements elements, const Element& parent) {
  if (elements.empty()) {
    throw parent.malformed("lacks a type");
  }
  std::vector<Type> members;
  for (const Element& element : elements) {
    members.push_back(resolve(context, element));
  }
  return context.types.tuple_of(members);
}

Type resolve_union(Context& context, const Element& element) {
  if (element.children.empty()) {
    throw element.malformed("lacks a type");
  }
  TypeParts members;
  std::set<std::string_view> names;
  for (const Element& member : element.children) {
    const Type type = resolve(context, member);
    const std::string& name = member.attribute("name");
    if (!names.insert(name).second) {
      throw Error(ErrorKind::semantic, member.span, "the union has two members called " + code(name));
    }
    members.push_back({name, type});
  }
  return context.types.choice.make(std::move(members));
}

/// The type that an element builds, before it is given any name.
Type construct(Context& context, const Element& element) {
  const Types& types = context.types;
  const Elements children = element.children;
  const std::string name(xml::local_name(element.name()));
  for (const Family* simple : {&types.unit, &types.boolean, &types.string, &types.kind}) {
    if (name == simple->name()) {
      return children.empty() ? simple->make() : throw element.malformed("must be empty");
    }
  }
  if (name == "variable") {
    return children.empty() ? context.named_type(element.attribute("name"), element.span)
                            : throw element.malformed("must be empty");
  }
  if (name == "define" || name == "tuple") {
    return resolve_tuple(context, children, element);
  }
  if (name == "list") {
    return types.list_of(resolve_tuple(context, children, element));
  }
  if (name == "union") {
    return resolve_union(context, element);
  }
  if (name == "arrow") {
    const Type parameter =
        resolve_tuple(context, children.first(children.size() - !children.empty()), element);
    return types.function(parameter, resolve(context, children.back()));
  }
  return types.labelled_as(name == "labeled" ? element.attribute("label") : name,
                           children.empty() ? types.string.make()
                                            : resolve_tuple(context, children, element));
}

Type resolve(Context& context, const Element& element) {
  if (!element.is_type()) {
    throw Error(ErrorKind::syntax, element.span, "expected a type, found a term")
        .with_help("the elements of a type have the prefix `ty:`");
  }
  element.allow_attributes({"name", element.name() == "ty:labeled" ? "label" : "name"});
  const Type type = construct(context, element);
  const bool is_named = element.tag.attribute("name") != nullptr || element.name() == "ty:define";
  if (!is_named || element.name() == "ty:variable") {
    return type;
  }
  const std::string& name = element.attribute("name");
  context.checker.bind_type(name, type.named(name));
  return type.named(name);
}

/// A type as it is written, with every variable replaced.
Value written(const Context& context, Type type, const std::string& member_name = {}) {
  context.checker.interpreter().machine().check_stack();
  const bool is_labelled = context.types.labelled.made(type);
  Values parts;
  for (const auto& [label, part] : type.parts()) {
    parts.push_back(written(context, part, is_labelled ? "" : label));
  }
  std::vector<xml::Attribute> attributes;
  if (!member_name.empty()) {
    attributes.push_back({"name", member_name});
  }
  const std::string& name = is_labelled ? type.parts()[0].label : type.constructor().name();
  return make_labelled(make_label("ty:" + name, std::move(attributes)), make_tuple(std::move(parts)));
}

} // namespace

Typed check_type(Context& context, const Element& element) {
  return {context.types.kind.make(),
          constant_node(written(context, resolve(context, element)), element.span)};
}

} // namespace manuzio::dl
