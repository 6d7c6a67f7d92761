#include "commands.hpp"
#include "http.hpp"
#include "worker/report.hpp"

#include <annotations/annotations.hpp>
#include <counts.hpp>
#include <repository_commands.hpp>

#include <charconv>
#include <csignal>
#include <future>
#include <iostream>

namespace manuzio::workbench {
namespace {

/// The year in which Aldo Manuzio opened his press.
constexpr int default_port = 1494;
constexpr Limits default_limits{.seconds = 30, .bytes = std::size_t{1} << 30U};
constexpr const char* default_upload_limit = "500MB";
constexpr std::uint32_t default_public_rate = 300;
constexpr double default_public_seconds = 5;

template <class Number>
std::optional<Number> number_in(const std::string& digits) {
  Number number = 0;
  const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return fault == std::errc() && end == digits.data() + digits.size() ? std::optional(number) : std::nullopt;
}

Endpoint endpoint_from(const Interpreter& interpreter) {
  const std::string digits = interpreter.option("port").value_or(std::to_string(default_port));
  const std::optional<std::uint16_t> port = number_in<std::uint16_t>(digits);
  if (!port) {
    throw Error(ErrorKind::config, "a port is a number from 0 to 65535, and this is " + code(digits));
  }
  return {.host = interpreter.option("host").value_or("127.0.0.1"),
          .port = *port,
          .names = interpreter.option_values("server-name"),
          .certificate = interpreter.option("certificate").value_or(""),
          .key = interpreter.option("key").value_or(""),
          .is_behind_proxy = interpreter.option("behind-proxy").has_value()};
}

/// Null without `--public`. A visitor never has longer than the `time_limit` of everyone else.
std::unique_ptr<Visitors> visitors_from(const Interpreter& interpreter, double time_limit) {
  const std::optional<std::string> rate = interpreter.option("public-rate");
  const std::optional<std::string> time = interpreter.option("public-time");
  if (!interpreter.option("public")) {
    if (rate || time) {
      throw Error(ErrorKind::config, code(rate ? "--public-rate" : "--public-time") + " needs `--public`");
    }
    return nullptr;
  }
  const std::uint32_t requests = rate ? number_in<std::uint32_t>(*rate).value_or(0) : default_public_rate;
  if (requests == 0) {
    throw Error(ErrorKind::config, "`--public-rate` takes a number of requests, 1 or more");
  }
  const double seconds = time ? parse_seconds({*time}) : default_public_seconds;
  return std::make_unique<Visitors>(requests, std::min(seconds, time_limit));
}

/// The host's own variant, with this repository open and no way to any other file.
Configuration for_workers(Configuration configuration, const std::filesystem::path& repository) {
  configuration.capabilities = Capabilities::output;
  configuration.options = {{"db", {repository.string()}}};
  configuration.verbose = false;
  Limits& limits = configuration.limits;
  limits.seconds = limits.seconds > 0 ? limits.seconds : default_limits.seconds;
  limits.bytes = limits.bytes > 0 ? limits.bytes : default_limits.bytes;
  return configuration;
}

Person owner_of(Interpreter& interpreter) {
  Person owner{"reader", Role::reader, std::string(persistence::main_layer)};
  if (auto* annotations = interpreter.find<annotations::Annotations>()) {
    interpreter.machine().run([&] {
      owner = {annotations->annotator().user, Role::editor, annotations->annotator().layer};
    });
  }
  return owner;
}

/// The address that is safe to pass on comes first.
void announce(const std::string& url, const Api& api, const Interpreter& interpreter) {
  const std::string& token = api.sessions.owners_token();
  if (api.visitors == nullptr) {
    interpreter.output() << url << (token.empty() ? "" : "?token=" + token) << std::endl;
    std::cerr << "Open that address in a browser" << (token.empty() ? " and sign in" : "") << ".";
  } else {
    interpreter.output() << url << (token.empty() ? "" : "\n" + url + "?token=" + token) << std::endl;
    std::cerr << "Anyone may read and search at " << (token.empty() ? "that" : "the first")
              << " address: " << counted(api.visitors->requests_a_minute, "request") << " a minute, of "
              << api.visitors->seconds << " s at most."
              << (token.empty() ? "" : "\nThe second lets you edit, so keep it to yourself.");
  }
  std::cerr << " Ctrl-C stops the workbench.\n";
}

/// From now on, in this thread and those that it starts, these signals wait to be asked for.
sigset_t hold_ending_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  if (struct sigaction hangup{}; sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler != SIG_IGN) {
    sigaddset(&signals, SIGHUP); // Under `nohup` it is ignored, and the server goes on.
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

void run_until(const sigset_t& signals, HttpServer& server, Workers& workers) {
  const auto running = std::async(std::launch::async, [&] {
    server.run();
    kill(getpid(), SIGTERM);
  });
  int received = 0;
  sigwait(&signals, &received);
  workers.stop();
  // A server that has not begun to run ignores `stop`.
  do {
    server.stop();
  } while (running.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready);
}

} // namespace

std::filesystem::path served_repository(const Interpreter& interpreter) {
  const std::filesystem::path path = repository_path(interpreter);
  const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
  if (std::error_code ignored; !exists(symlink_status(path, ignored)) && is_directory(folder, ignored)) {
    return canonical(folder) / path.filename();
  }
  textual_objects::with_database_errors([&] { persistence::Repository::open(path); });
  return canonical(path);
}

int serve(Interpreter& interpreter) {
  const Endpoint endpoint = endpoint_from(interpreter);
  const std::filesystem::path repository = served_repository(interpreter);
  interpreter.load_all();
  Workers workers(for_workers(interpreter.configuration(), repository));

  const std::unique_ptr<Visitors> visitors = visitors_from(interpreter, workers.time_limit());
  Sessions sessions(Accounts(repository),
                    endpoint.is_loopback() ? std::optional(owner_of(interpreter)) : std::nullopt);
  if (!endpoint.is_loopback() && !sessions.is_for_team() && !visitors) {
    throw Error(ErrorKind::config, "the workbench listens only on loopback until it has an account")
        .with_help("make one with " +
                   code("manuzio accounts " + *interpreter.option("REPO") + " add NAME editor") +
                   ", or let anyone read with `--public`");
  }
  const SavedQueries queries(repository);
  const Site site(site_folder());
  Uploads uploads(repository,
                  parse_size({interpreter.option("upload-limit").value_or(default_upload_limit)}));
  const Api api{sessions, visitors.get(), queries, workers, uploads};
  HttpServer server(endpoint, site, api);

  const sigset_t signals = hold_ending_signals();
  if (!exists(repository)) {
    std::cerr << code(repository.filename().string())
              << " is a new repository. Drop texts on the page to fill it.\n";
  }
  announce(server.url(), api, interpreter);
  if (!endpoint.is_loopback() && endpoint.certificate.empty() && sessions.is_for_team()) {
    interpreter.warn({"passwords cross the network unencrypted; give `--certificate` and `--key`"});
  }
  run_until(signals, server, workers);
  // A worker may have been stopped in the middle of a sentence. Opening the file clears up after it.
  if (std::filesystem::exists(repository)) {
    served_repository(interpreter);
  }
  return 0;
}

} // namespace manuzio::workbench
