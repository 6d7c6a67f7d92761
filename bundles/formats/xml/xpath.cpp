// XPath on a value of the type `Xml`, through a copy of it that libxml2 can walk.
#include "xpath.hpp"

#include "declarations.hpp"

#include <manuzio/error.hpp>

#include <libxml/xpath.h>

#include <algorithm>
#include <sstream>

namespace manuzio::xml {
namespace {

/// libxml2 cannot be interrupted, so an expression that would run for minutes is stopped.
constexpr unsigned long most_operations = 1'000'000'000;

/// Builds libxml2's tree, with no namespace on any name.
class DocumentBuilder final : public Handler {
public:
  void start(const Tag& tag) override {
    parent_ = xmlAddChild(parent_, xmlNewDocNode(document.get(), nullptr, local(tag.name), nullptr));
    for (const auto& [name, value] : tag.attributes) {
      if (!declares_namespace(name)) {
        xmlNewProp(parent_, local(name), xml_chars(value.c_str()));
      }
    }
  }

  void text(std::string_view characters, std::size_t /*line*/) override {
    xmlAddChild(parent_, xmlNewDocText(document.get(), xml_chars(std::string(characters).c_str())));
  }

  void end() override { parent_ = parent_->parent; }

  const std::unique_ptr<xmlDoc, decltype(&xmlFreeDoc)> document{xmlNewDoc(nullptr), xmlFreeDoc};

private:
  static const xmlChar* local(const std::string& name) { return xml_chars(local_name(name).data()); }

  xmlNode* parent_ = reinterpret_cast<xmlNode*>(document.get());
};

bool is_name_byte(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 || std::isalnum(code) != 0 || byte == '_' || byte == '-' || byte == '.';
}

/// `tei:p/@xml:id` becomes `p/@id`. Outside a literal, a lone colon can only end a prefix.
std::string without_prefixes(std::string_view expression) {
  std::string plain;
  for (std::size_t next = 0; next < expression.size();) {
    const std::string_view rest = expression.substr(next);
    const bool is_literal = rest.starts_with('\'') || rest.starts_with('"');
    const std::size_t size = is_literal               ? std::min(rest.find(rest.front(), 1), rest.size()) + 1
                             : rest.starts_with("::") ? 2
                                                      : 1;
    if (rest.substr(0, size) == ":") {
      plain.erase(std::find_if_not(plain.rbegin(), plain.rend(), is_name_byte).base(), plain.end());
    } else {
      plain += rest.substr(0, size);
    }
    next += size;
  }
  return plain;
}

std::string collapsed(const std::string& text) {
  std::istringstream pieces(text);
  std::string result;
  for (std::string piece; pieces >> piece;) {
    result.append(result.empty() ? "" : " ").append(piece);
  }
  return result;
}

Error failure(const xmlError& error, std::string_view expression) {
  if (error.code == XML_XPATH_EXPRESSION_OK + int{XPATH_OP_LIMIT_EXCEEDED}) {
    return {ErrorKind::limit, "the path " + code(expression) + " takes too much effort on this markup"};
  }
  const std::string reason =
      error.code == XML_XPATH_UNKNOWN_FUNC_ERROR ? ": it calls an unknown function" : "";
  return Error(ErrorKind::runtime, code(expression) + " is no expression of XPath 1.0" + reason)
      .with_help("a path looks like `//correspAction[@type='sent']/persName`");
}

/// While one lives, libxml2 does not print the faults that it reports apart from its contexts.
class Silence {
public:
  Silence() { xmlSetGenericErrorFunc(nullptr, ignore); }
  Silence(const Silence&) = delete;
  ~Silence() { xmlSetGenericErrorFunc(context_, printer_); }

private:
  static void ignore(void* /*context*/, const char* /*format*/, ...) {}

  void* context_ = xmlGenericErrorContext;
  xmlGenericErrorFunc printer_ = xmlGenericError;
};

} // namespace

std::vector<std::string> evaluate_xpath(const Forest& trees, std::string_view expression) {
  DocumentBuilder builder;
  replay(trees, builder);
  xmlDoc* document = builder.document.get();
  xmlXPathOrderDocElems(document);

  const Silence silence;
  const std::unique_ptr<xmlXPathContext, decltype(&xmlXPathFreeContext)> context(xmlXPathNewContext(document),
                                                                                 xmlXPathFreeContext);
  context->node = trees.size() == 1 ? document->children : reinterpret_cast<xmlNode*>(document);
  context->opLimit = most_operations;
  context->error = [](void* /*data*/, auto /*error*/) {};
  const std::unique_ptr<xmlXPathObject, decltype(&xmlXPathFreeObject)> result(
      xmlXPathEval(xml_chars(without_prefixes(expression).c_str()), context.get()), xmlXPathFreeObject);
  if (!result) {
    throw failure(context->lastError, expression);
  }
  if (result->type != XPATH_NODESET) {
    return {taken(xmlXPathCastToString(result.get()))};
  }
  std::vector<std::string> found;
  const int count = xmlXPathNodeSetGetLength(result->nodesetval);
  found.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) {
    found.push_back(collapsed(taken(xmlXPathCastNodeToString(result->nodesetval->nodeTab[i]))));
  }
  return found;
}

} // namespace manuzio::xml
