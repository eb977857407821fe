#pragma once

// A table of ESS by method and target, beside the paper's, as text, JSON and a picture.

#include "host/studies/runner/efficiency.hpp"

namespace mchmc::detail {

struct EssCell {
  std::string method;
  std::string target;
  Efficiency efficiency;
  double paper;    // NaN if it has none; 0 if it did not converge there
  int chains = 1;  // that are pooled
};

/// NUTS's row for a target, if the request has it. It has no fresh seeds, since it picks nothing.
void add_nuts_cell(std::vector<EssCell>& cells, const StudyRequest& request,
                   std::string_view target, TuningCost cost, double paper);

/// The cells of one target must stand together.
StudyResult ess_table(const std::string& name, const std::vector<EssCell>& cells,
                      const std::string& remarks);

}  // namespace mchmc::detail
