#pragma once

// What float costs, measured: the chains' own points are evaluated again in double.

#include <Eigen/Core>
#include <vector>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// By how much float differs from double.
struct RoundingErrors {
  double log_density = 0;  // the scatter of the error in ln p; a constant error does no harm
  double shift = 0;        // of the mass, in sds, by the error that all gradients share
  double value = 0;        // of the mean or sd of the worst watched value, in its sds
};

class RoundingGauge {
 public:
  /// With fewer chains than this, a measurement pools the points of several looks.
  static constexpr int kLeastPoints = 16;

  /// The first two must outlive it. The ensemble is in float, and its density can run in double.
  RoundingGauge(const Target& target, Ensemble& ensemble, const Hardware& hardware,
                ProcessGroup* group);

  /// Looks at some of the chains, between two moves. Far from the mass, where the chains differ
  /// widely in ln p, errors count for as much less. All processes get the same answer.
  RoundingErrors measure(const Dynamics& dynamics);

  /// The largest error in ln p, from the usual one, of many more chains. One that is far from the
  /// others counts in full here. All processes get the same answer.
  double worst_chain_error(const Dynamics& dynamics);

  /// Drops the pooled points, once the chains have left them behind.
  void forget() { pooled_.clear(); }

  void archive(Archive& archive) { archive("points", pooled_); }

 private:
  /// One position, with its results in double and their errors in float. The long vectors are in
  /// float, which holds the position exactly and an error well enough.
  struct Trial {
    Eigen::ArrayXf position = {};
    Eigen::ArrayXf gradient_errors = {};
    double log_density = 0;
    double log_density_error = 0;
    Eigen::ArrayXd values = {};  // the watched ones
    Eigen::ArrayXd value_errors = {};

    void archive(Archive& archive);
  };

  /// Those of so many chains, which the chains in double can hold, from the first.
  std::vector<Trial> try_chains(int first, int count, Rows reported);

  double shift_of_mass(const Eigen::ArrayXd& relevance) const;
  double worst_value_error() const;

  Ensemble& ensemble_;
  ProcessGroup* group_;
  Ensemble exact_;             // a few chains on this process's CPU
  std::vector<Trial> pooled_;  // the latest look comes first
};

}  // namespace mchmc::detail
