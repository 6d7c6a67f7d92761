#include "value_cells.hpp"

#include "cells.hpp"

#include <encodings/characters.hpp>
#include <encodings/fields.hpp>
#include <textual_objects/tags.hpp>

#include <cmath>

namespace manuzio::annotation_files {
namespace {

using encodings::without_blanks;

std::optional<Datum> integer_in(std::string_view text) {
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  const auto number = encodings::number_in<std::int64_t>(without_zero_fraction(text));
  return number ? std::optional(Datum{*number}) : std::nullopt;
}

std::optional<Datum> real_in(std::string text) {
  if (const std::size_t comma = text.find(','); comma != std::string::npos) {
    if (text.size() - comma == 4 && !text.starts_with("0,") && !text.starts_with("-0,")) {
      throw fault("the comma of " + code(text) + " may part the thousands or the decimals")
          .with_help("leave it out, or write a point");
    }
    text[comma] = '.';
  }
  const auto number = encodings::number_in<double>(text.substr(text.starts_with('+') ? 1 : 0));
  return number ? std::optional(Datum{*number + 0.0}) : std::nullopt;
}

std::optional<Datum> truth_in(std::string_view text) {
  for (const std::string_view word : {"true", "yes", "1", "wahr", "vrai", "vero", "verdadero", "waar"}) {
    if (is_spelt_alike(text, word)) {
      return Datum{true};
    }
  }
  for (const std::string_view word : {"false", "no", "0", "falsch", "faux", "falso", "onwaar"}) {
    if (is_spelt_alike(text, word)) {
      return Datum{false};
    }
  }
  return std::nullopt;
}

/// Bytes need not be UTF-8, so each is written as the character of its number.
std::string widened(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) {
    const auto number = static_cast<unsigned char>(byte);
    text += number < 0x80
                ? std::string{byte}
                : std::string{static_cast<char>(0xC0U | number >> 6U), static_cast<char>(number & 0xBFU)};
  }
  return text;
}

std::string narrowed(std::string_view text) {
  std::string bytes;
  encodings::each_character(text,
                            [&](const encodings::Character& one) { bytes += static_cast<char>(one.point); });
  return bytes;
}

} // namespace

Json json_of(const Repository& repository, Addresses& addresses, const Datum& value) {
  const auto address_of = [&](const Target& target, TypeId family) -> Json {
    const auto [work, type, start, end, text] = addresses.spell(location_of(repository, target, family));
    return {{"work", work}, {"type", type}, {"start", start}, {"end", end}, {"text", text}};
  };
  return std::visit(
      [&]<class Held>(const Held& held) -> Json {
        Json json;
        if constexpr (std::is_same_v<Held, Datum::Record>) {
          json = Json::object();
          for (const Datum::Field& field : held) {
            json[field.label] = json_of(repository, addresses, field.value);
          }
        } else if constexpr (std::is_same_v<Held, Datum::Sequence>) {
          json = Json::array();
          for (const Datum& element : held) {
            json.push_back(json_of(repository, addresses, element));
          }
        } else if constexpr (std::is_same_v<Held, ObjectId>) {
          json = address_of(held, held.family);
        } else if constexpr (std::is_same_v<Held, Repetition>) {
          json = address_of(held, held.family());
        } else if constexpr (std::is_same_v<Held, Datum::Custom>) {
          json = {{"$codec", held.codec}, {"version", held.version}, {"bytes", widened(held.bytes)}};
        } else if constexpr (!std::is_same_v<Held, Datum::Nil>) {
          json = held;
        }
        return json;
      },
      value.value);
}

std::string cell_of(const Repository& repository, Addresses& addresses, const Datum& value) {
  if (const auto* text = value.as<std::string>()) {
    return text->empty() ? "'" : guarded(*text);
  }
  // A spreadsheet rounds a longer number when it saves what it shows.
  constexpr std::size_t longest_number = 10;
  const Json json = json_of(repository, addresses, value);
  const std::string cell = json.dump(-1, ' ', false, Json::error_handler_t::replace);
  return json.is_null() ? "" : json.is_number() && cell.size() > longest_number ? guarded(cell) : cell;
}

ValueReader::ValueReader(Interpreter& interpreter, Repository& repository, Addresses& addresses)
    : repository_(repository), addresses_(addresses),
      textual_(*interpreter.find<textual_objects::TextualObjects>()),
      connection_(textual_.borrow(repository)), strings_(*interpreter.find<strings::Strings>()) {}

