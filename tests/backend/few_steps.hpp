#pragma once

// A few steps from one seed, which must come out the same on all hardware.

#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "tests/support/ensembles.hpp"

namespace mchmc::testing {

struct FewSteps {
  detail::Target target;
  detail::Dynamics dynamics = dynamics_of(detail::Sampler::kMclmc, "minimal-norm", 0, 0.02, 0.05);
  int chains = 3;
  /// With one, the chains also climb first.
  detail::PreconditionerKind preconditioner = detail::PreconditionerKind::kNone;
  int steps_per_launch = 0;
};

inline void precondition(detail::Ensemble& ensemble, detail::PreconditionerKind kind) {
  const int d = ensemble.dimension();
  Eigen::MatrixXd factor = Eigen::VectorXd::LinSpaced(d, 0.1, 0.3);
  if (kind == detail::PreconditionerKind::kDense) {
    factor = Eigen::MatrixXd::Constant(d, d, 0.02).triangularView<Eigen::Lower>();
    factor.diagonal().setConstant(0.2);
  }
  ensemble.backend().share(detail::Shared::kPreconditioner,
                           {factor.data(), factor.data() + factor.size()});
}

/// After five steps: the positions, the directions, and the moments that the back end reduced.
inline std::vector<Eigen::ArrayXXd> outcome(const FewSteps& trial,
                                            const detail::Hardware& hardware) {
  using namespace detail;
  Ensemble ensemble(trial.target,
                    {trial.chains, 11, trial.dynamics.q, hardware, trial.steps_per_launch});
  start_at_random(ensemble);
  if (trial.preconditioner != PreconditionerKind::kNone) {
    ensemble.climb(true, INFINITY);
    ensemble.climb(false, INFINITY);
    precondition(ensemble, trial.preconditioner);
  }
  Dynamics dynamics = trial.dynamics;
  dynamics.reference_log_density = median_log_density(ensemble);
  Recorder recorder(ensemble, present_frame(ensemble, dynamics), Histograms::kOn);
  recorder.advance(dynamics, 5);
  const Moments moments = recorder.estimates().moments;
  return {read_columns(ensemble, ensemble.layout().position, trial.chains),
          read_columns(ensemble, ensemble.layout().direction, trial.chains), moments.mean,
          moments.second_moment()};
}

/// With the CPU, in the other hardware's precision.
inline void expect_same_outcome(const FewSteps& trial, const detail::Hardware& other) {
  const auto expected = outcome(trial, {detail::BackendKind::kCpu, other.precision});
  const auto actual = outcome(trial, other);
  // Stiff starts amplify a rounding error some hundredfold in five steps.
  const double tolerance = other.precision == detail::Precision::kFloat ? 1e-4 : 1e-12;
  for (std::size_t part = 0; part < expected.size(); ++part) {
    const Eigen::ArrayXXd errors =
        (actual[part] - expected[part]).abs() / (1 + expected[part].abs());
    EXPECT_LT(errors.maxCoeff<Eigen::PropagateNaN>(), tolerance) << "part " << part;
  }
}

/// In both precisions.
inline void expect_agreement(const FewSteps& trial, detail::Hardware other) {
  for (const auto precision : {detail::Precision::kFloat, detail::Precision::kDouble}) {
    other.precision = precision;
    expect_same_outcome(trial, other);
  }
}

inline detail::Hardware specialised(int lanes, detail::Precision precision) {
  return {.kind = detail::BackendKind::kCuda,
          .precision = precision,
          .lanes_per_chain = lanes,
          .engine = detail::Engine::kCompiled};
}

}  // namespace mchmc::testing
