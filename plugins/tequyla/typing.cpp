#include "typing.hpp"

#include "notation.hpp"
#include "step_type.hpp"

#include <manuzio/machine.hpp>

#include <map>
#include <unordered_map>
#include <unordered_set>

namespace manuzio::tequyla {
namespace {

/// A body is typed once for each type of its variable, and nested binders multiply. Past so many cases, a
/// variable has the choice of its types instead, which is as sound and less exact.
constexpr std::size_t most_cases = 500;

class Typing {
public:
  Typing(const Program& program, std::span<const ForestType> documents, const Machine& machine)
      : machine_(machine), slots_(program.slot_count) {
    const auto field = [&](const char* name, const TreeType& content) {
      return ForestType::of(keep({.name = name, .content = ForestType::of(content)}));
    };
    match_point_.content = ForestType::sequence(
        {field("document", string_), field("start", number_), field("end", number_), field("word", number_)});
    for (const Program::Parameter& parameter : program.parameters) {
      slots_[parameter.slot] = ForestType::of(parameter.is_number ? number_ : string_);
    }
    for (std::size_t i = 0; i < documents.size(); ++i) {
      slots_[program.openings[i].slot] = documents[i];
    }
  }

  ForestType type_of(const Query& query) {
    machine_.check_stack();
    machine_.poll();
    return std::visit([&](const auto& form) { return rule(query, form); }, query.form);
  }

  /// Throws the complaint of the first part that was possible in none of its cases.
  void pass_judgement() const {
    for (const Subject& subject : judged_) {
      if (const Verdict& verdict = verdicts_.at(subject);
          !verdict.is_possible && !excused_.contains(subject.first)) {
        throw verdict.complain(verdict.operand);
      }
    }
  }

private:
  /// A step may be judged twice: whether it can select anything, and whether that is of use where it stands.
  enum class Role { path, argument };
  using Subject = std::pair<const Query*, Role>;
  using Complaint = std::function<Error(const ForestType& operand)>;
  struct Verdict {
    bool is_possible = false;
    /// What the part was applied to, in all the cases together.
    ForestType operand;
    Complaint complain;
  };

  void judge(Subject subject, bool is_possible, const ForestType& operand, Complaint complain) {
    const auto [entry, is_first] =
        verdicts_.try_emplace(subject, Verdict{false, operand, std::move(complain)});
    Verdict& verdict = entry->second;
    if (is_first) {
      judged_.push_back(subject);
    }
    verdict.is_possible = verdict.is_possible || is_possible;
    if (!verdict.is_possible) {
      verdict.operand = ForestType::choice({verdict.operand, operand}).unordered();
    }
  }

  /// The type of `argument`, one of whose trees must fit.
  ForestType demand(const Query& argument, FunctionRef<bool(const TreeType&)> fits, const char* wanted,
                    const char* help = "") {
    ForestType type = type_of(argument);
    const auto fitting = [&](const TreeType* tree) { return fits(*tree); };
    judge({&argument, Role::argument}, type.is_empty() || std::ranges::any_of(type.trees(), fitting), type,
          [&argument, wanted, help](const ForestType& found) {
            return Error(ErrorKind::type_clash, argument.span,
                         "expected " + std::string(wanted) + ", found " + described(found))
                .with_help(help);
          });
    return type;
  }

  const TreeType& keep(TreeType tree) {
    allowance_.add(sizeof(TreeType) + (tree.content.size() + tree.attributes.size()) * sizeof(ForestType));
    return made_.emplace_back(std::move(tree));
  }

  /// `body` typed with each tree of `source` in `slot`, and put in that tree's place.
  ForestType for_each(const ForestType& source, std::size_t slot, FunctionRef<ForestType()> body) {
    const TreeTypes trees = source.trees();
    if (cases_ * trees.size() > most_cases) {
      slots_[slot] = ForestType::some_of(trees, Count::one());
      const Count count = source.count();
      return body().quantified(!count.is_certain, count.most == Count::many);
    }
    const std::size_t outer_cases = std::exchange(cases_, cases_ * trees.size());
    std::unordered_map<const TreeType*, ForestType> results;
    for (const TreeType* tree : trees) {
      slots_[slot] = ForestType::of(*tree);
      results[tree] = body();
    }
    cases_ = outer_cases;
    return source.map([&](const TreeType& tree) { return results[&tree]; });
  }

