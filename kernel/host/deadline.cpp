#include "deadline.hpp"

#include "terminal.hpp"

#include <condition_variable>
#include <cstdlib>
#include <sstream>

namespace manuzio::host {

std::jthread enforce_deadline(const Limits& limits) {
  constexpr double grace = 2;
  // A longer wait would overflow the clock.
  constexpr double decades = 1e9;
  if (limits.seconds == 0 || limits.seconds > decades) {
    return {};
  }
  return std::jthread([seconds = limits.seconds](const std::stop_token& done) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    const std::chrono::duration<double> patience(seconds + grace);
    if (!std::condition_variable_any().wait_for(lock, done, patience,
                                                [&] { return done.stop_requested(); })) {
      std::ostringstream message;
      message << "the program has run for longer than its " << seconds << " s, and had to be cut off";
      std::_Exit(report(Error(ErrorKind::limit, message.str()).with_help("`--time-limit` sets the limit")));
    }
  });
}

} // namespace manuzio::host
