#pragma once

// A coordinate with a heavy tail is explored by excursions, of which the longest are longer than
// any run. A value such as its logarithm hides that tail, since its own variance is finite. Its sd
// then lacks the excursions that never came, and so does the standard error of that sd.

#include "host/diagnostics/tails.hpp"

namespace mchmc::detail {

/// The ordinary values whose own long tail is made by the chains far out in such a coordinate. It
/// goes by the chains' present points, of which the histograms must hold the values.
std::vector<int> values_with_hidden_tails(Ensemble& ensemble, const Assessment& assessment,
                                          const std::vector<Histogram>& histograms);

}  // namespace mchmc::detail
