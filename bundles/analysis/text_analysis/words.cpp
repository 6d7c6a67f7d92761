// What a function that is written in Manuzio needs in order to study the texts of any schema, whose types it
// cannot name: `AnyText`, and the ways from one to its words.

#include "study.hpp"
#include "windows.hpp"

#include <sequences/numbering.hpp>

namespace manuzio::text_analysis {
namespace {

constexpr Facts reading_facts = Facts::ends | Facts::never_nil;

/// Whether a `found` is a `wanted` once its texts are taken as `AnyText`. Their values show their shapes.
bool passes_for(const Library& library, Type found, Type wanted) {
  if (wanted == library.any_text) {
    return is_text(library, found);
  }
  const Type element = library.sequences.element_of(found);
  return element && &wanted.constructor() == &library.sequences.constructor() &&
         passes_for(library, element, wanted.part(0));
}

/// A unit, as a number by which those of one work follow one another.
std::uint64_t address(const Work& work, Serial unit) {
  return std::uint64_t{work.segment()} << 32U | unit;
}

/// From one address up to another.
using Stretch = std::pair<std::uint64_t, std::uint64_t>;

std::vector<Stretch> stretches_of(const Passages& text) {
  std::vector<Stretch> stretches;
  Allowance room;
  text.each_range([&](const Work& work, Range units) {
    room.add(2 * sizeof(Stretch));
    stretches.emplace_back(address(work, units.begin), address(work, units.end));
  });
  return stretches;
}

/// In order, and with each unit once.
std::vector<Stretch> merged(std::vector<Stretch> stretches) {
  std::ranges::sort(stretches);
  std::vector<Stretch> apart;
  for (const Stretch& stretch : stretches) {
    if (!apart.empty() && stretch.first <= apart.back().second) {
      apart.back().second = std::max(apart.back().second, stretch.second);
    } else {
      apart.push_back(stretch);
    }
  }
  return apart;
}

/// Both are merged. It searches `many`, so that a small part of a large text costs little.
std::vector<Stretch> common(const std::vector<Stretch>& few, const std::vector<Stretch>& many) {
  std::vector<Stretch> shared;
  for (const Stretch& stretch : few) {
    for (auto other = std::ranges::upper_bound(many, stretch.first, {}, &Stretch::second);
         other != many.end() && other->first < stretch.second; ++other) {
      shared.emplace_back(std::max(stretch.first, other->first), std::min(stretch.second, other->second));
    }
  }
  return shared;
}

void require_one_repository(const Passages& first, const Passages& second) {
  if (first.connection() != nullptr && second.connection() != nullptr &&
      first.connection() != second.connection()) {
    throw Error(ErrorKind::database, "the hits and the text belong to different repositories");
  }
}

/// With `bounds`, only the words in that text count, and each once in a part.
Value distribution(Library& library, const records::Layout& layout, const Value& text,
                   const sequences::Sequence& parts, const Passages* bounds) {
  const Passages hits(library, text, Words::each_a_passage);
  std::vector<std::uint64_t> starts;
  Allowance room;
  hits.each([&](const Passage& hit) {
    room.add(2 * sizeof(std::uint64_t));
    starts.push_back(address(hit.work, hit.span().begin));
    return true;
  });
  std::ranges::sort(starts);
  const std::vector<Stretch> counted =
      bounds != nullptr ? merged(stretches_of(*bounds)) : std::vector<Stretch>();

  sequences::Elements rows;
  parts.each([&](const Value& element) {
    const Passages part(library, present_element(element), Words::each_a_passage);
    require_one_repository(hits, part);
    std::vector<Stretch> stretches = stretches_of(part);
    if (bounds != nullptr) {
      require_one_repository(*bounds, part);
      stretches = common(merged(std::move(stretches)), counted);
    }
    std::int64_t inside = 0;
    std::int64_t words = 0;
    for (const auto& [begin, end] : stretches) {
      inside += std::ranges::lower_bound(starts, end) - std::ranges::lower_bound(starts, begin);
      words += static_cast<std::int64_t>(end - begin);
    }
    rows.add(records::Record::make(layout, {Value::integer(inside), Value::integer(words)}));
    return true;
  });
  return library.sequences.make(rows);
}

Value window(Library& library, const Value& text, Reach reach) {
  Passages hits(library, text, Words::each_a_passage);
  if (hits.connection() == nullptr) {
    sequences::Elements none;
    return library.sequences.make(none);
  }
  Lexicon& lexicon = library.lexicon(*hits.connection());
  Repetition words(hits.connection()->schema().unit());
  each_surroundings(lexicon, hits, reach, [&](const Surroundings& found) {
    for (const Range tokens : found.windows) {
      const Range units = lexicon.tokens(found.work).units_of(tokens);
      words.append(persistence::Run{found.work.segment(), units.begin, units.end});
    }
  });
  return hits.connection()->value(std::move(words));
}

/// The runs of a text's words. They are gathered before a program's function sees any, since it may write to
/// the repository.
std::vector<persistence::Run> runs_of(const Passages& text, Type wanted) {
  std::vector<persistence::Run> runs;
  if (Connection* connection = text.connection()) {
    if (const Type word = connection->type(connection->schema().unit()); !word.is_subtype_of(wanted)) {
      throw Error(ErrorKind::runtime, "the function takes a " + code(wanted.text()) +
                                          ", but each word is a " + code(word.text()));
    }
    text.each_range([&](const Work& work, Range units) {
      runs.push_back({work.segment(), units.begin, units.end});
    });
  }
  return runs;
}

void define_count_by(Library& library) {
  const Type word = functions::type_parameter(library.registry, "Word");
  const Type key = functions::type_parameter(library.registry, "Key");
  const TypeParts row{{"key", key}, {"n", library.integer}};
  const auto count = [&library, &layout = library.records.layout(row)](
                         Frame& frame, Present text, Present function, Present word_type, Present key_type) {
    const Passages passages(library, text.value, Words::each_a_passage);
    sequences::Numbering numbering(Type::of(key_type.value));
    sequences::Elements rows;
    for (const persistence::Run run : runs_of(passages, Type::of(word_type.value))) {
      const Connection& connection = *passages.connection();
      for (ObjectId at{connection.schema().unit(), run.segment, run.begin}; at.serial < run.end;
           ++at.serial) {
        const Value argument = connection.value(at);
        const Value found = library.functions.invoke(frame.machine, function.value, {&argument, 1});
        const std::size_t index = numbering.number(found);
        if (index == rows.values().size()) {
          rows.add(records::Record::make(layout, {found, Value::integer(0)}));
        }
        Value& n = rows.values()[index].as<records::Record>().fields()[1];
        n = Value::integer(n.as_integer() + 1);
      }
    }
    return library.sequences.make(rows);
  };
  library.functions.define(
      library.registry,
      {.name = "count_by",
       .parameters = {library.any_text, library.functions.type({word}, key)},
       .result = library.sequences.type(library.records.type(row)),
       .help = "Each value that a function gives for the words of a text, and how often.",
       .effects = Effects::reads_storage | Effects::calls,
       .reified = {word, key}},
      count);
}

} // namespace

void define_words(Library& library) {
  Registry& registry = library.registry;
  const Type text = registry.type("AnyText", library.any_text,
                                  "An object, a repetition, or a sequence of either, of any repository.");
  registry.adaptation([&library](Checker& /*checker*/, const Typed& found, Type wanted) {
    return passes_for(library, found.type, wanted) ? std::optional(Typed{wanted, found.node}) : std::nullopt;
  });

  const TypeParts counts{{"hits", library.integer}, {"words", library.integer}};
  library.functions.define(
      registry,
      {.name = "distribution",
       .parameters = {text, library.sequences.type(text)},
       .result = library.sequences.type(library.records.type(counts)),
       .help = "For each part, how many of the hits begin in it, and how many words it has.",
       .effects = Effects::reads_storage,
       .facts = reading_facts},
      [&library, &layout = library.records.layout(counts)](Present hits, const sequences::Sequence& parts) {
        return distribution(library, layout, hits.value, parts, nullptr);
      });
  library.functions.overload(registry,
                             {.name = "distribution",
                              .parameters = {text, library.sequences.type(text), text},
                              .result = library.sequences.type(library.records.type(counts)),
                              .help = "The same for those words of each part that are in a text.",
                              .effects = Effects::reads_storage,
                              .facts = reading_facts},
                             [&library, &layout = library.records.layout(counts)](
                                 Present hits, const sequences::Sequence& parts, Present within) {
                               const Passages bounds(library, within.value, Words::each_a_passage);
                               return distribution(library, layout, hits.value, parts, &bounds);
                             });
  library.functions.define(
      registry,
      {.name = "window",
       .parameters = {text_types(library).back(), library.integer, library.integer},
       .result = words_type(library, text),
       .help = "The words up to so many before a hit, and so many after it, in its sentence.",
       .effects = Effects::reads_storage,
       .facts = reading_facts,
       .result_for =
           [&library](const std::vector<Type>& arguments) {
             return library.sequences.type(words_type(library, arguments[0]).part(0));
           }},
      [&library](Present hits, Present before, Present after) {
        return window(library, hits.value, {word_count(before.value, 0), word_count(after.value, 0)});
      });
  library.functions.define(registry,
                           {.name = "collection_of",
                            .parameters = {text},
                            .result = library.objects.any_object(),
                            .help = "The collection that a text is part of, or nil if it has no object.",
                            .effects = Effects::reads_storage,
                            .facts = Facts::ends},
                           [&library](Present part) {
                             Connection* home =
                                 Passages(library, part.value, Words::each_a_passage).connection();
                             return home != nullptr ? home->value(home->repository().collection()) : Value();
                           });
  library.functions.define(
      registry,
      {.name = "word_key",
       .parameters = {library.strings.type},
       .result = library.strings.type,
       .help = "What all the spellings of one word share: a key for joining tables of words.",
       .facts = Facts::total},
      [&library](const String& word) {
        return library.strings.normalise(key_of(spelling_of(word.text(), Orthography::common)));
      });
  define_count_by(library);
}

} // namespace manuzio::text_analysis
