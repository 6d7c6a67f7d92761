#include "query_fixture.hpp"

#include <random>

namespace manuzio::tequyla {
namespace {

using Guards = QueryTest;
using testing::ContainsRegex;

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) {
    all += text;
  }
  return all;
}

TEST_F(Guards, MalformedXmlHasItsFileAndLine) {
  write("d.xml", "<r>\n<p>\n</r>");
  EXPECT_THAT(run(R"(document("d.xml"))"), ContainsRegex("^d.xml:3: ImportError: malformed XML"));
}

TEST_F(Guards, ABreachOfTheDtdHasItsFileAndLine) {
  write("d.dtd", "<!ELEMENT r (h, (p | (q, p))+)><!ELEMENT h EMPTY><!ELEMENT p (#PCDATA)><!ELEMENT q EMPTY>"
                 "<!ATTLIST q id ID #REQUIRED to IDREF #IMPLIED kind (x | y) 'x' v CDATA #FIXED '1'>");
  int files = 0;
  const auto read = [&](const std::string& root) {
    const std::string name = "d" + std::to_string(++files) + ".xml";
    write(name, "<!DOCTYPE r SYSTEM 'd.dtd'>\n" + root);
    return run("document(\"" + name + "\")/q");
  };
  EXPECT_EQ(read("<r><h/> <p/><q id='a' to='a'/><p/></r>"), R"(<q id="a" to="a" kind="x" v="1"/>)");
  for (const auto& [root, report] : std::vector<std::pair<std::string, std::string>>{
           {"<p/>", ":2: .*its root is `<p>`, not `<r>`"},
           {"<r><h/>\n<z/></r>", ":3: .*`<z>` is not declared"},
           {"<r>\n<p/></r>", ":3: .*`<p>` may not stand here in `<r>`.*allows `<h>`"},
           {"<r><h/><p/><q id='a'/>\n</r>", ":2: .*`<r>` ends too soon.*allows `<p>`"},
           {"<r><h/><p>\n<h/></p></r>", ":3: .*`<h>` may not stand here in `<p>`"},
           {"<r><h/>\n\n word<p/></r>", ":4: .*`<r>` may hold no text"},
           {"<r><h> </h><p/></r>", ":2: .*`<h>` may hold no text"},
           {"<r><h n='1'/><p/></r>", ":2: .*may have no attribute `n`"},
           {"<r><h/><q/><p/></r>", ":2: .*lacks the attribute `id`"},
           {"<r><h/><q id='a' kind='z'/><p/></r>", ":2: .*must be `x` or `y`, not `z`"},
           {"<r><h/><q id='a' v='2'/><p/></r>", ":2: .*must be `1`, not `2`"},
           {"<r><h/><q id='a'/><p/>\n<q id='a'/><p/></r>", ":3: .*an earlier element has the identifier `a`"},
           {"<r><h/>\n<q id='a' to='b'/><p/></r>", ":3: .*no element has the identifier `b`"},
       }) {
    EXPECT_THAT(read(root), ContainsRegex("^d[0-9]+.xml" + report)) << root;
  }
}

TEST_F(Guards, ADtdThatIsAbsentOrDeclaresNoElementIsPassedOver) {
  write("a.xml", "<!DOCTYPE r SYSTEM 'absent.dtd' [<!ELEMENT r EMPTY>]><r><p>a</p></r>");
  write("b.xml", "<!DOCTYPE r [<!ENTITY b 'b'>]><r><p>&b;</p></r>");
  EXPECT_EQ(run(R"(documents("?.xml")/p)"), "<p>a</p><p>b</p>");
}

TEST_F(Guards, AnExternalEntityIsNotRead) {
  write("other.txt", "hidden");
  write("d.xml", "<!DOCTYPE r [<!ENTITY e SYSTEM 'other.txt'>]><r>&e;</r>");
  EXPECT_THAT(run(R"(document("d.xml"))"), ContainsRegex("^d.xml:1: ImportError: .*external entity"));
}

TEST_F(Guards, ADocumentMayBeInAnotherEncoding) {
  write("d.xml", "<?xml version='1.0' encoding='ISO-8859-1'?><r>Citt\xE0 &egrave;</r>");
  EXPECT_EQ(run(R"((document("d.xml") contains $"città è"$).text())"), "Città è");
}

