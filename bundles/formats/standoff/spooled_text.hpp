// Keeps a long text out of memory while its stand-off file is read.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace manuzio::standoff {

/// A work's text, kept in a temporary file until the units and objects that point into it have been read.
class SpooledText {
public:
  void append(std::string_view piece);
  std::size_t size() const { return size_; }

  /// These bytes, which must lie in the text. The view lasts until the next call.
  std::string_view read(std::size_t begin, std::size_t end);

private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, &std::fclose};
  std::size_t size_ = 0;
  std::string window_;
  std::size_t window_begin_ = 0;
};

} // namespace manuzio::standoff
