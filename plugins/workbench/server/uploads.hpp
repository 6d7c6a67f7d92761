// The uploads that are under way.
#pragma once

#include "upload.hpp"

#include <map>
#include <memory>
#include <mutex>

namespace manuzio::workbench {

/// Each person has one upload at a time, so the limit also bounds what waits on the disk. Any thread may call
/// it.
class Uploads {
public:
  Uploads(std::filesystem::path repository, std::size_t most_bytes)
      : most_bytes(most_bytes), repository_(std::move(repository)) {}

  /// Gives the id of a new upload, and discards the person's last.
  std::string begin(const Person& person);
  /// A `Refusal` unless it is the person's own, and still under way.
  std::shared_ptr<Upload> find(const Person& person, const std::string& id);
  void discard(const Person& person, const std::string& id);

  /// Ends the upload that the request of an `import` names, by installing it around `import`.
  Reply finish(const Person& person, const Request& request, FunctionRef<Reply()> import);

  const std::size_t most_bytes;

private:
  std::filesystem::path repository_;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Upload>> by_person_;
  std::mutex installing_;
};

} // namespace manuzio::workbench
