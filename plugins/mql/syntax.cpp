#include "syntax.hpp"

#include <manuzio/error.hpp>

#include <algorithm>
#include <array>

namespace manuzio::mql {
namespace {

struct Operator {
  std::string_view spelling;
  Test test;
  bool is_negated = false;
};

constexpr std::array<Operator, 13> operators{{{"=", Test::equal},
                                              {"<>", Test::equal, true},
                                              {"!=", Test::equal, true},
                                              {"<", Test::less},
                                              {"<=", Test::at_most},
                                              {"=<", Test::at_most},
                                              {">", Test::greater},
                                              {">=", Test::at_least},
                                              {"=>", Test::at_least},
                                              {"~", Test::regexp},
                                              {"!~", Test::regexp, true},
                                              {"in", Test::among},
                                              {"has", Test::has}}};

class QueryParser {
public:
  explicit QueryParser(const Span& text) : source_(*text.source), next_(scan(source_.text, text.begin)) {}

  QuerySyntax braced_query() {
    QuerySyntax query = this->query();
    accept("go");
    if (!at("}")) {
      fail("a block or `}`");
    }
    query.span.end = next_.end;
    return query;
  }

  std::vector<QuerySyntax> file() {
    std::vector<QuerySyntax> queries;
    std::optional<Span> database;
    while (!at(Kind::end) && !at("quit")) {
      if (at("create")) {
        throw Error(ErrorKind::syntax, here(), "this is a dump, and no query")
            .with_help("`manuzio import REPO FILE` makes a repository of it");
      }
      if (accept("use")) {
        accept("database");
        database = at(Kind::string) ? take() : word("the name of a database");
      } else {
        queries.push_back(query());
        queries.back().database = database;
      }
      if (!accept("go") && !at(Kind::end)) {
        fail("a block or `GO`");
      }
    }
    return queries;
  }

private:
  using Kind = Lexeme::Kind;

  class Nesting {
  public:
    explicit Nesting(QueryParser& parser) : depth_(parser.depth_) {
      if (++depth_ > deepest_pattern) {
        throw Error(ErrorKind::limit, parser.here(),
                    "a pattern may nest at most " + std::to_string(deepest_pattern) + " deep");
      }
    }
    Nesting(const Nesting&) = delete;
    ~Nesting() { --depth_; }

  private:
    std::size_t& depth_;
  };

  // Tokens.

  Span span_of(const Lexeme& lexeme) const { return {&source_, lexeme.begin, lexeme.end}; }
  Span here() const { return span_of(next_); }
  Lexeme second() const { return scan(source_.text, next_.end); }
  bool at(Kind kind) const { return next_.kind == kind; }
  bool at(std::string_view text) const { return same_word(here().text(), text); }
  Span since(const Span& first) const { return {&source_, first.begin, last_end_}; }

  Span take() {
    last_end_ = next_.end;
    return span_of(std::exchange(next_, second()));
  }
  bool accept(std::string_view text) { return at(text) && (take(), true); }
  void expect(std::string_view text) {
    if (!accept(text)) {
      fail(code(in_capitals(text)));
    }
  }
  Span word(std::string_view expected) {
    if (!at(Kind::word)) {
      fail(expected);
    }
    return take();
  }

  [[noreturn]] void fail(std::string_view expected) const {
    const std::string found = at(Kind::end) ? "the end of the text" : code(here().text());
    Error error =
        at(Kind::unclosed)
            ? Error(ErrorKind::syntax, Span{&source_, next_.begin, next_.begin + 1},
                    std::string(here().text()[0] == '/' ? "this comment" : "this string") + " is not closed")
            : Error(ErrorKind::syntax, here(), "expected " + std::string(expected) + ", found " + found);
    error.incomplete = at(Kind::end) || at(Kind::unclosed);
    throw Error(error);
  }

  std::int64_t integer(bool is_negative) {
    if (!at(Kind::integer)) {
      fail("a number");
    }
    if (const std::optional<std::int64_t> number = integer_of(here().text(), is_negative)) {
      take();
      return *number;
    }
    throw Error(ErrorKind::syntax, here(), "this number does not fit in 64 bits");
  }
  std::uint64_t count() { return static_cast<std::uint64_t>(integer(false)); }

  const Operator* operator_at(const Lexeme& lexeme) const {
    const auto* const found = std::ranges::find_if(
        operators, [&](const Operator& known) { return same_word(span_of(lexeme).text(), known.spelling); });
    return found == operators.end() ? nullptr : found;
  }
  // No word is reserved: before a comparison it is a feature.
  bool at_keyword(std::string_view keyword) const { return at(keyword) && operator_at(second()) == nullptr; }
  bool accept_keyword(std::string_view keyword) { return at_keyword(keyword) && (take(), true); }

