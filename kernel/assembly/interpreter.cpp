// An interpreter's bundles, and what they ask of it. Its programs are in programs.cpp.

#include "assembly/state.hpp"
#include "loader/library.hpp"

#include <algorithm>
#include <iostream>

namespace manuzio {
namespace {

void print_warning(const Warning& warning) {
  // So that it follows what was printed before it, where both go to one terminal.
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

void Interpreter::State::load(Interpreter& interpreter, const Manifest& bundle) {
  if (const auto failure = failures.find(bundle.name); failure != failures.end()) {
    throw failure->second;
  }
  if (registries.contains(bundle.name)) {
    return;
  }
  for (const auto* requirements : {&bundle.required, &bundle.optional}) {
    for (const Manifest::Requirement& requirement : *requirements) {
      interpreter.load(requirement.name);
    }
  }
  if (registries.contains(bundle.name)) {
    return; // One of those has asked for it.
  }

  log.write("loading " + library_of(bundle));
  const BundleEntry entry = open_library(bundle);
  const auto fail = [&](const std::string& reason) {
    return Error(ErrorKind::config, Place{library_of(bundle)},
                 "the bundle " + code(bundle.name) + " failed to register: " + reason);
  };
  try {
    entry(registries.emplace(bundle.name, Registry(interpreter, bundle)).first->second);
    return;
  } catch (Error& error) {
    if (error.kind == ErrorKind::config && error.place.file.empty()) {
      error.place = {library_of(bundle)};
    }
    failures.emplace(bundle.name, error.kind == ErrorKind::config ? error : fail(error.message));
  } catch (const std::exception& fault) {
    failures.emplace(bundle.name, fail(fault.what()));
  } catch (...) {
    failures.emplace(bundle.name, fail("it threw something that is no exception"));
  }
  throw failures.at(bundle.name);
}

Interpreter::Interpreter(Configuration configuration)
    : state_(std::make_unique<State>(std::move(configuration))) {
  state_->checker.emplace(*this);
  for (const Manifest& bundle : bundles()) {
    if (!bundle.lazy) {
      state_->load(*this, bundle);
    }
  }
  for (const auto& [name, values] : state_->configuration.options) {
    load_offering(Manifest::Offer::options, name);
  }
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
  const Manifest* provider = state_->catalogue.provider(bundle);
  if (provider != nullptr) {
    state_->load(*this, *provider);
  }
  return provider != nullptr;
}

void Interpreter::load_offering(Manifest::Offer offer, std::string_view item) {
  for (const Manifest& bundle : bundles()) {
    if (std::ranges::find(bundle.offered(offer), item) != bundle.offered(offer).end()) {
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
  return state_->catalogue.find_disabled(offer, item);
}

void* Interpreter::interface(std::string_view bundle) {
  load(bundle);
  const auto found = state_->interfaces.find(bundle);
  return found == state_->interfaces.end() ? nullptr : found->second;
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

} // namespace manuzio
