#pragma once

#include "../xml/xml.hpp"
#include "exporters.hpp"

namespace manuzio::exporters {

/// TEI P5, from a repository of any schema.
ExportFormat tei_format(const xml::Xml& xml);

} // namespace manuzio::exporters
