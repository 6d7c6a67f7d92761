#include "annotated_fixture.hpp"

#include <manuzio/persistence/blinding.hpp>
#include <manuzio/persistence/comparison.hpp>
#include <manuzio/persistence/in_force.hpp>
#include <manuzio/persistence/marks.hpp>
#include <manuzio/persistence/undo.hpp>

namespace manuzio::persistence {
namespace {

using testing::ElementsAre;

class Blinding : public AnnotatedFixture {
protected:
  void SetUp() override {
    AnnotatedFixture::SetUp();
    Import import(*repository);
    write_poem(import.begin_work({}), "geese cross a low moon");
    import.commit();
    for (const std::string layer : {"main", "anna", "ben"}) {
      set_user(*repository, layer);
      annotate(nth(word, 0), lemma, string("of " + layer), layer, layer);
    }
    set_user(*repository, "anna");
  }

  ChangeNumber last_change() const { return next_change(*repository) - 1; }
};

TEST_F(Blinding, LeavesOtherLayersOutOfAllThatIsRead) {
  confine_to_layer(*repository, "anna");
  EXPECT_THAT(past(nth(word, 0), lemma), ElementsAre("\"of main\" main main", "\"of anna\" anna anna"));
  EXPECT_THAT(layer_names(*repository), ElementsAre("main", "anna"));
  EXPECT_EQ(list_layers(*repository).size(), 2U);
  EXPECT_EQ(in_force(*repository).size(), 2U);
  std::vector<std::string> layers;
  AnnotationsInForce(*repository).each(1, [&](const Annotation& entry) { layers.push_back(entry.layer); });
  EXPECT_THAT(layers, ElementsAre("main", "anna"));
}

TEST_F(Blinding, LeavesTheirValuesOutOfAColumnUntilOneIsUsedAgain) {
  confine_to_layer(*repository, "anna");
  const Layer layer(*repository, "anna");
  const auto values = [&] {
    const CodedColumn& column = *layer.column(lemma);
    std::vector<std::string> texts;
    for (Code code = 1; code < column.size(); ++code) {
      texts.emplace_back(column.text(code).value());
    }
    return texts;
  };
  EXPECT_THAT(values(), ElementsAre("of main", "of anna"));
  annotate(nth(word, 1), lemma, string("of ben"), "anna", "anna");
  EXPECT_THAT(values(), ElementsAre("of main", "of anna", "of ben"));
  EXPECT_THAT(layer.column(lemma)->counts(), ElementsAre(0, 0, 1, 1));
}

TEST_F(Blinding, RefusesAnotherLayerByNameWhetherOrNotItExists) {
  confine_to_layer(*repository, "anna");
  for (const std::string layer : {"ben", "nobody"}) {
    EXPECT_THAT([&] { seen(nth(word, 0), lemma, layer); }, fails_with("hidden from you"));
    EXPECT_THAT([&] { show_marks_of(*repository, layer); }, fails_with("hidden from you"));
    EXPECT_THAT([&] { compare_layers(*repository, "anna", layer); }, fails_with("hidden from you"));
    EXPECT_THAT([&] { annotate(nth(word, 1), lemma, {}, layer); }, fails_with("hidden from you"));
    EXPECT_THAT([&] { confine_to_layer(*repository, layer); }, fails_with("hidden from you"));
  }
}

TEST_F(Blinding, KeepsTheHiddenLayersWholeThroughAnUndo) {
  confine_to_layer(*repository, "anna");
  annotate(nth(word, 0), lemma, string("a slip"), "anna", "anna");
  undo(*repository, last_change());
  reopen();
  repository->verify();
  EXPECT_EQ(seen(nth(word, 0), lemma, "anna"), "\"of anna\"");
  EXPECT_EQ(seen(nth(word, 0), lemma, "ben"), "\"of ben\"");
}

TEST_F(Blinding, AChangeIsOnesOwnOnlyIfItAnnotatesOnesOwnLayer) {
  const auto is_annas = [&](ChangeNumber number) {
    return only_annotates(*repository, number, "anna", "anna");
  };
  EXPECT_FALSE(is_annas(last_change()));
  EXPECT_FALSE(only_annotates(*repository, 1, changes(*repository)[0].user, "anna"));
  annotate(nth(word, 1), lemma, string("astray"), "ben", "anna");
  EXPECT_FALSE(is_annas(last_change()));
  annotate(nth(word, 1), lemma, string("at home"), "anna", "anna");
  EXPECT_TRUE(is_annas(last_change()));
  EXPECT_TRUE(is_annas(undo(*repository, last_change()).number));
  EXPECT_FALSE(is_annas(0));
  EXPECT_FALSE(is_annas(next_change(*repository)));
}

} // namespace
} // namespace manuzio::persistence
