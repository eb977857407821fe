#pragma once

// Pictures, drawn by gnuplot from a script and data that stay beside them.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace mchmc::detail {

struct Plot {
  std::string name;  // of the script and the pictures
  int width;         // in the SVG's pixels; the PNG has twice as many
  int height;
  std::string commands;  // they read comma-separated files of the same folder
};

/// Writes NAME.gp, and runs it for NAME.png and NAME.svg. Returns why there are no pictures, if
/// gnuplot is missing or fails.
///
/// The commands may use the colours `red`, `blue`, `green`, `orange`, `purple` and `grey`, which
/// colour-blind readers can tell apart (Okabe and Ito).
std::optional<std::string> draw(const std::filesystem::path& folder, const Plot& plot);

/// A gnuplot string that shows the text as it is, and runs none of it.
std::string gnuplot_string(std::string_view text);

}  // namespace mchmc::detail
