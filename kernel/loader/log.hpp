// The log of loading and planning.
#pragma once

#include <memory>
#include <string_view>

namespace spdlog {
class logger;
}

namespace manuzio {

/// What `-v` shows, on standard error.
class Log {
public:
  explicit Log(bool verbose);
  void write(std::string_view message) const;

private:
  std::shared_ptr<spdlog::logger> logger_;
};

} // namespace manuzio
