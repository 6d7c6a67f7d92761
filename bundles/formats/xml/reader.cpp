// Streams a document through libxml2's push parser, within our own limits.
#include "reader.hpp"

#include "declarations.hpp"

#include <libxml/entities.h>

#include <algorithm>
#include <limits>

namespace manuzio::xml {
namespace {

/// Entities may add this much text to any document, and so many times its size beyond that.
constexpr std::size_t free_expansion = std::size_t{8} * 1024 * 1024;
constexpr std::size_t expansion_ratio = 10;
/// What a reference costs besides its text, so that empty entities cannot be multiplied for ever.
constexpr std::size_t reference_cost = 32;

std::size_t count_lines(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

/// One of libxml2's messages, as one of ours: in lower case, on one line.
std::string reworded(const xmlError& error) {
  std::string message = error.message == nullptr ? "" : error.message;
  message.erase(std::min(message.find('\n'), message.size()));
  if (message.size() > 1 && std::islower(static_cast<unsigned char>(message[1])) != 0) {
    message[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(message[0])));
  }
  return message;
}

struct ParserDeleter {
  void operator()(xmlParserCtxt* parser) const {
    xmlFreeDoc(parser->myDoc);
    xmlFreeParserCtxt(parser);
  }
};

class Reader {
public:
  Reader(const encodings::Input& input, DtdPlace dtd_place, Handler& handler, std::optional<Dtd>* dtd)
      : input_(input), dtd_place_(dtd_place), handler_(handler), dtd_(dtd),
        entity_files_{input.folder, input.path} {
    xmlSAXHandler callbacks = declaration_callbacks(entity_files_);
    callbacks.startElementNs = callback<&Reader::start_element>;
    callbacks.endElementNs = callback<&Reader::end_element>;
    callbacks.characters = callbacks.ignorableWhitespace = callbacks.cdataBlock =
        callback<&Reader::characters>;
    callbacks.comment = callback<&Reader::comment>;
    callbacks.processingInstruction = callback<&Reader::instruction>;
    callbacks.getEntity = callback<&Reader::entity>;
    callbacks.getParameterEntity = callback<&Reader::parameter_entity>;
    callbacks.serror = callback<&Reader::report>;
    parser_.reset(xmlCreatePushParserCtxt(&callbacks, nullptr, nullptr, 0, nullptr));
    if (!parser_) {
      throw std::bad_alloc();
    }
    parser_->_private = this;
    // Entities are replaced, but `entity` never hands the parser an external one. libxml2's limits refuse
    // harmless files, so they are lifted, and `count_expansion` stops the harmful ones.
    xmlCtxtUseOptions(parser_.get(),
                      XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_HUGE);
#if LIBXML_VERSION >= 21200
    xmlCtxtSetMaxAmplification(parser_.get(), std::numeric_limits<unsigned>::max());
#endif
  }

  void read(Pieces next_piece) {
    std::string held;
    for (std::string_view text = next_piece(); !text.empty(); text = next_piece()) {
      if (bytes_read_ == 0) {
        // XML allows nothing before its declaration, but editors and templates leave empty lines there.
        const std::string_view blank = text.substr(0, text.find_first_not_of(" \t\n"));
        blank_lines_ += count_lines(blank);
        text.remove_prefix(blank.size());
      }
      bytes_read_ += text.size();
      // The parser scans an unfinished tag anew with each piece, so the pieces must grow with a long one.
      if (held.append(text).size() >= static_cast<std::size_t>(parser_->input->end - parser_->input->cur)) {
        parse(held, false);
        held.clear();
      }
    }
    parse(held, false);
    at_end_ = true;
    parse({}, true);
  }

private:
  std::optional<Dtd> declarations() {
    const xmlDtd* internal = parser_->myDoc->intSubset;
    if (internal == nullptr || internal->name == nullptr) {
      return std::nullopt;
    }
    const xmlDtd* external = external_subset();
    if (const auto file = local_dtd(*internal, input_, dtd_place_); file && external == nullptr) {
      throw encodings::file_error({.path = *file}, 0, "malformed DTD: " + external_failure_);
    }
    Dtd dtd{.root = std::string(view(internal->name)),
            .is_complete = internal->SystemID == nullptr || external != nullptr};
    for (const auto add : {add_elements, add_attributes}) {
      add(*internal, dtd);
      if (external != nullptr) {
        add(*external, dtd);
      }
    }
    return dtd;
  }

