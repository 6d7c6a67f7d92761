// What the server says of a document: the kernel's survey and vocabulary, in the protocol's shapes.
#pragma once

#include "document.hpp"

namespace manuzio::lsp {

struct Diagnosis {
  Json diagnostics = Json::array();
  /// A repository or a file could not be read, so the document may be meant for another folder.
  bool misses_file = false;
};

Diagnosis diagnose(const Configuration& usual, const Document& document);

// These take the parameters of their requests.
Json complete(const Examination& examination, const Json& parameters);
Json hover(const Examination& examination, const Json& parameters);
Json find_definition(const Examination& examination, const Json& parameters);
Json classify_tokens(const Examination& examination, const Json& parameters);

/// What the numbers of `classify_tokens` stand for.
Json token_legend();

} // namespace manuzio::lsp
