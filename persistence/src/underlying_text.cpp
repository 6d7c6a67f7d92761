#include <manuzio/persistence/navigation.hpp>

#include <algorithm>

namespace manuzio::persistence {
namespace {

// The white space beside a gap belongs to neither side, so the two are joined as a typesetter would.
bool takes_a_space(std::string_view before, std::string_view after) {
  using Marks = std::initializer_list<std::string_view>;
  const Marks opening{" ", "\n", "\t", "(", "[", "{", "¿", "¡", "「", "（"};
  const Marks closing{" ", "\n", "\t", ",", ".", ";",  ":",  "!",  "?",
                      ")", "]",  "}",  "”", "…", "，", "。", "」", "）"};
  return std::ranges::none_of(opening, [&](std::string_view mark) { return before.ends_with(mark); }) &&
         std::ranges::none_of(closing, [&](std::string_view mark) { return after.starts_with(mark); });
}

void append_full_text(const Repository& repository, std::string& out) {
  constexpr std::string_view blank = " \t\n\r";
  for (const Work* work : repository.works()) {
    const std::string whole = work->text({0, work->text_size()});
    if (const std::size_t first = whole.find_first_not_of(blank); first != std::string::npos) {
      out += out.empty() ? "" : "\n";
      out.append(whole, first, whole.find_last_not_of(blank) + 1 - first);
    }
  }
}

void append_underlying_text(const Repository& repository, ObjectId object, std::string& out) {
  if (object == repository.collection()) {
    append_full_text(repository, out);
    return;
  }
  const ObjectTable& table = repository.table(object);
  const Work& work = repository.work(object.segment);
  if (table.holds_units()) {
    out += repository.forms().text(table.values(ObjectTable::form)[object.serial]).value_or("");
  } else if (!table.has_gaps(object.serial)) {
    work.append_text(table.text_span(object.serial), out);
  } else {
    const std::size_t start = out.size();
    for (const Range range : table.extent(object.serial).text) {
      const std::string piece = work.text(range);
      out += out.size() > start && takes_a_space(out, piece) ? " " : "";
      out += piece;
    }
  }
}

} // namespace

std::string text(const Repository& repository, ObjectId object) {
  std::string out;
  append_underlying_text(repository, object, out);
  return out;
}

std::string text(const Repository& repository, const Repetition& objects) {
  std::string out;
  for (const ObjectId object : objects) {
    append_underlying_text(repository, object, out);
    out += ' ';
  }
  if (!out.empty()) {
    out.pop_back();
  }
  return out;
}

} // namespace manuzio::persistence
