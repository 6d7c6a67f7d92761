#include "typing/overloads.hpp"

#include <algorithm>
#include <set>

namespace manuzio {
namespace {

bool takes(const TypePattern& pattern, const Typed& operand) {
  if (pattern.family != nullptr) {
    return static_cast<bool>(operand.type.as(*pattern.family));
  }
  return !pattern.type || operand.type.is_subtype_of(pattern.type);
}

/// Whether `a` says at least as much about an operand, which both take, as `b` does.
bool is_as_specific(const TypePattern& a, const TypePattern& b, Type operand) {
  const Type seen_by_a = a.family != nullptr ? operand.as(*a.family) : a.type;
  const Type seen_by_b = b.family != nullptr ? operand.as(*b.family) : b.type;
  if (!seen_by_a || !seen_by_b) {
    return !seen_by_b;
  }
  return seen_by_a == seen_by_b ? a.type || !b.type : seen_by_a.is_subtype_of(seen_by_b);
}

/// `_ + _` is shown as `+`, and `_ [ _ ]` as `[ ]`.
std::string operator_name(std::string_view form) {
  std::string name;
  for (std::size_t i = 0; i < form.size(); ++i) {
    const bool is_hole = form[i] == '_' && (i == 0 || form[i - 1] == ' ');
    if (is_hole) {
      ++i;
    } else {
      name += form[i];
    }
  }
  return code(name.ends_with(' ') ? name.substr(0, name.size() - 1) : name);
}

std::string operand_types(const Application& application) {
  std::vector<std::string> types;
  types.reserve(application.operands.size());
  for (const Typed& operand : application.operands) {
    types.push_back(operand.type.text());
  }
  return listed(types);
}

} // namespace

std::string Overload::text() const {
  std::string text;
  for (const TypePattern& pattern : operands) {
    text += text.empty() ? "" : " and ";
    if (pattern.family != nullptr) {
      text += "any " + pattern.family->name();
    } else {
      text += pattern.type ? code(pattern.type.text()) : "any value";
    }
  }
  return text;
}

void Overloads::add(const std::string& form, Overload overload, Claims& claims) {
  std::deque<Overload>& overloads = by_form_[form];
  if (!overload.bundle->wrapped.empty()) {
    std::erase_if(overloads, [&](const Overload& other) {
      return other.operands == overload.operands && overload.bundle->wraps(*other.bundle);
    });
  }
  for (const Overload& other : overloads) {
    if (other.operands == overload.operands) {
      claims.settle(operator_name(form) + " on " + overload.text(), *other.bundle, *overload.bundle);
    }
  }
  overloads.push_back(std::move(overload));
}

const Overload& Overloads::wrapped(const std::string& form, const std::vector<TypePattern>& operands,
                                   const Manifest& wrapper) const {
  const Manifest* owner = nullptr;
  for (const Overload& overload : of(form)) {
    if (overload.operands == operands) {
      if (wrapper.wraps(*overload.bundle)) {
        return overload;
      }
      owner = overload.bundle;
    }
  }
  throw not_wrapped(operator_name(form) + " on " + Overload{.operands = operands}.text(), wrapper, owner);
}

const std::deque<Overload>& Overloads::of(std::string_view form) const {
  const auto found = by_form_.find(form);
  return found == by_form_.end() ? none_ : found->second;
}

const Overload* Overloads::choose(std::string_view form, const Application& application) const {
  const std::vector<Typed>& operands = application.operands;
  const auto standing = [&](const Overload* overload) {
    return standing_of(*overload->bundle, application.span.source);
  };
  const auto is_as_specific_as = [&](const Overload* a, const Overload* b) {
    for (std::size_t i = 0; i < operands.size(); ++i) {
      if (!is_as_specific(a->operands[i], b->operands[i], operands[i].type)) {
        return false;
      }
    }
    return true;
  };
  std::vector<const Overload*> candidates;
  for (const Overload& overload : of(form)) {
    if (standing(&overload) != Standing::unseen && std::ranges::equal(overload.operands, operands, takes)) {
      candidates.push_back(&overload);
    }
  }
  if (candidates.empty()) {
    return nullptr;
  }
  std::set<std::string> tied;
  for (const Overload* candidate : candidates) {
    const auto is_beaten = [&](const Overload* other) {
      const bool is_finer = is_as_specific_as(candidate, other);
      if (is_finer == is_as_specific_as(other, candidate) && standing(candidate) != standing(other)) {
        return standing(candidate) > standing(other);
      }
      return is_finer;
    };
    if (std::ranges::all_of(candidates, is_beaten)) {
      return candidate;
    }
    tied.insert(candidate->text());
  }
  Error tie(ErrorKind::type_clash, application.span,
            operator_name(form) + " has several meanings for " + operand_types(application));
  for (const std::string& meaning : tied) {
    tie.notes.push_back("it could take " + meaning);
  }
  throw tie;
}

Error Overloads::refusal(std::string_view form, const Application& application) const {
  // The meanings are sorted, since the order of loading must not show.
  std::set<std::string> meanings;
  for (const Overload& overload : of(form)) {
    meanings.insert(overload.text());
  }
  std::string accepted;
  for (const std::string& meaning : meanings) {
    accepted += (accepted.empty() ? "it takes " : ", or ") + meaning;
  }
  Error error(ErrorKind::type_clash, application.span,
              operator_name(form) + " cannot take " + operand_types(application));
  // An operator that is made for just these families of types is likely the one that was meant.
  std::string others;
  for (const auto& [other, overloads] : by_form_) {
    if (application.operands.size() == 2 && std::ranges::any_of(overloads, [&](const Overload& overload) {
          return std::ranges::all_of(overload.operands, &TypePattern::family) &&
                 std::ranges::equal(overload.operands, application.operands, takes);
        })) {
      others += (others.empty() ? "such values go with " : ", ") + operator_name(other);
    }
  }
  error.help = others;
  return accepted.empty() ? error : std::move(error).with_note(accepted);
}

Nodes Application::nodes() const {
  Nodes nodes;
  nodes.reserve(operands.size());
  for (const Typed& operand : operands) {
    nodes.push_back(operand.node);
  }
  return nodes;
}

} // namespace manuzio
