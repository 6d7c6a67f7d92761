// The static checks of the paper's section 5.9.6, and those that Emdros adds.

#include "pattern.hpp"

#include "comparisons.hpp"
#include "features.hpp"
#include "monad_sets.hpp"

#include <booleans/booleans.hpp>
#include <integers/integers.hpp>

#include <set>

namespace manuzio::mql {
namespace {

using matcher::Alternatives;
using matcher::Condition;
using matcher::Step;

Error misuse(const Span& span, std::string message) {
  return {ErrorKind::semantic, span, std::move(message)};
}

/// What the blocks around a block mean for it.
struct Surroundings {
  const Block* parent = nullptr;
  bool is_retrieved = true;
  bool is_repeated = false;
  bool may_be_first = true;
  bool may_be_last = true;
  /// No other block shares its substrate.
  bool is_alone = true;
};

class PatternChecker {
public:
  PatternChecker(const UsedBundles& bundles, Checker& checker, const QuerySyntax& syntax, Query& query)
      : bundles_(bundles), checker_(checker), syntax_(syntax), query_(query),
        connection_(*query.pattern.connection) {}

  void check() {
    reserve_names(syntax_.blocks);
    query_.pattern.root = check(syntax_.blocks, {});
  }

private:
  /// What an `AS` name or a variable stands for.
  struct Binding {
    enum class State { declared, usable, uncertain, in_other_alternative, out_of_scope };

    State state = State::declared;
    const Block* block = nullptr;
    std::optional<Feature> feature;
  };
  using State = Binding::State;

  // Blocks.

  void reserve_names(const BlocksSyntax& blocks) {
    for (const std::vector<BlockSyntax>& string : blocks.alternatives) {
      for (const BlockSyntax& block : string) {
        if (block.name) {
          labels_.emplace(block.name->text());
        }
        reserve_names(block.inner);
      }
    }
  }

  Alternatives check(const BlocksSyntax& blocks, Surroundings around) {
    around.is_alone = around.is_alone && blocks.alternatives.size() == 1;
    for (const Span& variable : blocks.variables) {
      if (!bindings_.try_emplace(std::string(variable.text())).second) {
        throw misuse(variable, code(variable.text()) + " is declared twice in this pattern");
      }
    }
    const std::size_t mark = bound_.size();
    Alternatives alternatives;
    for (const std::vector<BlockSyntax>& string : blocks.alternatives) {
      const std::size_t own = bound_.size();
      alternatives.push_back(check(string, around));
      if (blocks.alternatives.size() > 1) {
        hide_since(own, State::in_other_alternative);
      }
    }
    if (blocks.alternatives.size() > 1) {
      hide_since(mark, State::uncertain);
    }
    for (const Span& variable : blocks.variables) {
      bindings_[std::string(variable.text())].state = State::out_of_scope;
    }
    return alternatives;
  }

  /// What one member names is not known to the others.
  Alternatives check_unordered(const BlocksSyntax& members, const Surroundings& around) {
    Alternatives checked;
    checked.reserve(members.alternatives.size());
    for (const std::vector<BlockSyntax>& member : members.alternatives) {
      const std::size_t mark = bound_.size();
      checked.push_back(check(member, around));
      hide_since(mark, State::uncertain);
    }
    return checked;
  }

  matcher::Steps check(const std::vector<BlockSyntax>& string, Surroundings around) {
    const auto takes_room = [](const BlockSyntax& block) { return block.kind != BlockKind::absence; };
    auto remaining = std::ranges::count_if(string, takes_room);
    const bool may_be_last = around.may_be_last;
    around.is_alone = around.is_alone && string.size() == 1;
    matcher::Steps checked;
    checked.reserve(string.size());
    for (const BlockSyntax& block : string) {
      remaining -= takes_room(block) ? 1 : 0;
      around.may_be_last = may_be_last && remaining == 0;
      checked.push_back(check(block, around));
      around.may_be_first = around.may_be_first && !takes_room(block);
    }
    return checked;
  }

