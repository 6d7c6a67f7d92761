// What an editor sends to the language server.

#include "readers.hpp"

#include <cstdio>
#include <fstream>

namespace manuzio::fuzz {

Reader editors_messages() {
  // Without `files` or `open_storage` a document's sentences can name no file.
  const auto subject = std::make_shared<Subject>(Capabilities::output | Capabilities::write_storage,
                                                 Subject::Options{{"db", {"play.mzdb"}}});
  return [=](std::string_view bytes) {
    std::ofstream input("input", std::ios::binary);
    // A fuzzer would seldom keep a length right, so a line that begins with `{` is given its header.
    std::istringstream lines{std::string(bytes)};
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with('{')) {
        input << "Content-Length: " << line.size() << "\r\n\r\n" << line;
      } else {
        input << line << "\n";
      }
    }
    input.close();
    // A document's first line could name any file as its configuration or its repository.
    if (bytes.find("#!") == std::string_view::npos && std::freopen("input", "rb", stdin) != nullptr) {
      subject->command("lsp", {});
    }
  };
}

} // namespace manuzio::fuzz
