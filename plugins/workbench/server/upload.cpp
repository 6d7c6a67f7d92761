#include "upload.hpp"

#include "descriptor.hpp"
#include "secrets.hpp"

#include <counts.hpp>
#include <fcntl.h>
#include <sys/stat.h>
#include <unicode/unistr.h>

#include <climits>
#include <cstring>
#include <mutex>

namespace manuzio::workbench {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_files = 100'000;
constexpr std::size_t id_bytes = 8;

bool is_printable(const std::string& text) {
  std::string sound;
  icu::UnicodeString::fromUTF8(text).toUTF8String(sound);
  return sound == text && std::ranges::none_of(text, [](unsigned char byte) { return byte < ' '; });
}

/// A path that cannot lead out of a folder, nor to anything hidden in it.
fs::path checked_name(const std::string& name) {
  constexpr std::size_t longest = 1024;
  fs::path path = name;
  const auto is_plain = [](const fs::path& part) {
    return !part.empty() && !part.native().starts_with('.') && part.native().size() <= NAME_MAX;
  };
  if (name.empty() || name.size() > longest || !is_printable(name) || path.is_absolute() ||
      !std::all_of(path.begin(), path.end(), is_plain)) {
    throw Refusal(
        Status::bad_request,
        "the name of a file is a relative path of printable UTF-8, no part of which starts with `.`");
  }
  return path;
}

/// A link to a folder is none, so nothing is ever put where a link leads.
bool is_folder(const fs::path& path) {
  return fs::is_directory(fs::symlink_status(path));
}

bool is_present(const fs::path& path) {
  return fs::exists(fs::symlink_status(path));
}

std::vector<fs::path> names_in(const fs::path& folder) {
  std::vector<fs::path> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    names.push_back(entry.path().filename());
  }
  return names;
}

/// Moves into `folder` whatever `former` has and it lacks.
void complete_from(const fs::path& former, const fs::path& folder) {
  for (const fs::path& name : names_in(former)) {
    if (!is_present(folder / name)) {
      fs::rename(former / name, folder / name);
    } else if (is_folder(former / name) && is_folder(folder / name)) {
      complete_from(former / name, folder / name);
    }
  }
}

Refusal cannot_store(const std::string& name, int fault) {
  if (fault == EEXIST || fault == ENOTDIR) {
    return {Status::conflict,
            "the name " + code(name) + " is taken by another file or folder of this upload"};
  }
  return {Status::internal_error, "cannot store " + code(name) + ": " + std::strerror(fault)};
}

} // namespace

/// Renamings that are taken back, last first, unless they are kept.
class Upload::Moves {
public:
  Moves() = default;
  Moves(const Moves&) = delete;
  ~Moves() {
    for (auto move = made_.rbegin(); move != made_.rend(); ++move) {
      std::error_code ignored;
      fs::rename(move->second, move->first, ignored);
    }
  }

  void make(const fs::path& from, const fs::path& to) {
    fs::create_directories(to.parent_path());
    fs::rename(from, to);
    made_.emplace_back(from, to);
  }
  void keep() { made_.clear(); }

private:
  std::vector<std::pair<fs::path, fs::path>> made_;
};

Upload::Upload(fs::path folder, std::size_t most_bytes)
    : folder_(std::move(folder)), most_bytes_(most_bytes), id_(random_token(id_bytes)),
      waiting_room_(folder_ / (".upload-" + id_)) {
  std::error_code fault;
  if (fs::create_directories(sent(), fault); fault) {
    throw Error(ErrorKind::config,
                "cannot write to " + code(folder_.filename().string()) + ": " + fault.message());
  }
}

Upload::~Upload() {
  std::error_code ignored;
  fs::remove_all(waiting_room_, ignored);
  rmdir(folder_.c_str()); // It stays unless it is empty.
}

void Upload::receive(const std::string& name, std::size_t size, BodyReader read) {
  const fs::path path = sent() / checked_name(name);
  const std::shared_lock lock(mutex_);
  if (size > most_bytes_ || bytes_.fetch_add(size) + size > most_bytes_ || ++files_ > most_files) {
    throw Refusal(Status::too_large, "an upload may have at most " + counted(most_bytes_, "byte") + " in " +
                                         counted(most_files, "file") +
                                         "; `--upload-limit` allows more bytes");
  }
  std::error_code fault;
  fs::create_directories(path.parent_path(), fault);
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL, DEFFILEMODE));
  if (!file) {
    throw cannot_store(name, fault ? fault.value() : errno);
  }
  int failure = 0;
  const bool is_whole = read([&](std::string_view piece) {
    if (failure == 0 && !file.write_all(piece)) {
      failure = errno;
    }
  });
  if (!is_whole || failure != 0) {
    unlink(path.c_str());
    throw is_whole ? cannot_store(name, failure) : Refusal(Status::bad_request, code(name) + " was cut off");
  }
}

Reply Upload::install(const std::vector<std::string>& sources, FunctionRef<Reply()> import) {
  const std::unique_lock lock(mutex_);
  std::set<fs::path> named;
  for (const std::string& source : sources) {
    if (!is_present(sent() / *named.insert(checked_name(source)).first)) {
      throw Refusal(Status::not_found, "the upload has no " + code(source));
    }
  }
  Moves moves;
  for (const fs::path& name : names_in(sent())) {
    place(name, named, moves);
  }
  Reply reply = import();
  if (reply.status == Status::ok) {
    moves.keep();
    if (is_present(replaced())) {
      complete_from(replaced(), folder_);
    }
  }
  return reply;
}

// A folder that is imported holds only what was sent while it is read. Otherwise the files that an earlier
// upload left there would bring back works that have since been removed.
void Upload::place(const fs::path& name, const std::set<fs::path>& sources, Moves& moves) {
  if (is_present(folder_ / name)) {
    if (is_folder(sent() / name) != is_folder(folder_ / name)) {
      throw Refusal(Status::conflict, code(name.string()) + " is the name of both a file and a folder");
    }
    if (is_folder(sent() / name) && !sources.contains(name)) {
      for (const fs::path& part : names_in(sent() / name)) {
        place(name / part, sources, moves);
      }
      return;
    }
    moves.make(folder_ / name, replaced() / name);
  }
  moves.make(sent() / name, folder_ / name);
}

} // namespace manuzio::workbench
