// The exceptions of this library.
#pragma once

#include <stdexcept>

namespace manuzio::persistence {

/// Whatever goes wrong with a repository. The message is a whole diagnosis, fit to show to a user.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A work or a value is larger, or nests deeper, than the file format allows.
class LimitExceeded : public Error {
public:
  using Error::Error;
};

} // namespace manuzio::persistence
