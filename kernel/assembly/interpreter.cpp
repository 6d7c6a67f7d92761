// An interpreter's bundles, and what they ask of it. They load in loading.cpp, and its programs
// are in programs.cpp.

#include "assembly/keywords.hpp"
#include "assembly/state.hpp"

#include <algorithm>
#include <iostream>

namespace manuzio {
namespace {

void print_warning(const Warning& warning) {
  // Flushing makes the warning follow what was printed before it, where both go to one terminal.
  std::cout.flush();
  std::cerr << warning.render();
}

} // namespace

Interpreter::State::Kept::~Kept() {
  while (!objects_.empty()) {
    objects_.pop_back();
  }
}

Interpreter::State::State(Configuration given)
    : configuration(std::move(given)), log(configuration.verbose), catalogue(configuration),
      machine(configuration.limits), output(&std::cout), receive_warning(print_warning) {}

Interpreter::Interpreter(Configuration configuration)
    : state_(std::make_unique<State>(std::move(configuration))) {
  state_->checker.emplace(*this);
  for (const Manifest& bundle : bundles()) {
    if (const Manifest* namesake = state_->catalogue.provider(bundle.name, bundle);
        namesake != nullptr && bundle.is_shipped && !namesake->is_shipped) {
      state_->claims.settle("the name", bundle, *namesake);
    }
    if (!bundle.lazy) {
      state_->load(*this, bundle);
    }
  }
  for (const auto& [name, values] : state_->configuration.options) {
    load_offering(Manifest::Offer::options, name);
  }
  check_spellings(*this);
}

Interpreter::~Interpreter() {
  // The trees of deep programs need the large stack.
  state_->machine.run([&] {
    state_->scopes.names.clear();
    state_->scopes.globals.clear();
  });
}

const std::vector<Manifest>& Interpreter::bundles() const {
  return state_->catalogue.enabled();
}

bool Interpreter::load(std::string_view bundle) {
  bool is_found = false;
  // A shipped bundle and a third party's may share the name, and the caller may mean either.
  for (const Manifest& provider : bundles()) {
    if (provider.answers_to(bundle)) {
      state_->load(*this, provider);
      is_found = true;
    }
  }
  return is_found;
}

void Interpreter::load_offering(Manifest::Offer offer, std::string_view item) {
  for (const Manifest& bundle : bundles()) {
    if (offers(bundle, offer, item)) {
      state_->load(*this, bundle);
    }
  }
}

void Interpreter::load_all() {
  for (const Manifest& bundle : bundles()) {
    state_->load(*this, bundle);
  }
}

const Manifest* Interpreter::find_disabled(Manifest::Offer offer, std::string_view item) const {
  if (offer != Manifest::Offer::words) {
    return state_->catalogue.find_disabled(offer, item);
  }
  const std::string_view word = state_->spelling.keyword_for(item).value_or("");
  const auto has_it = [&](const Manifest& bundle) {
    return offers(bundle, offer, word) && state_->may_have_syntax(bundle);
  };
  const std::vector<Manifest>& disabled = state_->catalogue.disabled();
  const auto found = std::ranges::find_if(disabled, has_it);
  return found == disabled.end() || std::ranges::any_of(bundles(), has_it) ? nullptr : &*found;
}

void* Interpreter::interface(std::string_view bundle, const std::type_info& type) {
  load(bundle);
  const State::Interface* found = state_->find_interface(bundle, type);
  return found != nullptr ? found->object : nullptr;
}

Registry& Interpreter::host() {
  return state_->registry_of(*this, state_->host);
}

Registry& Interpreter::registering() {
  return state_->registering.empty() ? host() : state_->registry_of(*this, *state_->registering.back());
}

const Extensions& Interpreter::extensions() const {
  return state_->extensions;
}

const Configuration& Interpreter::configuration() const {
  return state_->configuration;
}

void Interpreter::set_option(const std::string& name, std::vector<std::string> values) {
  state_->configuration.options[name] = std::move(values);
  load_offering(Manifest::Offer::options, name);
}

std::vector<std::string> Interpreter::option_values(std::string_view name) const {
  const auto found = state_->configuration.options.find(name);
  return found == state_->configuration.options.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Interpreter::option(std::string_view name) const {
  const std::vector<std::string> values = option_values(name);
  return values.empty() ? std::nullopt : std::optional(values.back());
}

std::ostream& Interpreter::output() const {
  return *state_->output;
}
void Interpreter::set_output(std::ostream& output) {
  state_->output = &output;
}
void Interpreter::warn(const Warning& warning) const {
  state_->receive_warning(warning);
}
void Interpreter::on_warning(std::function<void(const Warning&)> receive) {
  state_->receive_warning = std::move(receive);
}
void Interpreter::log(std::string_view message) const {
  state_->log.write(message);
}
Machine& Interpreter::machine() const {
  return state_->machine;
}
Checker& Interpreter::checker() const {
  return *state_->checker;
}
const Spelling& spelling_of(const Interpreter& interpreter) {
  return interpreter.state().spelling;
}

} // namespace manuzio
