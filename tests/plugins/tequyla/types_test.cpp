#include "query_fixture.hpp"

#include <random>

namespace manuzio::tequyla {
namespace {

using testing::HasSubstr;

class Types : public QueryTest {
protected:
  /// Declares `root`, and each of `a`, `b` and `c` as text.
  void declare(const std::string& model, const std::string& content, const std::string& more = "") {
    write("d.xml", "<!DOCTYPE root [<!ELEMENT root " + model + ">" + more +
                       "<!ELEMENT a (#PCDATA)><!ELEMENT b (#PCDATA)><!ELEMENT c (#PCDATA)>]><root>" +
                       content + "</root>");
  }

  /// The shape of the paper's queries Q1 to Q8.
  std::string check_path(const std::string& path) {
    return check(R"(result[from d = document("d.xml"), x in d)" + path + " select item[x.value()]]");
  }

  static std::string result_of(const std::string& model) {
    return "<!DOCTYPE result [\n<!ELEMENT result " + model + ">\n<!ELEMENT item (#PCDATA)>\n]>";
  }
};

TEST_F(Types, Q1ARequiredChildComesOnce) {
  declare("(a, b)", "<a/><b/>");
  EXPECT_EQ(check_path("/a"), result_of("(item)"));
}

TEST_F(Types, Q2RepetitionCarriesOver) {
  declare("(a, list)", "<a/><list/>", "<!ELEMENT list (c)*>");
  EXPECT_EQ(check_path("/list/c"), result_of("(item*)"));
  declare("(a, list)", "<a/><list><c/></list>", "<!ELEMENT list (c)+>");
  EXPECT_EQ(check_path("/list/c"), result_of("(item+)"));
}

TEST_F(Types, Q3ToQ5AChildIsNoDescendant) {
  declare("(a, list)", "<a/><list/>", "<!ELEMENT list (c)*>");
  EXPECT_THAT(check_path("/lost"),
              testing::AllOf(HasSubstr("1:43: TypeClashError: `root` has no child `lost`"),
                             HasSubstr("(a, list)"), HasSubstr("did you mean `list`")));
  EXPECT_THAT(check_path("/c"), testing::AllOf(HasSubstr("no child `c`"), HasSubstr("`//c` finds it")));
  EXPECT_EQ(check_path("//c"), result_of("(item*)"));
  EXPECT_EQ(check_path("//a"), result_of("(item)"));
}

TEST_F(Types, Q6ACorrectQueryMayHaveTheEmptyType) {
  declare("(gap)", "<gap/>", "<!ELEMENT gap EMPTY>");
  EXPECT_EQ(check(R"(from x in document("d.xml")/gap select x.value())"), "EMPTY");
}

TEST_F(Types, Q6ToQ8OneAlternativeMustBePossible) {
  declare("(a | b)", "<b/>");
  EXPECT_EQ(check_path("/a"), result_of("(item?)"));
  EXPECT_EQ(check_path("/(a + c)"), result_of("(item?)"));
  EXPECT_EQ(check_path("/(a + b)"), result_of("(item)"));
  EXPECT_THAT(check_path("/(c + z)"), HasSubstr("TypeClashError: `root` has no child `c` or `z`"));
}

TEST_F(Types, RecursiveOnesAreFollowedToTheEnd) {
  declare("(a, div)", "<a/><div><b/></div>", "<!ELEMENT div (b, div*)>");
  EXPECT_EQ(check_path("//b"), result_of("(item+)"));
  EXPECT_EQ(check_path("//a"), result_of("(item)"));
  EXPECT_EQ(check_path("/div/div/div//div/b"), result_of("(item*)"));
  EXPECT_THAT(check_path("//div//a"), HasSubstr("`div` has no descendant `a`"));
}

TEST_F(Types, AnyAllowsWhatIsDeclared) {
  declare("ANY", "text");
  EXPECT_EQ(check_path("/root/c"), result_of("(item*)"));
  EXPECT_THAT(check_path("/z"), HasSubstr("no child `z`"));
}

TEST_F(Types, AreInferredWithoutADtd) {
  write("d.xml",
        "<r><s n='1' m=''><h>x</h><l/></s> <s n='2'><h/><by>a <l/></by><l/><l/><s n='3'><h/></s></s></r>");
  EXPECT_EQ(check(R"(document("d.xml"))"), R"(<!DOCTYPE r [
<!ELEMENT r (s+)>
<!ELEMENT s (h, by?, l*, s?)>
<!ATTLIST s m CDATA #IMPLIED n CDATA #REQUIRED>
<!ELEMENT h (#PCDATA)>
<!ELEMENT by (#PCDATA | l)*>
<!ELEMENT l EMPTY>
]>)");
}

TEST_F(Types, ASearchGivesMatchPoints) {
  EXPECT_THAT(check(R"(r["text" contains "x"])"),
              HasSubstr("<!ELEMENT r (matchpoint*)>\n<!ELEMENT matchpoint (document, start, end, word)>"));
  EXPECT_THAT(check("a[], b[]"), testing::StartsWith("<!DOCTYPE (a, b) ["));
}

TEST_F(Types, StaySmallWhenAQueryDoublesThem) {
  std::string query = "from x = (a[], b[])";
  for (int i = 0; i < 100; ++i) {
    query += ", x = (x, x), y in x";
  }
  EXPECT_THAT(check("r[" + query + " select x]"), HasSubstr("<!ELEMENT r (a | b)+>"));
}

class RandomQueries {
public:
  std::string element(const std::string& name, int depth) {
    std::string text = "<" + name + pick({"", " n='1'"}) + ">";
    for (auto children = depth == 0 ? 0 : random_() % 4; children > 0; --children) {
      text += random_() % 8 == 0 ? "text" : element(pick({"a", "b", "c", "d"}), depth - 1);
    }
    return text + "</" + name + ">";
  }

  std::string query(int depth) {
    if (depth == 0) {
      return pick({"x", "x", "x", "e[]"});
    }
    const std::string inner = query(depth - 1);
    switch (random_() % 7) {
    case 0:
      return "(" + inner + ", " + query(depth - 1) + ")";
    case 1:
      return "(from x " + pick({"in ", "= "}) + inner + " select " + query(depth - 1) + ")";
    case 2:
      return pick({"e()[", "a(m = x/@n)["}) + inner + "]";
    case 3:
      return "(" + inner + ")" + pick({"[1]", "[2-3]", "[@n]"});
    default:
      return inner + pick({"/", "//"}) + pick({"a", "b", "*", "(b + c)", "(c + a/b)", "*[1]"});
    }
  }

private:
  std::string pick(const std::vector<std::string>& options) { return options[random_() % options.size()]; }

  std::mt19937 random_{9};
};

TEST_F(Types, EveryResultIsValidUnderItsInferredType) {
  RandomQueries random;
  int accepted = 0;
  for (int i = 0; i < 400; ++i) {
    const std::string name = std::to_string(i) + ".xml";
    const std::string document = random.element("root", 1 + i % 3);
    write(name, document);
    const std::string query = "result[from x = document(\"" + name + "\") select " + random.query(3) + "]";
    if (const std::string type = check(query); type.find("TypeClashError") == std::string::npos) {
      ++accepted;
      write("result" + name, type + run(query));
      ASSERT_EQ(run("document(\"result" + name + "\").local()"), "result") << query << '\n'
                                                                           << document << '\n'
                                                                           << type;
    }
  }
  EXPECT_GT(accepted, 50);
}

} // namespace
} // namespace manuzio::tequyla
