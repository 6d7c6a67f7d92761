#include "loader/catalogue.hpp"

#include "loader/dependencies.hpp"
#include "loader/manifests.hpp"
#include "syntax/text.hpp"

#include <algorithm>

namespace manuzio {
namespace {

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// How much of the start of `text` a manifest's word matches, or 0. In a symbol, `0` stands for a run of
/// digits.
std::size_t match_word(std::string_view word, std::string_view text) {
  if (const std::size_t letters = word_length(word); letters > 0) {
    return text.starts_with(word) && word_length(text) == letters ? word.size() : 0;
  }
  std::size_t length = 0;
  for (const char wanted : word) {
    if (length == text.size() || (wanted == '0' ? !is_digit(text[length]) : wanted != text[length])) {
      return 0;
    }
    do {
      ++length;
    } while (wanted == '0' && length < text.size() && is_digit(text[length]));
  }
  return length;
}

Catalogue::Match longest_match(const std::vector<Manifest>& bundles, std::string_view text) {
  Catalogue::Match best;
  for (const Manifest& bundle : bundles) {
    for (const std::string& word : bundle.offered(Manifest::Offer::words)) {
      if (const std::size_t length = match_word(word, text); length > best.length) {
        best = {&bundle, length};
      }
    }
  }
  return best;
}

bool occurs(std::string_view word, std::string_view text) {
  const std::string_view first = word.starts_with('0') ? "0123456789" : word.substr(0, 1);
  const bool is_symbol = word_length(word) == 0;
  for (std::size_t at = text.find_first_of(first); at != std::string_view::npos;
       at = text.find_first_of(first, at + 1)) {
    const char before = at == 0 ? ' ' : text[at - 1];
    const bool is_inside =
        is_symbol ? word.starts_with('0') && is_digit(before) : word_length({&before, 1}) > 0;
    if (!is_inside && match_word(word, text.substr(at)) > 0) {
      return true;
    }
  }
  return false;
}

} // namespace

Catalogue::Catalogue(const Configuration& configuration) {
  std::vector<Manifest> available = find_manifests(configuration);
  const std::vector<std::size_t> order = resolve_dependencies(available, configuration.steps);
  for (std::size_t index = 0; index < available.size(); ++index) {
    if (std::ranges::find(order, index) == order.end()) {
      disabled_.push_back(std::move(available[index]));
    }
  }
  for (const std::size_t index : order) {
    enabled_.push_back(std::move(available[index]));
  }
  find_wrappers();
  check_settings(configuration);
}

void Catalogue::find_wrappers() {
  for (Manifest& bundle : enabled_) {
    if (bundle.wrapped.empty()) {
      continue;
    }
    for (const Manifest* inner : wrappers_) {
      if (bundle.wraps(*inner)) {
        bundle.wrapped.insert(bundle.wrapped.end(), inner->wrapped.begin(), inner->wrapped.end());
      }
    }
    wrappers_.push_back(&bundle);
  }
}

void Catalogue::check_settings(const Configuration& configuration) const {
  for (const auto& [name, key, values] : configuration.settings) {
    std::vector<std::string> keys;
    bool is_known = false;
    for (const auto* bundles : {&enabled_, &disabled_}) {
      for (const Manifest& bundle : *bundles) {
        if (bundles == &enabled_ ? bundle.answers_to(name.text) : !is_known && bundle.name == name.text) {
          is_known = true;
          std::ranges::copy(bundle.offered(Manifest::Offer::settings), std::back_inserter(keys));
        }
      }
    }
    if (!is_known) {
      throw unknown_bundle(name, enabled_);
    }
    if (std::ranges::count(keys, key.text) == 0) {
      throw Error(ErrorKind::config, key.place,
                  "the bundle " + code(name.text) + " has no setting " + code(key.text))
          .with_nearest(key.text, keys);
    }
  }
}

const Manifest* Catalogue::provider(std::string_view name, const Manifest& asker) const {
  const Manifest* found = nullptr;
  for (const Manifest& bundle : enabled_) {
    if (bundle.answers_to(name) && &bundle != &asker &&
        (found == nullptr || bundle.is_shipped == asker.is_shipped)) {
      found = &bundle;
    }
  }
  return found;
}

bool Catalogue::depends_on(const Manifest& bundle, std::string_view other) const {
  return lists(bundle.required, other) || std::ranges::any_of(bundle.required, [&](const auto& requirement) {
           return depends_on(*provider(requirement.name, bundle), other);
         });
}

bool Catalogue::ships(std::string_view word) const {
  return std::ranges::any_of(enabled_, [&](const Manifest& bundle) {
    return bundle.is_shipped &&
           (offers(bundle, Manifest::Offer::words, word) || offers(bundle, Manifest::Offer::names, word));
  });
}

const Manifest* Catalogue::find_disabled(Manifest::Offer offer, std::string_view item) const {
  const auto offers_it = [&](const Manifest& bundle) { return offers(bundle, offer, item); };
  const auto found = std::ranges::find_if(disabled_, offers_it);
  return found == disabled_.end() || std::ranges::any_of(enabled_, offers_it) ? nullptr : &*found;
}

Catalogue::Match Catalogue::find_disabled_syntax(std::string_view text) const {
  const Match match = longest_match(disabled_, text);
  return match.length > longest_match(enabled_, text).length ? match : Match();
}

bool offers(const Manifest& bundle, Manifest::Offer offer, std::string_view item) {
  return std::ranges::find(bundle.offered(offer), item) != bundle.offered(offer).end();
}

bool lists(const std::vector<Manifest::Requirement>& requirements, std::string_view bundle) {
  return std::ranges::find(requirements, bundle, &Manifest::Requirement::name) != requirements.end();
}

bool is_mentioned(const Manifest& bundle, std::string_view text, const Spelling& spelling) {
  return std::ranges::any_of(bundle.offered(Manifest::Offer::words),
                             [&](const std::string& word) { return occurs(spelling.of(word), text); }) ||
         std::ranges::any_of(bundle.offered(Manifest::Offer::names),
                             [&](const std::string& name) { return occurs(name, text); });
}

Error not_enabled(ErrorKind kind, const Span& span, const Manifest& bundle) {
  Error error = not_enabled(kind, span.text(), bundle);
  error.locate(span);
  return error;
}

Error not_enabled(ErrorKind kind, std::string_view item, const Manifest& bundle) {
  Error error(kind, code(item) + " needs the bundle " + code(bundle.name) + ", which is not enabled");
  keep_verbatim(error);
  return std::move(error).with_help("add " + code("--enable " + bundle.name));
}

} // namespace manuzio
