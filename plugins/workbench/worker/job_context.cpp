#include "job_context.hpp"

#include "blinding.hpp"

#include <manuzio/utf8.hpp>

namespace manuzio::workbench {
namespace {

textual_objects::Connection& connect(Interpreter& interpreter,
                                     const textual_objects::TextualObjects& objects) {
  // The option `db` opens the repository before the first program.
  interpreter.run({});
  return objects.require_current(interpreter.checker(), {});
}

} // namespace

Interfaces::Interfaces(Interpreter& interpreter)
    : interpreter(interpreter), objects(*interpreter.find<textual_objects::TextualObjects>()),
      strings(*interpreter.find<strings::Strings>()), sequences(*interpreter.find<sequences::Sequences>()),
      records(*interpreter.find<records::Records>()) {}

JobContext::JobContext(Interpreter& interpreter, Person person, Request request)
    : Interfaces(interpreter), person(std::move(person)), request(std::move(request)),
      layer(this->request.text("layer", this->person.layer)), connection(connect(interpreter, objects)),
      is_blind(hide_other_layers(connection.repository(), this->person, layer)) {
  interpreter.set_output(output_);
  interpreter.on_warning([this](const Warning& warning) { output_ << warning.render(); });
  if (auto* annotations = interpreter.find<annotations::Annotations>()) {
    annotations->act_as({this->person.name, layer});
  }
}

std::vector<Expression> JobContext::parse(const std::string& source, Author author) const {
  const Outlook outlook{.others =
                            author == Author::user ? Outlook::Others::preferred : Outlook::Others::fallback};
  return interpreter.parse(interpreter.add_source(std::string(program_name), source, outlook));
}

std::vector<Expression> JobContext::requested_program() const {
  return parse(request.text("source"), request.flag("composed") ? Author::workbench : Author::user);
}

std::string JobContext::printed() const {
  constexpr std::size_t most_bytes = 262'144;
  return abridged(output_.view(), most_bytes);
}

Reply JobContext::reading(FunctionRef<Json()> work) const {
  return transact(Effects::reads_storage, work);
}

Reply JobContext::writing(FunctionRef<Json()> work) const {
  if (!may_write) {
    throw Refusal(Status::forbidden, "this operation may not write");
  }
  return transact(Effects::reads_storage | Effects::writes_storage, work);
}

Reply JobContext::transact(Effects effects, FunctionRef<Json()> work) const {
  Json result;
  interpreter.as_sentence(effects, [&] { result = work(); });
  return answer(result);
}

annotations::Annotations& JobContext::annotations() const {
  auto* found = interpreter.find<annotations::Annotations>();
  if (found == nullptr) {
    throw Refusal(Status::forbidden, "this server runs without the bundle `annotations`");
  }
  return *found;
}

const Work& JobContext::requested_work() const {
  const auto works = repository().works();
  const auto found = std::ranges::find(works, request.number("work"), &Work::segment);
  if (found == works.end()) {
    throw Refusal(Status::not_found, "there is no such work; it may have been replaced by a new revision");
  }
  return **found;
}

TypeId JobContext::requested_type() const {
  const std::string name = request.text("type");
  const std::optional<TypeId> type = schema().find_type(name);
  if (!type) {
    throw Refusal(Status::not_found, "the schema has no type " + code(name));
  }
  return *type;
}

AttributeId JobContext::requested_attribute(TypeId type, bool plural) const {
  const std::string name = request.text("attribute");
  const std::optional<AttributeId> attribute = schema().find_attribute(type, name, plural);
  if (!attribute) {
    throw Refusal(Status::not_found, schema().type(type).name + " has no " + (plural ? "plural " : "") +
                                         "attribute " + code(name));
  }
  return *attribute;
}

std::vector<TypeId> families_of(const persistence::Schema& schema) {
  std::vector<TypeId> families;
  for (std::size_t index = 0; index < schema.types().size(); ++index) {
    if (const auto type = static_cast<TypeId>(index); !schema.base(type) && type != schema.collection()) {
      families.push_back(type);
    }
  }
  return families;
}

std::vector<AttributeId> attributes_of(const persistence::Schema& schema, TypeId type) {
  std::vector<AttributeId> attributes;
  for (std::size_t index = 0; index < schema.type(type).attributes.size(); ++index) {
    if (const AttributeId id{type, static_cast<std::uint16_t>(index)}; schema.attribute(id).is_declared()) {
      attributes.push_back(id);
    }
  }
  return attributes;
}

std::string abridged(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) {
    return std::string(text);
  }
  return std::string(characters_within(text, bytes)) + "…";
}

} // namespace manuzio::workbench
