// The format `xlsx`: a result as a sheet of Excel's. Unlike CSV it says what is text, so Excel makes no date
// of `march 1` and no number of `007`, and it opens alike in every country.
#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::workbench {

void write_workbook(Interpreter& interpreter, const Result& result, std::ostream& out);

} // namespace manuzio::workbench
