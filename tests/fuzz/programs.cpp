// The readers of programs. None is granted `files` but Tequyla-TX, which has no way to write one.

#include "readers.hpp"

#include <strings.h>

namespace manuzio::fuzz {
namespace {

/// Whether a query may have a `/` in the name of a document, and so read what is not the fuzzer's.
bool may_leave_the_folder(std::string_view query) {
  constexpr std::string_view call = "document";
  for (; query.size() > call.size(); query.remove_prefix(1)) {
    if (strncasecmp(query.data(), call.data(), call.size()) == 0 &&
        query.substr(0, query.find(')')).find('/') != std::string_view::npos) {
      return true;
    }
  }
  return false;
}

} // namespace

Reader programs(const std::string& dialect, Capabilities capabilities, Subject::Options options) {
  const auto subject = std::make_shared<Subject>(capabilities, std::move(options));
  return [=](std::string_view text) { accepts([&] { subject->run("input." + dialect, text); }); };
}

Reader cql_queries() {
  const Reader play = programs("mz", Capabilities::none, {{"db", {"play.mzdb"}}});
  const Reader treebank = programs("mz", Capabilities::none, {{"db", {"latin.mzdb"}}});
  return [=](std::string_view query) {
    const std::string program = "cql_matches { " + std::string(query) + "\n}";
    play(program);
    treebank(program);
  };
}

Reader tequyla_queries() {
  return [run = programs("ttx", Capabilities::files)](std::string_view query) {
    if (!may_leave_the_folder(query)) {
      run(query);
    }
  };
}

} // namespace manuzio::fuzz
