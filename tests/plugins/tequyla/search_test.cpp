#include "query_fixture.hpp"

#include <iomanip>
#include <random>
#include <regex>

namespace manuzio::tequyla {
namespace {

using Searches = QueryTest;

TEST_F(Searches, FormatTextShowsEachMatchPointInItsContext) {
  configuration.options["format"] = {"text"};
  write("d.xml",
        "<r><p>Elsewhere.</p><p>“A <hi>to</hi>ll<note>A toll, paid.</note>\n  bridge!”</p>\n<p>" +
            std::string("one two three four five six seven eight nine ten toll eleven twelve thirteen "
                        "fourteen fifteen sixteen</p><p n='a toll'/></r>"));
  EXPECT_EQ(run(R"(r[from m in document("d.xml") contains $"toll"$ select hit[m]])"),
            "d.xml:1: “A [toll] bridge!”\n"
            "d.xml:1: A [toll], paid.\n"
            "d.xml:3: …four five six seven eight nine ten [toll] eleven twelve thirteen fourteen…");
  EXPECT_EQ(run(R"(document("d.xml")//@n contains "toll")"), "d.xml:3: a [toll]");
  EXPECT_EQ(run(R"(r[document("d.xml") contains "ferry"])"), "<r/>");
}

/// Where a regular expression matches first, from each character on: `1-3;2-3;`.
std::string shortest_matches(const std::string& text, const std::string& expression) {
  const std::regex pattern(expression);
  std::string places;
  for (std::size_t start = 0; start < text.size(); ++start) {
    using namespace std::regex_constants;
    std::cmatch match;
    if (std::regex_search(text.c_str() + start, match, pattern,
                          start == 0 ? match_continuous : match_continuous | match_prev_avail)) {
      places += std::to_string(start + 1) + "-" + std::to_string(start + match.str().size()) + ";";
    }
  }
  return places;
}

TEST_F(Searches, AgreeWithRegularExpressions) {
  std::mt19937 random(17);
  const auto letters = [&](std::size_t most) {
    std::string text(1, "ab"[random() % 2]);
    for (std::size_t i = random() % most; i > 0; --i) {
      text += std::string(random() % 4 == 0 ? " " : "") + "ab"[random() % 2];
    }
    return text;
  };
  int with_matches = 0;
  for (int i = 0; i < 500; ++i) {
    const std::string text = letters(30);
    const bool starts_word = random() % 3 == 0;
    const bool ends_word = random() % 3 == 0;
    const std::string wild = starts_word || ends_word ? "\\w" : ".";
    std::string pattern = starts_word ? "$" : "";
    std::string expression = starts_word ? "\\b" : "";
    for (std::size_t pieces = 1 + random() % 3; pieces-- > 0;) {
      const std::string piece = letters(2);
      const bool is_star = random() % 2 == 0;
      pattern += '"' + piece + '"' + (pieces == 0 ? "" : is_star ? "*" : "?");
      expression.append(piece).append(pieces == 0 ? "" : is_star ? wild + "*?" : wild);
    }
    const std::string expected = shortest_matches(text, expression + (ends_word ? "\\b" : ""));
    with_matches += expected.empty() ? 0 : 1;
    pattern += ends_word ? "$" : "";
    std::ostringstream query;
    query << "from m in " << std::quoted(text) << " contains " << pattern
          << R"( select (m/start.value(), "-", m/end.value(), ";"))";
    ASSERT_EQ(run(query.str()), expected) << query.str();
  }
  EXPECT_GT(with_matches, 100);
}

} // namespace
} // namespace manuzio::tequyla
