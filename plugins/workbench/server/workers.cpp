// A job goes to its worker as a message: a line of JSON that gives a size, and then a body of that many
// bytes. The worker sends any number of messages about its progress, and then the reply. One that keeps a
// result then waits for another job.

#include "workers.hpp"

#include <manuzio/process.hpp>

#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <array>
#include <cmath>
#include <thread>

namespace manuzio::workbench {
namespace {

// With these bounds, no one person can take all the processors, or all the server's threads. Nor can all the
// visitors together.
constexpr std::ptrdiff_t most_running = 4;
constexpr std::ptrdiff_t most_pending = 32;
constexpr std::ptrdiff_t most_pending_of_visitors = 64;
constexpr std::ptrdiff_t most_running_of_a_visitor = most_running / 2;
// A kept result holds a process. Together they may also take no more memory than one job.
constexpr std::size_t most_kept = 24;
constexpr unsigned seconds_kept = 600;

struct Message { // NOLINT(bugprone-exception-escape): making a null `Json` cannot throw.
  Json head;
  std::string body;
};

/// One end of the socket between the server and a worker.
class Channel {
public:
  explicit Channel(const Descriptor& socket) : socket_(socket) {}

  void send(Json head, std::string_view body = {}) const {
    head["size"] = body.size();
    if (socket_.write_all(head.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n")) {
      socket_.write_all(body);
    }
  }

  /// The next message, or nothing if the socket closes first.
  std::optional<Message> receive() {
    while (unread_.find('\n') == std::string::npos) {
      if (!read_more()) {
        return std::nullopt;
      }
    }
    Json head = Json::parse(take(unread_.find('\n') + 1));
    const std::size_t size = head["size"];
    while (unread_.size() < size) {
      if (!read_more()) {
        return std::nullopt;
      }
    }
    return Message{std::move(head), take(size)};
  }

private:
  bool read_more() {
    std::array<char, 65'536> buffer{};
    const ssize_t count = read(socket_.number(), buffer.data(), buffer.size());
    unread_.append(buffer.data(), count < 0 ? 0 : static_cast<std::size_t>(count));
    return count > 0 || (count < 0 && errno == EINTR);
  }

  /// A body may be huge, so it is the rest that is copied.
  std::string take(std::size_t size) {
    std::string taken = std::exchange(unread_, unread_.substr(size));
    taken.resize(size);
    return taken;
  }

  const Descriptor& socket_;
  std::string unread_;
};

void end_after(double seconds) {
  constexpr double grace_seconds = 3;
  constexpr double longest_alarm = 1e9;
  alarm(static_cast<unsigned>(std::min(std::ceil(seconds) + grace_seconds, longest_alarm)));
}

/// The most memory that this process has had.
std::size_t peak_bytes() {
#ifdef __APPLE__
  constexpr std::size_t unit = 1;
#else
  constexpr std::size_t unit = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return unit * static_cast<std::size_t>(usage.ru_maxrss);
}

/// The interpreter keeps the limits itself, with a better error. These stop native code that does not poll.
void confine_process(const Limits& limits) {
  end_after(limits.seconds);

  // Stacks and thread arenas take addresses that are seldom memory.
  constexpr rlim_t reserved = rlim_t{2} << 30U;
  if (const std::optional<std::size_t> mapped = mapped_bytes()) {
    const rlim_t addresses = *mapped + reserved + 2 * limits.bytes;
    const rlimit most_addresses{addresses, addresses};
    setrlimit(RLIMIT_AS, &most_addresses);
  }
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
}

/// Ends the process once the server hangs up. SQLite undoes whatever it was writing.
[[noreturn]] void watch_server(int socket) {
  constexpr int quick_job_milliseconds = 1000;
  constexpr int low_priority = 10;
  pollfd hang_up{.fd = socket, .events = POLLHUP};
  if (poll(&hang_up, 1, quick_job_milliseconds) == 0) {
    // A long job gives way to other people's quick ones.
    setpriority(PRIO_PROCESS, static_cast<id_t>(getpid()), low_priority);
    poll(&hang_up, 1, -1);
  }
  _exit(0);
}

/// The process ends if none comes.
Job next_job(Channel& server) {
  std::optional<Message> message = server.receive();
  if (!message) {
    _exit(0);
  }
  const Json& head = message->head;
  Job job{head["operation"], head["person"], std::move(message->body), head["seconds"],
          [&server](const Json& progress) {
            server.send({{"progress", progress}});
          }};
  if (head["keep"]) {
    job.reply_and_wait = [&server](const Reply& reply) {
      server.send({{"status", reply.status}, {"type", reply.content_type}, {"holds", peak_bytes()}},
                  reply.body);
      end_after(seconds_kept);
      Job next = next_job(server);
      end_after(next.seconds);
      return next;
    };
  }
  return job;
}

void work(const Configuration& configuration, const Descriptor& socket) {
  Channel server(socket);
  const Job job = next_job(server);
  confine_process({.seconds = job.seconds, .bytes = configuration.limits.bytes});
  std::thread(watch_server, socket.number()).detach();
  const Reply reply = perform(configuration, job);
  server.send({{"status", reply.status}, {"type", reply.content_type}}, reply.body);
}

} // namespace

/// A job's place in the queue, and then its worker.
class Workers::Turn {
public:
  Turn(Workers& workers, const Person& person, const std::string& label) : workers_(workers) {
    const std::scoped_lock lock(workers.mutex_);
    if (std::ranges::count(workers.tickets_, person.name, &Ticket::person) >= most_pending) {
      throw Refusal(Status::too_many_requests, "you have too many requests waiting; cancel some, or wait");
    }
    if (person.role == Role::visitor &&
        std::ranges::count(workers.tickets_, Role::visitor, &Ticket::role) >= most_pending_of_visitors) {
      throw Refusal(Status::too_many_requests, "the server has too many visitors just now; try again soon");
    }
    ticket_ = workers.tickets_.insert(workers.tickets_.end(),
                                      {person.name, person.role, label, Descriptor(), workers.stopped_});
  }
  Turn(const Turn&) = delete;
  ~Turn() {
    const std::scoped_lock lock(workers_.mutex_);
    workers_.tickets_.erase(ticket_);
    workers_.changed_.notify_all();
  }

