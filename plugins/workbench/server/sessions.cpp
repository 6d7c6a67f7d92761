#include "sessions.hpp"

#include "secrets.hpp"

namespace manuzio::workbench {
namespace {

constexpr std::size_t token_bytes = 24;
constexpr std::chrono::days session_life(14);
constexpr std::size_t most_failures_a_minute = 10;

} // namespace

Sessions::Sessions(Accounts accounts, std::optional<Person> owner)
    : accounts_(std::move(accounts)), owner_(std::move(owner)) {
  if (!accounts_.all().empty()) {
    decoy_hash_ = hash_password(random_token(token_bytes));
  } else if (owner_) {
    owners_token_ = random_token(token_bytes);
  }
}

std::string Sessions::sign_in(const std::string& name, const std::string& password,
                              const std::string& address) {
  if (!is_for_team()) {
    throw Refusal(Status::forbidden, "this workbench has no accounts; open the address that it printed");
  }
  const std::scoped_lock trial(trial_mutex_);
  const Clock::time_point now = Clock::now();
  std::erase_if(failures_,
                [&](const auto& failure) { return now - failure.second > std::chrono::minutes(1); });
  if (failures_.count(address) >= most_failures_a_minute) {
    throw Refusal(Status::too_many_requests, "too many attempts have failed; try again in a minute");
  }
  const std::optional<Account> account = accounts_.find(name);
  if (!verify_password(account ? account->password_hash : decoy_hash_, password) || !account) {
    failures_.emplace(address, now);
    throw Refusal(Status::unauthorized, "the name or the password is wrong");
  }

  std::string token = random_token(token_bytes);
  const std::scoped_lock lock(sessions_mutex_);
  std::erase_if(sessions_, [&](const auto& session) { return session.second.expiry < now; });
  sessions_[digest_of(token)] = {name, account->password_hash, now + session_life};
  return token;
}

void Sessions::sign_out(const std::string& token) {
  const std::scoped_lock lock(sessions_mutex_);
  sessions_.erase(digest_of(token));
}

std::optional<Person> Sessions::holder_of(const std::string& token) {
  if (!is_for_team()) {
    return digest_of(token) == digest_of(owners_token_) ? owner_ : std::nullopt;
  }
  const std::scoped_lock lock(sessions_mutex_);
  const auto session = sessions_.find(digest_of(token));
  if (session == sessions_.end() || session->second.expiry < Clock::now()) {
    return std::nullopt;
  }
  const std::optional<Account> account = accounts_.find(session->second.name);
  if (!account || account->password_hash != session->second.password_hash) {
    return std::nullopt;
  }
  return account->person;
}

} // namespace manuzio::workbench
