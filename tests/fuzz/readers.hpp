// What the fuzzer can give its bytes to. Each works in the current folder, which `run.py` has prepared.
#pragma once

#include "subject.hpp"

namespace manuzio::fuzz {

/// It may refuse its input with an `Error`, which it catches. Anything else that comes of it is a finding.
using Reader = std::function<void(std::string_view)>;

// Programs, which are checked and run.

Reader programs(const std::string& dialect, Capabilities capabilities, Subject::Options options = {});
/// Asks each query of a play, which has structures, and of a treebank.
Reader cql_queries();
Reader tequyla_queries();
/// Serves one conversation with the language server, which checks programs and runs none.
Reader editors_messages();

// A user's files. What is accepted must leave a sound repository.

/// Reads a table by a program of its own, and writes what that gives.
Reader tables(const std::string& extension);
/// Imports the file `input`, unless the options name another.
Reader imports(Subject::Options options);
/// Imports a folder. The bytes are its files, each after a line `==> NAME`.
Reader imported_folders(Subject::Options options);
/// Runs a command that takes the file `input` into a fresh copy of `repository`.
Reader additions(const std::string& repository, const std::string& command, Subject::Options options);

// What a repository stores.

/// The decoders that need no repository, and so can try many more inputs.
void decode_blob(std::string_view bytes);
/// The first byte chooses a way to read a copy of `repository`, and the rest say how to forge it beforehand.
Reader forgeries(const std::string& repository);

} // namespace manuzio::fuzz