  ForestType rule(const Query& /*query*/, const Concatenation& concatenation) {
    std::vector<ForestType> parts;
    parts.reserve(concatenation.parts.size());
    for (const Query* part : concatenation.parts) {
      parts.push_back(type_of(*part));
    }
    return ForestType::sequence(std::move(parts));
  }

  ForestType rule(const Query& /*query*/, const Literal& literal) {
    return ForestType::of(literal.is_number ? number_ : string_);
  }

  ForestType rule(const Query& /*query*/, const Constructor& constructor) {
    std::vector<ForestType> attributes;
    for (const auto& [name, value] : constructor.attributes) {
      const bool is_optional = !type_of(*value).count().is_certain;
      attributes.push_back(
          ForestType::of(keep({TreeType::Kind::attribute, name})).quantified(is_optional, false));
    }
    return ForestType::of(keep({TreeType::Kind::element, constructor.name,
                                ForestType::sequence(std::move(attributes)), type_of(*constructor.content)}));
  }

  ForestType rule(const Query& /*query*/, const Binding& binding) {
    const auto body = [&] {
      if (binding.condition != nullptr) {
        check_condition(*binding.condition);
      }
      return type_of(*binding.body).quantified(binding.condition != nullptr, false);
    };
    if (binding.iterates) {
      return for_each(type_of(*binding.source), binding.slot, body);
    }
    slots_[binding.slot] = type_of(*binding.source);
    return body();
  }

  ForestType rule(const Query& /*query*/, const Reference& reference) { return slots_[reference.slot]; }

  ForestType rule(const Query& query, const Step& step) {
    const ForestType source = type_of(*step.source);
    ForestType selected = step_type(step, source, machine_);
    has_one_parent_[&query] = !step.is_deep && source.count().most < Count::many;
    judge({&query, Role::path}, !selected.is_empty(), source,
          [&](const ForestType& found) { return impossible_step(query.span, step, found, machine_); });
    return selected;
  }

  ForestType rule(const Query& query, const Alternatives& alternatives) {
    const ForestType source = slots_[alternatives.slot] = type_of(*alternatives.source);
    std::vector<ForestType> possible;
    for (const Query* branch : alternatives.branches) {
      excuse(*branch);
      possible.push_back(type_of(*branch));
    }
    std::erase(possible, ForestType{});
    judge({&query, Role::path}, !possible.empty(), source, [&](const ForestType& found) {
      return Error(ErrorKind::type_clash, query.span,
                   described(found) + " has none of the paths " + code(query.span.text()));
    });
    return possible.size() == 1 ? possible.front() : ForestType::sequence(std::move(possible)).unordered();
  }

  /// One branch may be impossible if another is not.
  void excuse(const Query& branch) {
    for (const Query* part = &branch; part != nullptr && excused_.insert(part).second;) {
      const auto source_of = [](const auto& form) -> const Query* {
        if constexpr (requires { form.source; }) {
          return form.source;
        }
        return nullptr;
      };
      part = std::visit(source_of, part->form);
    }
  }

  ForestType rule(const Query& query, const Positions& positions) {
    const ForestType source = type_of(*positions.source);
    const auto is_first = [](const auto& range) { return range.first == 1; };
    const bool is_possible = source.count().most != 1 || std::ranges::any_of(positions.ranges, is_first);
    judge({&query, Role::path}, is_possible, source, [&](const ForestType& found) {
      return Error(ErrorKind::type_clash, query.span,
                   "there is at most one " + described(found) + " here, so none at " +
                       code(query.span.text()));
    });
    const bool is_single =
        positions.ranges.size() == 1 && positions.ranges[0].first == positions.ranges[0].second;
    if (is_single && (!positions.among_siblings || has_one_parent_[positions.source])) {
      return is_possible ? ForestType::some_of(source.trees(), {false, 1}) : ForestType{};
    }
    return source.map([](const TreeType& tree) { return ForestType::of(tree).optional(); });
  }

