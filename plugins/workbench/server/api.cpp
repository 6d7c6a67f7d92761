#include "api.hpp"

namespace manuzio::workbench {
namespace {

void authorize(const ApiOperation& operation, const Person& person, const Request& request) {
  if (person.role < operation.least_role) {
    throw Refusal(Status::forbidden, code(operation.name) + " needs the role " +
                                         code(name_of(operation.least_role)) + ", and yours is " +
                                         code(name_of(person.role)));
  }
  if (operation.least_role == Role::annotator && person.role == Role::annotator &&
      request.text("layer", person.layer) != person.layer) {
    throw Refusal(Status::forbidden, "you may write only to your own layer, " + code(person.layer));
  }
}

} // namespace

Reply Api::respond(const ApiCall& call) const {
  const Request request(call.body);
  const std::optional<Person> person = sessions.holder_of(call.token);

  if (call.operation == "session") {
    Json known;
    if (person) {
      known = {{"name", person->name}, {"role", name_of(person->role)}, {"layer", person->layer}};
    }
    return answer({{"team", sessions.is_for_team()}, {"person", known}});
  }
  if (call.operation == "sign-in") {
    return answer(
        {{"token", sessions.sign_in(request.text("name"), request.text("password"), call.address)}});
  }
  if (!person) {
    throw Refusal(Status::unauthorized,
                  sessions.is_for_team() ? "you are not signed in"
                                         : "open the address that `manuzio serve` printed, with its token");
  }

  if (call.operation == "sign-out") {
    sessions.sign_out(call.token);
    return answer(Json::object());
  }
  if (call.operation == "cancel") {
    return answer({{"cancelled", workers.cancel(*person, request.text("job"))}});
  }
  if (call.operation == "queries") {
    return answer({{"queries", queries.list()}});
  }
  if (call.operation == "save-query") {
    return answer({{"id", queries.save(*person, request.text("name"), request.text("source"))}});
  }
  if (call.operation == "delete-query") {
    queries.forget(*person, request.text("id"));
    return answer(Json::object());
  }
  authorize(operation_named(call.operation), *person, request);
  return workers.run({call.operation, *person, call.body}, request.text("job", ""));
}

} // namespace manuzio::workbench
