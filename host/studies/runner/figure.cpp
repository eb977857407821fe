#include "host/studies/runner/figure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/files/csv_field.hpp"

namespace mchmc::detail {
namespace {

// In the order of Colour.
constexpr std::array kColourNames = {"blue", "red", "green", "orange", "purple", "'black'", "grey"};
constexpr std::array kMarkerTypes = {7, 5, 9, 13, 11, 6, 4};

constexpr const char* kPanelStart = R"(
unset logscale; unset colorbox; unset grid; unset label; set autoscale; set format '%h'
set xtics autofreq; set ytics autofreq; set key default; set key samplen 2
set title {}; set xlabel {}; set ylabel {}
{}
plot {}
)";

/// The parts of a plot command for a series that fills these rows of the file.
std::string plot_clause(const Series& series, const std::string& file, std::size_t first_row) {
  const auto colour = static_cast<std::size_t>(series.colour);
  const std::string rows = fmt::format("'{}' skip 1 every ::{}::{} using", file, first_row,
                                       first_row + series.data.size() - 1);
  const std::string title =
      series.title.empty() ? "notitle" : "title " + gnuplot_string(series.title);
  const std::string pen = fmt::format("linecolor rgb {}", kColourNames.at(colour));
  const std::string marker = fmt::format("pointtype {} pointsize 0.7", kMarkerTypes.at(colour));
  const std::string bars = std::isnan(series.data[0].low) ? "3:4:4:4" : "3:4:5:6";
  const std::string line = fmt::format("{} 3:4 {} with lines {}", rows, title, pen);
  switch (series.style) {
    case Style::kLine:
      return line + " linewidth 1.6";
    case Style::kDashed:
      return line + " dashtype 2";
    case Style::kDotted:
      return line + " dashtype 3";
    case Style::kDots:
      return fmt::format("{} 3:4 {} with points {} pointtype 7 pointsize 0.25", rows, title, pen);
    case Style::kMarkers:
      return fmt::format("{} {} {} with yerrorbars {} {}", rows, bars, title, pen, marker);
    case Style::kJoined:
      return fmt::format("{} {} {} with yerrorlines {} {}", rows, bars, title, pen, marker);
    case Style::kBand:
      return fmt::format(
          "{} 3:5:6 notitle with filledcurves {} fillstyle transparent solid 0.25 noborder, {} "
          "linewidth 1.6",
          rows, pen, line);
    case Style::kSideways:
      return fmt::format("{} {} {} with xerrorbars {} {}", rows,
                         std::isnan(series.data[0].low) ? "3:4:3:3" : bars, title, pen, marker);
    case Style::kUpperLimits:
      return fmt::format("{} 3:4 {} with points {} pointtype 2 pointsize 0.8", rows, title, pen);
    case Style::kMap:
      break;
  }
  return rows +
         " 3:4:($3/sqrt(tile_x)):($3*sqrt(tile_x)):($4/sqrt(tile_y)):($4*sqrt(tile_y)):5"
         " notitle with boxxyerror linecolor palette fillstyle solid";
}

std::string csv_number(double value) {
  return std::isfinite(value) ? fmt::format("{:.6g}", value) : "NaN";
}

}  // namespace

Series Series::of(std::string title, Style style, Colour colour, const Points& points) {
  Series series = {std::move(title), style, colour};
  for (const auto& [x, y] : points) {
    series.data.push_back({x, y});
  }
  return series;
}

Points Series::points() const {
  Points points;
  for (const Datum& datum : data) {
    points.push_back({datum.x, datum.y});
  }
  return points;
}

void add_figure(StudyResult& result, const std::string& name, const std::vector<Panel>& panels,
                const PanelLayout& layout) {
  const int columns = std::clamp(static_cast<int>(panels.size()), 1, layout.columns);
  const int rows = std::max(1, (static_cast<int>(panels.size()) + columns - 1) / columns);
  result.plot_width = columns * layout.width;
  result.plot_height = rows * layout.height;
  result.plot_commands =
      fmt::format("set errorbars 0\nset multiplot layout {},{}\n", rows, columns);

  const std::string file = name + ".csv";
  std::string& table = result.tables[file] = "panel,series,x,y,low,high\n";
  std::size_t row = 0;
  for (const Panel& panel : panels) {
    std::vector<std::string> clauses;
    for (const Series& series : panel.series) {
      if (!series.data.empty()) {
        clauses.push_back(plot_clause(series, file, row));
      }
      for (const Datum& datum : series.data) {
        table += fmt::format("{},{},{},{},{},{}\n", csv_field(panel.title), csv_field(series.title),
                             csv_number(datum.x), csv_number(datum.y), csv_number(datum.low),
                             csv_number(datum.high));
        ++row;
      }
    }
    if (!clauses.empty()) {
      result.plot_commands += fmt::format(
          kPanelStart, gnuplot_string(panel.title), gnuplot_string(panel.x_label),
          gnuplot_string(panel.y_label), panel.settings, fmt::join(clauses, ", \\\n  "));
    }
  }
  result.plot_commands += "unset multiplot";
}

void add_law(StudyResult& result, const std::string& what, const Average& exponent, double papers) {
  result.json["laws"].push_back(
      {{"law", what}, {"exponent", exponent.mean}, {"error", exponent.error}, {"paper", papers}});
  result.text += fmt::format("exponent of {}: {:.2f} +- {:.2f} (paper: {})\n", what, exponent.mean,
                             exponent.error, papers);
}

}  // namespace mchmc::detail