bool ValueReader::is_left_of(std::string_view cell, const Datum& value) {
  std::string written = cell_of(repository_, addresses_, value);
  // The reader of tables has made every line end a line feed.
  for (std::size_t at = written.find('\r'); at != std::string::npos; at = written.find('\r', at)) {
    written.replace(at, written.compare(at, 2, "\r\n") == 0 ? 2 : 1, "\n");
  }
  return cell == written || (written.starts_with('\'') && cell == std::string_view(written).substr(1));
}

Datum ValueReader::read(std::string_view cell, AttributeId attribute) {
  if (without_blanks(cell).empty()) {
    return {};
  }
  const Type type = connection_.attribute_type(attribute);
  if (type == strings_.type) {
    return read_string(cell, attribute);
  }
  const std::string_view text = unguarded(cell);
  const std::string& name = type.constructor().name();
  std::optional<Datum> value = name == "Int"    ? integer_in(text)
                               : name == "Real" ? real_in(std::string(text))
                               : name == "Bool" ? truth_in(text)
                                                : std::nullopt;
  const Error misfit =
      fault(code(text) + " is no value of " + code(repository_.schema().attribute(attribute).name) +
            ", which is of the type " + code(type.text()));
  try {
    // The language's own conversions check the type, and put a record's fields in their order.
    return value ? *value
                 : connection_.datum(connection_.value(from_json(Json::parse(text), type), type), type);
  } catch (const Json::exception&) {
    throw Error(misfit);
  } catch (const Error& error) {
    throw Error(error.kind == ErrorKind::database ? misfit : error);
  }
}

Datum ValueReader::read_string(std::string_view cell, AttributeId attribute) const {
  std::string text(cell == "'" ? "" : unguarded(cell));
  if (const persistence::Attribute& declared = repository_.schema().attribute(attribute);
      !declared.admits(text)) {
    throw textual_objects::unknown_tag(ErrorKind::import, declared, text);
  }
  return {std::move(text)};
}

Datum ValueReader::from_json(const Json& json, Type type) {
  if (json.is_null()) {
    return {};
  }
  if (const std::optional<textual_objects::TextualType> textual = textual_.textual_type(type);
      textual || type == textual_.any_object()) {
    return objects_from_json(json, textual);
  }
  if (json.contains("$codec")) {
    return {
        Datum::Custom{json.at("$codec"), json.at("version"), narrowed(json.at("bytes").get<std::string>())}};
  }
  if (json.is_array() && type.parts().size() == 1) {
    Datum::Sequence elements;
    for (const Json& element : json) {
      elements.push_back(from_json(element, type.part(0)));
    }
    return {std::move(elements)};
  }
  if (json.is_object()) {
    Datum::Record fields;
    for (const auto& field : json.items()) {
      if (!type.find(field.key())) {
        throw fault("a value of the type " + code(type.text()) + " has no field " + code(field.key()));
      }
      fields.push_back({field.key(), from_json(field.value(), type.find(field.key()))});
    }
    return {std::move(fields)};
  }
  if (json.is_number()) {
    const std::optional<Datum> whole =
        type.constructor().name() == "Real" ? std::nullopt : integer_in(json.dump());
    return whole.value_or(Datum{json.get<double>()});
  }
  return json.is_boolean() ? Datum{json.get<bool>()} : Datum{json.get<std::string>()};
}

Datum ValueReader::objects_from_json(const Json& json,
                                     const std::optional<textual_objects::TextualType>& wanted) {
  const auto part = [&](const char* key) {
    const Json given = json.value(key, Json(""));
    return given.is_string() ? given.get<std::string>() : given.dump();
  };
  const Address address{part("work"), part("type"), part("start"), part("end"), part("text")};
  Location location = wanted && address.type.empty() ? Location{wanted->id, wanted->plural}
                                                     : addresses_.read_type(address.type);
  const persistence::Schema& schema = repository_.schema();
  if (location.plural && address.start.empty() && address.text.empty()) {
    return {Repetition(schema.family(location.type))};
  }
  addresses_.read_pieces(address, location);
  const std::optional<Target> target = target_at(repository_, location);
  if (!target) {
    throw addresses_.nothing_at(location);
  }
  if (const auto* object = std::get_if<ObjectId>(&*target);
      object != nullptr && wanted && !schema.is_a(type_of(repository_, *object), wanted->id)) {
    throw fault("the value must be a " + schema.type(wanted->id).name + ", and is a " + address.type);
  }
  return datum_of(*target);
}

} // namespace manuzio::annotation_files
