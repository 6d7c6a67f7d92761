#include "addresses.hpp"

#include "cells.hpp"

#include <counts.hpp>
#include <encodings/characters.hpp>
#include <encodings/fields.hpp>
#include <exporters/punctuation.hpp>

namespace manuzio::annotation_files {
namespace {

using encodings::without_blanks;
using exporters::on_one_line;

constexpr std::string_view between_pieces = " | ";

void add_item(std::string& list, std::string_view item, std::string_view separator = between_pieces) {
  list.append(list.empty() ? "" : separator).append(item);
}

std::string full_text(const Location& location) {
  std::string text;
  for (const Piece& piece : location.pieces) {
    add_item(text, piece.work->text(piece.bytes), " … ");
  }
  return text;
}

/// A spreadsheet's cell holds 32,767 characters at most.
std::string abridged(std::string text, std::size_t most_bytes = 30'000, std::size_t kept = 200) {
  if (text.size() <= most_bytes) {
    return text;
  }
  const std::size_t ending = characters_within(text, text.size() - kept).size();
  return std::string(characters_within(text, kept)) + " […] " + text.substr(ending);
}

std::string shown(const std::string& text) {
  return code(abridged(on_one_line(text), 80, 35));
}

/// The text vouches for an offset, so a spreadsheet's way with thousands and exponents needs little care.
std::optional<std::uint32_t> offset_in(std::string_view cell) {
  if (cell.find_first_of("eE") != std::string_view::npos) {
    const double number = encodings::number_in<double>(cell).value_or(-1);
    return number >= 0 && number < 1e9 ? std::optional(static_cast<std::uint32_t>(number)) : std::nullopt;
  }
  std::string digits;
  encodings::each_character(without_zero_fraction(cell), [&](const encodings::Character& character) {
    const bool parts_thousands = character.is_space() || character.bytes.find_first_of(",.'") == 0;
    digits += parts_thousands ? "" : character.bytes;
  });
  return encodings::number_in<std::uint32_t>(digits);
}

std::vector<std::uint32_t> offsets_in(std::string_view cell, std::string_view column) {
  std::vector<std::uint32_t> offsets;
  for (const std::string_view item : encodings::items_of(without_blanks(cell), "|")) {
    const std::optional<std::uint32_t> offset = offset_in(without_blanks(item));
    if (!offset) {
      throw fault(code(column) + " must be a count of characters, and is " + code(cell));
    }
    offsets.push_back(*offset);
  }
  return offsets;
}

} // namespace

Addresses::Addresses(const Repository& repository, const strings::Strings& strings)
    : repository_(repository), strings_(strings) {
  std::map<std::string, std::size_t> totals;
  std::map<std::string, std::size_t> seen;
  for (const Work* work : repository.works()) {
    ++totals[work->path()];
  }
  for (const Work* work : repository.works()) {
    std::string name = normalised(strings, work->path());
    if (totals[work->path()] > 1 || name.empty()) {
      const std::string id = work->settings()[std::string(importers::work_id_setting)];
      const std::string number = std::to_string(++seen[work->path()]);
      name += '#';
      name += id.empty() || works_.contains(name + id) ? number : id;
    }
    works_[name] = work;
    names_[work->segment()] = std::move(name);
  }
}

const CharacterOffsets& Addresses::offsets(const Work& work) {
  return offsets_.try_emplace(work.segment(), work).first->second;
}

Address Addresses::spell(const Location& location) {
  const persistence::ObjectType& type = repository_.schema().type(location.type);
  Address address{.type = location.plural ? type.plural : type.name, .text = abridged(full_text(location))};
  for (const Piece& piece : location.pieces) {
    if (address.work.empty() || location.pieces.front().work != location.pieces.back().work) {
      add_item(address.work, name_of(*piece.work));
    }
    add_item(address.start, std::to_string(offsets(*piece.work).characters_before(piece.bytes.begin)));
    add_item(address.end, std::to_string(offsets(*piece.work).characters_before(piece.bytes.end)));
  }
  for (const std::size_t choice : location.choices) {
    address.type += "#" + std::to_string(choice + 1);
  }
  return address;
}

Location Addresses::read_type(std::string_view cell) const {
  const std::vector<std::string_view> parts = encodings::fields_of(cell, '#');
  Location location;
  for (const std::string_view part : std::span(parts).subspan(1)) {
    const std::size_t choice = encodings::number_in<std::size_t>(without_blanks(part)).value_or(0);
    if (choice == 0) {
      throw fault("in the type " + code(cell) + ", a number from 1 must follow each `#`");
    }
    location.choices.push_back(choice - 1);
  }
  const persistence::Schema& schema = repository_.schema();
  const std::string_view name = without_blanks(parts[0]);
  std::vector<std::string> names;
  for (; location.type < type_count(schema); ++location.type) {
    const persistence::ObjectType& type = schema.type(location.type);
    location.plural = !type.plural.empty() && is_spelt_alike(name, type.plural);
    if (location.plural || is_spelt_alike(name, type.name)) {
      return location;
    }
    names.push_back(type.name);
  }
  throw fault("the schema has no type " + code(name))
      .with_note("it has " + listed(names))
      .with_nearest(name, names);
}

const Work& Addresses::work_named(std::string_view name) {
  if (const auto known = works_.find(name); known != works_.end()) {
    return *known->second;
  }
  if (name.empty() && repository_.works().size() == 1) {
    return *repository_.works().front();
  }
  if (name.empty()) {
    throw fault("this row names no work");
  }
  const WorkNames& names = other_names_ ? *other_names_ : other_names_.emplace(repository_);
  const std::vector<const Work*> found = names.find(std::string(name));
  if (found.size() == 1) {
    return *works_.emplace(name, found.front()).first->second;
  }
  if (!found.empty()) {
    throw fault(code(name) + " names " + counted(found.size(), "work"))
        .with_help("say which, as in " + code(name_of(*found.front())));
  }
  std::vector<std::string> known;
  std::ranges::transform(works_, std::back_inserter(known), [](const auto& entry) { return entry.first; });
  throw fault("the repository has no work " + code(name)).with_nearest(name, known);
}

std::vector<const Work*> Addresses::works_named(const std::string& cell, std::size_t pieces) {
  const std::vector<std::string_view> names = encodings::fields_of(cell, '|');
  std::vector<const Work*> works;
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    const bool is_list = names.size() == pieces && !works_.contains(cell);
    works.push_back(&work_named(is_list ? without_blanks(names[piece]) : cell));
  }
  return works;
}

