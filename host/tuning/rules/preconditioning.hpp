#pragma once

// Which kind of preconditioner pays, and how many points its fit takes. A gain says how many times
// fewer steps a kind should need, and a cost how many times the work of a diagonal step it takes.

#include <optional>

#include "cuda/dynamics/preconditioner.hpp"
#include "host/tuning/low_rank.hpp"

namespace mchmc::detail {

/// Each is 0 for a kind that is not considered.
struct PointNeeds {
  int least_for_dense = 0;
  int for_low_rank = 0;
  int needed = 0;  // to consider every kind
  int useful = 0;  // more would add little
};

/// Unless a kind is `wanted`, all are considered that the dimension allows.
PointNeeds point_needs(std::optional<PreconditionerKind> wanted, int dimension, int chains);

struct StepCosts {
  /// `work` is that of a diagonal step.
  StepCosts(int dimension, double work);

  double of_directions(int count) const;

  /// Then a low-rank step could save too little to be worth a search.
  bool is_dense_cheap() const;

  double of_dense;
  double added_by_block;
};

/// Most targets need few directions or none, and a search for few is cheap. So each search is for
/// somewhat more than the last one found.
int directions_to_seek(int found_before);

/// How many of a fit's first directions give the most gain for their cost.
int paying_directions(const LowRank& fit, const StepCosts& costs);

/// Of a dense fit, where its rival leaves the covariances A of positions and B of gradients.
double dense_gain(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b);

/// The gain at which a dense fit replaces one with so many directions.
double needed_dense_gain(const StepCosts& costs, int directions, bool was_dense);

}  // namespace mchmc::detail
