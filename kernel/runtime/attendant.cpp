// `Attendant`, which has the machine call its host now and then in a long run.

#include "runtime/rounds.hpp"

#include <manuzio/machine.hpp>

#include <condition_variable>
#include <mutex>
#include <tuple>
#include <utility>

namespace manuzio {
namespace {

constinit thread_local Attendant::Rounds* arriving_rounds = nullptr;

} // namespace

Attendant::Rounds* Attendant::Rounds::take_arriving() {
  return std::exchange(arriving_rounds, nullptr);
}

void Attendant::Rounds::begin(std::function<void()> summon) {
  if (phase_.exchange(Phase::running) != Phase::stopped) {
    return;
  }
  try {
    clock_ = std::jthread([this, summon = std::move(summon)](const std::stop_token& done) {
      constexpr std::chrono::milliseconds interval(50);
      std::mutex mutex;
      std::unique_lock lock(mutex);
      std::condition_variable_any wake;
      while (!wake.wait_for(lock, done, interval, [&] { return done.stop_requested(); })) {
        if (Phase idle = Phase::idle; phase_.compare_exchange_strong(idle, Phase::stopped)) {
          return;
        }
        summon();
      }
    });
  } catch (...) {
    phase_ = Phase::stopped;
    throw;
  }
}

Attendant::Attendant(Machine& machine, std::function<void()> visit)
    : machine_(machine), rounds_(std::make_unique<Rounds>(std::move(visit))) {}

Attendant::~Attendant() {
  // A forked child has no clock thread, and would wait for it for ever.
  if (rounds_->process != getpid()) {
    std::ignore = rounds_.release();
  }
}

void Attendant::run(FunctionRef<void()> work) {
  arriving_rounds = rounds_.get();
  machine_.run(work);
}

} // namespace manuzio
