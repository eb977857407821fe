#pragma once

// What `bench/run nuts` measured, for the studies to show beside ours.

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "host/studies/runner/numbers.hpp"

namespace mchmc::detail {

class NutsResults {
 public:
  struct Row {
    std::string target;
    double kappa;  // of icg
    std::int64_t budget;
    Eigen::ArrayXd ess;  // a seed each; 0 if it did not cross within the budget
    Eigen::ArrayXd ess_with_warmup;
  };

  NutsResults() = default;

  /// Throws InputError if the file is not of that kind.
  explicit NutsResults(const std::filesystem::path& file);

  /// Null if there is none. κ counts for icg alone.
  const Row* row(std::string_view target, double kappa = 100) const;

  /// Empty if there is none of this name.
  Points curve(const std::string& name) const;

 private:
  std::vector<Row> rows_;
  std::map<std::string, Points> curves_;
};

}  // namespace mchmc::detail
