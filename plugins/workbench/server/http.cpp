#include "http.hpp"

#include "byte_range.hpp"

#include <httplib.h>

#include <limits>

namespace manuzio::workbench {
namespace {

constexpr std::size_t largest_request = 1U << 20U;
/// A thread waits for each job, and one person may have 32.
constexpr std::size_t thread_count = 128;
constexpr std::string_view api_prefix = "/api/";

std::string in_lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char byte) { return std::tolower(byte); });
  return text;
}

/// A host as a URL has it, with an IPv6 address in brackets.
std::string bracketed(const std::string& host) {
  return host.find(':') == std::string::npos ? host : "[" + host + "]";
}

/// `Host` keeps out a page whose own name has been pointed at this computer, and `Origin` any other page.
void check_provenance(const Endpoint& endpoint, const httplib::Request& request) {
  const std::string host = in_lower_case(request.get_header_value("Host"));
  const std::string name = host.substr(0, host.find(':', host.starts_with('[') ? host.find(']') : 0));
  std::vector<std::string> names = endpoint.names;
  names.insert(names.end(), {endpoint.host, request.local_addr, "localhost", "127.0.0.1", "::1"});
  if (std::ranges::none_of(names, [&](const auto& own) { return bracketed(in_lower_case(own)) == name; })) {
    throw Refusal(Status::forbidden,
                  "this server does not answer to " + code(name) + "; `--server-name` adds a name");
  }
  const std::string origin = in_lower_case(request.get_header_value("Origin"));
  if (request.has_header("Origin") && origin != "http://" + host && origin != "https://" + host) {
    throw Refusal(Status::forbidden, "this server takes no requests from pages of " + code(origin));
  }
}

/// The limits on size are kept by the length that a request gives.
void check_framing(const httplib::Request& request, httplib::Response& response) {
  if (request.method != "POST") {
    response.set_header("Allow", request.path.starts_with(api_prefix) ? "POST" : "GET, HEAD");
    throw Refusal(Status::method_not_allowed, "the API takes POST, and the pages GET");
  }
  if (!request.has_header("Content-Length") || request.has_header("Transfer-Encoding") ||
      request.has_header("Content-Encoding")) {
    throw Refusal(Status::length_required, "a request must give its Content-Length, and not be encoded");
  }
}

bool asks_for_page(const httplib::Request& request) {
  return (request.method == "GET" || request.method == "HEAD") && !request.path.starts_with(api_prefix);
}

void require_type(const httplib::Request& request, std::string_view type) {
  if (!in_lower_case(request.get_header_value("Content-Type")).starts_with(type)) {
    throw Refusal(Status::unsupported_media_type, "the Content-Type must be " + code(type));
  }
}

Client client_of(const Endpoint& endpoint, const httplib::Request& request) {
  constexpr std::string_view scheme = "Bearer ";
  const std::string authorization = request.get_header_value("Authorization");
  Client client{authorization.starts_with(scheme) ? authorization.substr(scheme.size()) : "",
                request.remote_addr};
  // The proxy adds the last address, and the client may have made up any before it. Later versions of the
  // library lose the order of headers, so a request with several counts as the proxy's own.
  if (endpoint.is_behind_proxy && request.get_header_value_count("X-Forwarded-For") == 1) {
    const std::string addresses = request.get_header_value("X-Forwarded-For");
    client.address = addresses.substr(addresses.find_last_of(", ") + 1);
  }
  return client;
}

/// The library would cut any response to the request's ranges, an error or an answer of the API too.
void forget_ranges(const httplib::Request& request) {
  const_cast<httplib::Request&>(request).ranges.clear();
}

/// Unlike a plain body, one that comes from a provider is not compressed.
void provide(std::string body, const std::string& content_type, httplib::Response& response) {
  const auto bytes = std::make_shared<std::string>(std::move(body));
  response.set_content_provider(bytes->size(), content_type,
                                [bytes](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
                                  return sink.write(bytes->data() + offset, length);
                                });
}

