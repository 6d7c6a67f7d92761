#include "interruption.hpp"

#include <csignal>

namespace manuzio::host {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<bool> is_interrupted = false;
std::atomic<Machine*> running_machine = nullptr;

void on_interrupt(int /*signal*/) {
  is_interrupted = true;
  if (Machine* machine = running_machine) {
    machine->interrupt();
  }
}

} // namespace

Interruption::Target::Target(Machine& machine) {
  running_machine = &machine;
}

Interruption::Target::~Target() {
  running_machine = nullptr;
}

Interruption::Interruption() {
  std::signal(SIGINT, on_interrupt);
}

Interruption::~Interruption() {
  std::signal(SIGINT, SIG_DFL);
}

bool Interruption::has_come() {
  return is_interrupted;
}

bool Interruption::take() {
  return is_interrupted.exchange(false);
}

} // namespace manuzio::host
