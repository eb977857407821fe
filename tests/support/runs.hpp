#pragma once

// Whole runs on the CPU, and judging their summaries.

#include <functional>
#include <string>
#include <vector>

#include "host/run/run.hpp"

namespace mchmc::testing {

Summary summary_of(Job job);
Summary summary_of(Job job, const detail::Target& target);

std::vector<std::string> warning_codes(const Summary& summary);

struct Truth {
  double mean;
  double sd;
  // The truth's own errors, as shares of the sd.
  double error_of_mean = 0;
  double error_of_sd = 0;
  std::string name = {};
};

/// Of a built-in target that knows its own.
std::vector<Truth> truth_of(const Job& job);

/// From a table with the columns name, mean and sd, in the order of its rows.
std::vector<Truth> truth_in(const std::filesystem::path& path);

/// How many standard errors each mean and each sd is from the truth. The last truth serves for any
/// further parameters.
std::vector<double> z_scores(const Summary& summary, const std::vector<Truth>& truth);

/// Every z-score is below 5.
void expect_within_errors(const Summary& summary, const std::vector<Truth>& truth);

/// And there is no warning.
void expect_right(const Summary& summary, const std::vector<Truth>& truth);

/// Either that, or a warning of this code is among its warnings. No other excuses a wrong figure.
void expect_right_or_flagged(const Summary& summary, const std::vector<Truth>& truth,
                             const std::string& code);

/// Over 200 seeds, 92% to 98% of the 95% intervals hold the truth, and next to no run is flagged.
void expect_intervals_to_cover(const std::vector<Truth>& truth,
                               const std::function<Summary(std::uint64_t seed)>& run);

/// Of all chains, warm-up included.
double gradients_in(const Summary& summary);

double mean_variance(const Summary& summary);

}  // namespace mchmc::testing
