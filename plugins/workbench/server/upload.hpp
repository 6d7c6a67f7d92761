// Files that an editor sends, on their way to the repository's own folder.
#pragma once

#include "protocol.hpp"

#include <manuzio/function_ref.hpp>

#include <atomic>
#include <filesystem>
#include <set>
#include <shared_mutex>

namespace manuzio::workbench {

/// Hands over a request's body a piece at a time, and says whether all of it came.
using BodyReader = FunctionRef<bool(FunctionRef<void(std::string_view)>)>;

/// The files of one import. They wait in a hidden folder inside `folder`, which goes when the upload does.
/// Any thread may call it.
class Upload {
public:
  Upload(std::filesystem::path folder, std::size_t most_bytes);
  Upload(const Upload&) = delete;
  ~Upload();

  const std::string& id() const { return id_; }

  /// Keeps a file of `size` bytes under `name`, which is a path from the folder.
  void receive(const std::string& name, std::size_t size, BodyReader read);

  /// Puts the files in their places and calls `import`. Unless that succeeds, the folder is left as it was.
  /// `sources` are the files and folders that the import names, which must all have been sent.
  Reply install(const std::vector<std::string>& sources, FunctionRef<Reply()> import);

private:
  class Moves;

  std::filesystem::path sent() const { return waiting_room_ / "sent"; }
  std::filesystem::path replaced() const { return waiting_room_ / "replaced"; }
  void place(const std::filesystem::path& name, const std::set<std::filesystem::path>& sources, Moves& moves);

  std::filesystem::path folder_;
  std::size_t most_bytes_;
  std::string id_;
  std::filesystem::path waiting_room_;

  /// Files arrive side by side, and none while they are installed.
  std::shared_mutex mutex_;
  std::atomic<std::size_t> bytes_ = 0;
  std::atomic<std::size_t> files_ = 0;
};

} // namespace manuzio::workbench