  /// The one that keeps the result of this key, or else a new one.
  const Descriptor& await_worker(const std::string& key) {
    std::unique_lock lock(workers_.mutex_);
    workers_.changed_.wait(lock, [&] { return ticket_->cancelled || has_come(); });
    if (ticket_->cancelled) {
      throw cancellation();
    }
    const auto keeper = std::ranges::find(workers_.keepers_, key, &Keeper::key);
    has_keeper_ = keeper != workers_.keepers_.end();
    ticket_->socket = has_keeper_ ? std::move(keeper->socket) : workers_.fork_server_.start_worker();
    if (has_keeper_) {
      workers_.keepers_.erase(keeper);
    }
    return ticket_->socket;
  }

  bool has_keeper() const { return has_keeper_; }

  /// Lets the worker stay. Those that were asked longest ago make room.
  void keep(const std::string& key, std::size_t bytes) {
    const std::scoped_lock lock(workers_.mutex_);
    if (ticket_->cancelled) {
      return;
    }
    std::list<Keeper>& keepers = workers_.keepers_;
    keepers.push_front({key, std::move(ticket_->socket), bytes});
    std::size_t count = 1;
    auto next = std::next(keepers.begin());
    for (; next != keepers.end() && count < most_kept && bytes + next->bytes <= workers_.limits_.bytes;
         ++next) {
      ++count;
      bytes += next->bytes;
    }
    keepers.erase(next, keepers.end());
  }

  bool is_cancelled() const {
    const std::scoped_lock lock(workers_.mutex_);
    return ticket_->cancelled;
  }

  void note(Json progress) {
    const std::scoped_lock lock(workers_.mutex_);
    ticket_->progress = std::move(progress);
  }

  static Error cancellation() { return {ErrorKind::runtime, "cancelled"}; }

private:
  bool has_come() const {
    std::list<Ticket>& tickets = workers_.tickets_;
    const auto own_before = std::ranges::count(tickets.begin(), ticket_, ticket_->person, &Ticket::person);
    if (ticket_->role != Role::visitor) {
      return own_before < most_running;
    }
    const auto is_running = [](const Ticket& other) { return other.role == Role::visitor && other.socket; };
    return own_before < most_running_of_a_visitor &&
           std::ranges::count_if(tickets, is_running) < most_running;
  }

  Workers& workers_;
  std::list<Ticket>::iterator ticket_;
  bool has_keeper_ = false;
};

Workers::Workers(const Configuration& configuration)
    : limits_(configuration.limits),
      fork_server_([&](const Descriptor& socket) { work(configuration, socket); }) {}

Reply Workers::run(const Job& job, const std::string& label) {
  const std::string key = result_key(job);
  Turn turn(*this, job.person, label);
  // A worker that kept a result may have ended since, or may find it out of date. Then another is asked.
  do {
    Channel worker(turn.await_worker(key));
    const auto start = std::chrono::steady_clock::now();
    worker.send({{"operation", job.operation},
                 {"person", job.person},
                 {"seconds", job.seconds},
                 {"keep", !key.empty()}},
                job.request);
    std::optional<Message> message = worker.receive();
    for (; message && message->head.contains("progress"); message = worker.receive()) {
      turn.note(message->head["progress"]);
    }
    if (message && message->head["status"] != Status::gone) {
      if (message->head.contains("holds")) {
        turn.keep(key, message->head["holds"]);
      }
      return {message->head["status"], message->head["type"], std::move(message->body)};
    }
    if (turn.is_cancelled()) {
      throw Turn::cancellation();
    }
    if (std::chrono::steady_clock::now() - start > std::chrono::duration<double>(job.seconds)) {
      throw Error(ErrorKind::limit, "the program has run for longer than the server allows");
    }
  } while (turn.has_keeper());
  throw Refusal(Status::internal_error, "the worker process ended without an answer");
}

std::size_t Workers::cancel(const Person& person, const std::string& label) {
  const std::scoped_lock lock(mutex_);
  std::size_t count = 0;
  for (Ticket& ticket : tickets_) {
    if (ticket.person == person.name && ticket.label == label) {
      withdraw(ticket);
      ++count;
    }
  }
  return count;
}

Json Workers::progress(const Person& person, const std::string& label) {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find_if(
      tickets_, [&](const Ticket& ticket) { return ticket.person == person.name && ticket.label == label; });
  return found == tickets_.end() ? Json() : found->progress;
}

void Workers::stop() {
  const std::scoped_lock lock(mutex_);
  stopped_ = true;
  for (Ticket& ticket : tickets_) {
    withdraw(ticket);
  }
  // Each is waited for, since whoever closes the repository last clears up.
  for (const Keeper& keeper : std::exchange(keepers_, {})) {
    shutdown(keeper.socket.number(), SHUT_WR);
    Channel(keeper.socket).receive();
  }
}

void Workers::withdraw(Ticket& ticket) {
  ticket.cancelled = true;
  if (ticket.socket) {
    shutdown(ticket.socket.number(), SHUT_RDWR);
  }
  changed_.notify_all();
}

} // namespace manuzio::workbench
