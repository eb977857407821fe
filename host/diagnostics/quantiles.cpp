#include "mchmc/host/diagnostics/quantiles.hpp"

#include <numeric>

namespace mchmc::detail {

double Histogram::total() const {
  return std::accumulate(counts.begin(), counts.end(), 0.0);
}

double Histogram::quantile(double share) const {
  constexpr double kFullestUsefulBin = 0.25;
  const double whole = total();
  double left = share * whole;
  for (int bin = 0; bin < kBins; ++bin) {
    const auto count = static_cast<double>(counts[bin]);
    if (count > 0 && left <= count) {
      const bool is_unbounded = bin == 0 || bin == kBins - 1;
      return is_unbounded || count > kFullestUsefulBin * whole ? NAN : value_at(bin + left / count);
    }
    left -= count;
  }
  return NAN;
}

}  // namespace mchmc::detail
