// The bundle: the reader that it provides, the type `Xml`, and `xpath`.
#include "declarations.hpp"
#include "reader.hpp"
#include "validator.hpp"
#include "xpath.hpp"

#include <functions/functions.hpp>
#include <sequences/sequences.hpp>
#include <strings/strings.hpp>
#include <xml/xml.hpp>

namespace manuzio::xml {
namespace {

class MarkupCell final : public Markup {
public:
  using Markup::Markup;
  void print(Printer& printer) const override { printer << serialise(trees); }
};

std::string markup_of(const Value& value) {
  return serialise(value.as<Markup>().trees);
}

class Libxml final : public Xml {
public:
  Libxml(const encodings::Encodings& encodings, DtdPlace dtd_place)
      : encodings_(encodings), dtd_place_(dtd_place) {
    xmlInitParser();
  }

  void read(const encodings::Input& input, Handler& handler) const override {
    const auto file = encodings_.open(input);
    read_document([&] { return file->read(); }, input, dtd_place_, handler, nullptr);
  }

  std::optional<Dtd> read_valid(const encodings::Input& input, Handler& handler) const override {
    const auto file = encodings_.open(input);
    std::optional<Dtd> dtd;
    Validator validator(dtd, input, handler);
    read_document([&] { return file->read(); }, input, dtd_place_, validator, &dtd);
    return can_validate(dtd) ? dtd : std::nullopt;
  }

  Document load(const encodings::Input& input) const override {
    const auto file = encodings_.open(input);
    TreeBuilder builder;
    Document document;
    read_document([&] { return file->read(); }, input, dtd_place_, builder, &document.dtd);
    document.root = builder.take().front();
    return document;
  }

  Forest parse(std::string_view markup) const override {
    const std::string document = "<markup>" + std::string(markup) + "</markup>";
    std::string_view rest = document;
    const auto next_piece = [&] { return std::exchange(rest, {}); };
    TreeBuilder builder;
    read_document(next_piece, {.path = "<markup>"}, dtd_place_, builder, nullptr);
    return builder.take().front()->children();
  }

  bool is_name(const std::string& name) const override {
    return name.find('\0') == std::string::npos && xmlValidateQName(xml_chars(name.c_str()), 0) == 0;
  }

  Value make(Forest trees) const override { return make_cell<MarkupCell>(std::move(trees)); }

  std::optional<std::filesystem::path> local_file(const encodings::Input& input,
                                                  std::string_view reference) const override {
    return file_under(input.folder, reference, input.path);
  }

private:
  const encodings::Encodings& encodings_;
  DtdPlace dtd_place_;
};

class MarkupCodec final : public Codec {
public:
  explicit MarkupCodec(const Xml& xml) : Codec(std::string(codec_name), codec_version), xml_(xml) {}

  std::string encode(const Value& value) const override {
    std::string markup = markup_of(value);
    // A tree that a program built may be deeper than the reader allows, and must not be stored to be lost.
    xml_.parse(markup);
    return markup;
  }

  Value decode(std::string_view bytes, unsigned /*version*/) const override {
    return xml_.make(xml_.parse(bytes));
  }

private:
  const Xml& xml_;
};

class XmlType final : public TypeConstructor {
public:
  explicit XmlType(const Xml& xml) : TypeConstructor("Xml"), codec_(xml) {}

  bool equal(Type /*type*/, const Value& a, const Value& b) const override {
    return markup_of(a) == markup_of(b);
  }
  std::size_t hash(Type /*type*/, const Value& value) const override {
    return std::hash<std::string>()(markup_of(value));
  }
  const Codec* codec() const override { return &codec_; }

private:
  MarkupCodec codec_;
};

void add_xpath(Registry& registry, Type markup) {
  const auto* functions = registry.find<functions::Functions>();
  const auto* sequences = registry.find<sequences::Sequences>();
  const auto* strings = registry.find<strings::Strings>();
  if (functions == nullptr || sequences == nullptr || strings == nullptr) {
    return;
  }
  functions->define(registry,
                    {"xpath",
                     {markup, strings->type},
                     sequences->type(strings->type),
                     "The text of each node that a path of XPath 1.0 finds. Names match in any namespace."},
                    [sequences, strings](const Markup& xml, const strings::String& path) {
                      sequences::Elements elements;
                      for (const std::string& text : evaluate_xpath(xml.trees, path.text())) {
                        elements.add(strings->normalise(text));
                      }
                      return sequences->make(elements);
                    });
}

} // namespace
} // namespace manuzio::xml

void manuzio::register_bundle(Registry& registry) {
  const bool may_use_files =
      includes(registry.interpreter().configuration().capabilities, Capabilities::files);
  auto& reader =
      registry.keep<xml::Libxml>(registry.use<encodings::Encodings>(),
                                 may_use_files ? xml::DtdPlace::anywhere : xml::DtdPlace::in_folder);
  reader.type =
      registry.type("Xml", registry.keep<xml::XmlType>(reader).make(), "A run of XML elements and text.");
  registry.provide<xml::Xml>(reader);
  xml::add_xpath(registry, reader.type);
}
