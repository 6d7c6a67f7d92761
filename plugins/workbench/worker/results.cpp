#include "results.hpp"

namespace manuzio::workbench {
namespace {

// How much of one value a page shows. A download has all of it.
constexpr std::size_t most_units_shown = 60;
constexpr std::size_t most_bytes_shown = 4000;
constexpr std::size_t most_elements_shown = 30;

bool is_textual(const Interfaces& interfaces, Type type) {
  return type.as(interfaces.objects.any_object().constructor()) || type.as(interfaces.objects.repetitions());
}

Json cell(const Interfaces& interfaces, const Value& value, Type type) {
  // JavaScript would round a larger integer.
  constexpr std::int64_t largest_exact = (std::int64_t{1} << 53U) - 1;
  if (value.is_nil()) {
    return nullptr;
  }
  if (value.tag() == Tag::integer && value.as_integer() <= largest_exact &&
      value.as_integer() >= -largest_exact) {
    return value.as_integer();
  }
  if (value.tag() == Tag::real) {
    return value.as_real();
  }
  if (const strings::String* string = strings::String::from(value)) {
    return abridged(string->text(), most_bytes_shown);
  }
  if (is_textual(interfaces, type)) {
    const Repetition objects = objects_of(value);
    const Repository& repository = interfaces.objects.connection_of(value).repository();
    return {{"text", excerpt(repository, objects, most_units_shown)},
            {"at", spot_as_json(spot_of(repository, objects))}};
  }
  std::ostringstream text;
  Printer printer(interfaces.interpreter.machine(), text);
  printer.most_elements = most_elements_shown;
  printer << value;
  return {{"text", abridged(text.view(), most_bytes_shown)}};
}

/// Adds `total`, and a portion of the `rows`.
void add_rows(Json& page, Portion portion, std::size_t total, FunctionRef<Json(std::size_t)> row) {
  const auto [offset, limit] = portion;
  page["total"] = total;
  page["rows"] = Json::array();
  for (std::size_t index = offset; index < std::min(total, offset + limit); ++index) {
    page["rows"].push_back(row(index));
  }
}

Json hits_as_json(const Interfaces& interfaces, const Hits& hits, Portion portion) {
  textual_objects::Connection& connection = *hits.type().connection;
  const persistence::Schema& schema = connection.schema();
  Json page{{"shape", schema.family(hits.type().id) == schema.unit() ? "concordance" : "passages"},
            {"of", schema.type(hits.type().id).name},
            {"distribution", hits.distribution()}};
  const Labels labels(connection, interfaces.strings);
  add_rows(page, portion, hits.size(), [&](std::size_t index) -> Json {
    const KeywordInContext line(connection.repository(), hits[index], most_units_shown);
    return {{"at", spot_as_json(line.spot)},
            {"place", line.spot ? labels.citation(*line.spot) : ""},
            {"left", line.left},
            {"hit", line.hit},
            {"right", line.right}};
  });
  return page;
}

Json table_as_json(const Interfaces& interfaces, const Result& result, Portion portion) {
  const ResultTable table(interfaces, result);
  Json page{{"shape", table.is_sequence() ? "table" : "value"}, {"columns", Json::array()}};
  for (const auto& [label, type] : table.columns()) {
    page["columns"].push_back({{"name", label},
                               {"type", type.constructor().spell(type)},
                               {"textual", interfaces.objects.textual_type(type).has_value()}});
  }
  add_rows(page, portion, table.size(), [&](std::size_t index) {
    Json cells = Json::array();
    for (const Value& value : table.row(index)) {
      cells.push_back(cell(interfaces, value, table.columns()[cells.size()].type));
    }
    return cells;
  });
  return page;
}

Value on_one_line(const JobContext& context, std::string text) {
  std::ranges::replace(text, '\n', ' ');
  text.erase(text.find_last_not_of(' ') + 1);
  return context.strings.normalise(
      std::string_view(text).substr(std::min(text.find_first_not_of(' '), text.size())));
}

Result as_concordance(const JobContext& context, const Hits& hits) {
  TypeParts columns;
  for (const char* label : {"work", "place", "left", "hit", "right"}) {
    columns.push_back({label, context.strings.type});
  }
  const records::Layout& layout = context.records.layout(columns);
  const Labels labels(context);
  const Repository& repository = context.repository();
  sequences::Elements rows;
  for (std::size_t index = 0; index < hits.size(); ++index) {
    const KeywordInContext line(repository, hits[index], std::numeric_limits<std::uint32_t>::max());
    rows.add(records::Record::make(
        layout,
        {on_one_line(context, line.spot ? labels.title(repository.work(line.spot->work)) : ""),
         on_one_line(context, line.spot ? labels.citation(*line.spot) : ""), on_one_line(context, line.left),
         on_one_line(context, line.hit), on_one_line(context, line.right)}));
  }
  return {context.sequences.make(rows), context.sequences.type(context.records.type(columns))};
}

/// `headings` has a string for each column that stays, and null for the others. Textual objects become their
/// texts, as they are shown.
Result under_headings(const JobContext& context, const Result& result, const Json& headings) {
  const ResultTable table(context, result);
  if (!headings.is_array() || headings.size() != table.columns().size() ||
      !std::ranges::all_of(headings, [](const Json& one) { return one.is_string() || one.is_null(); })) {
    throw Refusal(Status::bad_request, "`headings` must have a string or null for each column");
  }
  TypeParts columns;
  std::vector<std::size_t> sources;
  for (std::size_t index = 0; index < headings.size(); ++index) {
    if (headings[index].is_string()) {
      std::string label = headings[index];
      // A record's labels differ.
      while (std::ranges::count(columns, label, &TypePart::label) != 0) {
        label += ' ';
      }
      const Type type = table.columns()[index].type;
      columns.push_back({label, is_textual(context, type) ? context.strings.type : type});
      sources.push_back(index);
    }
  }
  const records::Layout& layout = context.records.layout(columns);
  sequences::Elements rows;
  for (std::size_t index = 0; index < table.size(); ++index) {
    context.interpreter.machine().poll();
    const std::vector<Value> cells = table.row(index);
    Value row = records::Record::make(layout);
    std::ranges::transform(sources, row.as<records::Record>().fields().begin(), [&](std::size_t source) {
      const Type type = table.columns()[source].type;
      return is_textual(context, type) && !cells[source].is_nil()
                 ? on_one_line(context, whole_text_of(context, cells[source], type))
                 : cells[source];
    });
    rows.add(std::move(row));
  }
  return {context.sequences.make(rows), context.sequences.type(context.records.type(columns))};
}

} // namespace

ResultTable::ResultTable(const Interfaces& interfaces, const Result& result) : value_(result.value) {
  const Type element = value_.is_nil() ? Type() : interfaces.sequences.element_of(result.type);
  const Type row_type = element ? element : result.type;
  const Type record = row_type.as(interfaces.records.constructor());
  is_sequence_ = static_cast<bool>(element);
  has_records_ = static_cast<bool>(record);
  columns_ = record ? record.parts() : TypeParts{{"value", row_type}};
}

std::vector<Value> ResultTable::row(std::size_t index) const {
  const Value whole = is_sequence_ ? value_.as<sequences::Sequence>()[index] : value_;
  std::vector<Value> cells;
  cells.reserve(columns_.size());
  for (const TypePart& column : columns_) {
    cells.push_back(has_records_ && !whole.is_nil() ? whole.as<records::Record>()[column.label] : whole);
  }
  return cells;
}

std::string whole_text_of(const Interfaces& interfaces, const Value& value, Type type) {
  if (const strings::String* string = strings::String::from(value)) {
    return std::string(string->text());
  }
  if (is_textual(interfaces, type)) {
    return excerpt(interfaces.objects.connection_of(value).repository(), objects_of(value),
                   std::numeric_limits<std::uint32_t>::max());
  }
  std::ostringstream text;
  Printer printer(interfaces.interpreter.machine(), text);
  printer << value;
  return std::move(text).str();
}

Json result_as_json(const Interfaces& interfaces, const Result& result, const std::optional<Hits>& hits,
                    Portion portion) {
  Json page{{"shape", "nothing"}, {"total", 0}, {"rows", Json::array()}};
  if (hits) {
    page = hits_as_json(interfaces, *hits, portion);
  } else if (result.type) {
    page = table_as_json(interfaces, result, portion);
  }
  page["type"] = result.type ? result.type.text() : "";
  return page;
}

Json result_as_json(const JobContext& context, KeptResult& kept) {
  constexpr std::uint32_t usual_limit = 100;
  constexpr std::uint32_t highest_limit = 2000;
  const Portion portion{context.request.number("offset", 0),
                        std::min(context.request.number("limit", usual_limit), highest_limit)};
  const std::optional<Hits>& hits = kept.hits(context);
  Json page = result_as_json(context, kept.result, hits, portion);
  page["output"] = kept.output;
  if (hits && context.request.flag("marks")) {
    page["marks"] = hits->marks();
  }
  return page;
}

Result for_download(const JobContext& context, KeptResult& kept) {
  const std::optional<Hits>& hits = kept.hits(context);
  const Result whole = hits ? as_concordance(context, *hits) : kept.result;
  return context.request.has("headings") ? under_headings(context, whole, context.request.field("headings"))
                                         : whole;
}

} // namespace manuzio::workbench
