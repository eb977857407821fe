#include "mchmc/host/files/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace mchmc::detail {

Finished run_program(std::vector<std::string> arguments, const std::filesystem::path& folder) {
  std::array<int, 2> pipe_ends{};
  if (pipe2(pipe_ends.data(), O_CLOEXEC) != 0) {
    return {std::strerror(errno), false, ""};
  }
  const auto [read_end, write_end] = pipe_ends;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, write_end, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, write_end, STDERR_FILENO);
  std::vector<char*> pointers(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    pointers[i] = arguments[i].data();
  }
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(write_end);

  Finished finished;
  std::array<char, 4096> buffer{};
  for (ssize_t size = 0; (size = read(read_end, buffer.data(), buffer.size())) != 0;) {
    if (size > 0) {
      finished.output.append(buffer.data(), size);
    } else if (errno != EINTR) {
      break;
    }
  }
  close(read_end);
  if (error != 0) {
    return {std::strerror(error), false, ""};
  }

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  finished.succeeded = status == 0;
  finished.was_killed = WIFSIGNALED(status);
  return finished;
}

}  // namespace mchmc::detail
