// The readers of what a repository stores, alone and in a whole file.

#include "catalogue.hpp"
#include "change_record.hpp"
#include "chunk_encoding.hpp"
#include "compression.hpp"
#include "forger.hpp"
#include "ledger.hpp"
#include "pack.hpp"
#include "posting_batch.hpp"
#include "readers.hpp"

#include <manuzio/persistence/datum.hpp>
#include <manuzio/persistence/error.hpp>

#include <fstream>

namespace manuzio::fuzz {
namespace {

namespace fs = std::filesystem;

template <class Decode>
void try_decoder(Decode decode) try {
  decode();
} catch (const persistence::Error&) {
  return;
}

using Way = std::function<void(Subject&)>;

Way command(const std::string& name, Subject::Options options = {}) {
  options.insert({"REPO", {"forged.mzdb"}});
  return [=](Subject& subject) { subject.command(name, options); };
}

/// A command that writes has a copy, since the forger undoes its own work alone.
Way writing_command(const std::string& name, Subject::Options options = {}) {
  options.insert({"REPO", {"changed.mzdb"}});
  return [run = command(name, std::move(options))](Subject& subject) {
    fs::remove("changed.mzdb");
    fs::copy_file("forged.mzdb", "changed.mzdb");
    run(subject);
  };
}

/// A way that failed on the sound file would reach nothing, unnoticed. Only a busy computer is an excuse.
void require_success(const Way& way, Subject& subject) try { way(subject); } catch (const Error& error) {
  if (error.kind != ErrorKind::limit) {
    throw;
  }
}

std::vector<Way> ways_to_read() {
  std::vector<Way> ways{command("verify"), command("log"), writing_command("compact"),
                        writing_command("remove", {{"WORK", {"town.xml"}}})};
  for (const char* format : {"standoff", "tei", "vertical", "annotations"}) {
    ways.push_back(command("export", {{"as", {format}}}));
  }
  std::ifstream questions("questions.mz");
  for (std::string line; std::getline(questions, line);) {
    ways.emplace_back([line](Subject& subject) { subject.run("question.mz", line); });
  }
  return ways;
}

} // namespace

void decode_blob(std::string_view bytes) {
  std::vector<std::uint32_t> numbers;
  std::vector<char> text;
  try_decoder([&] { persistence::decode_chunk(bytes, numbers); });
  try_decoder([&] { persistence::decode_chunk(bytes, text); });
  try_decoder([&] { persistence::decode(bytes); });
  try_decoder([&] { persistence::Pack(bytes).encode(); });
  try_decoder([&] { persistence::Catalogue::decode(bytes); });
  try_decoder([&] { persistence::Ledger::Totals::decode(bytes); });
  try_decoder([&] { persistence::ChangeRecord{.number = 9}.decode_effects(bytes); });
  try_decoder([&] { persistence::BatchHeader::decode(bytes); });
  try_decoder([&] {
    std::string buffer;
    const std::vector<persistence::Code> codes{1, 2, 9};
    persistence::read_lists(persistence::expanded(bytes, buffer), 0, codes, numbers);
  });
}

Reader forgeries(const std::string& repository) {
  fs::copy_file(repository, "forged.mzdb", fs::copy_options::overwrite_existing);
  const auto forger = std::make_shared<Forger>("forged.mzdb");
  const auto subject =
      std::make_shared<Subject>(Capabilities::none, Subject::Options{{"db", {"forged.mzdb"}}});
  std::vector<Way> ways = ways_to_read();
  for (const Way& way : ways) {
    require_success(way, *subject);
  }
  ways.push_back(writing_command("undo")); // Version 1 has nothing to undo.
  return [=](std::string_view bytes) {
    if (!bytes.empty() && forger->forge(bytes.substr(1))) {
      accepts([&] { ways[static_cast<std::uint8_t>(bytes[0]) % ways.size()](*subject); });
    }
  };
}

} // namespace manuzio::fuzz
