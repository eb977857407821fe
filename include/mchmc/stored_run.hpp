#pragma once

// Reading the folder of a run that has sampled, from any version. It needs neither the model nor
// its data, and changes nothing. Every failure throws InputError.

#include <filesystem>
#include <string>
#include <vector>

#include <mchmc/summary.hpp>

namespace mchmc {

/// What sample() returned, but for the job's options of output. Any draws stay in their files.
Summary load_summary(const std::filesystem::path& folder);

enum class TableFormat { kText, kCsv, kMarkdown, kLatex };

struct TableOptions {
  /// Names such as "mu,theta[0]". A variable's name stands for all its entries. By default, all
  /// that were watched.
  std::string only = {};
  /// Shares between 0 and 1. Any but these three are read from the histograms in the checkpoint.
  std::vector<double> quantiles = {0.05, 0.5, 0.95};
  TableFormat format = TableFormat::kText;
};

/// A row for each of the chosen values, however many they are.
std::string load_table(const std::filesystem::path& folder, const TableOptions& options = {});

}  // namespace mchmc
