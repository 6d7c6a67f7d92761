// What every operation of a worker is given.
#pragma once

#include "protocol.hpp"

#include <annotations/annotations.hpp>
#include <records/records.hpp>
#include <strings/strings.hpp>

#include <sstream>

namespace manuzio::workbench {

using persistence::AttributeId;
using persistence::Datum;
using persistence::ObjectId;
using persistence::Range;
using persistence::Repetition;
using persistence::Repository;
using persistence::TypeId;
using persistence::Work;

class KeptResult;

/// An interpreter, with the interfaces by which its results are taken apart.
struct Interfaces {
  explicit Interfaces(Interpreter& interpreter);

  Interpreter& interpreter;
  textual_objects::TextualObjects& objects;
  const strings::Strings& strings;
  const sequences::Sequences& sequences;
  records::Records& records;
};

/// What one job works with: its request, and an interpreter that has the repository open and reads the
/// request's layer.
class JobContext : public Interfaces {
public:
  JobContext(Interpreter& interpreter, Person person, Request request);
  JobContext(const JobContext&) = delete;

  /// Whose a program is. In the workbench's own, no third party's word hides a shipped one.
  enum class Author { user, workbench };
  std::vector<Expression> parse(const std::string& source, Author author) const;
  Result run(const std::string& source, Author author) const {
    return interpreter.run(parse(source, author));
  }
  /// The request's `source`, which is the workbench's own if the request says that it is `composed`.
  std::vector<Expression> requested_program() const;
  /// The beginning of what programs have printed, with their warnings.
  std::string printed() const;

  /// Answers with what `work` gives, in one transaction.
  Reply reading(FunctionRef<Json()> work) const;
  Reply writing(FunctionRef<Json()> work) const;

  /// The repository may be used only inside a transaction.
  Repository& repository() const { return connection.repository(); }
  const persistence::Schema& schema() const { return connection.schema(); }
  /// The interface of `annotations`, or a `Refusal` if that bundle is disabled.
  annotations::Annotations& annotations() const;

  // What the request's fields `work`, `type` and `attribute` name.
  const Work& requested_work() const;
  TypeId requested_type() const;
  AttributeId requested_attribute(TypeId type, bool plural) const;

  const Person person;
  const Request request;
  const std::string layer;
  textual_objects::Connection& connection;
  /// What the worker holds from its last job, and will hold for the next.
  std::shared_ptr<KeptResult> kept;
  /// False in an operation that readers may call, where `writing` is refused.
  bool may_write = false;
  /// Whether the layers of others are hidden from the job.
  const bool is_blind;

private:
  Reply transact(Effects effects, FunctionRef<Json()> work) const;

  std::ostringstream output_;
};

/// The types that inherit from none, but for the collection.
std::vector<TypeId> families_of(const persistence::Schema& schema);

/// The attributes that `type` declares itself.
std::vector<AttributeId> attributes_of(const persistence::Schema& schema, TypeId type);

/// At most `bytes` of `text`, in whole characters, and an ellipsis if there is more.
std::string abridged(std::string_view text, std::size_t bytes);

} // namespace manuzio::workbench