TEST_F(Guards, AFileThatChangesIsTypedAgain) {
  write("d.xml", "<r><p>old</p></r>");
  interpreter().evaluate("let read = fun(): Xml is tequyla { document(\"" + (folder / "d.xml").string() +
                         "\")/p }");
  write("d.xml", "<r><p>newer</p></r>");
  EXPECT_EQ(interpreter().show(interpreter().evaluate("read()")), "<p>newer</p> : Xml");
  write("d.xml", "<r/>");
  EXPECT_THAT([&] { interpreter().evaluate("read()"); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("no child `p`")));
}

TEST_F(Guards, DocumentsNeedTheCapabilityToUseFiles) {
  configuration.capabilities = Capabilities::output;
  write("d.xml", "<r/>");
  EXPECT_THAT(run(R"(document("d.xml"))"), ContainsRegex("SemanticError: .*files"));
  EXPECT_EQ(run("r[]"), "<r/>");
}

TEST_F(Guards, ATagIsOfOneKind) {
  configuration.settings.back().values = {{"hi"}};
  EXPECT_THAT(run("r[]"), ContainsRegex("ConfigError: `hi` cannot be both"));
}

TEST_F(Guards, NestingHasALimit) {
  EXPECT_EQ(run(repeated("(", 900) + "1" + repeated(")", 900)), "1");
  for (const std::string& query : {repeated("a[", 2000), "from x = 1 where " + repeated("not ", 2000),
                                   "from x = 1" + repeated(", x = x", 2000), "a[]/" + repeated("(", 2000)}) {
    EXPECT_THAT(run(query), ContainsRegex("LimitError: the query nests more than 1000"));
  }
}

TEST_F(Guards, AContentModelHasALimit) {
  write("d.xml", "<!DOCTYPE r [<!ELEMENT r (" + repeated("a?, ", 500) + "a?)>]><r/>");
  EXPECT_THAT(run(R"(document("d.xml"))"), ContainsRegex("^d.xml:1: LimitError: .*more than 500"));
}

TEST_F(Guards, PatternsHaveALimit) {
  EXPECT_THAT(run(R"(from x = (1, 2, 3, 4, 5, 6, 7, 8) select "a" contains x?x?x?x?x?x)"),
              ContainsRegex("LimitError: .*more than 100000 patterns"));
}

TEST_F(Guards, TheTimeLimitHolds) {
  configuration.limits.seconds = 0.1;
  EXPECT_THAT(run("from x = (1, 2, 3, 4)" + repeated(", y in x", 30) + " select ()"),
              ContainsRegex("LimitError"));
}

TEST_F(Guards, TheMemoryLimitHolds) {
  configuration.limits.bytes = std::size_t{8} << 20U;
  for (const char* doubling : {", x = (x, x)", ", x = a[x, x]", ", x = a(n = (x, x))[]/@n"}) {
    EXPECT_THAT(run(R"(from x = "text")" + repeated(doubling, 40) + " select count(x)"),
                ContainsRegex("LimitError: .*memory"));
  }
}

TEST_F(Guards, AnyChangeToAQueryGivesAResultOrAnError) {
  write("d.xml", "<r><p n='1'>a <hi>b</hi>c<note>d a</note></p><p/></r>");
  std::istringstream text(
      R"(r ( n = count ( 1 ) ) [ from d = document("d.xml") , p in d // ( p + hi / @ * ) [ 1 - 2 ] ,
    m in p contains $ "a" * "c" ? $ union contains-start case-sensitive "é" ? [ 1 ]
    where not before ( m , "a" , 2 ) or p [ . = "a" and @n ] . textof ( ) < 1.5 select ( m / start , p . line ( ) ) ])");
  const std::vector<std::string> tokens(std::istream_iterator<std::string>(text), {});
  std::mt19937 random(3);
  int results = 0;
  for (int i = 0; i < 1500; ++i) {
    std::vector<std::string> changed = tokens;
    for (int changes = i == 0 ? 0 : 1 + i % 2; changes > 0; --changes) {
      changed[random() % changed.size()] = random() % 3 == 0 ? "" : tokens[random() % tokens.size()];
    }
    std::string query;
    for (const std::string& token : changed) {
      query += token + (token == "." ? "" : " ");
    }
    const std::string outcome = run(query);
    results += outcome.find("Error: ") == std::string::npos ? 1 : 0;
    ASSERT_THAT(outcome,
                testing::AnyOf(testing::StartsWith("<"), ContainsRegex("^query.ttx:[0-9]+:[0-9]+: ")))
        << query;
  }
  EXPECT_GT(results, 10);
}

} // namespace
} // namespace manuzio::tequyla
