// One libFuzzer program for every reader; MANUZIO_FUZZ names the one to try.

#include "readers.hpp"

#include <cstdlib>

namespace manuzio::fuzz {
namespace {

Reader reader_named(const std::string& name) {
  const Subject::Options on_the_play{{"db", {"play.mzdb"}}};
  const std::map<std::string, std::function<Reader()>> readers{
      {"mz", [&] { return programs(name, Capabilities::output, on_the_play); }},
      {"mql", [&] { return programs(name, Capabilities::output, on_the_play); }},
      {"cql", cql_queries},
      {"ttx", tequyla_queries},
      {"lsp", editors_messages},
      {"osf", [&] { return programs(name, Capabilities::output); }},
      {"dl", [&] { return programs(name, Capabilities::output); }},
      {"conllu",
       [&] {
         return imports({{"as", {name}}});
       }},
      {"vertical",
       [&] {
         return imports({{"as", {name}}});
       }},
      {"lmnl",
       [&] {
         return imports({{"as", {name}}});
       }},
      {"standoff",
       [&] {
         return imports({{"as", {name}}});
       }},
      {"tei",
       [&] {
         return imports({{"as", {name}}});
       }},
      {"dump",
       [] {
         return imports({{"as", {"mql"}}});
       }},
      {"mapping",
       [] {
         return imports({{"mapping", {"input"}}, {"FILE", {"letters.xml"}}});
       }},
      {"text-fabric",
       [&] {
         return imported_folders({{"as", {name}}});
       }},
      {"folder", [] { return imported_folders({}); }},
      {"csv", [&] { return tables(name); }},
      {"json", [&] { return tables(name); }},
      {"metadata",
       [] {
         return additions("stage.mzdb", "import", {{"metadata", {"input"}}});
       }},
      {"annotations",
       [] {
         return additions("current.mzdb", "annotate", {{"FILE", {"input"}}});
       }},
      {"tagger",
       [] {
         return additions("stage.mzdb", "annotate", {{"FILE", {"input"}}});
       }},
      {"blob", [] { return decode_blob; }},
      {"repository", [] { return forgeries("current.mzdb"); }},
      {"version-1", [] { return forgeries("version-1.mzdb"); }},
  };
  return readers.at(name)();
}

const Reader& reader() {
  const char* name = std::getenv("MANUZIO_FUZZ");
  static const Reader chosen = reader_named(name != nullptr ? name : "mz");
  return chosen;
}

} // namespace
} // namespace manuzio::fuzz

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
  manuzio::fuzz::reader();
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  manuzio::fuzz::reader()({reinterpret_cast<const char*>(data), size});
  return 0;
}

// Nothing here need outlast a power cut, so these take the place of the system's, and wait for no disk.

extern "C" int fsync(int /*descriptor*/) {
  return 0;
}

extern "C" int fdatasync(int /*descriptor*/) {
  return 0;
}
