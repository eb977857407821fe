#pragma once

// What signals do to the program.

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <string>
#include <string_view>
#include <utility>

namespace mchmc::cli {

inline void catch_signal(int signal, void (*handler)(int), bool only_once) {
  struct sigaction action = {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART | (only_once ? static_cast<int>(SA_RESETHAND) : 0);
  sigaction(signal, &action, nullptr);
}

/// As SIGHUP is under nohup.
inline bool is_ignored(int signal) {
  struct sigaction action = {};
  sigaction(signal, nullptr, &action);
  return action.sa_handler == SIG_IGN;
}

/// A write past a size limit, or to a pipe without a reader, then fails and ends nothing.
inline void survive_failed_writes() {
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
}

/// Returns the flag that a signal sets. A second Ctrl-C ends the program at once. Schedulers repeat
/// their signals, so those stay caught.
inline const std::atomic<bool>& stop_cleanly_on_signals() {
  static std::atomic<bool> is_stop_asked = false;
  const auto ask_to_stop = [](int /*signal*/) { is_stop_asked = true; };
  catch_signal(SIGINT, ask_to_stop, true);
  catch_signal(SIGTERM, ask_to_stop, false);
  // A lost terminal, a limit of CPU time, and the notices that schedulers give before they kill.
  for (const int signal : {SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2}) {
    if (!is_ignored(signal)) {
      catch_signal(signal, ask_to_stop, false);
    }
  }
  return is_stop_asked;
}

/// For a command with nothing to save: a signal ends it at once, after these words on stderr.
inline void say_on_signals(std::string words) {
  static std::string last_words;
  static pid_t speaker = 0;  // the process that traces a model inherits the handler
  last_words = std::move(words);
  speaker = getpid();
  const auto say_and_end = [](int signal) {
    if (getpid() == speaker) {
      [[maybe_unused]] const ssize_t written =
          write(STDERR_FILENO, last_words.data(), last_words.size());
    }
    std::raise(signal);
  };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGXCPU}) {
    if (!is_ignored(signal)) {
      catch_signal(signal, say_and_end, true);
    }
  }
}

}  // namespace mchmc::cli
