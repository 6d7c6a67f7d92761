// The process, as far as the standard library knows it.

#include <manuzio/process.hpp>

#include <algorithm>

namespace manuzio {

std::size_t usable_cores() {
  return std::max(std::thread::hardware_concurrency(), 1U);
}

void start_elsewhere(std::jthread& /*thread*/) {}

std::optional<std::size_t> mapped_bytes() {
  return std::nullopt;
}

} // namespace manuzio
