#include "site.hpp"

#include <fstream>
#include <sstream>

namespace manuzio::workbench {

Site::Site(const std::filesystem::path& folder) {
  const std::map<std::string, std::string> types{{".html", "text/html; charset=utf-8"},
                                                 {".css", "text/css; charset=utf-8"},
                                                 {".js", "text/javascript; charset=utf-8"},
                                                 {".svg", "image/svg+xml"},
                                                 {".woff2", "font/woff2"}};
  std::error_code absent;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder, absent)) {
    if (const auto type = types.find(entry.path().extension()); type != types.end()) {
      std::ostringstream bytes;
      bytes << std::ifstream(entry.path(), std::ios::binary).rdbuf();
      files_["/" + entry.path().lexically_relative(folder).string()] = {Status::ok, type->second,
                                                                        bytes.str()};
    }
  }
  if (!files_.contains("/index.html")) {
    throw Error(ErrorKind::config, "the workbench's pages are not in " + code(folder.string()));
  }
}

const Reply& Site::file(const std::string& path) const {
  const auto found = files_.find(path == "/" ? "/index.html" : path);
  if (found == files_.end()) {
    throw Refusal(Status::not_found, "there is no page " + code(path));
  }
  return found->second;
}

} // namespace manuzio::workbench
