#pragma once

#include <optional>
#include <vector>

#include "cuda/chain/histogram.hpp"

namespace mchmc::detail {

/// One reported value's weighted histogram.
struct Histogram {
  std::vector<Count> counts;
  double centre;
  double scale;
  /// Some of the points themselves. They show where in its bin a value lies that recurs exactly.
  std::vector<double> examples = {};

  /// The value at a bin's lower edge, or part of the way through it.
  double value_at(double bin) const { return centre + scale * z_at_bin(bin); }

  double total() const;

  /// The value below which this share of the weight lies. NaN where the bins are too coarse to say.
  double quantile(double share) const;

  /// The one value that has at least this share of the weight, if there is any.
  std::optional<double> atom_with(double share) const;

 private:
  std::vector<double> examples_in(int bin) const;
  double quantile_in(int bin, double left, double wanted) const;
  /// An atom is one exact value that holds most of a bin's weight.
  std::optional<double> atom_in(int bin) const;
};

}  // namespace mchmc::detail
