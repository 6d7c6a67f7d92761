// The annotations that an exported TEI file holds beside its text.
#pragma once

#include <importers/importers.hpp>
#include <xml/xml.hpp>

namespace manuzio::importers {

/// Has the TEI format also read the annotations of a file that `manuzio export` wrote.
ImportFormat with_stand_off(ImportFormat tei, const xml::Xml& reader);

} // namespace manuzio::importers