void deliver(Reply reply, httplib::Response& response) {
  response.status = static_cast<int>(reply.status);
  if (reply.status == Status::too_many_requests) {
    response.set_header("Retry-After", "60");
  }
  // The library compresses with Brotli at its slowest, so a long body goes through a provider. A short one
  // does not, since a server that is stopping drops what providers have left to send.
  constexpr std::size_t longest_plain_body = 1024;
  if (reply.body.size() <= longest_plain_body) {
    response.set_content(reply.body, reply.content_type);
  } else {
    provide(std::move(reply.body), reply.content_type, response);
  }
}

void deliver_page(const Reply& page, const httplib::Request& request, httplib::Response& response) {
  const std::size_t size = page.body.size();
  // A page has no validator, so `If-Range` never holds.
  const std::optional<ByteRange> part =
      request.method == "GET" && !request.has_header("If-Range")
          ? requested_range(in_lower_case(request.get_header_value("Range")), size)
          : std::nullopt;
  const auto [begin, end] = part.value_or(ByteRange{0, size});
  response.set_header("Accept-Ranges", "bytes");
  if (part) {
    const std::string bytes = begin == end ? "*" : std::to_string(begin) + "-" + std::to_string(end - 1);
    response.set_header("Content-Range", "bytes " + bytes + "/" + std::to_string(size));
    if (begin == end) {
      throw Refusal(Status::range_not_satisfiable, "the page has none of those bytes");
    }
  }
  response.status = static_cast<int>(part ? Status::partial_content : Status::ok);
  provide(page.body.substr(begin, end - begin), page.content_type, response);
}

Reply respond_to_post(const Api& api, const Client& client, const httplib::Request& request,
                      BodyReader read) {
  if (!request.path.starts_with(api_prefix)) {
    throw Refusal(Status::not_found, "there is no such operation");
  }
  const std::string operation = request.path.substr(api_prefix.size());
  const std::uint64_t size = std::strtoull(request.get_header_value("Content-Length").c_str(), nullptr, 10);
  if (operation == "upload") {
    require_type(request, "application/octet-stream");
    return api.receive(client, request.get_param_value("upload"), request.get_param_value("name"), size,
                       read);
  }
  require_type(request, "application/json");
  if (size > largest_request) {
    throw Refusal(Status::too_large, "a request may have at most 1 MiB");
  }
  std::string body;
  if (!read([&](std::string_view piece) { body += piece; })) {
    throw Refusal(Status::bad_request, "the request was cut off");
  }
  return api.respond(client, operation, body);
}

/// A request's body, which is read at most once.
class Body {
public:
  explicit Body(const httplib::ContentReader& reader) : reader_(reader) {}

  bool read(FunctionRef<void(std::string_view)> take) {
    return !std::exchange(is_read_, true) && reader_([&](const char* bytes, std::size_t count) {
      take({bytes, count});
      return true;
    });
  }

private:
  const httplib::ContentReader& reader_;
  bool is_read_ = false;
};

std::unique_ptr<httplib::Server> make_server(const Endpoint& endpoint) {
  if (endpoint.certificate.empty() && endpoint.key.empty()) {
    return std::make_unique<httplib::Server>();
  }
  auto server = std::make_unique<httplib::SSLServer>(endpoint.certificate.c_str(), endpoint.key.c_str());
  if (!server->is_valid()) {
    throw Error(ErrorKind::config, "`--certificate` and `--key` must be PEM files that belong together");
  }
  return server;
}

} // namespace

bool Endpoint::is_loopback() const {
  in_addr address{};
  return host == "localhost" || host == "::1" ||
         (inet_pton(AF_INET, host.c_str(), &address) == 1 && ntohl(address.s_addr) >> 24U == IN_LOOPBACKNET);
}

