// Answering the calls of the JSON API.
#pragma once

#include "saved_queries.hpp"
#include "sessions.hpp"
#include "uploads.hpp"
#include "visitors.hpp"
#include "workers.hpp"

namespace manuzio::workbench {

/// Who sent a request.
struct Client {
  std::string token;
  /// Its network address.
  std::string address;
};

/// The JSON API: it decides who may do what, and hands all that touches the repository to a worker. Any
/// thread may call it, and it throws what `reply_to_exception` takes.
struct Api {
  /// Answers one `POST /api/OPERATION`.
  Reply respond(const Client& client, const std::string& operation, const std::string& body) const;
  /// Answers a `POST /api/upload`, whose body is one file of an upload.
  Reply receive(const Client& client, const std::string& upload, const std::string& name, std::size_t size,
                BodyReader read) const;

  Sessions& sessions;
  /// Null unless the workbench is public.
  Visitors* visitors;
  const SavedQueries& queries;
  Workers& workers;
  Uploads& uploads;
};

} // namespace manuzio::workbench
