#include "runtime/growth.hpp"

#include "system/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

namespace manuzio {
namespace {

std::int64_t faults_of_process() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_minflt + usage.ru_majflt;
}

/// One fault may bring in a huge page, which is as many pages as one page of the page table maps.
std::int64_t most_bytes_for_a_fault() {
  const std::int64_t page = sysconf(_SC_PAGESIZE);
  return page * (page / std::int64_t{sizeof(void*)});
}

} // namespace

Growth::Sample Growth::Sample::take() {
  const auto other_faults = [] { return faults_of_process() - faults_of_thread(); };
  Sample sample{.other_faults_before = other_faults()};
  sample.size = resident_bytes();
  sample.other_faults_after = other_faults();
  sample.own_faults = faults_of_thread();
  return sample;
}

std::size_t Growth::measure() {
  const Sample earlier = std::exchange(last_, Sample::take());
  const std::int64_t change = last_.size - earlier.size;
  if (change < 0) {
    grown_ = std::max<std::int64_t>(grown_ + change, 0);
  } else {
    const std::int64_t others =
        (last_.other_faults_after - earlier.other_faults_before) * most_bytes_for_a_fault();
    const std::int64_t own = (last_.own_faults - earlier.own_faults) * most_bytes_for_a_fault();
    grown_ += std::clamp<std::int64_t>(change - others, 0, own);
  }
  return static_cast<std::size_t>(grown_);
}

} // namespace manuzio