Piece Addresses::piece_at(const Work& work, std::uint32_t start, std::uint32_t end) {
  if (start > end) {
    throw fault("the start, " + std::to_string(start) + ", lies after the end, " + std::to_string(end));
  }
  if (const std::uint32_t size = offsets(work).size(); end > size) {
    throw fault("the offset " + std::to_string(end) + " lies beyond " + code(name_of(work)) + ", which has " +
                counted(size, "character"));
  }
  return {&work, {offsets(work).byte_of(start), offsets(work).byte_of(end)}};
}

/// Occurrences that cut no word. Any white space matches any other, as a cell seldom has a line end.
std::vector<Piece> Addresses::occurrences(const Work& work, const std::string& text) const {
  const std::string whole = work.text({0, work.text_size()});
  const std::vector<std::string_view> parts = encodings::items_of(text, " \t\n");
  std::vector<Piece> found;
  for (std::size_t begin = parts.empty() ? std::string::npos : whole.find(parts[0]);
       begin != std::string::npos; begin = whole.find(parts[0], begin + 1)) {
    std::size_t end = begin;
    const bool matches = std::ranges::all_of(parts, [&](std::string_view part) {
      const std::size_t next = std::min(whole.find_first_not_of(" \t\n", end), whole.size());
      const bool is_apart = next > end || end == begin;
      end = next + part.size();
      return is_apart && std::string_view(whole).substr(next).starts_with(part);
    });
    if (const Piece piece{&work, {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)}};
        matches && units_at(repository_, {&piece, 1})) {
      found.push_back(piece);
    }
  }
  return found;
}

