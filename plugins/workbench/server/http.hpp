// The server's HTTP.
#pragma once

#include "api.hpp"
#include "site.hpp"

#include <memory>

namespace httplib {
class Server;
}

namespace manuzio::workbench {

/// Where and how to listen.
struct Endpoint {
  std::string host;
  /// The port 0 means any that is free.
  int port = 0;
  /// What browsers may call the server, besides `host` and the names of loopback.
  std::vector<std::string> names;
  /// The certificate and its key are both empty for plain HTTP.
  std::string certificate;
  std::string key;
  /// Every request comes through a proxy, which says in `X-Forwarded-For` whose it is.
  bool is_behind_proxy = false;

  bool is_loopback() const;
};

/// The site and the API over HTTP, for requests that are addressed to this server and come from its own
/// pages.
class HttpServer {
public:
  /// Begins to listen, or throws a ConfigError.
  HttpServer(Endpoint endpoint, const Site& site, const Api& api);
  ~HttpServer();

  /// Such as `http://127.0.0.1:1494/`.
  std::string url() const;
  /// Answers requests until another thread calls `stop`.
  void run();
  void stop();

private:
  void route(const Site& site, const Api& api);
  void bind();

  Endpoint endpoint_;
  std::unique_ptr<httplib::Server> server_;
  bool is_stopping_ = false;
};

} // namespace manuzio::workbench
