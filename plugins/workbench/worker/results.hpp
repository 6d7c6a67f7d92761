// A program's result, as the query page shows it and as it is downloaded.
#pragma once

#include "kept_result.hpp"

namespace manuzio::workbench {

/// So many rows, from the one at this index on.
struct Portion {
  std::size_t offset = 0;
  std::size_t limit = 0;
};

/// A result as rows and columns. One that is no sequence is one row, and a row that is no record has the one
/// column `value`.
class ResultTable {
public:
  ResultTable(const Interfaces& interfaces, const Result& result);

  bool is_sequence() const { return is_sequence_; }
  const TypeParts& columns() const { return columns_; }
  std::size_t size() const { return is_sequence_ ? value_.as<sequences::Sequence>().size() : 1; }
  std::vector<Value> row(std::size_t index) const;

private:
  Value value_;
  bool is_sequence_ = false;
  bool has_records_ = false;
  TypeParts columns_;
};

/// A string as it is, textual objects as their text, and any other value but nil as it prints.
std::string whole_text_of(const Interfaces& interfaces, const Value& value, Type type);

/// Some rows of `result`: as its `hits` if it has those, and else in the shape that its type suggests.
Json result_as_json(const Interfaces& interfaces, const Result& result, const std::optional<Hits>& hits,
                    Portion portion);
/// The rows that the request asks for, with what the program printed.
Json result_as_json(const JobContext& context, KeptResult& kept);

/// What a download holds: hits as a concordance with citations, and any other result as it is. If the request
/// has `headings`, it is just the columns that they name, under those headings.
Result for_download(const JobContext& context, KeptResult& kept);

} // namespace manuzio::workbench
