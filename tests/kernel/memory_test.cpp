// A limit on memory counts what its own interpreter uses, whatever else the process does.

#include <manuzio/interpreter.hpp>

#include <gmock/gmock.h>
#include <sys/mman.h>

#include <cstring>
#include <future>
#include <thread>

namespace manuzio {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// Memory that no cell or allowance tells of, as a library's. It is not `malloc`'s, which may have some to
/// spare.
class Untold {
public:
  explicit Untold(std::size_t bytes, int advice = MADV_NOHUGEPAGE)
      : bytes_(bytes),
        block_(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    madvise(block_, bytes, advice);
    std::memset(block_, 1, bytes);
  }
  Untold(const Untold&) = delete;
  ~Untold() { munmap(block_, bytes_); }

private:
  std::size_t bytes_;
  void* block_;
};

/// Polls for long enough that the machine is measured several times.
void linger(const Machine& machine, int milliseconds = 100) {
  for (int i = 0; i < milliseconds; ++i) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    machine.poll();
  }
}

/// The same where the machine must stop, which a busy computer may be slow to notice.
void await_stop(const Machine& machine) {
  linger(machine, 20'000);
}

auto runs_out_of_memory() {
  return testing::ThrowsMessage<Error>(testing::HasSubstr("64 MiB of memory"));
}

Configuration limited() {
  Configuration configuration = Configuration::load("standard");
  configuration.limits.bytes = 64 * mebibyte;
  return configuration;
}

TEST(Memory, AnotherThreadsDoesNotCount) {
  for (const int advice : {MADV_NOHUGEPAGE, MADV_HUGEPAGE}) {
    Machine machine({.bytes = 64 * mebibyte});
    EXPECT_NO_THROW(machine.run([&] {
      auto taken =
          std::async(std::launch::async, [&] { return std::make_unique<Untold>(100 * mebibyte, advice); });
      while (taken.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
        const Untold passing(mebibyte);
        machine.poll();
      }
      linger(machine);
    }));
  }
}

TEST(Memory, TwoInterpretersDoNotCountEachOther) {
  const auto hold_much = [] {
    Interpreter language(limited());
    Result kept;
    language.machine().run([&] {
      kept = language.evaluate(R"(select "x" * (10000000 + n) from n in [1, 2, 3, 4])");
      linger(language.machine(), 300);
    });
    return language.machine().bytes_in_use() / 10'000'000;
  };
  auto other = std::async(std::launch::async, hold_much);
  EXPECT_EQ(hold_much(), 4U);
  EXPECT_EQ(other.get(), 4U);
}

TEST(Memory, WhatALibraryAllocatesCounts) {
#ifdef MANUZIO_POSIX
  GTEST_SKIP() << "POSIX does not count page faults by thread";
#endif
  Machine machine({.bytes = 64 * mebibyte});
  const auto allocate = [&] {
    linger(machine, 20);
    const Untold untold(200 * mebibyte);
    await_stop(machine);
  };
  EXPECT_THAT([&] { machine.run(allocate); }, runs_out_of_memory());
}

TEST(Memory, EveryThreadCountsWhereTheProcessIsTheInterpreters) {
  Machine machine({.bytes = 64 * mebibyte, .owns_process = true});
  const auto allocate = [&] {
    const auto untold =
        std::async(std::launch::async, [] { return std::make_unique<Untold>(100 * mebibyte); });
    await_stop(machine);
  };
  EXPECT_THAT([&] { machine.run(allocate); }, runs_out_of_memory());
}

TEST(Memory, TheStackOfSlotsCounts) {
  Machine machine({.bytes = 64 * mebibyte});
  const auto allocate = [&] {
    const Slots untouched(machine, 100 * mebibyte / sizeof(Value));
    await_stop(machine);
  };
  EXPECT_THAT([&] { machine.run(allocate); }, runs_out_of_memory());
}

TEST(Memory, AResultThatTheHostDropsIsGivenBack) {
  Interpreter language(limited());
  for (int i = 0; i < 10; ++i) {
    EXPECT_NO_THROW(language.evaluate(R"("x" * 20000000)"));
  }
  EXPECT_LT(language.machine().bytes_in_use(), mebibyte);
}

TEST(Memory, AValueIsGivenBackToTheInterpreterThatMadeIt) {
  Interpreter maker(limited());
  Interpreter other(limited());
  const Result held = other.evaluate(R"("x" * 2000000)");
  Result made = maker.evaluate(R"("x" * 2000000)");
  other.machine().run([&] { made = {}; });
  EXPECT_LT(maker.machine().bytes_in_use(), mebibyte);
  EXPECT_GT(other.machine().bytes_in_use(), mebibyte);
}

} // namespace
} // namespace manuzio
