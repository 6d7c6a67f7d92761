// The people who come to a public workbench without signing in, and the limits on what they ask.
#pragma once

#include "protocol.hpp"

#include <chrono>
#include <deque>
#include <map>
#include <mutex>

namespace manuzio::workbench {

/// Tells visitors apart by their network address, and counts their requests. Any thread may call it.
class Visitors {
public:
  Visitors(std::size_t requests_a_minute, double seconds)
      : requests_a_minute(requests_a_minute), seconds(seconds) {}

  static Person at(const std::string& address);
  /// Counts a request, or refuses it as one too many.
  void admit(const Person& visitor);

  const std::size_t requests_a_minute;
  /// The time limit of each request.
  const double seconds;

private:
  using Clock = std::chrono::steady_clock;

  std::mutex mutex_;
  /// Those of the last minute, oldest first, and how many of them are each visitor's.
  std::deque<std::pair<Clock::time_point, std::string>> requests_;
  std::map<std::string, std::size_t> counts_;
};

} // namespace manuzio::workbench
