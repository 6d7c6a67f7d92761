// One libFuzzer program for every reader; MANUZIO_FUZZ names the one to try. `run.py` prepares its folder and
// seeds. Bad input may be refused with an `Error`. Anything else that comes of it is a finding.

#include "catalogue.hpp"
#include "encoding.hpp"

#include <manuzio/interpreter.hpp>
#include <manuzio/persistence/datum.hpp>

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace manuzio {
namespace {

void decode_blob(std::string_view bytes) {
  std::vector<std::uint32_t> numbers;
  std::vector<char> text;
  for (const std::function<void()>& decode : std::initializer_list<std::function<void()>>{
           [&] { persistence::decode_chunk(bytes, numbers); },
           [&] { persistence::decode_chunk(bytes, text); }, [&] { persistence::decode(bytes); },
           [&] { persistence::Catalogue::decode(bytes); }}) {
    try {
      decode();
    } catch (const persistence::Error&) {
      continue;
    }
  }
}

class Subject {
public:
  explicit Subject(std::string reader) : reader_(std::move(reader)) { renew(); }

  void read(std::string_view bytes) {
    // An interpreter keeps every text that it has read.
    if (++inputs_ % 500 == 0) {
      renew();
    }
    try {
      interpreter_->machine().run([&] { dispatch(bytes); });
    } catch (const Error& error) {
      error.render();
    }
  }

private:
  void renew() {
    Configuration configuration = Configuration::load("standard");
    configuration.limits.seconds = 1;
    // A random program must not write files. Only Tequyla-TX needs to read them, and it can do no more.
    configuration.capabilities = reader_ == "ttx" ? Capabilities::files : Capabilities::output;
    if (reader_ == "mz" || reader_ == "mql") {
      configuration.options["db"] = {"play.mzdb"};
    }
    interpreter_.reset();
    interpreter_.emplace(configuration);
    interpreter_->set_output(nowhere_);
    interpreter_->load_all();
  }

  void dispatch(std::string_view bytes) {
    if (reader_ == "blobs") {
      return decode_blob(bytes);
    }
    if (reader_ == "mapping") {
      std::ofstream("input.yaml", std::ios::binary) << bytes;
      interpreter_->set_option("mapping", {"input.yaml"});
      return import("letters.xml");
    }
    if (reader_.starts_with("import.")) {
      std::ofstream(reader_, std::ios::binary) << bytes;
      return import(reader_);
    }
    interpreter_->clear();
    const Source& source = interpreter_->add_source("input." + reader_, std::string(bytes));
    if (const Result last = interpreter_->run(interpreter_->parse(source)); last.type) {
      interpreter_->show(last);
    }
  }

  void import(const std::string& file) {
    std::filesystem::remove("imported.mzdb");
    interpreter_->set_option("REPO", {"imported.mzdb"});
    interpreter_->set_option("FILE", {file});
    std::ranges::find(interpreter_->extensions().subcommands, "import", &Subcommand::name)
        ->run(*interpreter_);
  }

  std::string reader_;
  std::size_t inputs_ = 0;
  std::ostream nowhere_{nullptr};
  std::optional<Interpreter> interpreter_;
};

/// libFuzzer must know of all the instrumented libraries before its first input.
Subject& subject() {
  const char* reader = std::getenv("MANUZIO_FUZZ");
  static Subject only(reader != nullptr ? reader : "mz");
  return only;
}

} // namespace
} // namespace manuzio

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
  manuzio::subject();
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  manuzio::subject().read({reinterpret_cast<const char*>(data), size});
  return 0;
}