  /// Turns a method into one of libxml2's callbacks. An exception must not cross C code, so it waits.
  template <auto method, typename Result, typename... Arguments>
  static Result callback(void* context, Arguments... arguments) {
    // Each entity is expanded by a parser of its own.
    auto* parser = static_cast<xmlParserCtxt*>(context);
    Reader& reader = *static_cast<Reader*>(parser->_private);
    if (!reader.failure_) {
      try {
        return (reader.*method)(arguments...);
      } catch (...) {
        reader.failure_ = std::current_exception();
      }
    }
    parser->wellFormed = 0;
    parser->disableSAX = 1;
    // Only a parser that is stopped gives up an expansion. Any other caller is still looking at the input,
    // which stopping frees.
    if constexpr (std::is_same_v<Result, xmlEntity*>) {
      xmlStopParser(parser);
    }
    return Result();
  }

  void parse(std::string_view text, bool is_last) {
    const int status =
        xmlParseChunk(parser_.get(), text.data(), static_cast<int>(text.size()), is_last ? 1 : 0);
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    if (parser_->wellFormed == 0 || parser_->disableSAX != 0) {
      throw file_error(input_, line(), "malformed XML (libxml2's error " + std::to_string(status) + ")");
    }
  }

  std::size_t line() const { return static_cast<std::size_t>(parser_->inputTab[0]->line) + blank_lines_; }

  void start_element(const xmlChar* name, const xmlChar* prefix, const xmlChar* /*uri*/, int namespace_count,
                     const xmlChar** namespaces, int attribute_count, int /*defaulted*/,
                     const xmlChar** attributes) {
    if (open_.size() == nesting_limit) {
      throw file_error(input_, line(), "elements nest more than " + std::to_string(nesting_limit) + " deep",
                       {}, ErrorKind::limit);
    }
    tag_.line = text_line_ = line();
    assign_name(tag_.name, prefix, name);
    tag_.attributes.clear();
    for (int i = 0; i < namespace_count; ++i, namespaces += 2) {
      const std::string bound(view(namespaces[0]));
      tag_.attributes.push_back(
          {bound.empty() ? "xmlns" : "xmlns:" + bound, std::string(view(namespaces[1]))});
    }
    // An attribute is five pointers: its name, prefix and namespace, and the two ends of its value.
    for (int i = 0; i < attribute_count; ++i, attributes += 5) {
      Attribute& attribute = tag_.attributes.emplace_back();
      assign_name(attribute.name, attributes[1], attributes[0]);
      attribute.value.assign(attributes[3], attributes[4]);
    }
    open_.emplace_back(tag_.name, tag_.line);
    if (!std::exchange(has_root_, true) && dtd_ != nullptr) {
      *dtd_ = declarations();
    }
    tell_of_entity_files();
    handler_.start(tag_);
  }

  void end_element(const xmlChar* /*name*/, const xmlChar* /*prefix*/, const xmlChar* /*uri*/) {
    text_line_ = line();
    open_.pop_back();
    tell_of_entity_files();
    handler_.end();
  }

  void tell_of_entity_files() {
    if (input_.draws_on && !entity_files_.followed.empty()) {
      std::ranges::for_each(std::exchange(entity_files_.followed, {}), input_.draws_on);
    }
  }

  void characters(const xmlChar* bytes, int size) {
    const std::string_view text(reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size));
    handler_.text(text, text_line_);
    text_line_ += count_lines(text);
  }

  void comment(const xmlChar* /*text*/) { text_line_ = line(); }
  void instruction(const xmlChar* /*target*/, const xmlChar* /*data*/) { text_line_ = line(); }

  xmlEntity* entity(const xmlChar* name) {
    xmlEntity* found = xmlGetDocEntity(parser_->myDoc, name);
    // The parser also looks up each entity that it has just declared.
    if (parser_->inSubset != 0 && found != nullptr) {
      return count_expansion(found);
    }
    if (found == nullptr) {
      found = adopt_entity(name);
    }
    if (found->etype != XML_INTERNAL_GENERAL_ENTITY && found->etype != XML_INTERNAL_PREDEFINED_ENTITY) {
      throw file_error(input_, line(), "`&" + std::string(view(name)) + ";` refers to an external entity",
                       "a document may not read other files; put that text in this one");
    }
    return count_expansion(found);
  }

  xmlEntity* parameter_entity(const xmlChar* name) {
    xmlEntity* found = xmlGetParameterEntity(parser_->myDoc, name);
    return found == nullptr ? nullptr : count_expansion(found);
  }

  xmlEntity* count_expansion(xmlEntity* entity) {
    expanded_ += EntityFiles::size_of(*entity) + reference_cost;
    if (expanded_ > free_expansion + expansion_ratio * bytes_read_) {
      throw too_much_expansion();
    }
    return entity;
  }