  Step check(const BlockSyntax& written, Surroundings around) {
    bundles_.machine.poll();
    Block& block =
        query_.blocks.emplace_back(Block{.id = query_.blocks.size(),
                                         .kind = written.kind,
                                         .type = connection_.schema().unit(),
                                         .marks = written.marks,
                                         .parent = around.parent,
                                         .depth = around.parent != nullptr ? around.parent->depth + 1 : 0});
    Step step{.kind = written.kind,
              .counts = written.counts,
              .is_tight = written.is_tight,
              .is_first = written.first.has_value(),
              .is_last = written.last.has_value(),
              .relation = written.relation,
              .ignores_gaps = written.ignores_gaps,
              .id = block.id};
    if (block.kind == BlockKind::unordered && !around.is_alone) {
      throw misuse(written.span,
                   "an unordered group must be all that is inside its block, or all the pattern");
    }
    around.is_alone = false;
    const std::size_t mark = bound_.size();
    if (block.kind == BlockKind::object || block.kind == BlockKind::gap ||
        block.kind == BlockKind::optional_gap) {
      step.condition = check_matched(written, around, block);
      step.type = block.type;
      step.label = block.label;
      around = {.parent = &block, .is_retrieved = block.is_retrieved, .is_repeated = around.is_repeated};
    } else if (block.kind == BlockKind::absence) {
      around = {.parent = around.parent, .is_retrieved = false, .is_alone = false};
    }
    around.is_repeated = around.is_repeated || block.kind == BlockKind::repeat;
    open_.push_back(&block);
    step.inner = block.kind == BlockKind::unordered ? check_unordered(written.inner, around)
                                                    : check(written.inner, around);
    open_.pop_back();
    if (block.kind == BlockKind::repeat || block.kind == BlockKind::absence ||
        block.kind == BlockKind::optional_gap) {
      hide_since(mark, State::uncertain);
    }
    return step;
  }

  /// A block that matches an object or a gap.
  Condition check_matched(const BlockSyntax& written, const Surroundings& around, Block& block) {
    if (block.kind == BlockKind::object) {
      block.type = check_type(bundles_, checker_, connection_, written.span);
    }
    if (written.first && !around.may_be_first) {
      throw misuse(*written.first, "only the first block of a string can be `first`");
    }
    if (written.last && !around.may_be_last) {
      throw misuse(*written.last, "only the last block of a string can be `last`");
    }
    block.is_retrieved = around.is_retrieved && written.retrieval != Retrieval::noretrieve;
    block.is_focus = written.retrieval == Retrieval::focus;
    block.label = block.id;
    const Block* namesake = written.name ? bind_name(*written.name, block) : nullptr;
    if (block.is_retrieved && (block.is_focus || !syntax_.selects_focus)) {
      give_field(written, around.is_repeated, namesake, block);
    }
    open_.push_back(&block);
    Condition condition = check(written.condition, block);
    open_.pop_back();
    for (const auto& [variable, feature] : written.assignments) {
      assign(variable, block, check(feature, block));
    }
    if (written.gets_all) {
      block.gets = all_features(bundles_, checker_, connection_, block.type, written.span);
    }
    for (const FeatureSyntax& feature : written.gets) {
      block.gets.push_back(check(feature, block));
    }
    return condition;
  }

  void give_field(const BlockSyntax& written, bool is_repeated, const Block* namesake, Block& block) {
    const bool is_object = block.kind == BlockKind::object;
    const Type type =
        is_object && !is_repeated ? connection_.type(block.type) : connection_.plural(block.type);
    if (namesake != nullptr && namesake->field) {
      if (const Type other = query_.fields[*namesake->field].type; other != type) {
        throw type_clash(*written.name, type, other);
      }
      block.field = namesake->field;
      block.label = namesake->label;
      return;
    }
    std::string label(written.name ? written.name->text() : "");
    if (label.empty()) {
      const std::string stem =
          is_object ? bundles_.strings.lower(connection_.schema().type(block.type).name) : "gap";
      do {
        const std::size_t number = ++numbers_[stem];
        label = number == 1 ? stem : stem + std::to_string(number);
      } while (!labels_.insert(label).second);
    }
    block.field = query_.fields.size();
    query_.fields.push_back({label, type});
    query_.pattern.outputs.push_back(
        {is_object && !is_repeated ? matcher::Output::Form::object : matcher::Output::Form::objects,
         connection_.schema().family(block.type), block.label});
  }

