#include "fixture.hpp"

namespace manuzio::osf {
namespace {

using Law = FunctionRef<void(Osf&, const std::string&, const std::string&, const std::string&)>;

/// `A`, `B` and `C` in `claim` stand for the terms as Manuzio values.
bool holds(Osf& osf, const std::string& claim, const std::string& a, const std::string& b,
           const std::string& c) {
  return osf.interpreter
      .evaluate("let A = osf {" + a + "}; let B = osf {" + b + "}; let C = osf {" + c + "}; " + claim)
      .value.as_boolean();
}

/// Tries a law on random terms, and checks that enough of them unify for that to mean something.
void for_all_terms(Law law) {
  Osf osf;
  std::size_t compatible = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    Generator generator(seed, 7);
    ASSERT_EQ(osf.run("%clear. " + generator.declarations), "");
    for (int round = 0; round < 25; ++round) {
      const std::string a = "(" + generator.term("A") + ")";
      const std::string b = "(" + generator.term("B") + ")";
      const std::string c = "(" + generator.term("C") + ")";
      SCOPED_TRACE(testing::Message() << generator.declarations << a << b << c);
      law(osf, a, b, c);
      compatible += holds(osf, R"(A /\ B /\ C != osf { {} })", a, b, c) ? 1U : 0U;
    }
  }
  EXPECT_GT(compatible, 100);
  EXPECT_LT(compatible, 450);
}

void expect_law(const std::string& claim) {
  for_all_terms([&](Osf& osf, const auto& a, const auto& b, const auto& c) {
    EXPECT_TRUE(holds(osf, claim, a, b, c)) << claim;
  });
}

TEST(Unification, IsCommutative) {
  expect_law(R"(A /\ B = B /\ A)");
}

TEST(Unification, IsAssociative) {
  expect_law(R"((A /\ B) /\ C = A /\ (B /\ C))");
}

TEST(Unification, IsIdempotent) {
  expect_law(R"(A /\ A = A)");
}

TEST(Unification, AgreesWithSubsumption) {
  expect_law(R"(A subsumes A /\ B and B subsumes A /\ B and (A subsumes C) = (A /\ C = C))");
}

TEST(Generalisation, SubsumesBothArguments) {
  expect_law(R"(A \/ B subsumes A and A \/ B subsumes B)");
}

TEST(Generalisation, IsCommutativeAndAbsorbsWhatItSubsumes) {
  expect_law(R"(A \/ B = B \/ A and A \/ A = A and A \/ (A /\ C) = A)");
}

TEST(Terms, ReadBackAsTheyPrint) {
  for_all_terms([](Osf& osf, const auto& a, const auto& b, const auto& c) {
    const std::string term = a + "/\\" + b + "\\/" + c;
    EXPECT_TRUE(holds(osf, "A = B", term, osf.run(term + "."), "@"));
  });
}

} // namespace
} // namespace manuzio::osf
