// Changes stacks by raising a signal, whose handler does the work. That is the one way that POSIX has for a
// thread to do so. A new thread would not serve: a host's functions must be called on the host's own.

#include "system/stack.hpp"

#include <pthread.h>

#include <csignal>
#include <mutex>
#include <system_error>
#include <utility>

namespace manuzio {
namespace {

/// It is ignored by default, so no harm comes of one that arrives from outside while the handler is ours.
constexpr int borrowed_signal = SIGURG;

// A signal handler can reach nothing but globals.
constinit thread_local const FunctionRef<void()>* pending_work = nullptr;

/// A handler is the whole process's, so threads borrow it in turn, and no child is forked meanwhile.
std::mutex& handler_turn() {
  static std::mutex turn;
  [[maybe_unused]] static const int registered =
      pthread_atfork([] { turn.lock(); }, [] { turn.unlock(); }, [] { turn.unlock(); });
  return turn;
}

void do_pending_work(int /*signal*/) {
  if (const FunctionRef<void()>* work = std::exchange(pending_work, nullptr)) {
    (*work)();
  }
}

/// The host has its handler and its mask back before `work` begins.
void run_in_handler(FunctionRef<void()> work) {
  struct sigaction ours {};
  ours.sa_handler = do_pending_work;
  ours.sa_flags = SA_ONSTACK;
  struct sigaction hosts {};
  sigset_t borrowed;
  sigemptyset(&borrowed);
  sigaddset(&borrowed, borrowed_signal);
  sigset_t all_others;
  sigfillset(&all_others);
  sigdelset(&all_others, borrowed_signal);
  sigset_t mask;

  std::unique_lock turn(handler_turn());
  const auto give_back_and_work = [&] {
    sigaction(borrowed_signal, &hosts, nullptr);
    pthread_sigmask(SIG_SETMASK, &mask, nullptr);
    turn.unlock();
    work();
  };
  const FunctionRef<void()> pending = give_back_and_work;
  sigaction(borrowed_signal, &ours, &hosts);
  pthread_sigmask(SIG_BLOCK, &borrowed, &mask);
  pending_work = &pending;
  raise(borrowed_signal);
  // It is let in only here, so that the return from the handler unblocks nothing that the host has blocked.
  sigsuspend(&all_others);
  pthread_sigmask(SIG_SETMASK, &mask, nullptr);
}

} // namespace

void run_on(std::span<char> stack, FunctionRef<void(const char* bottom)> work) {
  stack_t earlier{};
  sigaltstack(nullptr, &earlier);
  if ((earlier.ss_flags & SS_ONSTACK) != 0) {
    return work(static_cast<const char*>(earlier.ss_sp));
  }
  stack_t next{};
  next.ss_sp = stack.data();
  next.ss_size = stack.size();
  if (sigaltstack(&next, nullptr) != 0) {
    throw std::system_error(errno, std::generic_category(), "sigaltstack");
  }
  run_in_handler([&] { work(stack.data()); });
  sigaltstack(&earlier, nullptr);
}

} // namespace manuzio
