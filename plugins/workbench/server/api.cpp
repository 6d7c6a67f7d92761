#include "api.hpp"

#include <array>

namespace manuzio::workbench {
namespace {

/// The size of an upload bounds an import, and its editor can cancel it, so this only ends one that is stuck.
constexpr double seconds_for_an_import = 3600;

/// A request whose sender may make it.
struct Call {
  const Api& api;
  const Client& client;
  const Person& person;
  const Request& request;
};

/// An operation that the server does itself, since it does not touch the repository.
struct ServerOperation {
  std::string_view name;
  Role least_role = Role::reader;
  Json (*perform)(const Call&) = nullptr;
};

constexpr auto server_operations = std::to_array<ServerOperation>({
    {"sign-out", Role::visitor,
     [](const Call& call) -> Json {
       call.api.sessions.sign_out(call.client.token);
       return Json::object();
     }},
    {"cancel", Role::visitor,
     [](const Call& call) -> Json {
       return {{"cancelled", call.api.workers.cancel(call.person, call.request.text("job"))}};
     }},
    {"progress", Role::visitor,
     [](const Call& call) -> Json {
       return {{"progress", call.api.workers.progress(call.person, call.request.text("job"))}};
     }},

    // Uploads.
    {"begin-upload", Role::editor,
     [](const Call& call) -> Json {
       return {{"upload", call.api.uploads.begin(call.person)}};
     }},
    {"discard-upload", Role::editor,
     [](const Call& call) -> Json {
       call.api.uploads.discard(call.person, call.request.text("upload"));
       return Json::object();
     }},

    // Saved queries.
    {"queries", Role::visitor,
     [](const Call& call) -> Json {
       return {{"queries", call.api.queries.list()}};
     }},
    {"save-query", Role::reader,
     [](const Call& call) -> Json {
       const Request& request = call.request;
       return {{"id", call.api.queries.save(call.person, request.text("name"), request.text("source"),
                                            request.text("narrowing", ""))}};
     }},
    {"delete-query", Role::reader,
     [](const Call& call) -> Json {
       call.api.queries.forget(call.person, call.request.text("id"));
       return Json::object();
     }},
});

std::optional<Person> person_behind(const Api& api, const Client& client) {
  const std::optional<Person> holder = api.sessions.holder_of(client.token);
  return holder || api.visitors == nullptr ? holder : Visitors::at(client.address);
}

Json describe_session(const Api& api, const std::optional<Person>& person) {
  Json session{{"team", api.sessions.is_for_team()},
               {"person", nullptr},
               {"public", nullptr},
               {"upload_limit", api.uploads.most_bytes}};
  if (person) {
    session["person"] = {{"name", person->name}, {"role", name_of(person->role)}, {"layer", person->layer}};
  }
  if (api.visitors != nullptr) {
    session["public"] = {{"rate", api.visitors->requests_a_minute}, {"seconds", api.visitors->seconds}};
  }
  return session;
}

Person require_person(const Api& api, const Client& client) {
  std::optional<Person> person = person_behind(api, client);
  if (!person) {
    throw Refusal(Status::unauthorized,
                  api.sessions.is_for_team()
                      ? "you are not signed in"
                      : "open the address that `manuzio serve` printed, with its token");
  }
  return std::move(*person);
}

void require_role(const Person& person, Role least_role, std::string_view operation) {
  if (person.role < least_role) {
    throw Refusal(person.role == Role::visitor ? Status::unauthorized : Status::forbidden,
                  code(operation) + " needs the role " + code(name_of(least_role)) + ", and yours is " +
                      code(name_of(person.role)));
  }
}

void authorize(const ApiOperation& operation, const Person& person, const Request& request) {
  require_role(person, operation.least_role, operation.name);
  if (operation.least_role == Role::annotator && person.role == Role::annotator &&
      request.text("layer", person.layer) != person.layer) {
    throw Refusal(Status::forbidden, "you may write only to your own layer, " + code(person.layer));
  }
}

} // namespace

Reply Api::respond(const Client& client, const std::string& operation, const std::string& body) const {
  const Request request(body);
  if (operation == "session") {
    return answer(describe_session(*this, person_behind(*this, client)));
  }
  if (operation == "sign-in") {
    return answer(
        {{"token", sessions.sign_in(request.text("name"), request.text("password"), client.address)}});
  }

  const Person person = require_person(*this, client);
  const bool is_visitor = person.role == Role::visitor;
  // Whoever has asked too much must still be able to take it back.
  if (is_visitor && operation != "cancel") {
    visitors->admit(person);
  }
  if (const auto* own = std::ranges::find(server_operations, operation, &ServerOperation::name);
      own != server_operations.end()) {
    require_role(person, own->least_role, operation);
    return answer(own->perform({*this, client, person, request}));
  }
  authorize(operation_named(operation), person, request);
  const auto run_for = [&](double seconds) {
    return workers.run({operation, person, body, seconds}, request.text("job", ""));
  };
  if (operation == "import") {
    return uploads.finish(person, request, [&] { return run_for(seconds_for_an_import); });
  }
  return run_for(is_visitor ? visitors->seconds : workers.time_limit());
}

Reply Api::receive(const Client& client, const std::string& upload, const std::string& name, std::size_t size,
                   BodyReader read) const {
  const Person person = require_person(*this, client);
  require_role(person, Role::editor, "upload");
  uploads.find(person, upload)->receive(name, size, read);
  return answer(Json::object());
}

} // namespace manuzio::workbench
