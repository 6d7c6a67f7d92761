// From a query to a run of the matcher.

#include "statement.hpp"

namespace manuzio::mql {
namespace {

void search_collection(const UsedBundles& bundles, matcher::Pattern pattern, matcher::Parameters parameters,
                       FunctionRef<void(matcher::Match&)> visit) {
  const matcher::Text all{persistence::Repetition(ObjectId{pattern.connection->schema().collection(), 0, 0})};
  const auto program = bundles.matcher.compile(std::move(pattern));
  program->start(parameters)->each({&all, 1}, [&](matcher::Match& match) { return visit(match), true; });
}

matcher::Pattern pattern_of(const UsedBundles& bundles, const Query& query) {
  matcher::Pattern pattern = query.pattern;
  if (query.max_range_type) {
    std::uint64_t longest = 0;
    const matcher::Step any{.type = *query.max_range_type, .label = 0};
    search_collection(
        bundles, {.connection = pattern.connection, .root = {{any}}, .numbering = pattern.numbering}, {},
        [&](const matcher::Match& match) {
          longest = std::max(longest, match.objects()[0].span.end - match.objects()[0].span.begin);
        });
    limit_range(pattern.root, longest);
  }
  return pattern;
}

void leave_insides(const Query& query, matcher::Alternatives& alternatives) {
  for (matcher::Steps& steps : alternatives) {
    for (matcher::Step& step : steps) {
      step.needs_one = !query.blocks[step.id].exports;
      leave_insides(query, step.inner);
    }
  }
}

/// For a range that is the length of a type's longest object, which is known only when the query runs.
class LateProgram final : public matcher::Program {
public:
  LateProgram(const UsedBundles& bundles, std::shared_ptr<const Query> query)
      : bundles_(bundles), query_(std::move(query)) {}

  const matcher::Pattern& pattern() const override { return query_->pattern; }
  bool produce(const Value& scope, matcher::Parameters parameters,
               sequences::Consumer consume) const override {
    return compiled()->produce(scope, parameters, consume);
  }
  std::size_t count(const Value& scope, matcher::Parameters parameters) const override {
    return compiled()->count(scope, parameters);
  }
  bool suits_threads() const override { return false; }
  std::unique_ptr<batches::Search> search(const Value& /*scope*/,
                                          matcher::Parameters /*parameters*/) const override {
    return nullptr;
  }

private:
  std::shared_ptr<const Program> compiled() const {
    return bundles_.matcher.compile(pattern_of(bundles_, *query_));
  }

  const UsedBundles& bundles_;
  std::shared_ptr<const Query> query_;
};

} // namespace

std::shared_ptr<const matcher::Program> program_of(const UsedBundles& bundles,
                                                   const std::shared_ptr<const Query>& query) {
  return query->max_range_type ? std::make_shared<LateProgram>(bundles, query)
                               : bundles.matcher.compile(query->pattern);
}

void each_straw(const UsedBundles& bundles, const Query& query, matcher::Parameters parameters,
                FunctionRef<void(matcher::Match&)> visit) {
  matcher::Pattern pattern = pattern_of(bundles, query);
  leave_insides(query, pattern.root);
  search_collection(bundles, std::move(pattern), parameters, visit);
}

std::vector<Value> values_of(const Nodes& nodes, Frame& frame) {
  std::vector<Value> values;
  values.reserve(nodes.size());
  for (const NodePtr& node : nodes) {
    values.push_back(node->value(frame));
  }
  return values;
}

} // namespace manuzio::mql
