// A library of any format holds its names as they are, so the whole file will do.

#include "system/linked_names.hpp"

namespace manuzio {

std::optional<std::string> linked_names(const OpenFile& file) {
  return file ? std::optional(file.read_all(ErrorKind::config)) : std::nullopt;
}

} // namespace manuzio
