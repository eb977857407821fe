#include "host/files/process.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iostream>
#include <thread>
#include <utility>

#include "host/files/descriptors.hpp"

namespace mchmc::detail {
namespace {

constexpr int kMillisecondsPerLook = 20;
/// A child that has closed its pipe is mostly about to end.
constexpr std::chrono::microseconds kPauseBeforeTheEnd(100);
constexpr std::size_t kBytesPerRead = 1 << 16;

/// From a child to this process.
class Pipe {
 public:
  Pipe() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) == 0) {
      read_end_ = clear_of_standard_streams(ends[0]);
      write_end_ = clear_of_standard_streams(ends[1]);
    }
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;

  ~Pipe() {
    close_write_end();
    if (read_end_ >= 0) {
      close(read_end_);
    }
  }

  /// If not, errno says why.
  bool is_open() const { return read_end_ >= 0 && write_end_ >= 0; }
  int write_end() const { return write_end_; }

  void close_write_end() {
    if (write_end_ >= 0) {
      close(std::exchange(write_end_, -1));
    }
  }

  void send(std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = write(write_end_, bytes.data(), bytes.size());
      if (written >= 0) {
        bytes.remove_prefix(written);
      } else if (errno != EINTR) {
        return;
      }
    }
  }

  /// Appends what comes within this time. Returns false if nothing did.
  bool receive(int milliseconds, std::string& bytes) const {
    pollfd request = {read_end_, POLLIN, 0};
    if (poll(&request, 1, milliseconds) <= 0) {
      return false;
    }
    std::string block(kBytesPerRead, '\0');
    const ssize_t size = read(read_end_, block.data(), block.size());
    bytes.append(block, 0, std::max<ssize_t>(size, 0));
    return size > 0;
  }

 private:
  int read_end_ = -1;
  int write_end_ = -1;
};

/// Children stay in our process group, where Ctrl-C reaches them, so they are found one by one.
void kill_with_descendants(pid_t process) {
  kill(process, SIGSTOP);  // so that it starts no more
  std::ifstream children(fmt::format("/proc/{0}/task/{0}/children", process));
  for (pid_t child = 0; children >> child;) {
    kill_with_descendants(child);
  }
  kill(process, SIGKILL);
}

/// The pipe's end is no sign of the child's: it may close it early, or pass it on.
Finished wait_for(pid_t child, Pipe& pipe, const Watcher& watch) {
  pipe.close_write_end();
  Finished finished;
  int status = 0;
  try {
    while (waitpid(child, &status, WNOHANG) == 0) {
      if (watch) {
        watch(finished.output);
      }
      if (!pipe.receive(kMillisecondsPerLook, finished.output)) {
        std::this_thread::sleep_for(kPauseBeforeTheEnd);
      }
    }
  } catch (...) {
    kill_with_descendants(child);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    throw;
  }
  while (pipe.receive(0, finished.output)) {
  }
  finished.succeeded = status == 0;
  finished.exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
  finished.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  return finished;
}

void flush_stdout() {
  std::cout.flush();
  std::fflush(stdout);
}

[[noreturn]] void leave_copy(int status, void* /*unused*/ = nullptr) {
  flush_stdout();
  std::_Exit(status);
}

/// An exception must not unwind into the copy of the caller, so it aborts.
[[noreturn]] void be_copy(pid_t parent, const std::function<void()>& work) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) {
    std::_Exit(EXIT_FAILURE);
  }
  // The program's own handlers would report a crash, or clean up, for a process that goes on.
  for (const int crash : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV}) {
    std::signal(crash, SIG_DFL);
  }
  on_exit(leave_copy, nullptr);  // the last to be registered runs first
  work();
  leave_copy(EXIT_SUCCESS);
}

}  // namespace

Finished run_program(std::vector<std::string> arguments, const std::filesystem::path& folder,
                     const Watcher& watch) {
  Pipe pipe;
  if (!pipe.is_open()) {
    return {std::strerror(errno)};
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, pipe.write_end(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, pipe.write_end(), STDERR_FILENO);
  std::vector<char*> pointers(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    pointers[i] = arguments[i].data();
  }
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    return {std::strerror(error)};
  }
  return wait_for(child, pipe, watch);
}

Finished run_in_copy(const std::function<void(const Sender&)>& work, const Watcher& watch) {
  flush_stdout();  // or both processes would print what is pending
  Pipe pipe;
  const pid_t parent = getpid();
  const pid_t child = pipe.is_open() ? fork() : -1;
  if (child < 0) {
    return {std::strerror(errno)};
  }
  if (child == 0) {
    be_copy(parent, [&] { work([&](std::string_view bytes) { pipe.send(bytes); }); });
  }
  return wait_for(child, pipe, watch);
}

}  // namespace mchmc::detail