  // Names and variables.

  /// Alternatives may give one name to a block of each. The result is the earlier block of that name.
  const Block* bind_name(const Span& name, const Block& block) {
    const auto [entry, is_new] = bindings_.try_emplace(in_lower_case(name.text()));
    if (!is_new && entry->second.state != State::in_other_alternative) {
      throw misuse(name, "two blocks are named " + code(name.text()));
    }
    bound_.push_back(&entry->second);
    return std::exchange(entry->second, {State::usable, &block}).block;
  }

  void hide_since(std::size_t mark, State state) {
    for (Binding* binding : std::span(bound_).subspan(mark)) {
      binding->state = binding->state == State::out_of_scope ? binding->state : state;
    }
  }

  Binding& variable(const Span& name) {
    const auto found = bindings_.find(name.text());
    if (found == bindings_.end()) {
      throw misuse(name, "the variable " + code(name.text()) + " is not declared")
          .with_help("write " + code("var " + std::string(name.text()) + ";") +
                     " before the blocks that use it");
    }
    if (found->second.state == State::out_of_scope) {
      throw misuse(name, code(name.text()) + " is used outside the blocks that declare it");
    }
    return found->second;
  }

  void assign(const Span& name, const Block& block, const Feature& feature) {
    Binding& binding = variable(name);
    if (binding.state != State::declared) {
      throw misuse(name, code(name.text()) + " is set twice");
    }
    binding = {State::usable, &block, feature};
    bound_.push_back(&binding);
  }

  const Block& use(const Binding& binding, const Span& name) {
    if (binding.state == State::declared) {
      throw misuse(name, code(name.text()) + " is used before it is set");
    }
    if (binding.state != State::usable) {
      throw misuse(name, code(name.text()) + " may stand for nothing here")
          .with_note("what is set under `*`, `OR`, `NOTEXIST` or `[gap?]`, or in an unordered group, is "
                     "known only there");
    }
    for (const Block* outer = binding.block->parent;
         outer != nullptr && std::ranges::count(open_, outer) == 0; outer = outer->parent) {
      query_.blocks[outer->id].exports = true;
    }
    return *binding.block;
  }

  // Conditions.

  Feature check(const FeatureSyntax& written, const Block& owner) {
    Feature feature = check_feature(bundles_, checker_, connection_, owner.type, written);
    query_.ends = query_.ends && feature.ends;
    return feature;
  }

  Condition check(const ConditionSyntax& written, const Block& block) {
    bundles_.machine.poll();
    if (written.test != Test::all && written.test != Test::any && written.test != Test::negation) {
      const Feature feature = check(written.feature, block);
      const Operand operand =
          check(written.operand, operand_type(bundles_, written, feature.type()), feature);
      return comparison(bundles_, written.test, feature, operand);
    }
    if (written.parts.size() == 1 && written.test != Test::negation) {
      return check(written.parts[0], block);
    }
    Condition condition{written.test == Test::all   ? Condition::Kind::all
                        : written.test == Test::any ? Condition::Kind::any
                                                    : Condition::Kind::negation};
    condition.parts.reserve(written.parts.size());
    for (const ConditionSyntax& part : written.parts) {
      condition.parts.push_back(check(part, block));
    }
    return condition;
  }

