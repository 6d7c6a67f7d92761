#include "notation.hpp"

#include <algorithm>
#include <map>

namespace manuzio::tequyla {
namespace {

/// A DTD has one declaration for each name, so this makes one type stand for all of a name.
ForestType merged_by_name(const ForestType& type) {
  std::map<std::string_view, const TreeType*> firsts;
  return type.map([&](const TreeType& tree) {
    return ForestType::of(*firsts.try_emplace(tree.name, &tree).first->second);
  });
}

std::string particle(const ForestType& type) {
  std::string text = type.tree == nullptr ? "" : type.tree->name;
  for (const ForestType& part : type.parts) {
    text += text.empty() ? "(" : type.kind == ForestType::Kind::choice ? " | " : ", ";
    text += particle(part);
  }
  text += type.parts.empty() ? "" : ")";
  return text + (type.repeats ? (type.is_optional ? "*" : "+") : (type.is_optional ? "?" : ""));
}

std::string attribute_list(const std::string& element, const ForestType& attributes) {
  const ForestType merged = merged_by_name(attributes);
  std::string text;
  for (const TreeType* attribute : merged.trees()) {
    const Count count =
        merged.count([&](const TreeType& other) { return &other == attribute ? Count::one() : Count{}; });
    text += " " + attribute->name + (count.is_certain ? " CDATA #REQUIRED" : " CDATA #IMPLIED");
  }
  return text.empty() ? "" : "<!ATTLIST " + element + text + ">\n";
}

} // namespace

std::string content_model(const ForestType& content) {
  bool has_text = false;
  ForestType elements = merged_by_name(content.map([&](const TreeType& tree) {
    has_text = has_text || (!tree.is_element() && tree.kind != TreeType::Kind::blank);
    return tree.is_element() ? ForestType::of(tree) : ForestType{};
  }));
  const TreeTypes names = elements.trees();
  if (has_text) {
    std::string text = "(#PCDATA";
    for (const TreeType* name : names) {
      text += " | " + name->name;
    }
    return text + (names.empty() ? ")" : ")*");
  }
  if (elements.is_empty()) {
    return "EMPTY";
  }
  // A DTD must tell from a name alone which part it matches, which a name that stands twice may prevent.
  const bool is_fixed = particle(elements).find_first_of("?*+|") == std::string::npos;
  if (elements.size() > names.size() && !is_fixed) {
    elements = elements.unordered();
  }
  return elements.parts.empty() ? "(" + particle(elements) + ")" : particle(elements);
}

std::string doctype(const ForestType& type) {
  struct Declaration {
    std::vector<ForestType> contents;
    std::vector<ForestType> attributes;
  };
  std::vector<std::string> names;
  std::map<std::string, Declaration> declarations;
  for (const TreeType* element : elements_within(type)) {
    if (!declarations.contains(element->name)) {
      names.push_back(element->name);
    }
    declarations[element->name].contents.push_back(element->content);
    declarations[element->name].attributes.push_back(element->attributes);
  }
  if (names.empty()) {
    return content_model(type);
  }
  const std::string root = content_model(type);
  std::string text = "<!DOCTYPE " + (root == "(" + names.front() + ")" ? names.front() : root) + " [\n";
  for (const std::string& name : names) {
    const Declaration& declaration = declarations[name];
    text += "<!ELEMENT " + name + " " + content_model(ForestType::choice(declaration.contents)) + ">\n";
    text += attribute_list(name, ForestType::choice(declaration.attributes));
  }
  return text + "]>";
}

} // namespace manuzio::tequyla
