// Spells a datum on one line, with the beginning of the text of each object in it.

#include <manuzio/persistence/description.hpp>

#include <manuzio/persistence/navigation.hpp>

#include <algorithm>
#include <array>
#include <charconv>

namespace manuzio::persistence {
namespace {

/// In bytes. With the rest of a report's line it fits a wide terminal.
constexpr std::uint32_t longest_excerpt = 40;

std::string in_quotes(std::string_view text) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (letter == '"' || letter == '\\') {
      quoted += {'\\', letter};
    } else if (letter == '\n' || letter == '\t') {
      quoted += letter == '\n' ? "\\n" : "\\t";
    } else if (byte < ' ' || byte == 0x7F) {
      quoted += {'\\', 'u', '{', digits[byte >> 4U], digits[byte & 15U], '}'};
    } else {
      quoted += letter;
    }
  }
  return quoted + '"';
}

const ObjectTable& table_holding(const Repository& repository, ObjectId object) {
  const Work& work = repository.revision(object.segment);
  if (object.serial >= work.count(object.family)) {
    throw Error("the repository is damaged: an annotation names an object that does not exist");
  }
  return work.table(object.family);
}

class Describer {
public:
  explicit Describer(const Repository& repository) : repository_(repository) {}

  std::string operator()(Datum::Nil /*nil*/) const { return "nil"; }
  std::string operator()(bool truth) const { return truth ? "true" : "false"; }
  std::string operator()(std::int64_t integer) const { return std::to_string(integer); }
  std::string operator()(const std::string& text) const { return in_quotes(text); }

  std::string operator()(double real) const {
    std::array<char, 32> digits{};
    const std::string text(digits.data(), std::to_chars(digits.begin(), digits.end(), real).ptr);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
  }

  std::string operator()(const Datum::Record& record) const {
    std::string fields;
    for (const Datum::Field& field : record) {
      fields += (fields.empty() ? "" : ", ") + field.label + "=" + std::visit(*this, field.value.value);
    }
    return "{" + fields + "}";
  }

  std::string operator()(const Datum::Sequence& sequence) const {
    std::string elements;
    for (const Datum& element : sequence) {
      elements += (elements.empty() ? "" : ", ") + std::visit(*this, element.value);
    }
    return "[" + elements + "]";
  }

  std::string operator()(const Datum::Custom& custom) const {
    const bool is_legible = std::ranges::all_of(custom.bytes, [](char c) { return c >= ' ' && c <= '~'; });
    return "<" + custom.codec + " " +
           (is_legible ? in_quotes(custom.bytes) : std::to_string(custom.bytes.size()) + " bytes") + ">";
  }

  std::string operator()(ObjectId object) const {
    if (object == repository_.collection()) {
      return "collection";
    }
    const TypeId type = table_holding(repository_, object).type(object.serial);
    const bool has_rank = repository_.revision(object.segment).entry().live && is_shown(repository_, object);
    return repository_.schema().type(type).name + " " +
           (has_rank ? std::to_string(rank(repository_, type, object) + 1) + " " : "") +
           excerpt(repository_, Repetition(object));
  }

  std::string operator()(const Repetition& objects) const {
    const ObjectType& type = repository_.schema().type(objects.family());
    return std::to_string(objects.size()) + " " + (type.plural.empty() ? type.name : type.plural) + " " +
           excerpt(repository_, objects);
  }

private:
  const Repository& repository_;
};

} // namespace

std::string excerpt(const Repository& repository, const Repetition& objects) {
  std::string text;
  for (const ObjectId object : objects) {
    for (const Range piece : table_holding(repository, object).extent(object.serial).text) {
      text += text.empty() ? "" : " ";
      const Range shown{piece.begin, piece.begin + std::min(piece.size(), longest_excerpt + 1)};
      repository.revision(object.segment).append_text(shown, text);
      if (text.size() > longest_excerpt) {
        std::size_t end = longest_excerpt;
        while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) {
          --end;
        }
        return in_quotes(text.substr(0, end) + "…");
      }
    }
  }
  return in_quotes(text);
}

std::string describe(const Repository& repository, const Datum& value) {
  return std::visit(Describer(repository), value.value);
}

std::string describe(const Schema& schema, AttributeId attribute) {
  const ObjectType& owner = schema.type(attribute.owner);
  const Attribute& declared = schema.attribute(attribute);
  return (declared.plural ? owner.plural : owner.name) + "." + declared.name;
}

} // namespace manuzio::persistence