  // Queries and blocks.

  QuerySyntax query() {
    QuerySyntax query{.span = here()};
    if (accept("select")) {
      query.selects_focus = accept("focus");
      if (!query.selects_focus) {
        expect("all");
      }
      accept("objects");
      if (accept("in") && !accept("all")) {
        query.monads = intervals();
      }
      if (accept("returning")) {
        expect("full");
        expect("sheaf");
      }
      expect("where");
    }
    query.blocks = blocks();
    query.span = since(query.span);
    return query;
  }

  Interval checked(Interval interval, const Span& start) const {
    if (interval.least > interval.most) {
      throw Error(ErrorKind::semantic, since(start), "no number lies in this range");
    }
    return interval;
  }

  /// `{0, 2-4, 7-}`.
  std::vector<Interval> intervals() {
    std::vector<Interval> set;
    expect("{");
    do {
      const Span start = here();
      const std::uint64_t least = count();
      set.push_back(checked({least, !accept("-") ? least : at(Kind::integer) ? count() : unbounded}, start));
    } while (accept(","));
    expect("}");
    return set;
  }

  bool at_declaration() const { return at("var") && second().kind == Kind::variable; }
  bool at_absence() const { return (at("notexist") || at("notexists")) && span_of(second()).text() == "["; }
  bool at_blocks() const { return at("[") || at("..") || at_absence() || at_declaration(); }

  BlocksSyntax blocks() {
    const Nesting nesting(*this);
    BlocksSyntax blocks;
    while (at_declaration()) {
      do {
        take();
        if (!at(Kind::variable)) {
          fail("a variable such as `$x`");
        }
        blocks.variables.push_back(take());
      } while (at(","));
      accept(";");
    }
    do {
      blocks.alternatives.push_back(block_string());
    } while (accept("or"));
    return blocks;
  }

  std::vector<BlockSyntax> block_string() {
    std::vector<BlockSyntax> string;
    do {
      if (at("..")) {
        if (string.empty()) {
          throw Error(ErrorKind::syntax, here(), "`..` must stand between two blocks")
              .with_help("a pattern is sought everywhere without it");
        }
        string.push_back(power());
      }
      const bool is_tight = !string.empty() && string.back().kind != BlockKind::power && accept("!");
      string.push_back(repeated_block());
      string.back().is_tight = is_tight;
    } while (at("[") || at("..") || at("!") || at_absence());
    return string;
  }

  BlockSyntax power() {
    BlockSyntax power{.kind = BlockKind::power, .span = take(), .counts = {Interval()}};
    if (accept("<=") || accept("=<")) {
      power.counts[0].most = count();
    } else if (accept("<")) {
      power.counts[0].most = checked({1, count()}, power.span).most - 1;
    } else if (accept("between")) {
      const std::uint64_t least = count();
      expect("and");
      power.counts[0] = checked({least, count()}, power.span);
    }
    return power;
  }

  static BlockSyntax around(BlockKind kind, const Span& span, BlockSyntax inner) {
    BlockSyntax outer{.kind = kind, .span = span};
    outer.inner.alternatives.emplace_back().push_back(std::move(inner));
    return outer;
  }

  BlockSyntax repeated_block() {
    if (at_absence()) {
      const Span keyword = take();
      return around(BlockKind::absence, keyword, block());
    }
    BlockSyntax once = block();
    if (!at("*")) {
      return once;
    }
    BlockSyntax repeat = around(BlockKind::repeat, take(), std::move(once));
    repeat.counts = at("{") ? intervals() : std::vector{Interval()};
    return repeat;
  }

  BlockSyntax block() {
    if (!at("[")) {
      fail("a block such as `[word]`");
    }
    BlockSyntax block{.kind = BlockKind::group, .span = take()};
    if (!at_blocks()) {
      block.span = word("an object type");
      block.kind = !same_word(block.span.text(), "gap") ? BlockKind::object
                   : accept("?")                        ? BlockKind::optional_gap
                                                        : BlockKind::gap;
      block.retrieval = block.kind == BlockKind::object ? Retrieval::retrieve : Retrieval::noretrieve;
      while (modifier(block)) {
      }
    }
    if (block.kind == BlockKind::object) {
      features(block);
    }
    if (at_blocks()) {
      block.inner = blocks();
    }
    if (!accept("]")) {
      fail(at(Kind::word) && !block.condition.parts.empty() ? "`AND`, `OR` or `]`" : "`]`");
    }
    return block;
  }