  Operand check(const OperandSyntax& written, Type wanted, const Feature& compared) {
    Operand operand;
    Type found;
    if (written.kind == OperandSyntax::Kind::reference) {
      operand.block = &named_block(*written.reference.owner);
      operand.feature = check(written.reference, *operand.block);
    } else if (written.kind != OperandSyntax::Kind::variable) {
      return {.constant = check_constant(bundles_, written, wanted, compared)};
    } else if (const std::optional<Typed> outer = program_variable(written.span)) {
      found = outer->type;
      operand.parameter = query_.parameters.size();
      query_.parameters.push_back(outer->node);
    } else {
      const Binding& binding = variable(written.span);
      operand = {&use(binding, written.span), binding.feature};
    }
    found = found ? found : operand.feature->type();
    const Type object = bundles_.objects.any_object();
    if (!found.is_subtype_of(wanted) && !(found.is_subtype_of(object) && wanted.is_subtype_of(object))) {
      throw type_clash(written.span, found, wanted);
    }
    return operand;
  }

  std::optional<Typed> program_variable(const Span& name) {
    return bindings_.contains(name.text()) ? std::nullopt : checker_.find(name.text().substr(1), name);
  }

  const Block& named_block(const Span& name) {
    const auto found = bindings_.find(in_lower_case(name.text()));
    if (found == bindings_.end()) {
      throw misuse(name, "no block before this one is named " + code(name.text()))
          .with_help("name a block as in " + code("[word AS " + std::string(name.text()) + "]"));
    }
    const Block& block = use(found->second, name);
    return block.kind == BlockKind::object ? block : throw misuse(name, "a gap has no features");
  }

  const UsedBundles& bundles_;
  Checker& checker_;
  const QuerySyntax& syntax_;
  Query& query_;
  Connection& connection_;
  std::map<std::string, Binding, std::less<>> bindings_;
  /// The names and variables in scope, in the order in which they were bound.
  std::vector<Binding*> bound_;
  std::vector<const Block*> open_;
  std::set<std::string> labels_;
  std::map<std::string, std::size_t> numbers_;
};

} // namespace

UsedBundles::UsedBundles(Registry& registry)
    : machine(registry.interpreter().machine()), functions(registry.use<functions::Functions>()),
      matcher(registry.use<matcher::Matcher>()), records(registry.use<records::Records>()),
      sequences(registry.use<sequences::Sequences>()), strings(registry.use<strings::Strings>()),
      objects(registry.use<textual_objects::TextualObjects>()), regexps(registry.find<regexps::Regexps>()),
      boolean(registry.use<booleans::Booleans>().type), integer(registry.use<integers::Integers>().type) {}

TypeId check_type(const UsedBundles& bundles, Checker& checker, Connection& connection, const Span& name) {
  const TypeId type =
      bundles.objects.lookup_type(checker, connection, {.kind = "word", .text = name.text(), .span = name});
  if (type == connection.schema().collection()) {
    throw misuse(name, "the collection is what a pattern searches, and no block can match it");
  }
  return type;
}

void limit_range(Alternatives& alternatives, std::uint64_t monads) {
  for (matcher::Steps& steps : alternatives) {
    for (Step& step : steps) {
      if (step.kind == BlockKind::skip) {
        step.counts[0] = {std::min(step.counts[0].least, monads), std::min(step.counts[0].most, monads)};
      } else if (step.kind == BlockKind::group || step.kind == BlockKind::repeat) {
        limit_range(step.inner, monads);
      }
    }
  }
}

Query check_query(const UsedBundles& bundles, Checker& checker, Connection& connection,
                  const QuerySyntax& syntax) {
  Query query{{.connection = &connection, .monads = syntax.monads}};
  std::ranges::sort(query.pattern.monads, {}, &Interval::least);
  // Only a dump has holes, and only a dump's objects keep a `self`. So no other repository's works are asked.
  if (connection.schema().find_attribute(connection.schema().unit(), "self")) {
    query.pattern.numbering = numbering_of;
  }
  PatternChecker(bundles, checker, syntax, query).check();
  query.pattern.layout = &bundles.records.layout(query.fields);
  limit_range(query.pattern.root, syntax.max_range);
  if (syntax.max_range_type) {
    query.max_range_type = check_type(bundles, checker, connection, *syntax.max_range_type);
  }
  return query;
}

} // namespace manuzio::mql
