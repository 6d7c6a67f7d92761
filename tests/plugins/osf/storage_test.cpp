#include "fixture.hpp"

namespace manuzio::osf {
namespace {

const Codec& codec_of(Osf& osf) {
  return *osf.block("@").type.constructor().codec();
}

std::string stored(const std::string& block) {
  Osf writer;
  return codec_of(writer).encode(writer.block(block).value);
}

/// Evaluates `expression` where `tag` is the stored term.
std::string with_tag(Osf& reader, const std::string& bytes, const std::string& expression) {
  const Type psi = reader.block("@").type;
  reader.interpreter.checker().bind({"tag", psi, constant_node(codec_of(reader).decode(bytes, 1), {})});
  return reader.interpreter.show(reader.interpreter.evaluate(expression));
}

TEST(Storage, GivesBackTheSameTerm) {
  Osf osf;
  Generator generator(1, 7);
  osf.run(generator.declarations);
  for (int round = 0; round < 200; ++round) {
    const auto [value, type] = osf.block(generator.term("A"));
    EXPECT_TRUE(type.equal(codec_of(osf).decode(codec_of(osf).encode(value), 1), value));
  }
}

TEST(Storage, BringsTheDeclarationsThatBearOnTheTerm) {
  const std::string bytes =
      stored("noun <| nominal. gerund <| noun, verb. dative <| oblique. aorist <| past. "
             "noun(case => dative)");
  Osf reader;
  EXPECT_EQ(with_tag(reader, bytes, "osf { nominal(case => oblique) } subsumes tag"), "true : Bool");
  EXPECT_EQ(with_tag(reader, bytes, R"(tag /\ osf { verb })"), "gerund(case => dative) : Psi");
  EXPECT_THAT(bytes, testing::Not(testing::HasSubstr("aorist")));
}

TEST(Storage, ATermFromAContraryTaxonomyPrintsButDoesNotCombine) {
  const std::string bytes = stored("a <| b. a");
  Osf reader;
  reader.run("b <| a.");
  EXPECT_EQ(with_tag(reader, bytes, "tag"), "a : Psi");
  EXPECT_THAT([&] { with_tag(reader, bytes, "tag subsumes tag"); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("cycle")));
  EXPECT_EQ(reader.run("%isa a b."), "false");
}

TEST(Storage, ReadsTheFirstVersionOfItsFormat) {
  using namespace std::string_literals;
  Osf reader;
  EXPECT_EQ(with_tag(reader, "\1\1a\1b\2\1\0\1a\2\1\1\0\1f\0\2\1\7\3\1x\0"s, "tag"),
            R"(#1 : a({7; "x"}, f => #1) : Psi)");
  EXPECT_THROW(codec_of(reader).decode(stored("a"), 2), Error);
}

TEST(Storage, DamagedBytesAreRefusedOrAreSomeTerm) {
  const std::string bytes = stored(R"(a <| b. #X : a(1.5, f => #X, g => {-3; "é"}(h => b)))");
  Osf reader;
  std::size_t refused = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    EXPECT_THROW(codec_of(reader).decode(bytes.substr(0, at), 1), Error);
    for (const int flip : {1, 2, 0x80}) {
      std::string damaged = bytes;
      damaged[at] = static_cast<char>(damaged[at] ^ flip);
      try {
        EXPECT_EQ(with_tag(reader, damaged, R"(tag subsumes tag /\ tag)"), "true : Bool");
      } catch (const Error&) {
        ++refused;
      }
    }
  }
  EXPECT_GT(refused, bytes.size());
  EXPECT_LT(refused, 3 * bytes.size());
}

} // namespace
} // namespace manuzio::osf
