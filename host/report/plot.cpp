#include "mchmc/host/report/plot.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "mchmc/host/files/output.hpp"

namespace mchmc::detail {
namespace {

constexpr const char* kScript = R"(# In this folder, `gnuplot {name}.gp` draws the pictures again.
set encoding utf8
red = '#D55E00'; blue = '#0072B2'; green = '#009E73'; orange = '#E69F00'; purple = '#CC79A7'
grey = '#808080'

do for [format in 'png svg'] {{
reset
set datafile separator ','
if (format eq 'png') {{
  set terminal pngcairo size 2*{width},2*{height} font 'DejaVu Sans,11' fontscale 1.6 linewidth 2 pointscale 2
}} else {{
  set terminal svg size {width},{height} font 'DejaVu Sans,12' background 'white'
}}
set output '{name}.'.format
set border 3
set tics nomirror out scale 0.6
{commands}
unset output
}}
)";

/// No shell is involved, so the folder's name stays text.
std::optional<std::string> run_gnuplot(const std::filesystem::path& folder, std::string script) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  // It remarks on every flat curve. A failure is reported below.
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  std::string program = "gnuplot";
  std::string without_user_settings = "-d";
  const std::array<char*, 4> arguments = {program.data(), without_user_settings.data(),
                                          script.data(), nullptr};
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    return fmt::format("gnuplot could not be started ({}); install it and run `gnuplot {}` in {}",
                       std::strerror(error), script, folder.string());
  }

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status != 0) {
    return fmt::format("gnuplot failed; run `gnuplot {}` in {} to see why", script,
                       folder.string());
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> draw(const std::filesystem::path& folder, const Plot& plot) {
  const std::string script = plot.name + ".gp";
  write_file(folder / script,
             fmt::format(kScript, fmt::arg("name", plot.name), fmt::arg("width", plot.width),
                         fmt::arg("height", plot.height), fmt::arg("commands", plot.commands)));
  std::filesystem::remove(folder / (plot.name + ".png"));
  std::filesystem::remove(folder / (plot.name + ".svg"));
  return run_gnuplot(folder, script);
}

std::string gnuplot_string(std::string_view text) {
  // Within single quotes, gnuplot substitutes nothing; enhanced text still reads its own marks.
  std::string quoted = "'";
  for (const char character : text) {
    if (character == '\'') {
      quoted += '\'';
    } else if (std::string_view("^_@&~{}\\").find(character) != std::string_view::npos) {
      quoted += '\\';
    }
    quoted += static_cast<unsigned char>(character) < ' ' ? ' ' : character;
  }
  return quoted + "'";
}

}  // namespace mchmc::detail
