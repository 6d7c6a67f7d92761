#pragma once

#include <gmock/gmock.h>
#include <manuzio/interpreter.hpp>

#include <filesystem>
#include <fstream>
#include <sstream>

namespace manuzio::tequyla {

/// Runs `.ttx` files in a folder of their own, as the command line does.
class QueryTest : public testing::Test {
protected:
  QueryTest() {
    std::string name = testing::TempDir() + "tequyla-XXXXXX";
    folder = mkdtemp(name.data());
    configuration.settings = {{{"tequyla"}, {"soft"}, {{"hi"}}}, {{"tequyla"}, {"jump"}, {{"note"}}}};
  }
  ~QueryTest() override { std::filesystem::remove_all(folder); }

  void write(const std::string& name, const std::string& bytes) const {
    std::ofstream(folder / name, std::ios::binary) << bytes;
  }

  /// What `manuzio run` prints, without the folder's name and the last line end; or the report of its error.
  std::string run(const std::string& query) {
    return attempt(query, [&](const Source& source, std::ostream& out) {
      const Result result = interpreter().run(interpreter().parse(source));
      interpreter().dialect_of(source)->show(interpreter(), result, out);
    });
  }

  /// The same for `manuzio check`.
  std::string check(const std::string& query) {
    return attempt(query, [&](const Source& source, std::ostream& out) {
      const std::vector<Sentence> sentences = interpreter().check(interpreter().parse(source));
      out << interpreter().dialect_of(source)->describe(sentences.at(0).code.type) << '\n';
    });
  }

  /// It is made from `configuration` when it is first used.
  Interpreter& interpreter() { return interpreter_ ? *interpreter_ : interpreter_.emplace(configuration); }

  std::filesystem::path folder;
  Configuration configuration = Configuration::load("standard");

private:
  std::string attempt(const std::string& query, FunctionRef<void(const Source&, std::ostream&)> work) {
    std::ostringstream out;
    try {
      work(interpreter().add_source(folder / "query.ttx", query), out);
    } catch (const Error& error) {
      out << error.render();
    }
    std::string text = out.str();
    const std::string prefix = folder.string() + "/";
    for (std::size_t at = text.find(prefix); at != std::string::npos; at = text.find(prefix, at)) {
      text.erase(at, prefix.size());
    }
    return text.substr(0, text.size() - 1);
  }

  std::optional<Interpreter> interpreter_;
};

} // namespace manuzio::tequyla