  bool modifier(BlockSyntax& block) {
    const bool is_object = block.kind == BlockKind::object;
    if (accept("`")) {
      block.marks.emplace_back(word("the name of a mark").text());
    } else if (!block.name && accept_keyword("as")) {
      block.name = word("a name for the block");
      block.retrieval =
          !is_object && block.retrieval == Retrieval::noretrieve ? Retrieval::retrieve : block.retrieval;
    } else if (accept_keyword("retrieve")) {
      block.retrieval = Retrieval::retrieve;
    } else if (accept_keyword("noretrieve")) {
      block.retrieval = Retrieval::noretrieve;
    } else if (accept_keyword("focus")) {
      block.retrieval = Retrieval::focus;
    } else if (is_object && at_keyword("first")) {
      block.first = take();
      if (at("and") && same_word(span_of(second()).text(), "last")) {
        take();
      }
    } else if (is_object && at_keyword("last")) {
      block.last = take();
    } else {
      return false;
    }
    return true;
  }

  // Features.

  void features(BlockSyntax& block) {
    if ((at(Kind::word) && !at_keyword("get") && !at_blocks()) || at("(")) {
      block.condition.parts.push_back(disjunction());
    }
    accept(";");
    while (at(Kind::variable)) {
      const Span variable = take();
      expect(":=");
      block.assignments.emplace_back(variable, feature(false));
      accept(";");
    }
    if (accept("get")) {
      do {
        block.gets.push_back(feature(false));
      } while (accept(","));
      accept(";");
    }
  }

  ConditionSyntax disjunction() {
    ConditionSyntax any{.test = Test::any};
    do {
      ConditionSyntax& all = any.parts.emplace_back();
      do {
        all.parts.push_back(factor());
      } while (accept("and"));
    } while (accept("or"));
    return any;
  }

  static ConditionSyntax negation(ConditionSyntax condition) {
    ConditionSyntax negated{.test = Test::negation};
    negated.parts.push_back(std::move(condition));
    return negated;
  }

  ConditionSyntax factor() {
    const Nesting nesting(*this);
    if (accept_keyword("not")) {
      return negation(factor());
    }
    if (accept("(")) {
      ConditionSyntax enclosed = disjunction();
      expect(")");
      return enclosed;
    }
    ConditionSyntax comparison{.feature = feature(false)};
    const Operator* found = operator_at(next_);
    if (found == nullptr) {
      fail("a comparison such as `=`");
    }
    take();
    comparison.test = found->test;
    comparison.operand = at("(") ? list() : operand();
    return found->is_negated ? negation(std::move(comparison)) : comparison;
  }

  FeatureSyntax feature(bool has_owner) {
    const Nesting nesting(*this);
    const Span name = word(has_owner ? "the name of a block" : "a feature");
    FeatureSyntax feature{.name = name};
    if (accept("(")) {
      feature = this->feature(has_owner);
      feature.functions.push_back(name);
      expect(")");
    } else if (has_owner) {
      expect(".");
      feature = {.owner = name, .name = word("a feature")};
    }
    feature.span = since(name);
    return feature;
  }

  OperandSyntax list() {
    OperandSyntax list{.kind = OperandSyntax::Kind::list, .span = take()};
    while (!accept(")")) {
      if (!list.elements.empty() && !accept(",")) {
        fail("`,` or `)`");
      }
      list.elements.push_back(literal());
    }
    list.span = since(list.span);
    return list;
  }

  OperandSyntax literal() {
    if (const Span start = here(); at(Kind::integer) || at("-")) {
      const std::int64_t number = integer(accept("-"));
      return {OperandSyntax::Kind::integer, since(start), number};
    }
    if (at(Kind::string)) {
      return {OperandSyntax::Kind::string, take()};
    }
    return {OperandSyntax::Kind::constant, word("a value")};
  }

  OperandSyntax operand() {
    if (at(Kind::variable)) {
      return {OperandSyntax::Kind::variable, take()};
    }
    if (const std::string_view after = span_of(second()).text();
        at(Kind::word) && (after == "." || after == "(")) {
      const FeatureSyntax reference = feature(true);
      return {.kind = OperandSyntax::Kind::reference, .span = reference.span, .reference = reference};
    }
    return literal();
  }

  const Source& source_;
  Lexeme next_;
  std::size_t last_end_ = 0;
  std::size_t depth_ = 0;
};

} // namespace

QuerySyntax parse_braced_query(const Span& rest) {
  return QueryParser(rest).braced_query();
}

std::vector<QuerySyntax> parse_file(const Source& source) {
  return QueryParser({&source, 0, source.text.size()}).file();
}

} // namespace manuzio::mql