/// The piece of a row that has no offsets.
Piece Addresses::only_piece(const Address& address, const Location& location) {
  const Work& work = work_named(address.work);
  const TypeId family = repository_.schema().family(location.type);
  if (address.text.empty() && work.count(family) == 1) {
    return {&work, work.table(family).text_span(0)};
  }
  if (address.text.empty()) {
    throw fault("this row has neither offsets nor a text");
  }
  const std::vector<Piece> found = occurrences(work, address.text);
  if (found.empty()) {
    throw fault(shown(address.text) + " does not occur in " + code(name_of(work)));
  }
  if (found.size() > 1) {
    std::string starts;
    for (const Piece& piece : std::span(found).first(std::min<std::size_t>(found.size(), 5))) {
      add_item(starts, std::to_string(offsets(work).characters_before(piece.bytes.begin)), ", ");
    }
    throw fault(shown(address.text) + " occurs " + counted(found.size(), "time") + " in " +
                code(name_of(work)))
        .with_help("give its `start`: " + starts + (found.size() > 5 ? ", …" : ""));
  }
  return found.front();
}

void Addresses::check_text(const Address& address, const Location& location) {
  const std::string text = full_text(location);
  // The cell was read without a guarding apostrophe, which may have been the text's own.
  const std::string given = on_one_line(address.text);
  if (given == on_one_line(text) || given == on_one_line(abridged(text)) ||
      "'" + given == on_one_line(text)) {
    return;
  }
  const Work& work = *location.pieces.front().work;
  Error error = fault("the text " + shown(address.text) + " does not match its offsets: there " +
                      code(name_of(work)) + " has " + shown(text));
  const std::vector<Piece> elsewhere = occurrences(work, address.text);
  error.help = elsewhere.size() == 1 ? "it stands at " + spell({.pieces = elsewhere}).start + " to " +
                                           spell({.pieces = elsewhere}).end
                                     : "if the work has changed since the export, export again";
  throw Error(error);
}

void Addresses::read_pieces(const Address& address, Location& location) {
  if (location.type == repository_.schema().collection()) {
    return;
  }
  const std::vector<std::uint32_t> starts = offsets_in(address.start, "start");
  std::vector<std::uint32_t> ends = offsets_in(address.end, "end");
  if (starts.empty() && ends.empty()) {
    location.pieces = {only_piece(address, location)};
    return;
  }
  if (starts.size() == 1 && ends.empty()) {
    ends = {starts[0] + static_cast<std::uint32_t>(count_characters(address.text))};
  }
  if (starts.size() != ends.size()) {
    throw fault("each `start` needs an `end`, and each `end` a `start`");
  }
  const std::vector<const Work*> works = works_named(address.work, starts.size());
  for (std::size_t index = 0; index < starts.size(); ++index) {
    location.pieces.push_back(piece_at(*works[index], starts[index], ends[index]));
  }
  if (!address.text.empty()) {
    check_text(address, location);
  }
}

Error Addresses::nothing_at(const Location& location) {
  const std::string text = shown(full_text(location));
  const std::optional<Repetition> units = units_at(repository_, location.pieces);
  if (!units || units->empty()) {
    return fault(text + (units ? " holds no word" : " begins or ends inside a word"));
  }
  Error error =
      fault(text + (location.plural ? " holds no whole " : " is no ") +
            (location.plural ? repository_.schema().type(location.type).name : spell(location).type));
  if (const Repetition near = overlapping(repository_, location.type, (*units)[0]); !near.empty()) {
    const Address first = spell(location_of(repository_, near[0], location.type));
    error.notes.push_back("the " + first.type + " there is " + shown(first.text) + ", from " + first.start +
                          " to " + first.end);
  }
  return error;
}

} // namespace manuzio::annotation_files
