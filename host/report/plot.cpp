#include "host/report/plot.hpp"

#include <fmt/format.h>

#include "host/files/output.hpp"
#include "host/files/process.hpp"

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

std::optional<std::string> run_gnuplot(const std::filesystem::path& folder,
                                       const std::string& script) {
  // -d leaves out the user's own settings.
  const Finished gnuplot = run_program({"gnuplot", "-d", script}, folder);
  if (!gnuplot.start_failure.empty()) {
    return fmt::format("gnuplot could not be started ({}); install it and run `gnuplot {}` in {}",
                       gnuplot.start_failure, script, folder.string());
  }
  if (!gnuplot.succeeded) {
    return fmt::format("gnuplot failed on {}:\n{}", (folder / script).string(), gnuplot.output);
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
      // Doubling it goes wrong at a string's start and in pairs, so it joins as a string of its
      // own.
      quoted += R"('."'".')";
      continue;
    }
    if (std::string_view("^_@&~{}\\").find(character) != std::string_view::npos) {
      quoted += '\\';
    }
    quoted += static_cast<unsigned char>(character) < ' ' ? ' ' : character;
  }
  return quoted + "'";
}

}  // namespace mchmc::detail
