#include "accounts.hpp"
#include "commands.hpp"

#include <strings/strings.hpp>
#include <unistd.h>

#include <iostream>

namespace manuzio::workbench {
namespace {

/// A password is never an argument, which other users of the computer could see.
std::string ask_password() {
  if (isatty(STDIN_FILENO) == 0) {
    std::string line;
    std::getline(std::cin, line);
    return line.substr(0, line.find('\r'));
  }
  const auto ask = [](const char* prompt) {
    const char* typed = getpass(prompt);
    return std::string(typed != nullptr ? typed : "");
  };
  std::string password = ask("Password: ");
  if (password != ask("The same again: ")) {
    throw Error(ErrorKind::config, "the two passwords differ");
  }
  return password;
}

} // namespace

int manage_accounts(Interpreter& interpreter) {
  const std::filesystem::path repository = served_repository(interpreter);
  if (!exists(repository)) {
    interpreter.warn({"there is no repository " + code(repository.filename().string()) +
                      " yet; its accounts hold once `manuzio serve` starts it"});
  }
  const Accounts accounts(repository);
  const std::optional<std::string> action = interpreter.option("ACTION");
  const auto argument = [&](const std::string& name) {
    const std::optional<std::string> given = interpreter.option(name);
    if (!given) {
      throw Error(ErrorKind::config, code(*action) + " needs a " + name)
          .with_help("as in `manuzio accounts corpus.mzdb add aldo annotator`");
    }
    // A name becomes that of a layer, and those are in NFC.
    return std::string(interpreter.find<strings::Strings>()->normalise(*given).as<strings::String>().text());
  };

  if (!action) {
    for (const Account& account : accounts.all()) {
      interpreter.output() << account.person.name << '\t' << name_of(account.person.role) << '\n';
    }
  } else if (action == "add") {
    const std::string name = argument("NAME");
    accounts.add(name, role_named(argument("ROLE")), [] { return ask_password(); });
  } else if (action == "password") {
    accounts.set_password(argument("NAME"), [] { return ask_password(); });
  } else if (action == "role") {
    const std::string name = argument("NAME");
    accounts.set_role(name, role_named(argument("ROLE")));
  } else if (action == "remove") {
    accounts.remove(argument("NAME"));
  } else {
    const std::vector<std::string> actions{"add", "remove", "password", "role"};
    throw Error(ErrorKind::config, "`manuzio accounts` has no action " + code(*action))
        .with_note("it has " + listed(actions))
        .with_nearest(*action, actions);
  }
  return 0;
}

} // namespace manuzio::workbench
