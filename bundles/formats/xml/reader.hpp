// libxml2's push parser, as a stream of events.
#pragma once

#include "local_files.hpp"

#include <xml/xml.hpp>

namespace manuzio::xml {

/// Gives a document's UTF-8 a piece at a time, and then nothing.
using Pieces = FunctionRef<std::string_view()>;

/// Streams a document to `handler` by the rules of `Xml::read`. Unless `dtd` is null, it is filled in
/// before the root starts.
void read_document(Pieces next_piece, const encodings::Input& input, DtdPlace dtd_place, Handler& handler,
                   std::optional<Dtd>* dtd);

} // namespace manuzio::xml