HttpServer::HttpServer(Endpoint endpoint, const Site& site, const Api& api)
    : endpoint_(std::move(endpoint)), server_(make_server(endpoint_)) {
  server_->new_task_queue = [] { return new httplib::ThreadPool(thread_count); };
  // Sizes are checked here, and later versions of the library would have a lower limit of their own.
  server_->set_payload_max_length(std::numeric_limits<std::size_t>::max());
  // An idle connection would hold a thread, and the unread body of a refused request would pass for the next.
  server_->set_keep_alive_max_count(1);
  server_->set_tcp_nodelay(true);
  server_->set_default_headers({{"Content-Security-Policy", "default-src 'self'; base-uri 'none'; "
                                                            "form-action 'none'; frame-ancestors 'none'"},
                                {"X-Content-Type-Options", "nosniff"},
                                {"Referrer-Policy", "same-origin"},
                                {"Cache-Control", "no-store"}});
  route(site, api);
  bind();
}

HttpServer::~HttpServer() = default;

void HttpServer::route(const Site& site, const Api& api) {
  using Outcome = httplib::Server::HandlerResponse;
  const auto screen = [this, &site](const httplib::Request& request, httplib::Response& response) {
    forget_ranges(request);
    try {
      if (!asks_for_page(request)) {
        check_framing(request, response);
        return Outcome::Unhandled;
      }
      check_provenance(endpoint_, request);
      deliver_page(site.file(request.path), request, response);
    } catch (...) {
      deliver(reply_to_exception(), response);
    }
    return Outcome::Handled;
  };
  server_->set_pre_routing_handler(screen);
  server_->Post(".*", [this, &api](const httplib::Request& request, httplib::Response& response,
                                   const httplib::ContentReader& reader) {
    Body body(reader);
    try {
      check_provenance(endpoint_, request);
      const auto read = [&](FunctionRef<void(std::string_view)> take) { return body.read(take); };
      deliver(respond_to_post(api, client_of(endpoint_, request), request, read), response);
    } catch (...) {
      // A client that is still sending does not hear the refusal. The library reads a form only in its parts.
      if (!request.is_multipart_form_data()) {
        body.read([](std::string_view /*unwanted*/) {});
      }
      deliver(reply_to_exception(), response);
    }
  });
  server_->set_error_handler([screen](const httplib::Request& request, httplib::Response& response) {
    const auto status = static_cast<Status>(response.status);
    if (response.has_header("Content-Type")) {
      return;
    }
    // The library turns down a `Range` that it cannot read before it routes the request.
    const bool is_for_range = status == Status::range_not_satisfiable;
    if (!is_for_range || screen(request, response) == Outcome::Unhandled) {
      deliver(reply_to({is_for_range ? Status::bad_request : status, "the request is malformed"}), response);
    }
  });
}

void HttpServer::bind() {
  // The library's own options would let two servers share a port without a word.
  const auto listener = std::make_shared<socket_t>();
  server_->set_socket_options([listener](socket_t socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    *listener = socket;
  });
  const int wanted = endpoint_.port;
  if (wanted == 0) {
    endpoint_.port = server_->bind_to_any_port(endpoint_.host);
  }
  if (wanted == 0 ? endpoint_.port < 0 : !server_->bind_to_port(endpoint_.host, wanted)) {
    throw Error(ErrorKind::config,
                "cannot listen on " + code(bracketed(endpoint_.host) + ":" + std::to_string(wanted)))
        .with_help("if the port is taken, `--port 0` picks a free one");
  }
  // The library's queue of five connections is too short for a team.
  listen(*listener, SOMAXCONN);
}

std::string HttpServer::url() const {
  const bool is_everywhere = endpoint_.host == "0.0.0.0" || endpoint_.host == "::";
  std::string name = is_everywhere ? "localhost" : endpoint_.host;
  if (!endpoint_.names.empty() && !endpoint_.is_loopback()) {
    name = endpoint_.names.front();
  }
  return (endpoint_.certificate.empty() ? "http://" : "https://") + bracketed(name) + ":" +
         std::to_string(endpoint_.port) + "/";
}

void HttpServer::run() {
  server_->listen_after_bind();
}

void HttpServer::stop() {
  // Later cpp-httplib aborts if it is stopped again while its last requests end.
  if (server_->is_running() && !std::exchange(is_stopping_, true)) {
    server_->stop();
  }
}

} // namespace manuzio::workbench