  ForestType rule(const Query& /*query*/, const Filter& filter) {
    return for_each(type_of(*filter.source), filter.slot, [&] {
      check_condition(*filter.condition);
      return slots_[filter.slot].optional();
    });
  }

  ForestType operand_of(const Extraction& extraction) {
    using enum Extraction::Function;
    if (extraction.function == value) {
      return demand(
          *extraction.source, [](const TreeType& tree) { return tree.is_simple(); },
          "an attribute, or an element that can hold only text",
          "`text()` gives all the characters under an element, and `textof()` its words");
    }
    if (extraction.function == text || extraction.function == textof) {
      return type_of(*extraction.source);
    }
    return demand(
        *extraction.source, [](const TreeType& tree) { return !tree.name.empty(); },
        "an element or an attribute");
  }

  ForestType rule(const Query& /*query*/, const Extraction& extraction) {
    using enum Extraction::Function;
    return operand_of(extraction).map([&](const TreeType& tree) {
      if (extraction.function == value && tree.is_element() && tree.content.is_empty()) {
        return ForestType::of(blank_);
      }
      const bool is_contexts = extraction.function == textof;
      return ForestType::of(extraction.function == line ? number_ : string_)
          .quantified(is_contexts, is_contexts);
    });
  }

  ForestType rule(const Query& /*query*/, const Counting& counting) {
    type_of(*counting.source);
    return ForestType::of(number_);
  }

  ForestType rule(const Query& /*query*/, const Search& search) {
    type_of(*search.source);
    for (const Search::Term& term : search.terms) {
      check(term.pattern);
    }
    return ForestType::of(match_point_).quantified(true, true);
  }

  void check(const PatternSyntax& pattern) {
    for (const auto& part : pattern.parts) {
      if (const auto* text = std::get_if<const Query*>(&part)) {
        type_of(**text);
      }
    }
  }

  // A condition has no type, but its paths must be possible.

  void check_condition(const Query& condition) {
    // A string or a number is always there, so to test for one is a slip.
    demand(
        condition, [](const TreeType& tree) { return !tree.name.empty(); }, "a condition or a path");
  }

  ForestType rule(const Query& /*query*/, const Logic& logic) {
    for (const Query* operand : logic.operands) {
      check_condition(*operand);
    }
    return {};
  }

  ForestType rule(const Query& /*query*/, const Comparison& comparison) {
    type_of(*comparison.left);
    type_of(*comparison.right);
    return {};
  }

  ForestType rule(const Query& /*query*/, const Proximity& proximity) {
    demand(
        *proximity.subject, [&](const TreeType& tree) { return &tree == &match_point_; }, "a match point");
    check(proximity.neighbour);
    demand(
        *proximity.distance, [&](const TreeType& tree) { return &tree == &number_; }, "a number");
    return {};
  }

  const Machine& machine_;
  std::vector<ForestType> slots_;
  std::size_t cases_ = 1;
  std::unordered_map<const Query*, bool> has_one_parent_;

  TreeType string_{TreeType::Kind::string};
  TreeType number_{TreeType::Kind::number};
  TreeType blank_{TreeType::Kind::blank};
  TreeType match_point_{TreeType::Kind::element, "matchpoint"};
  std::deque<TreeType> made_;
  Allowance allowance_;

  std::vector<Subject> judged_;
  std::map<Subject, Verdict> verdicts_;
  std::unordered_set<const Query*> excused_;
};

} // namespace

std::string infer_type(const Program& program, std::span<const ForestType> documents,
                       const Machine& machine) {
  Typing typing(program, documents, machine);
  const ForestType type = typing.type_of(*program.root);
  typing.pass_judgement();
  return doctype(type);
}

} // namespace manuzio::tequyla
