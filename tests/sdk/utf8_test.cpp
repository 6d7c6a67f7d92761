#include <manuzio/utf8.hpp>

#include <gtest/gtest.h>

namespace manuzio {
namespace {

TEST(Utf8, CountsCharactersOfEveryLength) {
  EXPECT_EQ(count_characters(""), 0);
  EXPECT_EQ(count_characters("aé…𐌰"), 4);
}

TEST(Utf8, CutsOnlyBetweenCharacters) {
  EXPECT_EQ(characters_within("é…", 1), "");
  EXPECT_EQ(characters_within("é…", 4), "é");
  EXPECT_EQ(characters_within("é…", 5), "é…");
  EXPECT_EQ(characters_within("é…", 99), "é…");
}

} // namespace
} // namespace manuzio
