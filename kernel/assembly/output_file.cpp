// Decides whether a file may be written, and whether by way of a draft.

#include "assembly/draft.hpp"
#include "assembly/state.hpp"
#include "system/files.hpp"

#include <manuzio/output_file.hpp>

#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>

namespace manuzio {
namespace {

namespace fs = std::filesystem;

/// Where the links from `file` end, even if nothing is there yet. `/dev/stdout` ends at its descriptor.
fs::path end_of_links(fs::path file) {
  constexpr int most_links = 40; // As in Linux.
  for (int links = 0; links < most_links; ++links) {
    const fs::path folder = fs::canonical(fs::absolute(file).parent_path());
    file = folder / file.filename();
    if (lists_open_files(folder) || !fs::is_symlink(file)) {
      return file;
    }
    file = folder / fs::read_symlink(file);
  }
  throw std::system_error(std::make_error_code(std::errc::too_many_symbolic_link_levels));
}

bool is_database(const fs::path& file) {
  std::error_code absent;
  std::string signature;
  if (fs::is_regular_file(file, absent)) {
    std::ifstream in(file, std::ios::binary);
    signature.resize(std::size("SQLite format 3"));
    in.read(signature.data(), std::ssize(signature));
  }
  return signature == std::string_view("SQLite format 3\0", 16);
}

/// The kernel guards databases itself, since a program that opens no repository loads no bundle that knows of
/// them.
std::string guard_databases(const fs::path& file) {
  for (const std::string_view suffix : {"-wal", "-shm", "-journal"}) {
    const std::string& name = file.native();
    if (const fs::path base = name.substr(0, name.rfind(suffix));
        name.ends_with(suffix) && is_database(base)) {
      return "a part of " + code(base.filename().string());
    }
  }
  return is_database(file) ? "a repository or another database" : "";
}

/// A file that is about to be written.
class OutputFile {
public:
  OutputFile(const Interpreter& interpreter, const fs::path& name, const FileGuard& guard)
      : interpreter_(interpreter), name_(name), file_(end_of_links(name)), exists_(fs::exists(file_)),
        is_stream_(lists_open_files(file_.parent_path()) || (exists_ && !fs::is_regular_file(file_))) {
    if (!is_stream_ && !interpreter.option("force")) {
      ask(guard_databases);
      if (exists_) {
        ask(guard);
        std::ranges::for_each(interpreter.state().file_guards, [&](const FileGuard& other) { ask(other); });
      }
    }
    if (exists_ && !is_stream_ && access(file_.c_str(), W_OK) != 0) {
      throw std::system_error(errno, std::generic_category());
    }
  }

  void write(FunctionRef<void(std::ostream&)> write) const {
    if (is_replaceable()) {
      make([&](const fs::path& draft) { write_in_place(draft, write); });
    } else if (file_ == own_open_files() / "1") {
      write(interpreter_.output()); // So that it takes its turn among what the program prints.
    } else {
      write_in_place(file_, write);
    }
  }

  void make(FunctionRef<void(const fs::path&)> fill) const {
    const bool replaces = is_replaceable();
    Draft draft(replaces ? file_.parent_path() : fs::temp_directory_path(), exists_);
    fill(draft.path());
    if (!replaces) {
      return write([&](std::ostream& out) { copy(draft.path(), out); });
    }
    try {
      draft.replace(file_);
    } catch (const std::system_error& failure) {
      // A file that is mounted by itself, or is another's in a sticky folder, can be written but not
      // replaced.
      if (failure.code() != std::errc::device_or_resource_busy &&
          failure.code() != std::errc::operation_not_permitted) {
        throw;
      }
      write_in_place(file_, [&](std::ostream& out) { copy(draft.path(), out); });
    }
  }

private:
  void ask(const FileGuard& guard) const {
    if (const std::string what = guard ? guard(file_) : ""; !what.empty()) {
      throw Error(interpreter_.state().in_sentence ? ErrorKind::runtime : ErrorKind::config,
                  "writing " + code(name_.string()) + " would overwrite " + what)
          .with_help("choose another name, or add `--force` if that is what you want");
    }
  }

  bool is_replaceable() const {
    return !is_stream_ && (!exists_ || access(file_.parent_path().c_str(), W_OK) == 0);
  }

  void write_in_place(const fs::path& file, FunctionRef<void(std::ostream&)> write) const {
    try {
      std::ofstream out;
      out.exceptions(std::ios::badbit | std::ios::failbit);
      out.open(file, is_stream_ ? std::ios::app : std::ios::trunc);
      write(out);
      out.close();
    } catch (const std::ios::failure&) {
      throw std::system_error(errno, std::generic_category());
    }
  }

  static void copy(const fs::path& file, std::ostream& out) {
    std::ifstream in(file, std::ios::binary);
    std::vector<char> pages(std::size_t{64} * 1024);
    while (in.read(pages.data(), std::ssize(pages)).gcount() > 0) {
      out.write(pages.data(), in.gcount());
    }
  }

  const Interpreter& interpreter_;
  fs::path name_;
  fs::path file_;
  bool exists_;
  bool is_stream_;
};

void reporting_failure(const fs::path& file, FunctionRef<void()> work) {
  try {
    work();
  } catch (const std::system_error& failure) {
    throw Error(ErrorKind::runtime, "cannot write " + code(file.string()) + ": " + failure.code().message());
  }
}

} // namespace

void add_file_guard(Interpreter& interpreter, FileGuard guard) {
  interpreter.state().file_guards.push_back(std::move(guard));
}

void write_file(const Interpreter& interpreter, const std::filesystem::path& file,
                FunctionRef<void(std::ostream&)> write, const FileGuard& guard) {
  if (interpreter.configuration().diverts_files) {
    return write(interpreter.output());
  }
  reporting_failure(file, [&] { OutputFile(interpreter, file, guard).write(write); });
}

void make_file(const Interpreter& interpreter, const std::filesystem::path& file,
               FunctionRef<void(const std::filesystem::path&)> fill, const FileGuard& guard) {
  if (interpreter.configuration().diverts_files) {
    throw Error(ErrorKind::runtime, code(file.string()) + " is not made, since no file is written here");
  }
  reporting_failure(file, [&] { OutputFile(interpreter, file, guard).make(fill); });
}

} // namespace manuzio
