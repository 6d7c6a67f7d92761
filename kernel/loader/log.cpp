#include "loader/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

namespace manuzio {

Log::Log(bool verbose) {
  if (verbose) {
    logger_ = std::make_shared<spdlog::logger>("manuzio", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    logger_->set_pattern("[%T.%f] %v");
  }
}

void Log::write(std::string_view message) const {
  if (logger_ != nullptr) {
    logger_->log(spdlog::level::info, spdlog::string_view_t(message.data(), message.size()));
  }
}

} // namespace manuzio
