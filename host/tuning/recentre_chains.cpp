#include "host/tuning/recentre_chains.hpp"

#include <algorithm>

#include "host/ensemble/start.hpp"
#include "host/tuning/rules/centring.hpp"

namespace mchmc::detail {
namespace {

/// A line through so many slopes has a precision that is good to about a tenth.
constexpr int kPointsForCentring = 128;
constexpr int kLeastPointsForCentring = 16;

void place(Ensemble& ensemble, const Eigen::ArrayXXd& points) {
  ensemble.backend().write(ensemble.layout().position,
                           {points.data(), points.data() + points.size()});
  ensemble.evaluate();
}

}  // namespace

int points_for_centring(const Ensemble& ensemble) {
  return std::clamp(lines_at_once(ensemble.dimension()), kLeastPointsForCentring,
                    kPointsForCentring);
}

void recentre_chains(Ensemble& ensemble, PhaseSpace& space) {
  const PhasePoints& points = space.points();
  if (points.count() < kLeastPointsForCentring) {
    return;
  }
  const CentringMap before = ensemble.centring().value();
  ensemble.set_centring(fit_centring(before, points.latest(points_for_centring(ensemble))));
  const CentringMap& after = ensemble.centring().value();
  const auto carried_over = [&](Eigen::ArrayXXd positions) {
    const int at_once = lines_at_once(ensemble.dimension());
    for (Eigen::Index first = 0; first < positions.cols(); first += at_once) {
      auto part =
          positions.middleCols(first, std::min<Eigen::Index>(at_once, positions.cols() - first));
      part = after.to_sampled(before.to_written(part));
    }
    return positions;
  };

  const int chains = ensemble.chains();
  const Eigen::ArrayXXd present =
      carried_over(read_columns(ensemble, ensemble.layout().position, chains));
  // The chains visit the earlier points to get their new gradients. The latest are their own.
  const int visits = std::max(0, points.count() / chains - 1);
  const Eigen::ArrayXXd earlier =
      carried_over(points.latest((visits + 1) * chains).positions.leftCols(visits * chains));
  space.forget_down_to(0);
  space.points().forget_down_to(0);
  for (int visit = 0; visit < visits; ++visit) {
    place(ensemble, earlier.middleCols(Eigen::Index{visit} * chains, chains));
    space.add(ensemble);
  }
  place(ensemble, present);
  relocate_those_below(ensemble, kLogDensity, -HUGE_VAL);
  space.add(ensemble);
}

}  // namespace mchmc::detail