  /// Declares an entity that the document takes from the DTD beside it, or from HTML.
  xmlEntity* adopt_entity(const xmlChar* name) {
    xmlDoc* document = parser_->myDoc;
    if (document->intSubset == nullptr) {
      xmlCreateIntSubset(document, nullptr, nullptr, nullptr);
    }
    const xmlDtd* external = external_subset();
    auto* table = external == nullptr ? nullptr : static_cast<xmlHashTablePtr>(external->entities);
    xmlEntity* adopted = nullptr;
    if (const auto* declared = static_cast<const xmlEntity*>(xmlHashLookup(table, name))) {
      adopted = xmlAddDocEntity(document, name, declared->etype, nullptr, nullptr, declared->content);
    } else if (const char* references = html_entity(view(name))) {
      adopted = xmlAddDocEntity(document, name, XML_INTERNAL_GENERAL_ENTITY, nullptr, nullptr,
                                xml_chars(references));
    }
    if (adopted == nullptr) {
      throw undeclared(std::string(view(name)));
    }
    return adopted;
  }

  Error undeclared(const std::string& entity) const {
    Error error = file_error(input_, line(), "the entity `&" + entity + ";` is not declared",
                             "declare it in the `DOCTYPE`, as in `<!ENTITY " + entity + " \"its text\">`");
    if (entity_files_.refused.empty()) {
      return error;
    }
    return std::move(error).with_note(
        "declarations are taken only from files under an imported folder, so not from " +
        listed(entity_files_.refused));
  }

  /// Read only when it is needed, so that a broken DTD harms no document that can do without it.
  const xmlDtd* external_subset() {
    if (!external_) {
      const auto file = local_dtd(*parser_->myDoc->intSubset, input_, dtd_place_);
      external_ = file ? parse_dtd(*file, entity_files_) : OwnedDtd(nullptr, xmlFreeDtd);
      if (const xmlError* error = xmlGetLastError(); error != nullptr) {
        external_failure_ = reworded(*error) + " on line " + std::to_string(error->line);
      }
    }
    return external_->get();
  }

  Error too_much_expansion() const {
    return file_error(input_, line(), "entities expand to far more text than the file holds", {},
                      ErrorKind::limit);
  }

  void report(const xmlError* error) {
    // Lesser complaints, such as a prefix that is bound to no namespace, leave the content plain.
    if (error->level != XML_ERR_FATAL) {
      return;
    }
    if (error->code == XML_ERR_ENTITY_LOOP) {
      throw too_much_expansion();
    }
    throw file_error(input_, line(), "malformed XML: " + explanation(*error));
  }

  std::string explanation(const xmlError& error) const {
    if (error.code == XML_ERR_ENTITYREF_SEMICOL_MISSING || reworded(error).starts_with("xmlParseEntityRef")) {
      return "an `&` that starts no entity must be written `&amp;`";
    }
    const bool is_mismatch = error.code == XML_ERR_TAG_NAME_MISMATCH && error.str2 != nullptr;
    if (!open_.empty() && (at_end_ || is_mismatch)) {
      const auto& [name, start] = open_.back();
      return (at_end_ ? "the file ends" : "`</" + std::string(error.str2) + ">` comes") + " before the `<" +
             name + ">` of line " + std::to_string(start) + " is closed";
    }
    if (!has_root_ && (error.code == XML_ERR_DOCUMENT_END || error.code == XML_ERR_DOCUMENT_EMPTY)) {
      return "the file does not start with an element";
    }
    const bool is_in_entity_file = parser_->inputNr > 1 && error.file != nullptr;
    return reworded(error) + (is_in_entity_file ? " on line " + std::to_string(error.line) + " of " +
                                                      code(EntityFiles::file_at(error.file).string())
                                                : "");
  }

  const encodings::Input& input_;
  DtdPlace dtd_place_;
  Handler& handler_;
  std::optional<Dtd>* dtd_;
  EntityFiles entity_files_;
  std::unique_ptr<xmlParserCtxt, ParserDeleter> parser_;
  std::exception_ptr failure_;
  std::optional<OwnedDtd> external_;
  std::string external_failure_;
  /// The name and line of each open element.
  std::vector<std::pair<std::string, std::size_t>> open_;
  Tag tag_;
  std::size_t text_line_ = 1;
  std::size_t blank_lines_ = 0;
  std::size_t bytes_read_ = 0;
  std::size_t expanded_ = 0;
  bool has_root_ = false;
  bool at_end_ = false;
};

} // namespace

void read_document(Pieces next_piece, const encodings::Input& input, DtdPlace dtd_place, Handler& handler,
                   std::optional<Dtd>* dtd) {
  Reader(input, dtd_place, handler, dtd).read(next_piece);
}

} // namespace manuzio::xml
