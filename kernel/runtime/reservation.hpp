// The address space of an interpreter's stacks.
#pragma once

#include "system/memory.hpp"

#include <manuzio/error.hpp>

#include <sys/mman.h>

namespace manuzio {

/// Zeroed address space that takes memory only as it is touched.
class Reservation {
public:
  explicit Reservation(std::size_t bytes) : begin_(reserve_pages(bytes)), bytes_(bytes) {
    if (begin_ == nullptr) {
      throw Error(ErrorKind::limit, "there is no room for the interpreter's stack");
    }
  }
  Reservation(const Reservation&) = delete;
  ~Reservation() { munmap(begin_, bytes_); }

  char* begin() const { return begin_; }
  char* end() const { return begin_ + bytes_; }

private:
  char* begin_;
  std::size_t bytes_;
};

} // namespace manuzio
