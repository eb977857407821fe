#pragma once

// The figures of each reported value, as a table in several formats.

#include <array>
#include <string>
#include <vector>

#include <mchmc/stored_run.hpp>

namespace mchmc::detail {

struct ParameterFigure {
  const char* name;
  double Parameter::*figure;
  const char* table_format;  // null for one that only programs are given
};

inline constexpr std::array kParameterFigures = {
    ParameterFigure{"mean", &Parameter::mean, "{:.5g}"},
    ParameterFigure{"sd", &Parameter::sd, "{:.4g}"},
    ParameterFigure{"second_moment", &Parameter::second_moment, nullptr},
    ParameterFigure{"mcse_mean", &Parameter::mcse_mean, "{:.2g}"},
    ParameterFigure{"mcse_sd", &Parameter::mcse_sd, "{:.2g}"},
    ParameterFigure{"ess", &Parameter::ess, "{:.0f}"},
    ParameterFigure{"rhat", &Parameter::rhat, "{:.3f}"},
    ParameterFigure{"q05", &Parameter::q05, "{:.4g}"},
    ParameterFigure{"q50", &Parameter::q50, "{:.4g}"},
    ParameterFigure{"q95", &Parameter::q95, "{:.4g}"},
};

struct FigureColumn {
  std::string name;
  const char* table_format;
  std::vector<double> figures;
};

struct FigureTable {
  std::vector<std::string> names;  // of the rows
  std::vector<FigureColumn> columns;
};

/// With a column for each of kParameterFigures.
FigureTable figures_of(const std::vector<Parameter>& parameters);

/// How many of the summary's parameters come before the generated ones.
std::ptrdiff_t reported_count(const Summary& summary);

inline constexpr const char* kGeneratedColumn = "generated";

/// If any of the summary's values are generated, adds a column that has 1 for those and else 0.
void mark_generated(const Summary& summary, FigureTable& table);

/// A figure in this format of fmt, unless it cannot be had.
std::string shown(const char* format, double figure, const char* if_missing = "-");

/// CSV has every column and every digit. The others are for a person to read.
std::string formatted(const FigureTable& table, TableFormat format);

/// How the run went, to follow its table.
std::string account_of_run(const Summary& summary);

}  // namespace mchmc::detail
