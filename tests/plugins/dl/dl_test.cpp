// What transcripts cannot say: the variant, the REPL's needs, and outsized programs.

#include <manuzio/bundle.hpp>

#include <gmock/gmock.h>

#include <sstream>

namespace manuzio::dl {
namespace {

using testing::HasSubstr;

/// What the program displays, or its error.
std::string run(const std::string& text, const Configuration& configuration = Configuration::load("dl")) {
  Interpreter interpreter(configuration);
  std::ostringstream displayed;
  interpreter.set_output(displayed);
  try {
    interpreter.evaluate(text);
  } catch (const Error& error) {
    displayed << name_of(error.kind) << (error.incomplete ? ", incomplete: " : ": ") << error.message;
  }
  return displayed.str();
}

std::string times(std::size_t count, const std::string& text) {
  std::string all;
  while (count-- > 0) {
    all += text;
  }
  return all;
}

TEST(Variant, HasNoBundleOfManuzio) {
  const Interpreter interpreter(Configuration::load("dl"));
  std::vector<std::string> names;
  for (const Manifest& bundle : interpreter.bundles()) {
    names.push_back(bundle.name);
  }
  EXPECT_THAT(names, testing::ElementsAre("encodings", "xml", "dl"));
}

TEST(Programs, AreCheckedWholeBeforeTheyRun) {
  EXPECT_THAT(run("<dl:display>early</dl:display><dl:head>late</dl:head>"),
              testing::StartsWith("TypeClashError"));
}

TEST(Programs, NeedTheHostsLeaveToPrintAndLoad) {
  Configuration confined = Configuration::load("dl");
  confined.capabilities = Capabilities::none;
  EXPECT_THAT(run("<dl:display>a</dl:display>", confined), HasSubstr("may not print"));
  EXPECT_THAT(run("<dl:load filename='a.dl'/>", confined), HasSubstr("may not use files"));
}

TEST(Programs, AskForMoreWhereverTheyAreCut) {
  const std::string program =
      "<dl:display><!-- > --><a b='>' c=\"'\"><![CDATA[<]]><?p ?><e/></a></dl:display>";
  for (std::size_t length = 1; length < program.size(); ++length) {
    EXPECT_THAT(run(program.substr(0, length)), HasSubstr("SyntaxError, incomplete")) << length;
  }
  EXPECT_EQ(run(program), "<a b=\"&gt;\" c=\"'\">&lt;<e/></a>\n");
}

TEST(Limits, LongListsAreWalkedAndJoined) {
  constexpr std::size_t length = 50'000;
  EXPECT_EQ(run(R"(<ty:list name="L"><ty:w/></ty:list>
                   <dl:function name="join" param="z" param-type="L">
                     <dl:if><dl:null><dl:expr value="z"/></dl:null><dl:then/><dl:string/><dl:else/>
                       <dl:concat>
                         <dl:expr value="z.hd/w"/>
                         <dl:function-call name="join"><dl:expr value="z.tl"/></dl:function-call>
                       </dl:concat>
                     </dl:if>
                   </dl:function>
                   <dl:display><dl:function-call name="join"><dl:list>)" +
                times(length, "<w>ab</w>") + "</dl:list></dl:function-call></dl:display>"),
            times(length, "ab") + "\n");
}

TEST(Limits, HoldForNestingPathsAndSize) {
  const std::string doubling =
      "<dl:define name='s'><dl:concat><dl:expr value='s'/><dl:expr value='s'/></dl:concat></dl:define>";
  for (const std::string& program :
       {times(100'000, "<a>") + times(100'000, "</a>"),
        "<dl:let name='x'>a<dl:in/><dl:expr value='x" + times(2000, ".1") + "'/></dl:let>",
        "<dl:define name='s'>ab</dl:define>" + times(60, doubling)}) {
    EXPECT_THAT(run(program), testing::StartsWith("LimitError"));
  }
}

TEST(Limits, NestedInferenceDoesNotTakeForEver) {
  const std::string opener = "<dl:function name='f' param='x' param-type='S'><dl:project index='1'>a"
                             "<dl:function-call name='f'>a</dl:function-call>";
  EXPECT_THAT(run("<ty:string name='S'/>" + times(50, opener) + times(50, "</dl:project></dl:function>")),
              HasSubstr("cannot infer"));
}

} // namespace
} // namespace manuzio::dl
