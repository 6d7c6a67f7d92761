// The readers of a user's files: texts, tables and annotations.

#include "readers.hpp"

#include <manuzio/persistence/repository.hpp>

#include <fstream>

namespace manuzio::fuzz {
namespace {

namespace fs = std::filesystem;

void write_file(const fs::path& path, std::string_view bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

void write_folder(const fs::path& folder, std::string_view bytes) {
  constexpr std::string_view heading = "\n==> ";
  fs::remove_all(folder);
  fs::create_directory(folder);
  for (std::size_t start = bytes.find(heading); start != std::string_view::npos;) {
    start += heading.size();
    const std::size_t next = bytes.find(heading, start);
    const std::string_view file = bytes.substr(start, next - start);
    const std::string_view name = file.substr(0, file.find('\n'));
    if (name.size() < file.size() && name.find('/') == std::string_view::npos) {
      write_file(folder / name, file.substr(name.size() + 1));
    }
    start = next;
  }
}

/// Runs a command on the repository `changed.mzdb`, after `prepare` has laid out what it needs.
Reader changes(const std::string& command, Subject::Options options, const Reader& prepare) {
  options.insert({"REPO", {"changed.mzdb"}});
  const auto subject = std::make_shared<Subject>(Capabilities::none);
  return [=](std::string_view bytes) {
    fs::remove("changed.mzdb");
    prepare(bytes);
    if (accepts([&] { subject->command(command, options); })) {
      persistence::Repository::open("changed.mzdb")->verify();
    }
  };
}

} // namespace

Reader tables(const std::string& extension) {
  const std::string name = "input." + extension;
  return [name, run = programs("mz", Capabilities::files)](std::string_view bytes) {
    write_file(name, bytes);
    run("write_table(\"copy.tsv\", table \"" + name + "\")");
  };
}

Reader imports(Subject::Options options) {
  options.insert({"FILE", {"input"}});
  return changes("import", std::move(options), [](std::string_view bytes) { write_file("input", bytes); });
}

Reader imported_folders(Subject::Options options) {
  options.insert({"FILE", {"input"}});
  return changes("import", std::move(options), [](std::string_view bytes) { write_folder("input", bytes); });
}

Reader additions(const std::string& repository, const std::string& command, Subject::Options options) {
  return changes(command, std::move(options), [=](std::string_view bytes) {
    fs::copy_file(repository, "changed.mzdb");
    write_file("input", bytes);
  });
}

} // namespace manuzio::fuzz
