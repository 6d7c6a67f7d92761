#include "visitors.hpp"

#include <arpa/inet.h>
#include <counts.hpp>
#include <manuzio/persistence/annotation.hpp>

#include <array>

namespace manuzio::workbench {
namespace {

/// One household has all the IPv6 addresses that share their first half.
std::string network_of(const std::string& address) {
  in6_addr bytes{};
  if (inet_pton(AF_INET6, address.c_str(), &bytes) != 1 || IN6_IS_ADDR_V4MAPPED(&bytes)) {
    return address;
  }
  std::fill(std::begin(bytes.s6_addr) + sizeof bytes / 2, std::end(bytes.s6_addr), 0);
  std::array<char, INET6_ADDRSTRLEN> text{};
  return inet_ntop(AF_INET6, &bytes, text.data(), text.size());
}

} // namespace

Person Visitors::at(const std::string& address) {
  // No account has a space in its name.
  return {"visitor from " + network_of(address), Role::visitor, std::string(persistence::main_layer)};
}

void Visitors::admit(const Person& visitor) {
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  for (; !requests_.empty() && now - requests_.front().first > std::chrono::minutes(1);
       requests_.pop_front()) {
    if (const std::string& name = requests_.front().second; --counts_[name] == 0) {
      counts_.erase(name);
    }
  }
  std::size_t& count = counts_[visitor.name];
  if (count >= requests_a_minute) {
    throw Refusal(Status::too_many_requests, "a visitor may make " + counted(requests_a_minute, "request") +
                                                 " a minute; try again in a little while");
  }
  ++count;
  requests_.emplace_back(now, visitor.name);
}

} // namespace manuzio::workbench
