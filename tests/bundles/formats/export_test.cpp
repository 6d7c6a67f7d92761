#include "program_fixture.hpp"

#include "blobs.hpp"
#include "chunk_encoding.hpp"

namespace manuzio::texts {
namespace {

class Exporting : public ProgramFixture {
protected:
  /// Gives the repository annotations of every kind, in two layers, and a marked object with a gap.
  void annotate() {
    write("a.mz", R"(alter schema
  type IMAGE = textualobjecttype components words : WORDS attributes theme : String plural IMAGES end
  type WORD add attributes echo : WORD, scores : [{by : String, score : Real, sure : Bool, n : Int}]
  type WORD add plural attributes comment : String
end
let ws = getall WORD of collection
annotate (mark ws[1..1] union ws[3..3] as IMAGE) set theme to "<wet>"
annotate ws[1] set echo to ws[3]
annotate ws[2] set scores to [{by = "a", score = 1.0, sure = true, n = -1}]
annotate ws[2..3] set comment to "draft"
annotate ws[2..3] set comment to "final"
annotate ws[3] set lemma to "falls"
)");
    run("manuzio run --db c --user ada a.mz && manuzio eval --db c --layer b 'annotate head getall WORD of "
        "collection set pos to \"A\"'");
  }

  void expect_copy_is_equal() {
    run("manuzio export c --as standoff -o c.json && manuzio import copy c.json && manuzio verify copy");
    EXPECT_EQ(run("manuzio export copy --as standoff"), read("c.json"));
  }
};

TEST_F(Exporting, TeiHasPartsForLinesAndMilestonesForOtherOverlaps) {
  import_tei("<sp who='#a'><speaker>A</speaker><l part='I' n='1' xml:id='x'>Who?</l></sp>"
             "<sp><l part='F'>Not <stage>aside</stage> me</l><pb n='2'/><l>at all.</l></sp>");
  EXPECT_THAT(run("manuzio export c --as tei"),
              HasSubstr(R"(<sp who="#a"><speaker>A</speaker><l part="I" xml:id="x" n="1"><s>Who?</s></l></sp>
<sp><milestone unit="sentence" xml:id="sentence.1.2" spanTo="#sentence.1.2.end"/><l part="F">Not <stage><s>aside</s></stage> me</l>
<pb n="2"/><l>at all.</l></sp><anchor xml:id="sentence.1.2.end"/>)"));
}

TEST_F(Exporting, TeiHasAnnotationsAsStandOff) {
  import_tei("<p>cold rain fell</p>");
  annotate();
  EXPECT_THAT(
      run("manuzio export c --as tei -o out.xml && manuzio import again out.xml >/dev/null && cat out.xml"),
      AllOf(HasSubstr(R"(<spanGrp type="layer" n="b">)"),
            HasSubstr(R"(target="#word.1.2 #word.1.3">final</span>)"), Not(HasSubstr("draft")),
            HasSubstr("&lt;wet&gt;"), HasSubstr(R"(<w xml:id="word.1.3" lemma="falls">fell</w>)"),
            HasSubstr(R"(<milestone unit="image" corresp="#image.1.1")")));
}

TEST_F(Exporting, PlaysComeBackFromTeiWithTheSameLines) {
  run("cp $EXAMPLES/play.xml b.xml && manuzio import c $EXAMPLES/play.xml b.xml");
  run("manuzio export c --as tei -o out.xml && manuzio import again out.xml");
  EXPECT_EQ(texts("LINE", "again"), texts("LINE"));
  EXPECT_EQ(ask("(getall SPEECH of collection).speaker", "again"),
            ask("(getall SPEECH of collection).speaker"));
}

TEST_F(Exporting, StandoffKeepsLayersHistoryAndMarks) {
  import_tei("<p>cold rain fell</p>");
  annotate();
  expect_copy_is_equal();
  const std::string question =
      "let ws = getall WORD of collection\n"
      "{h = history comment of ws[2..3], s = ws[2].scores, e = ws[1].echo, i = getall IMAGE of collection}";
  EXPECT_THAT(ask(question, "copy"), AllOf(testing::Eq(ask(question)), HasSubstr("draft")));
}

TEST_F(Exporting, StandoffKeepsAnnotationsWhoseTextIsGone) {
  import_tei("<p>cold rain fell</p>");
  annotate();
  import_file("a.xml", tei("<p>cold rain</p>"), "--replace");
  expect_copy_is_equal();
  EXPECT_EQ(texts("WORK", "copy"), "['cold rain']");
  EXPECT_THAT(run("manuzio layers copy"), HasSubstr("falls"));
}

TEST_F(Exporting, StandoffMayHaveItsKeysInAnyOrder) {
  import_tei("<p>cold <note>very</note> rain</p>");
  run("manuzio eval --db c 'annotate head getall WORD of collection set lemma to \"cold\"'");
  run("manuzio export c --as standoff -o c.json && python3 -m json.tool --sort-keys c.json sorted.json");
  EXPECT_EQ(run("manuzio import copy sorted.json >/dev/null && manuzio export copy --as standoff"),
            read("c.json"));
  EXPECT_THAT(refusal("manuzio import copy c.json"), HasSubstr("`a.xml` is in copy.mzdb already"));
}

TEST_F(Exporting, StandoffCutsALongTextBetweenCharacters) {
  import_file("a.txt", repeated("ἡ ἀρχή\n", 9000) + repeated("— ", 40000) + "τέλος");
  expect_copy_is_equal();
  const std::string text = " --format json 'text of collection'";
  EXPECT_TRUE(run("manuzio eval --db copy" + text) == run("manuzio eval --db c" + text));
  EXPECT_EQ(
      run(R"(python3 -c 'import json; print(len(json.load(open("c.json"))["works"][0]["text"]), end="")')"),
      "5");
}

TEST_F(Exporting, StandoffMayHaveItsTextInOneString) {
  import_file("a.txt", "né più");
  std::string json = run("manuzio export c --as standoff");
  const std::string sound = json;
  const std::string pieces = "[\n\"né più\"]";
  write("a.json", json.replace(json.find(pieces), pieces.size(), "\"né più\""));
  EXPECT_EQ(run("manuzio import copy a.json >/dev/null && manuzio export copy --as standoff"), sound);
}

TEST_F(Exporting, DamagedStandoffIsAnErrorAtItsLine) {
  import_file("a.txt", "né più");
  const std::string sound = run("manuzio export c --as standoff");
  const std::vector<std::array<std::string, 3>> damages{
      {"\"version\":1", "\"version\":2", "version 2"},
      {"[0,3]", "[0,2]", "a.json:9: ImportError: the offset 2 is inside a character"},
      {"\"annotations\":[", R"("annotations":[{"target":{"$objects":"WORD","runs":[[0,1,2],[0,0,1]]}})",
       "text order"},
      {"\"text\":[", "\"text\":[7,", "expected a string"},
      {"[4,8]", "[4,80]", "beyond the text"},
      {"[4,8]", "[4,-8]", "expected an index"},
      {"[4,8]", "[4 8]", "a.json:10: ImportError: malformed JSON"},
      {"[[0,2]]", "[[0,3]]", "ends beyond 2"},
      {"\"type\":\"LINE\"", "\"type\":\"VERSE\"", "no type `VERSE`"},
      {"\"title\":\"a\"", "\"title\":1", "not of the type `String`"},
      {"\"annotations\":[", "\"annotations\":" + repeated("[", 1000), "LimitError"},
  };
  for (const auto& [before, after, explanation] : damages) {
    EXPECT_THAT(refusal_of("a.json", std::string(sound).replace(sound.find(before), before.size(), after)),
                HasSubstr(explanation));
  }
}

TEST_F(Exporting, StandoffFromAnotherProgramIsCheckedToo) {
  import_tei("<p>ạ</p>");
  run("manuzio eval --db c 'annotate head getall WORD of collection set lemma to \"a\"' && manuzio export c "
      "--as standoff -o c.json");
  EXPECT_THAT(run("sed 's/ạ/a\u0323/' c.json > a.json && manuzio import a a.json"),
              HasSubstr("warning: the text of `a.xml` is not in NFC"));
  EXPECT_THAT(refusal("sed 's/\"time\":\"/&noon/' c.json > b.json && manuzio import b b.json"),
              HasSubstr("ImportError: `noon"));
}

TEST_F(Exporting, RefusesAForgedObjectThatLiesOutsideTheText) {
  using namespace persistence;
  import_tei("<l>one line</l>");
  Database database(path("c.mzdb"), Database::Mode::existing);
  const auto line = static_cast<TypeId>(database.integer("SELECT id FROM types WHERE name = 'LINE'"));
  database.run("BEGIN");
  Blobs blobs(database);
  blobs.write({1, column_name(Content::text_ends, line)}, 0, encode_chunk(std::vector{1U << 30U}));
  blobs.flush();
  database.run("COMMIT");
  EXPECT_THAT(refusal("manuzio export c --as tei"),
              AllOf(HasSubstr("DatabaseError"), HasSubstr("do not fit")));
}

TEST_F(Exporting, AFailureLeavesTheOldFile) {
  write("s.mz", "declare schema c type W = textualobjecttype plural WS end\n"
                "type COLLECTION = textualobjecttype components ws : WS end end");
  write("out", "precious");
  EXPECT_THAT(refusal("manuzio run s.mz && manuzio export c --as conllu -o out"),
              HasSubstr("no type SENTENCE"));
  EXPECT_EQ(run("cat out*"), "precious");
  EXPECT_THAT(refusal("manuzio export c --as tei -o c.mzdb", 2), HasSubstr("overwrite"));
  EXPECT_THAT(refusal("manuzio export c --as tei -o absent/out"), HasSubstr("cannot write"));
  expect_copy_is_equal();
}

} // namespace
} // namespace manuzio::texts
