#include "names.hpp"

#include <integers/integers.hpp>

namespace manuzio::tequyla {

std::size_t Names::bind(std::string_view name) {
  return scope_.emplace_back(name, program_.slot_count++).second;
}

void Names::unbind() {
  ended_.push_back(scope_.back().first);
  scope_.pop_back();
}

std::optional<std::size_t> Names::find(std::string_view name) const {
  const auto found =
      std::find_if(scope_.rbegin(), scope_.rend(), [&](const auto& bound) { return bound.first == name; });
  return found == scope_.rend() ? std::nullopt : std::optional(found->second);
}

std::optional<std::size_t> Names::resolve(const Token& name, bool may_be_label) {
  if (const auto slot = find(name.text)) {
    return slot;
  }
  const std::optional<Typed> outer = checker_.find(name.text, name.span);
  if (const auto slot = outer ? adopt(*outer) : std::nullopt; slot || may_be_label) {
    return slot;
  }
  Error unknown(ErrorKind::semantic, name.span, "there is no variable " + code(name.text));
  if (std::ranges::find(ended_, name.text) != ended_.end()) {
    throw std::move(unknown).with_help("a `select` ends at a comma; write `select (a, b)` to give both");
  }
  if (outer) {
    throw type_clash(name.span, outer->type, "a `String` or an `Int`");
  }
  std::vector<std::string> known;
  known.reserve(scope_.size());
  for (const auto& [variable, slot] : scope_) {
    known.emplace_back(variable);
  }
  throw std::move(unknown).with_nearest(name.text, known);
}

std::optional<std::size_t> Names::adopt(const Typed& value) {
  Interpreter& interpreter = checker_.interpreter();
  const Typed plain = checker_.convert(value).value_or(value);
  for (const Typed& candidate : {value, plain}) {
    const bool is_number = candidate.type.is_subtype_of(interpreter.find<integers::Integers>()->type);
    if (is_number || candidate.type.is_subtype_of(interpreter.find<strings::Strings>()->type)) {
      program_.parameters.push_back({program_.slot_count, candidate.node, is_number});
      return program_.slot_count++;
    }
  }
  return std::nullopt;
}

std::size_t Names::open(const Query& name, bool has_wildcards) {
  const auto* reference = name.as<Reference>();
  const auto is_named = [&](const Program::Parameter& parameter) {
    return parameter.slot == reference->slot;
  };
  if (name.as<Literal>() == nullptr &&
      (reference == nullptr || std::ranges::none_of(program_.parameters, is_named))) {
    throw Error(ErrorKind::semantic, name.span, "the name of a document must be known before the query runs")
        .with_help("write a string, or a variable of the surrounding Manuzio program");
  }
  checker_.need(Capabilities::files, name.span);
  program_.openings.push_back({program_.slot_count, &name, has_wildcards});
  return program_.slot_count++;
}

} // namespace manuzio::tequyla
