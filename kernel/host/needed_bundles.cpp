#include "needed_bundles.hpp"

#include <manuzio/survey.hpp>

#include <algorithm>
#include <span>

namespace manuzio::host {
namespace {

std::vector<std::string> types_of_sentences(Interpreter& interpreter, const Source& source) {
  std::vector<std::string> types;
  for (const Sentence& sentence : interpreter.check(interpreter.parse(source))) {
    types.push_back(sentence.code.type.text());
  }
  return types;
}

/// A survey tells whose syntax and names a program has. A bundle may also be needed through another's
/// interface, as `reals` is by `avg of`, and that shows only by trying the language without it.
class Trials {
public:
  Trials(Interpreter& whole, const Source& source)
      : whole_(whole), source_(source), types_(types_of_sentences(whole, source)) {
    for (const Manifest& bundle : whole.bundles()) {
      kept_.insert(bundle.name);
      needed.push_back(bundle.name);
    }
  }

  /// Leaves out as many of these as it can, the last first, since that may require the others.
  void leave_out(std::span<const std::string> bundles) {
    std::set<std::string> fewer = kept_;
    for (const std::string& bundle : bundles) {
      fewer.erase(bundle);
    }
    if (suffice(fewer)) {
      kept_ = std::move(fewer);
    } else if (bundles.size() > 1) {
      leave_out(bundles.subspan(bundles.size() / 2));
      leave_out(bundles.first(bundles.size() / 2));
    }
  }

  /// The bundles of the last language that sufficed.
  std::vector<std::string> needed;

private:
  bool suffice(const std::set<std::string>& bundles) try {
    Configuration configuration = whole_.configuration();
    configuration.steps.assign(1, {});
    for (const std::string& bundle : bundles) {
      configuration.steps[0].enable.push_back({bundle});
    }
    Interpreter trial(std::move(configuration));
    // A stand-in changes what a program means, though it may be checked alike without it.
    for (const Manifest& bundle : whole_.bundles()) {
      const auto is_replaced = [&](const Manifest& other) {
        return bundle.answers_to(other.name) || bundle.wraps(other);
      };
      if (std::ranges::any_of(trial.bundles(), is_replaced) &&
          std::ranges::count(trial.bundles(), bundle.name, &Manifest::name) == 0) {
        return false;
      }
    }
    trial.on_warning([](const Warning& /*warning*/) {});
    bool is_same = false;
    trial.machine().run(
        [&] { is_same = types_of_sentences(trial, trial.add_source(source_.name, source_.text)) == types_; });
    if (is_same) {
      needed.clear();
      std::ranges::transform(trial.bundles(), std::back_inserter(needed), &Manifest::name);
    }
    return is_same;
  } catch (const Error& error) {
    if (error.kind == ErrorKind::limit) {
      throw;
    }
    return false;
  }

  const Interpreter& whole_;
  const Source& source_;
  std::vector<std::string> types_;
  std::set<std::string> kept_;
};

} // namespace

std::vector<std::string> bundles_needed_by(Interpreter& interpreter, const Source& source) {
  Trials trials(interpreter, source);
  interpreter.on_warning([](const Warning& /*warning*/) {});
  const std::set<std::string> used = survey(interpreter, source).bundles;
  std::vector<std::string> doubtful;
  for (const Manifest& bundle : interpreter.bundles()) {
    if (!used.contains(bundle.name)) {
      doubtful.push_back(bundle.name);
    }
  }
  trials.leave_out(doubtful);
  return trials.needed;
}

} // namespace manuzio::host
