#include "conepass/runtime/solvers/child_process.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace conepass::detail {
namespace {

constexpr int answerDescriptor = 3;

/// Unlike a pipe, it raises no SIGPIPE in the caller's process when the child dies.
struct SocketPair {
  SocketPair() { socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()); }
  SocketPair(const SocketPair &) = delete;
  SocketPair &operator=(const SocketPair &) = delete;
  ~SocketPair() {
    close(ends[0]);
    closeChildsEnd();
  }

  void closeChildsEnd() { close(std::exchange(ends[1], -1)); }

  /// Appends what has arrived. Returns false if there was nothing.
  bool receive(std::string &text) {
    std::array<char, 65536> buffer;
    const ssize_t count = recv(ends[0], buffer.data(), buffer.size(), MSG_DONTWAIT);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
      close(std::exchange(ends[0], -1));
    text.append(buffer.data(), std::max<ssize_t>(count, 0));
    return count > 0;
  }

  std::array<int, 2> ends{-1, -1};
};

/// A child in a process group of its own, which ends with this object.
class Child {
public:
  /// `run` does not return.
  explicit Child(const std::function<void()> &run) {
    // Otherwise both processes would print what is buffered.
    std::fflush(stdout);
    pid = channel.ends[0] >= 0 && errors.ends[0] >= 0 ? fork() : -1;
    if (pid == 0) {
#ifdef __linux__
      prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
      // Ctrl-C then reaches only the parent.
      setpgid(0, 0);
      std::signal(SIGTTOU, SIG_IGN);
      dup2(errors.ends[1], STDERR_FILENO);
      dup2(channel.ends[1], answerDescriptor);
      fcntl(answerDescriptor, F_SETFD, 0);
      run();
    }
    if (exists())
      setpgid(pid, pid);
    channel.closeChildsEnd();
    errors.closeChildsEnd();
  }
  Child(const Child &) = delete;
  Child &operator=(const Child &) = delete;
  ~Child() { end(); }

  [[nodiscard]] bool exists() const { return pid > 0; }

  void interrupt() const { kill(pid, SIGINT); }

  ChildEnding exchange(std::string_view input, const std::function<bool()> &shouldStop) {
    constexpr int patience = 20; // milliseconds
    ChildEnding ending;
    std::string received;
    for (bool isOver = false; !isOver && !isWhole(received);) {
      if (shouldStop && shouldStop())
        return {.isStopped = true};
      std::array wanted{
          pollfd{channel.ends[0], static_cast<short>(input.empty() ? POLLIN : POLLOUT), 0},
          pollfd{errors.ends[0], POLLIN, 0}};
      poll(wanted.data(), wanted.size(), patience);
      send(input);
      // A process that the child has started may keep the sockets open.
      isOver = hasEnded();
      while (channel.receive(received)) {
      }
      while (errors.receive(ending.errors) && isOver) {
      }
      constexpr std::size_t mostKept = 600;
      ending.errors.erase(0, ending.errors.size() - std::min(ending.errors.size(), mostKept));
    }
    if (isWhole(received)) {
      ending.answer.emplace(std::move(received.erase(0, sizeof(std::uint64_t))));
    } else {
      const int status = end();
      ending.exitStatus = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
      ending.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    }
    return ending;
  }

private:
  static bool isWhole(std::string_view received) {
    std::uint64_t size = 0;
    return Parcel(std::string(received.substr(0, sizeof(size)))).unpack(size) &&
           received.size() - sizeof(size) >= size;
  }

  /// A child that stops reading is judged by its output.
  void send(std::string_view &input) {
    if (input.empty())
      return;
    const ssize_t count =
        ::send(channel.ends[0], input.data(), input.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (count >= 0 || (errno != EINTR && errno != EAGAIN))
      input.remove_prefix(count < 0 ? input.size() : count);
  }

  /// It is not reaped yet, so that the number of its group stays taken.
  [[nodiscard]] bool hasEnded() const {
    siginfo_t info{};
    return waitid(P_PID, pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
  }

  /// Returns its status.
  int end() {
    int status = 0;
    if (exists()) {
      kill(-pid, SIGKILL);
      while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
      }
    }
    pid = -1;
    return status;
  }

  SocketPair channel;
  SocketPair errors;
  pid_t pid = -1;
};

[[noreturn]] void answerParent(const std::function<Parcel()> &work) {
  try {
    const Parcel answer = work();
    std::fflush(stdout);
    const Parcel size = Parcel::of(std::uint64_t{answer.bytes().size()});
    for (std::string_view rest : {size.bytes(), answer.bytes()})
      while (!rest.empty()) {
        const ssize_t count = write(answerDescriptor, rest.data(), rest.size());
        if (count < 0 && errno != EINTR)
          _exit(1);
        rest.remove_prefix(std::max<ssize_t>(count, 0));
      }
    _exit(0);
  } catch (const std::exception &error) {
    std::fputs(error.what(), stderr);
  } catch (...) {
    std::fputs("an unknown exception", stderr);
  }
  _exit(1);
}

} // namespace

SolveResult ChildEnding::withoutAnswer(std::string_view solver) const {
  if (isStopped)
    return {{Status::Limit}};
  std::string cause =
      signal != 0
          ? fmt::format("the process of {} died of signal {}{}", solver, signal,
                        signal == SIGKILL ? ", perhaps for lack of memory" : "")
          : fmt::format("the process of {} ended with status {} and no answer", solver, exitStatus);
  if (const std::size_t last = errors.find_last_not_of(" .\n"); last != std::string::npos)
    cause += ": " + errors.substr(0, last + 1);
  return {.shortfall = Shortfall::Unavailable, .cause = std::move(cause)};
}

ChildEnding computeInChild(const std::function<Parcel()> &work,
                           const std::function<bool()> &shouldStop,
                           std::unique_lock<std::timed_mutex> lock) {
  Child child([&] { answerParent(work); });
  if (!child.exists())
    return {.answer = work()};
  lock = {};
  return child.exchange({}, shouldStop);
}

ChildEnding runProgram(std::vector<std::string> command, const Parcel &input, bool verbose,
                       const std::function<bool()> &shouldStop, bool answersInterrupt) {
  std::vector<char *> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string &word) { return word.data(); });
  Child child([&] {
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    dup2(nothing, STDIN_FILENO);
    if (!verbose)
      dup2(nothing, STDOUT_FILENO);
    execvp(arguments[0], arguments.data());
    _exit(programNotFound);
  });
  if (!child.exists())
    return {.exitStatus = programNotFound};
  if (!answersInterrupt || !shouldStop)
    return child.exchange(input.bytes(), shouldStop);

  using Clock = std::chrono::steady_clock;
  std::optional<Clock::time_point> deadline;
  ChildEnding ending = child.exchange(input.bytes(), [&] {
    if (!deadline && shouldStop()) {
      child.interrupt();
      deadline = Clock::now() + std::chrono::seconds(1);
    }
    return deadline && Clock::now() > *deadline;
  });
  ending.isStopped = deadline && !ending.answer;
  return ending;
}

} // namespace conepass::detail
