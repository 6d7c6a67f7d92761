// The codes, against answers worked out from the order itself.

#include "fixture.hpp"

#include <algorithm>
#include <set>

namespace manuzio::osf {
namespace {

using Member = FunctionRef<bool(std::size_t)>;

std::string greatest_within(const Generator& order, Member is_member) {
  const std::size_t size = order.is_below.size();
  std::vector<bool> is_inside(size, true);
  for (std::size_t sort = 0; sort < size; ++sort) {
    for (std::size_t above = 0; above < size && !is_member(sort); ++above) {
      is_inside[above] = is_inside[above] && !order.is_below[sort][above];
    }
  }
  std::set<std::string> names;
  for (std::size_t sort = 0; sort < size; ++sort) {
    std::size_t holders = 0;
    for (std::size_t above = 0; above < size; ++above) {
      holders += is_inside[above] && order.is_below[sort][above] ? 1U : 0U;
    }
    if (is_inside[sort] && holders == 1) {
      names.insert(Generator::name(sort));
    }
  }
  std::string text;
  for (const std::string& name : names) {
    text += (text.empty() ? "" : "; ") + name;
  }
  return names.size() == 1 ? text : "{" + text + "}";
}

TEST(Taxonomy, DecodesBooleanExpressionsWhoseCodesSpanManyWords) {
  Osf osf;
  for (unsigned seed = 0; seed < 3; ++seed) {
    Generator order(seed, 200);
    ASSERT_EQ(osf.run("%clear. " + order.declarations), "");
    for (int round = 0; round < 15; ++round) {
      const std::size_t a = order.pick(10);
      const std::size_t b = order.pick(30);
      const std::size_t c = order.pick(60);
      const std::string expression =
          "(" + Generator::name(a) + " | " + Generator::name(b) + ") \\ " + Generator::name(c) + ".";
      EXPECT_EQ(osf.run(expression), greatest_within(order,
                                                     [&](std::size_t sort) {
                                                       const auto& is_under = order.is_below[sort];
                                                       return (is_under[a] || is_under[b]) && !is_under[c];
                                                     }))
          << expression;
    }
  }
}

TEST(Taxonomy, WidthIsTheLargestAntichain) {
  constexpr std::size_t size = 11;
  Osf osf;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Generator order(seed, size);
    std::vector<unsigned> above(size);
    for (std::size_t i = 0; i < size * size; ++i) {
      above[i / size] |= i / size != i % size && order.is_below[i / size][i % size] ? 1U << (i % size) : 0U;
    }
    int widest = 0;
    int widest_with_s3 = 0;
    for (unsigned set = 0; set < 1U << size; ++set) {
      unsigned ancestors = 0;
      for (std::size_t sort = 0; sort < size; ++sort) {
        ancestors |= ((set >> sort) & 1U) != 0 ? above[sort] : 0U;
      }
      const int width = (ancestors & set) == 0 ? std::popcount(set) : 0;
      widest = std::max(widest, width);
      widest_with_s3 = std::max(widest_with_s3, (set & 8U) != 0 ? width : 0);
    }
    EXPECT_EQ(osf.run("%clear. " + order.declarations + "%width. %width s3."),
              std::to_string(widest) + "\n" + std::to_string(widest_with_s3))
        << order.declarations;
  }
}

TEST(Taxonomy, WarnsOnceOfEachRedundantDeclaration) {
  Osf osf;
  std::string warnings;
  osf.interpreter.on_warning([&](const Warning& warning) { warnings += warning.render(); });
  EXPECT_EQ(osf.run("a <| c.\na <| b.\nb <| c.\nb <| c.\n%parents a.\nd <| a.\n%parents d."), "b\na");
  EXPECT_EQ(warnings,
            "test.osf:4:1: warning: redundant declaration: `b <| c` is declared already\n"
            "test.osf:1:1: warning: redundant declaration: `a <| c` follows from other declarations\n");
}

TEST(Taxonomy, ForgetsWhatAFailedProgramDeclared) {
  Osf osf;
  EXPECT_THAT(osf.run("a <| b. $x = a. $y."), testing::StartsWith("SemanticError"));
  EXPECT_EQ(osf.run("%size."), "0");
  EXPECT_THAT(osf.run("$x."), testing::HasSubstr("not defined"));
}

TEST(Pragmas, TimingFollowsEachResult) {
  EXPECT_THAT(Osf().run("%timing. a. %timing. b."), testing::MatchesRegex("a\n// [0-9.]+ s\nb"));
}

} // namespace
} // namespace manuzio::osf
