// Running a bundle's registration, once and after those that it needs.

#include "assembly/source_bundle.hpp"
#include "assembly/state.hpp"
#include "loader/library.hpp"
#include "runtime/temporarily.hpp"

#include <algorithm>

namespace manuzio {
namespace {

/// What a registration threw, as a ConfigError that names the bundle.
Error failure_of(const Manifest& bundle, const std::exception_ptr& thrown) {
  const Place library{bundle.source.empty() ? library_of(bundle) : bundle.file};
  const std::string opening = "the bundle " + code(bundle.name) + " failed to register: ";
  try {
    std::rethrow_exception(thrown);
  } catch (Error& error) {
    if (error.kind != ErrorKind::config) {
      error.kind = ErrorKind::config;
      error.message = opening + error.message;
      error.incomplete = false;
    }
    error.place = error.place.file.empty() ? library : error.place;
    return error;
  } catch (const std::exception& fault) {
    return {ErrorKind::config, library, opening + fault.what()};
  } catch (...) {
    return {ErrorKind::config, library, opening + "it threw something that is no exception"};
  }
}

} // namespace

// A wrapper loads as soon as it can, so that no program and no other bundle meets the rules that it replaces.
void Interpreter::State::load(Interpreter& interpreter, const Manifest& bundle) {
  if (catalogue.wrappers().empty()) {
    return load_unwrapped(interpreter, bundle);
  }
  {
    std::vector<const Manifest*> with_this = waiting;
    with_this.push_back(&bundle);
    const Temporarily meanwhile(waiting, std::move(with_this));
    load_unwrapped(interpreter, bundle);
  }
  for (const Manifest* wrapper : catalogue.wrappers()) {
    if (wrapper->wraps(bundle) && std::ranges::count(waiting, wrapper) == 0 &&
        std::ranges::count(registering, &bundle) == 0) {
      try {
        load(interpreter, *wrapper);
      } catch (const Error& error) {
        failures.emplace(&bundle, error);
        throw;
      }
    }
  }
}

void Interpreter::State::load_unwrapped(Interpreter& interpreter, const Manifest& bundle) {
  if (const auto failure = failures.find(&bundle); failure != failures.end()) {
    throw failure->second;
  }
  if (registries.contains(&bundle)) {
    return;
  }
  for (const auto* requirements : {&bundle.required, &bundle.optional}) {
    for (const Manifest::Requirement& requirement : *requirements) {
      if (const Manifest* provider = catalogue.provider(requirement.name, bundle)) {
        load(interpreter, *provider);
      }
    }
  }
  if (registries.contains(&bundle)) {
    return; // One of those has asked for it.
  }

  log.write("loading " + (bundle.source.empty() ? library_of(bundle) : bundle.file));
  const BundleEntry entry = bundle.source.empty() ? open_library(bundle) : register_source_bundle;
  registering.push_back(&bundle);
  try {
    entry(registry_of(interpreter, bundle));
    check_forms(interpreter, bundle);
  } catch (...) {
    failures.emplace(&bundle, failure_of(bundle, std::current_exception()));
  }
  registering.pop_back();
  if (const auto failure = failures.find(&bundle); failure != failures.end()) {
    throw failure->second;
  }
}

void Interpreter::State::check_forms(Interpreter& interpreter, const Manifest& bundle) {
  // NOLINTNEXTLINE(modernize-loop-convert): loading adds rules.
  for (std::size_t i = 0; i < grammar.rules().size(); ++i) {
    const ParseRule& rule = grammar.rules()[i];
    const FormElement* unreadable = rule.bundle == &bundle ? grammar.find_unreadable(rule) : nullptr;
    if (unreadable != nullptr && unreadable->kind == FormElement::Kind::token) {
      // The token may be that of a bundle which is lazy, or optional and switched off.
      if (std::ranges::any_of(bundle.optional,
                              [&](const auto& other) { return !interpreter.load(other.name); })) {
        continue;
      }
      interpreter.load_all();
      unreadable = grammar.find_unreadable(rule);
    }
    if (unreadable == nullptr) {
      continue;
    }
    const std::string form = "the form " + code(rule.syntax.form) + " of the bundle " + code(bundle.name);
    if (unreadable->kind == FormElement::Kind::token) {
      throw Error(ErrorKind::config, form + " has " + code("<" + unreadable->text + ">") +
                                         ", and no enabled bundle brings such a token");
    }
    throw Error(ErrorKind::config, form + " has " + code(unreadable->text) + ", which is not one token")
        .with_help("put a space between its parts");
  }
}

bool Interpreter::State::may_have_syntax(const Manifest& bundle) const {
  const auto is_wrapper = [&](const Manifest& other) { return other.wraps(bundle); };
  return !registries.contains(&bundle) ||
         std::ranges::count(extensions.syntax, bundle.name, &Syntax::bundle) > 0 ||
         std::ranges::any_of(catalogue.enabled(), is_wrapper);
}

Registry& Interpreter::State::registry_of(Interpreter& interpreter, const Manifest& bundle) {
  return registries.emplace(&bundle, Registry(interpreter, bundle)).first->second;
}

Interpreter::State::Interface* Interpreter::State::find_interface(std::string_view bundle,
                                                                  const std::type_info& type) {
  Interface* found = nullptr;
  // A shipped bundle and a third party's of the same name are told apart by their interfaces' classes.
  for (Interface& interface : interfaces) {
    if (interface.bundle == bundle && (found == nullptr || interface.type == type.name())) {
      found = &interface;
    }
  }
  return found;
}

} // namespace manuzio
