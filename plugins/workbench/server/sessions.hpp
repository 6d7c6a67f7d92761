// Signing in, and the tokens that say who is asking.
#pragma once

#include "accounts.hpp"

#include <chrono>
#include <map>
#include <mutex>

namespace manuzio::workbench {

/// Knows who holds a token: the one person of a private workbench, or the members of a team who have signed
/// in. Any thread may call it.
class Sessions {
public:
  /// The workbench is a team's if there is an account when it starts. Otherwise `owner`, if there is one, is
  /// the one person.
  Sessions(Accounts accounts, std::optional<Person> owner);

  bool is_for_team() const { return !decoy_hash_.empty(); }
  /// Empty where there is no owner.
  const std::string& owners_token() const { return owners_token_; }

  /// Gives a new token, or refuses. Too many failures from one `address` bar it for a while.
  std::string sign_in(const std::string& name, const std::string& password, const std::string& address);
  void sign_out(const std::string& token);
  std::optional<Person> holder_of(const std::string& token);

private:
  using Clock = std::chrono::steady_clock;
  struct Session {
    std::string name;
    /// A new password ends the session.
    std::string password_hash;
    Clock::time_point expiry;
  };

  Accounts accounts_;
  std::optional<Person> owner_;
  std::string owners_token_;

  std::mutex sessions_mutex_;
  std::map<std::string, Session> sessions_;

  /// Passwords are tried one at a time, since each takes 64 MiB.
  std::mutex trial_mutex_;
  std::multimap<std::string, Clock::time_point> failures_;
  /// This hash is tried for a name that has no account, so that the time of a refusal does not tell which
  /// names exist.
  std::string decoy_hash_;
};

} // namespace manuzio::workbench
