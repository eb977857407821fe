#include "host/studies/runner/follower.hpp"

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {

Follower::Follower(Ensemble& ensemble, const Plan& plan, const Dynamics& dynamics)
    : ensemble_(ensemble),
      dynamics_(dynamics),
      judges_means_(plan.definition().is_judged_by_means) {
  const std::vector<TrueMoments>& truth = plan.inputs->truth;
  const std::size_t count = truth.size();
  std::vector<double> argument(2 * count);
  for (std::size_t i = 0; i < count; ++i) {
    argument[i] = judges_means_ ? truth[i].mean.value_or(0) : truth[i].second_moment;
    argument[count + i] = judges_means_ ? 1 : 1 / argument[i];
  }
  expected_ = Eigen::ArrayXd::Map(argument.data(), std::ssize(truth));
  Backend& backend = ensemble.backend();
  backend.share(Shared::kArgument, argument);
  backend.share(Shared::kCentre, std::vector<double>(count));
  backend.apply(Clear{ensemble.layout().sums.all});
  backend.apply(Clear{ensemble.layout().totals.all});
}

void Follower::advance_to(double gradients) {
  const auto end = std::llround(std::ceil(gradients / dynamics_.integrator.splitting.gradients));
  while (steps_ < end) {
    const std::int64_t steps =
        std::min<std::int64_t>(end - steps_, kStepsPerFold - steps_ % kStepsPerFold);
    ensemble_.advance(dynamics_, steps, {.is_on = true});
    steps_ += steps;
    if (steps_ % kStepsPerFold == 0) {
      ensemble_.backend().apply(Fold{});
    }
  }
}

Eigen::ArrayXd Follower::score(ScalarRow row) {
  ensemble_.backend().apply(Score{judges_means_ ? 1 : 2});
  return read_columns(ensemble_, {row, 1}, ensemble_.chains()).transpose();
}

double Follower::pooled_error() {
  ensemble_.backend().apply(Fold{});
  const PowerSumRows<2>& totals = ensemble_.layout().totals;
  const double weight = sum_rows(ensemble_, {totals.weight(), 1})[0];
  return (sum_rows(ensemble_, totals.power(2)) / weight / expected_ - 1).square().mean();
}

Eigen::ArrayXd race(Follower& follower, const Eigen::ArrayXd& spent, std::int64_t budget,
                    int team_size) {
  constexpr double kCloseEnough = 1.02;
  const auto best_team = [&](const Eigen::ArrayXd& values) {
    return values.reshaped(team_size, Eigen::AutoSize).colwise().mean().maxCoeff();
  };
  const auto limit = static_cast<double>(budget);
  const double end = limit - spent.minCoeff();
  Eigen::ArrayXd ess = Eigen::ArrayXd::Zero(spent.size());
  while (static_cast<double>(follower.gradients()) < end && (ess == 0).any()) {
    follower.advance_to(std::min(follower.next_look(), end));
    const Eigen::ArrayXd costs = spent + std::min(static_cast<double>(follower.gradients()), end);
    const Eigen::ArrayXd at_best = (ess > 0).select(ess, kSamplesAtTheMark / costs);
    ess = (follower.errors() < follower.mark() && costs <= limit).select(at_best, ess);
    if (team_size > 0 && best_team(at_best) <= kCloseEnough * best_team(ess)) {
      break;
    }
  }
  return ess;
}

}  // namespace mchmc::detail
