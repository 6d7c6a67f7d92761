#include "declarations.hpp"

#include <libxml/SAX2.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace manuzio::xml {
namespace {

void declare_entity(void* context, const xmlChar* name, int type, const xmlChar* public_id,
                    const xmlChar* system_id, xmlChar* content) noexcept {
  if (type == XML_EXTERNAL_PARAMETER_ENTITY) {
    auto& parser = *static_cast<xmlParserCtxt*>(context);
    static_cast<EntityFiles*>(parser.sax->_private)->declare(parser, name, system_id);
  } else {
    xmlSAX2EntityDecl(context, name, type, public_id, system_id, content);
  }
}

ContentModel::Occurrence occurrence_of(const xmlElementContent& content) {
  switch (content.ocur) {
  case XML_ELEMENT_CONTENT_OPT:
    return ContentModel::Occurrence::optional;
  case XML_ELEMENT_CONTENT_MULT:
    return ContentModel::Occurrence::any_number;
  case XML_ELEMENT_CONTENT_PLUS:
    return ContentModel::Occurrence::at_least_once;
  default:
    return ContentModel::Occurrence::once;
  }
}

ContentModel model_of(const xmlElementContent& content) {
  ContentModel model{.occurrence = occurrence_of(content)};
  if (content.type == XML_ELEMENT_CONTENT_PCDATA) {
    model.kind = ContentModel::Kind::text;
  } else if (content.type == XML_ELEMENT_CONTENT_ELEMENT) {
    model.kind = ContentModel::Kind::element;
    assign_name(model.name, content.prefix, content.name);
  } else {
    model.kind =
        content.type == XML_ELEMENT_CONTENT_SEQ ? ContentModel::Kind::sequence : ContentModel::Kind::choice;
    // libxml2 keeps a list as a chain of pairs that leans to the right.
    const xmlElementContent* rest = &content;
    do {
      model.parts.push_back(model_of(*rest->c1));
      rest = rest->c2;
    } while (rest->type == content.type && rest->ocur == XML_ELEMENT_CONTENT_ONCE);
    model.parts.push_back(model_of(*rest));
  }
  return model;
}

ContentModel model_of(const xmlElement& element) {
  if (element.content != nullptr) {
    return model_of(*element.content);
  }
  return {.kind =
              element.etype == XML_ELEMENT_TYPE_ANY ? ContentModel::Kind::any : ContentModel::Kind::empty};
}

AttributeDeclaration declaration_of(const xmlAttribute& attribute) {
  AttributeDeclaration declaration{.is_required = attribute.def == XML_ATTRIBUTE_REQUIRED,
                                   .is_fixed = attribute.def == XML_ATTRIBUTE_FIXED,
                                   .is_identifier = attribute.atype == XML_ATTRIBUTE_ID,
                                   .is_reference = attribute.atype == XML_ATTRIBUTE_IDREF ||
                                                   attribute.atype == XML_ATTRIBUTE_IDREFS};
  assign_name(declaration.name, attribute.prefix, attribute.name);
  if (attribute.defaultValue != nullptr) {
    declaration.default_value = view(attribute.defaultValue);
  }
  for (const xmlEnumeration* value = attribute.tree; value != nullptr; value = value->next) {
    declaration.allowed_values.emplace_back(view(value->name));
  }
  return declaration;
}

} // namespace

xmlSAXHandler declaration_callbacks(EntityFiles& files) {
  xmlSAXHandler callbacks{};
  callbacks._private = &files;
  callbacks.initialized = XML_SAX2_MAGIC;
  callbacks.startDocument = xmlSAX2StartDocument;
  callbacks.internalSubset = xmlSAX2InternalSubset;
  callbacks.elementDecl = xmlSAX2ElementDecl;
  callbacks.attributeDecl = xmlSAX2AttributeDecl;
  callbacks.entityDecl = declare_entity;
  callbacks.getParameterEntity = xmlSAX2GetParameterEntity;
  callbacks.serror = [](void* /*parser*/, auto /*error*/) {};
  return callbacks;
}

std::optional<std::filesystem::path> local_dtd(const xmlDtd& doctype, const encodings::Input& document,
                                               DtdPlace place) {
  const std::string_view name = view(doctype.SystemID);
  if (place == DtdPlace::in_folder) {
    return file_under(document.folder, name, document.path);
  }
  std::filesystem::path file = document.path.parent_path() / name;
  std::error_code ignored;
  if (name.find("://") != std::string_view::npos || !std::filesystem::is_regular_file(file, ignored)) {
    return std::nullopt;
  }
  return file;
}

OwnedDtd parse_dtd(const std::filesystem::path& file, EntityFiles& files) {
  std::ostringstream contents;
  contents << std::ifstream(file, std::ios::binary).rdbuf() << '\n';
  const std::string bytes = std::move(contents).str();
  files.referrer = file;
  xmlSAXHandler callbacks = declaration_callbacks(files);
  xmlParserInputBufferPtr buffer =
      xmlParserInputBufferCreateMem(bytes.data(), static_cast<int>(bytes.size()), XML_CHAR_ENCODING_NONE);
  return {xmlIOParseDTD(&callbacks, buffer, XML_CHAR_ENCODING_NONE), xmlFreeDtd};
}

void add_elements(const xmlDtd& subset, Dtd& dtd) {
  for (const xmlNode* node = subset.children; node != nullptr; node = node->next) {
    if (node->type == XML_ELEMENT_DECL) {
      const auto& element = *reinterpret_cast<const xmlElement*>(node);
      std::string name;
      assign_name(name, element.prefix, element.name);
      dtd.elements.try_emplace(name, ElementDeclaration{.content = model_of(element)});
    } else if (node->type == XML_ENTITY_DECL) {
      const auto& entity = *reinterpret_cast<const xmlEntity*>(node);
      if (entity.etype == XML_INTERNAL_PARAMETER_ENTITY && entity.SystemID != nullptr) {
        dtd.is_complete = false;
      }
    }
  }
}

void add_attributes(const xmlDtd& subset, Dtd& dtd) {
  for (const xmlNode* node = subset.children; node != nullptr; node = node->next) {
    if (node->type == XML_ATTRIBUTE_DECL) {
      const auto& attribute = *reinterpret_cast<const xmlAttribute*>(node);
      if (const auto owner = dtd.elements.find(view(attribute.elem)); owner != dtd.elements.end()) {
        owner->second.attributes.push_back(declaration_of(attribute));
      }
    }
  }
}

const char* html_entity(std::string_view name) {
  // One string, as two thousand pointers would each have to be relocated when the bundle loads.
  using namespace std::string_view_literals;
  static constexpr std::string_view entities =
#include "html_entities.inc"
      ""sv;
  const std::string key = "\n" + std::string(name) + "=";
  const std::size_t found = entities.find(key);
  return found == std::string_view::npos ? nullptr : entities.data() + found + key.size();
}

} // namespace manuzio::xml
