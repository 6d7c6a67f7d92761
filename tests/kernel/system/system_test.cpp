// What both sides of kernel/system/ must do. It is compiled once with each.

#include "huge_pages.hpp"
#include "system/files.hpp"
#include "system/linked_names.hpp"
#include "system/memory.hpp"
#include "system/stack.hpp"

#include <manuzio/process.hpp>

#include <gmock/gmock.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <latch>

namespace manuzio {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

#ifdef MANUZIO_POSIX
constexpr bool is_linux = false;
#else
constexpr bool is_linux = true;
#endif

class Pages {
public:
  explicit Pages(std::size_t bytes) : all(reserve_pages(bytes), bytes) {}
  Pages(const Pages&) = delete;
  ~Pages() { munmap(all.data(), all.size()); }

  const std::span<char> all;
};

/// How many bytes of stack are left to the caller.
[[gnu::noinline]] std::size_t room_above(const char* bottom) {
  return static_cast<std::size_t>(static_cast<const char*>(__builtin_frame_address(0)) - bottom);
}

void descend_and_throw(const char* bottom) {
  std::array<volatile char, 4096> filler{};
  if (room_above(bottom) < mebibyte) {
    throw std::overflow_error("deep enough");
  }
  descend_and_throw(bottom);
  filler[0] = 1;
}

TEST(Stack, WorkMayUseAllOfItOnTheSameThread) {
  const Pages stack(32 * mebibyte);
  std::thread::id worker;
  run_on(stack.all, [&](const char* bottom) {
    worker = std::this_thread::get_id();
    EXPECT_EQ(bottom, stack.all.data());
    EXPECT_THAT(room_above(bottom), testing::AllOf(testing::Gt(31 * mebibyte), testing::Lt(32 * mebibyte)));
    EXPECT_THROW(descend_and_throw(bottom), std::overflow_error);
  });
  EXPECT_EQ(worker, std::this_thread::get_id());
}

TEST(Stack, ARunWithinARunIsToldWhereItIs) {
  const Pages outer(8 * mebibyte);
  const Pages inner(8 * mebibyte);
  std::size_t room = 0;
  run_on(outer.all, [&](const char* /*bottom*/) {
    run_on(inner.all, [&](const char* bottom) { room = room_above(bottom); });
  });
  EXPECT_THAT(room, testing::AllOf(testing::Gt(7 * mebibyte), testing::Lt(8 * mebibyte)));
}

TEST(Stack, ThreadsRunAtOnce) {
  constexpr int threads = 4;
  std::latch all_inside(threads);
  std::atomic<int> runs = 0;
  const auto run_often = [&] {
    const Pages stack(mebibyte);
    run_on(stack.all, [&](const char* /*bottom*/) { all_inside.arrive_and_wait(); });
    for (int run = 0; run < 500; ++run) {
      run_on(stack.all, [&](const char* bottom) { runs += room_above(bottom) < mebibyte ? 1 : 0; });
    }
  };
  {
    std::array<std::jthread, threads> runners;
    std::ranges::generate(runners, [&] { return std::jthread(run_often); });
  }
  EXPECT_EQ(runs, threads * 500);
}

TEST(Stack, TheHostKeepsItsSignals) {
  static std::atomic<int> received = 0;
  std::signal(SIGURG, [](int /*signal*/) { ++received; });
  const Pages stack(mebibyte);
  run_on(stack.all, [](const char* /*bottom*/) { raise(SIGURG); });
  EXPECT_EQ(received, 1);

  sigset_t urgent;
  sigemptyset(&urgent);
  sigaddset(&urgent, SIGURG);
  pthread_sigmask(SIG_BLOCK, &urgent, nullptr);
  run_on(stack.all, [](const char* /*bottom*/) { raise(SIGURG); });
  EXPECT_EQ(received, 1);
  pthread_sigmask(SIG_UNBLOCK, &urgent, nullptr);
  EXPECT_EQ(received, 2);
}

TEST(Pages, TakeMemoryOnlyWhenTouched) {
  const std::int64_t before = resident_bytes();
  const std::optional<std::size_t> mapped = mapped_bytes();
  const std::int64_t faults = faults_of_thread();
  const Pages pages(128 * mebibyte);
  EXPECT_EQ(pages.all.back(), 0);
  EXPECT_LT(resident_bytes() - before, 16 * mebibyte);
  EXPECT_EQ(mapped_bytes() >= mapped.value_or(0) + 128 * mebibyte, is_linux);

  std::memset(pages.all.data(), 1, pages.all.size());
  EXPECT_GT(resident_bytes(), 128 * mebibyte);
  EXPECT_LT(resident_bytes() - before, 192 * mebibyte);
  EXPECT_EQ(faults_of_thread() > faults, is_linux);
}

TEST(Pages, TooManyAreRefused) {
  EXPECT_EQ(reserve_pages(std::size_t{1} << 62U), nullptr);
}

TEST(Pages, ATunedHeapTakesNoMemoryOfItsOwn) {
  const std::int64_t before = resident_bytes();
  host::prefer_huge_pages();
  EXPECT_LT(resident_bytes() - before, 16 * mebibyte);
}

TEST(Cores, AThreadThatIsStartedElsewhereMayThenUseThemAll) {
  EXPECT_THAT(usable_cores(),
              testing::AllOf(testing::Ge(1U), testing::Le(std::thread::hardware_concurrency())));
  std::latch moved(1);
  std::size_t its_cores = 0;
  std::jthread thread([&] {
    moved.wait();
    its_cores = usable_cores();
  });
  start_elsewhere(thread);
  moved.count_down();
  thread.join();
  EXPECT_EQ(its_cores, usable_cores());
}

TEST(Files, TheOpenOnesAreInAFolder) {
  EXPECT_EQ(own_open_files(), std::filesystem::canonical("/dev/fd"));
  EXPECT_TRUE(lists_open_files(own_open_files()));
  EXPECT_FALSE(lists_open_files("/home/fd"));
}

TEST(Files, ALibraryShowsItsNames) {
  using namespace std::string_literals;
  EXPECT_THAT(linked_names(OpenFile(A_BUNDLE)),
              testing::Optional(testing::HasSubstr("manuzio_bundle_for_sdk_2\0"s)));
  EXPECT_EQ(linked_names(OpenFile(A_BUNDLE ".absent")), std::nullopt);
}

} // namespace
} // namespace manuzio
