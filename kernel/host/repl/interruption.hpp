#pragma once

#include <manuzio/machine.hpp>

namespace manuzio::host {

/// While it lives, Ctrl-C does not end the process: it stops a wait for input, and what a machine is running.
class Interruption {
public:
  /// Ctrl-C stops this machine while it lives.
  class Target {
  public:
    explicit Target(Machine& machine);
    Target(const Target&) = delete;
    ~Target();
  };

  Interruption();
  Interruption(const Interruption&) = delete;
  ~Interruption();

  static bool has_come();
  /// The same, and it starts afresh.
  static bool take();
};

} // namespace manuzio::host
