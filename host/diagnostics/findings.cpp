#include "host/diagnostics/findings.hpp"

#include "host/diagnostics/estimates.hpp"

namespace mchmc::detail {

Findings Findings::of(const Moments& moments, const Eigen::ArrayXd& mcse_mean,
                      const Eigen::ArrayXd& mcse_sd) {
  const Eigen::Index size = 2 * moments.mean.size();
  Findings findings = {Eigen::ArrayXd(size), Eigen::ArrayXd(size)};
  findings.values << moments.mean, moments.variance.sqrt();
  findings.errors << mcse_mean, mcse_sd;
  return findings;
}

bool Findings::differ_from(const Findings& other) const {
  return largest((values - other.values).abs() / errors_against(other)) >
         rare_z_score(values.size());
}

}  // namespace mchmc::detail
