#include "engine/team.hpp"

#include <manuzio/process.hpp>

namespace manuzio::planner {

struct Team::Request {
  FunctionRef<void()> work;
  std::exception_ptr failure;
  std::atomic<bool> is_done = false;
};

void give_up() {
  throw Error(ErrorKind::runtime, "this cannot be done in batches");
}

std::size_t Team::threads_for(bool is_large) const {
  if (session_.threads != 0) {
    return session_.threads;
  }
  return is_large ? usable_cores() : 1;
}

void Team::share(std::size_t begin, std::size_t end, std::size_t threads, Job job) {
  // Posting lists may leave little to do in many parts, and then all are done before a thread could start.
  constexpr std::size_t many_parts = 32;
  const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
  for (Worker alone{*this};
       session_.threads == 0 && end - begin >= many_parts && std::chrono::steady_clock::now() < patience;
       ++begin) {
    job(alone, begin);
  }
  threads = std::min({threads, end - begin, most_threads});
  if (threads <= 1) {
    for (Worker alone{*this}; begin < end; ++begin) {
      job(alone, begin);
    }
    return;
  }

  home_ = std::this_thread::get_id();
  is_shared_ = true;
  next_part_ = begin;
  std::vector<std::jthread> others;
  others.reserve(threads - 1);
  for (std::size_t number = 1; number < threads; ++number) {
    const std::scoped_lock lock(mutex_);
    try {
      others.emplace_back([this, number, end, job] {
        take_parts(number, end, job);
        const std::scoped_lock ending(mutex_);
        --busy_;
        changed_.notify_all();
      });
      ++busy_;
      start_elsewhere(others.back());
    } catch (const std::system_error&) {
      break; // Fewer threads give the same answer.
    }
  }
  take_parts(0, end, job);
  serve_until_alone();
  others.clear();
  is_shared_ = false;
  if (has_failed_.exchange(false)) {
    std::rethrow_exception(std::exchange(failure_, nullptr));
  }
}

void Team::attempt(FunctionRef<void()> work) {
  try {
    work();
  } catch (...) {
    const std::scoped_lock lock(mutex_);
    if (!has_failed_.exchange(true)) {
      failure_ = std::current_exception();
    }
  }
}

void Team::take_parts(std::size_t number, std::size_t end, Job job) {
  attempt([&] {
    Worker worker{*this, number};
    for (std::size_t part = next_part_++; part < end; part = next_part_++) {
      job(worker, part);
      poll();
    }
  });
}

void Team::serve_until_alone() {
  for (std::unique_lock lock(mutex_); busy_ > 0;) {
    // A host may only be able to interrupt the interpreter's own thread, so that wakes now and then.
    changed_.wait_for(lock, std::chrono::milliseconds(20), [&] { return busy_ == 0 || !requests_.empty(); });
    lock.unlock();
    serve();
    attempt([&] { machine_.poll(); });
    lock.lock();
  }
}

void Team::serve() {
  std::vector<Request*> taken;
  {
    const std::scoped_lock lock(mutex_);
    taken.swap(requests_);
    has_requests_ = false;
  }
  for (Request* request : taken) {
    try {
      interpret(request->work);
    } catch (...) {
      request->failure = std::current_exception();
    }
    const std::scoped_lock lock(mutex_);
    request->is_done = true;
    changed_.notify_all();
  }
}

void Team::interpret(FunctionRef<void()> work) {
  if (is_at_home()) {
    const std::scoped_lock lock(turn());
    return work();
  }
  Request request{work};
  {
    const std::scoped_lock lock(mutex_);
    requests_.push_back(&request);
    has_requests_ = true;
    changed_.notify_all();
  }
  // The answer most often comes within one batch, which is sooner than a sleeping thread can be woken.
  const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(100);
  while (!request.is_done && std::chrono::steady_clock::now() < patience) {
  }
  if (!request.is_done) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return request.is_done.load(); });
  }
  if (request.failure) {
    std::rethrow_exception(request.failure);
  }
}

void Team::poll() {
  if (has_failed_.load(std::memory_order_relaxed)) {
    give_up();
  }
  if (is_at_home()) {
    machine_.poll();
    if (has_requests_.load(std::memory_order_relaxed)) {
      serve();
    }
  }
}

void Team::charge(std::size_t bytes) {
  interpret([&] { (allowance_ ? *allowance_ : allowance_.emplace()).add(bytes); });
}

} // namespace manuzio::planner
