#include "protocol.hpp"

#include <manuzio/persistence/error.hpp>

namespace manuzio::workbench {
namespace {

/// Those that an account can have.
const std::vector<std::string>& role_names() {
  static const std::vector<std::string> names{"reader", "annotator", "editor"};
  return names;
}

Json parse_object(std::string_view body) {
  // Copying and printing JSON recurse, so its depth needs a bound.
  constexpr int deepest = 64;
  Json parsed = Json::parse(
      body,
      [](int depth, Json::parse_event_t, const Json&) {
        if (depth > deepest) {
          throw Refusal(Status::bad_request, "the request nests too deeply");
        }
        return true;
      },
      false);
  if (!parsed.is_object()) {
    throw Refusal(Status::bad_request, "the request must be a JSON object, in UTF-8");
  }
  return parsed;
}

Reply error_reply(Status status, const Json& error) {
  return answer({{"error", error}}, status);
}

} // namespace

std::string name_of(Role role) {
  return role == Role::visitor ? "visitor" : role_names()[static_cast<std::size_t>(role) - 1];
}

Role role_named(const std::string& name) {
  const auto found = std::ranges::find(role_names(), name);
  if (found == role_names().end()) {
    throw Error(ErrorKind::config, "there is no role " + code(name))
        .with_note("the roles are " + listed(role_names()))
        .with_nearest(name, role_names());
  }
  return static_cast<Role>(found - role_names().begin() + 1);
}

Request::Request(std::string_view body) : fields_(parse_object(body)) {}

bool Request::has(const std::string& key) const {
  return fields_.contains(key) && !fields_[key].is_null();
}

const Json& Request::field(const std::string& key) const {
  if (!fields_.contains(key)) {
    throw Refusal(Status::bad_request, "the request lacks " + code(key));
  }
  return fields_[key];
}

std::string Request::text(const std::string& key) const {
  if (!field(key).is_string()) {
    throw Refusal(Status::bad_request, code(key) + " must be a string");
  }
  return field(key).get<std::string>();
}

std::string Request::text(const std::string& key, const std::string& otherwise) const {
  return has(key) ? text(key) : otherwise;
}

std::vector<std::string> Request::texts(const std::string& key) const {
  if (!has(key)) {
    return {};
  }
  const Json& list = field(key);
  if (!list.is_array() || !std::all_of(list.begin(), list.end(), std::mem_fn(&Json::is_string))) {
    throw Refusal(Status::bad_request, code(key) + " must be a list of strings");
  }
  return list.get<std::vector<std::string>>();
}

std::uint32_t Request::number(const std::string& key) const {
  return whole_number(field(key), key);
}

std::uint32_t Request::number(const std::string& key, std::uint32_t otherwise) const {
  return has(key) ? number(key) : otherwise;
}

bool Request::flag(const std::string& key) const {
  if (has(key) && !field(key).is_boolean()) {
    throw Refusal(Status::bad_request, code(key) + " must be true or false");
  }
  return has(key) && field(key).get<bool>();
}

std::uint32_t whole_number(const Json& value, const std::string& name) {
  if (!value.is_number_unsigned() || value.get<std::uint64_t>() > std::numeric_limits<std::int32_t>::max()) {
    throw Refusal(Status::bad_request, code(name) + " must be a whole number from 0 to 2147483647");
  }
  return value.get<std::uint32_t>();
}

Reply answer(const Json& value, Status status) {
  return {status, "application/json", value.dump(-1, ' ', false, Json::error_handler_t::replace)};
}

Json error_as_json(const Error& error) {
  Json described{{"kind", manuzio::name_of(error.kind)},
                 {"message", error.message},
                 {"notes", error.notes},
                 {"help", error.help}};
  if (const Place& place = error.place; place.file == program_name && place.line != 0) {
    described["place"] = {{"line", place.line}, {"column", place.column}, {"width", place.width}};
  }
  return described;
}

Reply reply_to(const Refusal& refusal) {
  const char* kind = "RequestError";
  if (refusal.status == Status::unauthorized || refusal.status == Status::forbidden) {
    kind = "PermissionError";
  } else if (refusal.status == Status::internal_error) {
    kind = "InternalError";
  }
  return error_reply(refusal.status,
                     {{"kind", kind}, {"message", refusal.what()}, {"notes", Json::array()}, {"help", ""}});
}

Reply reply_to_exception() {
  try {
    throw;
  } catch (const Refusal& refusal) {
    return reply_to(refusal);
  } catch (const Error& error) {
    return error_reply(Status::unprocessable, error_as_json(error));
  } catch (const persistence::Error& error) {
    return error_reply(Status::unprocessable, error_as_json({ErrorKind::database, error.what()}));
  } catch (const std::exception& fault) {
    return reply_to({Status::internal_error, fault.what()});
  }
}

} // namespace manuzio::workbench
