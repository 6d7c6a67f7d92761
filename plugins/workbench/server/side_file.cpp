#include "side_file.hpp"

#include "descriptor.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <cstring>
#include <fstream>

namespace manuzio::workbench {

SideFile::SideFile(std::filesystem::path repository, const std::string& subject,
                   std::vector<std::string> fields)
    : path_(std::move(repository.replace_extension(subject + ".json"))), fields_(std::move(fields)) {}

Json SideFile::read() const {
  std::ifstream file(path_);
  if (!file) {
    return errno == ENOENT ? Json::object() : throw failure("read");
  }
  Json entries = Json::parse(file, nullptr, false);
  const auto is_whole = [&](const Json& entry) {
    return std::ranges::all_of(
        fields_, [&](const std::string& field) { return entry.contains(field) && entry[field].is_string(); });
  };
  if (!entries.is_object() || !std::all_of(entries.begin(), entries.end(), is_whole)) {
    throw Error(ErrorKind::config, code(path_.filename().string()) + " is damaged")
        .with_note("it must be a JSON object whose entries each have " + listed(fields_));
  }
  return entries;
}

void SideFile::change(FunctionRef<void(Json&)> edit) const {
  // The file is replaced, so the lock is on its folder.
  const Descriptor folder(open(path_.parent_path().c_str(), O_RDONLY | O_DIRECTORY));
  if (!folder || flock(folder.number(), LOCK_EX) != 0) {
    throw failure("lock");
  }
  Json entries = read();
  edit(entries);

  const std::string draft = path_.string() + ".new";
  unlink(draft.c_str());
  const Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL, S_IRUSR | S_IWUSR));
  if (!file || !file.write_all(entries.dump(2) + "\n") || fsync(file.number()) != 0 ||
      rename(draft.c_str(), path_.c_str()) != 0) {
    throw failure("write");
  }
  fsync(folder.number());
}

Error SideFile::failure(const std::string& verb) const {
  const std::string reason = std::strerror(errno);
  return {ErrorKind::config, "cannot " + verb + " " + code(path_.filename().string()) + ": " + reason};
}

} // namespace manuzio::workbench
