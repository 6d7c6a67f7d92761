// The memory that no cell or allowance tells of: what libraries allocate.
#pragma once

#include <cstddef>
#include <cstdint>

namespace manuzio {

/// Follows how much the process grows by the work of the thread that makes this and calls it.
///
/// Only the host's allocator knows exactly, and a library must leave that alone. But the system counts each
/// thread's first touches of pages. So growth that other threads' touches could explain is left out, and the
/// rest is sure to be this thread's.
class Growth {
public:
  /// The growth so far, in bytes. The more often it is asked, the less of it a busy neighbour hides.
  std::size_t measure();

private:
  struct Sample {
    static Sample take();

    std::int64_t size = 0;
    std::int64_t own_faults = 0;
    // Other threads go on while the size is read, so their faults are counted on both sides of it.
    std::int64_t other_faults_before = 0;
    std::int64_t other_faults_after = 0;
  };

  Sample last_ = Sample::take();
  std::int64_t grown_ = 0;
};

} // namespace manuzio
