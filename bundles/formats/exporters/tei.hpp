// What `manuzio export --as tei` runs.
#pragma once

#include <exporters/exporters.hpp>
#include <xml/xml.hpp>

namespace manuzio::exporters {

/// TEI P5, from a repository of any schema.
ExportFormat tei_format(Interpreter& interpreter, const xml::Xml& xml);

} // namespace manuzio::exporters
