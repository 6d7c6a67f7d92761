// What the server and its workers both speak: who asks, what they ask, and the reply.
#pragma once

#include <manuzio/error.hpp>
#include <nlohmann/json.hpp>

#include <filesystem>
#include <optional>

namespace manuzio::workbench {

using Json = nlohmann::json;

/// Each may do all that those before it may. A visitor is anyone who comes to a public workbench without
/// signing in.
enum class Role { visitor, reader, annotator, editor };

std::string name_of(Role role);
/// A ConfigError unless it is a role's name.
Role role_named(const std::string& name);

struct Person {
  std::string name;
  Role role = Role::reader;
  /// The layer of a request that names none.
  std::string layer;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Person, name, role, layer)

enum class Status {
  ok = 200,
  partial_content = 206,
  bad_request = 400,
  unauthorized = 401,
  forbidden = 403,
  not_found = 404,
  method_not_allowed = 405,
  conflict = 409,
  gone = 410,
  length_required = 411,
  too_large = 413,
  unsupported_media_type = 415,
  range_not_satisfiable = 416,
  unprocessable = 422,
  too_many_requests = 429,
  internal_error = 500,
};

/// A request that is not carried out, for a reason that is not one of the language's errors.
struct Refusal : std::runtime_error {
  Refusal(Status status, const std::string& message) : std::runtime_error(message), status(status) {}
  Status status;
};

/// The JSON object that a client sent. A field that is missing or of the wrong type is a `Refusal`.
class Request {
public:
  explicit Request(std::string_view body);

  bool has(const std::string& key) const;
  const Json& field(const std::string& key) const;
  std::string text(const std::string& key) const;
  std::string text(const std::string& key, const std::string& otherwise) const;
  /// A list of strings, which is empty if it is left out.
  std::vector<std::string> texts(const std::string& key) const;
  std::uint32_t number(const std::string& key) const;
  std::uint32_t number(const std::string& key, std::uint32_t otherwise) const;
  bool flag(const std::string& key) const;

private:
  Json fields_;
};

/// `value`, which is called `name`, as a count or an index.
std::uint32_t whole_number(const Json& value, const std::string& name);

struct Reply {
  Status status = Status::ok;
  std::string content_type;
  std::string body;
};

Reply answer(const Json& value, Status status = Status::ok);

/// Where the files that were uploaded to a repository are kept: `corpus.files` for `corpus.mzdb`.
inline std::filesystem::path own_folder_of(std::filesystem::path repository) {
  return repository.replace_extension("files");
}

/// The name that a program from the browser has in its errors.
inline constexpr std::string_view program_name = "<query>";

Json error_as_json(const Error& error);
Reply reply_to(const Refusal& refusal);
/// For a `catch (...)`: whatever was thrown, as a JSON error.
Reply reply_to_exception();

} // namespace manuzio::workbench
