#include "fixture.hpp"

namespace manuzio::osf {
namespace {

std::string times(std::size_t count, const std::string& text) {
  std::string all;
  while (count-- > 0) {
    all += text;
  }
  return all;
}

/// A cycle of this many nodes.
std::string ring(std::size_t length) {
  return "(#R : " + times(length, "a(") + "#R" + times(length, ")") + ")";
}

/// Defines `$d0` to `$dN`, each by putting the one before for `%` in `shape`.
std::string doublings(int count, const std::string& shape) {
  std::string text = "$d0 = a. ";
  for (int i = 1; i <= count; ++i) {
    text += "$d" + std::to_string(i) + " = ";
    for (const char byte : shape) {
      text += byte == '%' ? "$d" + std::to_string(i - 1) : std::string(1, byte);
    }
    text += ". ";
  }
  return text;
}

TEST(Limits, NestingHasOne) {
  for (const char* opener : {"(", "f(", "!", "{", "#X : "}) {
    EXPECT_EQ(Osf().run(times(100'000, opener)), "LimitError: a term may nest at most 20000 deep") << opener;
  }
}

TEST(Limits, LongRunsOfAnOperatorAreNoNesting) {
  EXPECT_EQ(Osf().run(times(25'000, "a & ") + times(25'000, "a /\\ ") + "@" + times(25'000, "/f") + "."),
            "a");
}

TEST(Limits, ComputedTermsMayBeDeeperThanWrittenOnes) {
  EXPECT_EQ(Osf().run(ring(300) + "\\/" + ring(301) + "."),
            "#1 : " + times(90'300, "a(") + "#1" + times(90'300, ")"));
}

TEST(Limits, SizeHasOne) {
  const std::string refusal = "LimitError: a term may have at most 1000000 nodes";
  EXPECT_EQ(Osf().run(doublings(60, "f(%, %)") + "$d60."), refusal);
  EXPECT_EQ(Osf().run(doublings(60, "% \\/ %") + "$d60."), refusal);
}

TEST(Limits, TimeAndMemoryHold) {
  const std::string large = ring(999) + "\\/" + ring(1000) + ".";
  EXPECT_THAT(Osf({.bytes = 8 << 20}).run(large), testing::HasSubstr("memory"));
  EXPECT_THAT(Osf({.seconds = 0.05}).run("%mute." + times(100, large)), testing::HasSubstr("longer"));
}

TEST(Limits, ALongChainOfSortsIsEncodedAndItsCycleShortened) {
  std::string chain;
  for (std::size_t sort = 1; sort < 30'000; ++sort) {
    chain += Generator::name(sort) + " <| " + Generator::name(sort - 1) + ". ";
  }
  Osf osf;
  EXPECT_EQ(osf.run(chain + "%height s0. %width. s7 & s29000."), "30000\n1\ns29000");
  EXPECT_THAT(osf.run("s0 <| s29999."),
              testing::MatchesRegex(".*`s29999 <\\| s29998 .* … .* s0 <\\| s29999`"));
}

TEST(Limits, AnyCutOfAProgramRunsOrIsASyntaxError) {
  const std::string program = "a, b <| c. /* é */ $d(#X) = f(#X, 2 => -1.5e3, g ⇒ \"\\\"\"). %isa a {b; !c}. "
                              "$d(#Y : a)/1 \\/ (a | b) \\ c. // end";
  Osf osf;
  for (std::size_t length = 0; length <= program.size(); ++length) {
    EXPECT_THAT(osf.run(program.substr(0, length)), testing::Not(testing::ContainsRegex("[^x]Error")));
  }
}

} // namespace
} // namespace manuzio::osf
