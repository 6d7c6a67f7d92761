#include "questions.hpp"

#include "evaluation.hpp"
#include "survey.hpp"

namespace manuzio::osf {
namespace {

using Answer = std::variant<Sort, std::size_t, bool, std::string>;
using Sorts = std::vector<Sort>;

struct Question {
  std::string_view name;
  std::size_t least_arguments;
  std::size_t most_arguments;
  Answer (*ask)(const Survey&, const Sorts&);
};

template <Sort (Survey::*relatives)(const Sort&) const>
constexpr Question set_of(std::string_view name) {
  return {name, 1, 1,
          [](const Survey& survey, const Sorts& s) -> Answer { return (survey.*relatives)(s[0]); }};
}

template <bool (Survey::*holds)(const Sort&, const Sort&) const>
constexpr Question relation(std::string_view name) {
  return {name, 2, 2,
          [](const Survey& survey, const Sorts& s) -> Answer { return (survey.*holds)(s[0], s[1]); }};
}

constexpr Question questions[] = {
    set_of<&Survey::children>("%children"),
    set_of<&Survey::parents>("%parents"),
    set_of<&Survey::descendants>("%descendants"),
    set_of<&Survey::ancestors>("%ancestors"),
    set_of<&Survey::heirs>("%heirs"),
    set_of<&Survey::founders>("%founders"),
    set_of<&Survey::unrelateds>("%unrelateds"),
    set_of<&Survey::siblings>("%siblings"),
    set_of<&Survey::mates>("%mates"),
    set_of<&Survey::similars>("%similars"),
    relation<&Survey::isa>("%isa"),
    relation<&Survey::related>("%related"),
    relation<&Survey::sibling>("%sibling"),
    relation<&Survey::mate>("%mate"),
    {"%unrelated", 2, 2,
     [](const Survey& survey, const Sorts& s) -> Answer { return !survey.related(s[0], s[1]); }},
    {"%similar", 2, 2,
     [](const Survey& survey, const Sorts& s) -> Answer {
       return survey.sibling(s[0], s[1]) && survey.mate(s[0], s[1]);
     }},
    {"%minimals", 0, 0, [](const Survey& survey, const Sorts&) -> Answer { return survey.parents({}); }},
    {"%maximals", 0, 0,
     [](const Survey& survey, const Sorts&) -> Answer { return survey.children(Sort::top()); }},
    {"%size", 0, 0, [](const Survey& survey, const Sorts&) -> Answer { return survey.size(); }},
    {"%sorts", 0, 0, [](const Survey& survey, const Sorts&) -> Answer { return survey.codes(); }},
    {"%height", 0, 1,
     [](const Survey& survey, const Sorts& s) -> Answer {
       return survey.height(s.empty() ? Sort::top() : s[0]);
     }},
    {"%depth", 0, 1,
     [](const Survey& survey, const Sorts& s) -> Answer { return survey.depth(s.empty() ? Sort() : s[0]); }},
    {"%width", 0, 1,
     [](const Survey& survey, const Sorts& s) -> Answer {
       return s.empty() ? survey.width() : survey.width(s[0]);
     }},
};

std::string lines_of(const Answer& answer, const strings::Strings& strings) {
  if (const auto* sorts = std::get_if<Sort>(&answer)) {
    return spell(*sorts, strings) + "\n";
  }
  if (const auto* count = std::get_if<std::size_t>(&answer)) {
    return std::to_string(*count) + "\n";
  }
  if (const auto* truth = std::get_if<bool>(&answer)) {
    return *truth ? "true\n" : "false\n";
  }
  return std::get<std::string>(answer);
}

} // namespace

std::optional<std::string> answer(const Statement& pragma, Taxonomy& taxonomy,
                                  const strings::Strings& strings) {
  for (const Question& question : questions) {
    if (question.name == pragma.pragma.text) {
      expect_arguments(pragma, question.least_arguments, question.most_arguments);
      Sorts sorts;
      for (const Formula* argument : pragma.left) {
        sorts.push_back(evaluate_sort(*argument, taxonomy));
      }
      return lines_of(question.ask(Survey(taxonomy), sorts), strings);
    }
  }
  return std::nullopt;
}

std::vector<std::string> question_names() {
  std::vector<std::string> names;
  for (const Question& question : questions) {
    names.emplace_back(question.name);
  }
  return names;
}

void expect_arguments(const Statement& pragma, std::size_t least, std::size_t most) {
  if (pragma.left.size() < least || pragma.left.size() > most) {
    constexpr std::array counts{"no argument", "one sort", "two sorts"};
    throw Error(ErrorKind::semantic, pragma.span,
                code(pragma.pragma.text) + " takes " + (least < most ? "at most " : "") + counts.at(most));
  }
}

} // namespace manuzio::osf
