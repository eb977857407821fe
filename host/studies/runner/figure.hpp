#pragma once

// A study's picture as data: panels of series. One CSV file holds them all.

#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "host/studies/runner/numbers.hpp"
#include "host/studies/study.hpp"

namespace mchmc::detail {

enum class Style {
  kLine,
  kDashed,
  kDotted,
  kDots,
  kMarkers,      // with bars from low to high
  kJoined,       // markers with bars, and a line through them
  kBand,         // a line, shaded from low to high
  kSideways,     // markers with bars along x
  kUpperLimits,  // of x
  kMap,  // a tile in the colour of `low`; the panel's settings give tile_x and tile_y, ratios
};

/// Each has a marker of its own too, for print.
enum class Colour { kBlue, kRed, kGreen, kOrange, kPurple, kBlack, kGrey };

struct Datum {
  double x;
  double y;
  double low = NAN;
  double high = NAN;

  static Datum of(double x, const Average& y) {
    return {x, y.mean, y.mean - y.error, y.mean + y.error};
  }
  static Datum of(double x, const std::array<double, 3>& quartiles) {
    return {x, quartiles[1], quartiles[0], quartiles[2]};
  }
};

struct Series {
  std::string title;  // empty to keep it out of the legend
  Style style;
  Colour colour;
  std::vector<Datum> data = {};

  static Series of(std::string title, Style style, Colour colour, const Points& points);
  Points points() const;
};

struct Panel {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::string settings = {};  // gnuplot's commands, such as for scales and ranges
  std::vector<Series> series = {};
};

struct PanelLayout {
  int columns = 1;
  int width = 420;  // of a panel
  int height = 360;
};

/// Gives the result NAME.csv, and the commands that draw it. An empty series is left out.
void add_figure(StudyResult& result, const std::string& name, const std::vector<Panel>& panels,
                const PanelLayout& layout);

/// Adds a fitted exponent to the result's text and to its JSON's `laws`.
void add_law(StudyResult& result, const std::string& what, const Average& exponent, double papers);

}  // namespace mchmc::detail
