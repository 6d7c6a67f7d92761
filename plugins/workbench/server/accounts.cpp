#include "accounts.hpp"

#include "secrets.hpp"

#include <manuzio/persistence/annotation.hpp>
#include <unicode/brkiter.h>

namespace manuzio::workbench {
namespace {

Account account_from(const std::string& name, const Json& entry) {
  const Role role = role_named(entry["role"]);
  const std::string layer = role == Role::annotator ? name : std::string(persistence::main_layer);
  return {{name, role, layer}, entry["password"]};
}

void require_account(const Json& entries, const std::string& name) {
  if (!entries.contains(name)) {
    std::vector<std::string> names;
    for (const auto& entry : entries.items()) {
      names.push_back(entry.key());
    }
    throw Error(ErrorKind::config, "there is no account " + code(name)).with_nearest(name, names);
  }
}

void require_free(const Json& entries, const std::string& name) {
  constexpr std::size_t longest = 64;
  if (name.empty() || name.size() > longest ||
      std::ranges::any_of(name, [](unsigned char byte) { return byte <= ' '; })) {
    throw Error(ErrorKind::config, "the name of an account has 1 to 64 bytes, and no spaces");
  }
  if (name == persistence::main_layer) {
    throw Error(ErrorKind::config, "no account can be called `main`")
        .with_note("an annotator's layer has the account's name");
  }
  if (entries.contains(name)) {
    throw Error(ErrorKind::config, "there is already an account " + code(name));
  }
}

/// As a reader counts them, so a letter and its accents are one.
std::size_t characters_in(const std::string& text) {
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<icu::BreakIterator> ends(
      icu::BreakIterator::createCharacterInstance(icu::Locale::getRoot(), status));
  if (U_FAILURE(status) != 0) {
    throw Error(ErrorKind::runtime, std::string("ICU cannot find characters: ") + u_errorName(status));
  }
  const icu::UnicodeString units = icu::UnicodeString::fromUTF8(text);
  ends->setText(units);
  std::size_t count = 0;
  while (ends->next() != icu::BreakIterator::DONE) {
    ++count;
  }
  return count;
}

std::string checked_hash(const std::string& password) {
  constexpr std::size_t shortest = 8;
  if (characters_in(password) < shortest) {
    throw Error(ErrorKind::config, "a password must have at least 8 characters");
  }
  return hash_password(password);
}

} // namespace

Accounts::Accounts(const std::filesystem::path& repository)
    : file_(repository, "accounts", {"role", "password"}) {}

std::vector<Account> Accounts::all() const {
  std::vector<Account> accounts;
  for (const Json entries = file_.read(); const auto& entry : entries.items()) {
    accounts.push_back(account_from(entry.key(), entry.value()));
  }
  return accounts;
}

std::optional<Account> Accounts::find(const std::string& name) const {
  const Json entries = file_.read();
  return entries.contains(name) ? std::optional(account_from(name, entries[name])) : std::nullopt;
}

// The file is not kept locked while someone types a password, so a change is checked both before and after
// that.

void Accounts::add(const std::string& name, Role role, FunctionRef<std::string()> password) const {
  require_free(file_.read(), name);
  const std::string hash = checked_hash(password());
  file_.change([&](Json& entries) {
    require_free(entries, name);
    entries[name] = {{"role", name_of(role)}, {"password", hash}};
  });
}

void Accounts::set_password(const std::string& name, FunctionRef<std::string()> password) const {
  require_account(file_.read(), name);
  const std::string hash = checked_hash(password());
  file_.change([&](Json& entries) {
    require_account(entries, name);
    entries[name]["password"] = hash;
  });
}

void Accounts::set_role(const std::string& name, Role role) const {
  file_.change([&](Json& entries) {
    require_account(entries, name);
    entries[name]["role"] = name_of(role);
  });
}

void Accounts::remove(const std::string& name) const {
  file_.change([&](Json& entries) {
    require_account(entries, name);
    entries.erase(name);
  });
}

} // namespace manuzio::workbench
