#pragma once

// Writing a model in the coordinates of centring.hpp.

#include <unordered_map>

#include "targets/compiler/centring/centring.hpp"
#include "targets/compiler/centring/hierarchies.hpp"

namespace mchmc::detail {

class Recentring {
 public:
  explicit Recentring(std::vector<Hierarchy> hierarchies);

  const std::vector<CentredEffect>& effects() const { return effects_; }

  /// Those with which z is the written coordinate.
  std::vector<double> settings_as_written() const;

  /// The same roots, as functions of the new coordinates.
  Graph of_outputs(Graph graph);
  /// Those, and the log of the Jacobian.
  Graph of_terms(Graph graph);

  /// The graphs of Centring's programs.
  Graph to_written(int dimension);
  Graph frames() const;

 private:
  /// The written coordinate is centre + width·z.
  struct Frame {
    View centre;
    View width;
    View log_width;
  };

  Frame frame_of(std::size_t hierarchy, const View& location, const View& scale) const;
  View substituted(const View& view);
  void substitute_in(Graph& graph);
  void replace_parameter(std::size_t first, std::size_t end);

  std::vector<Hierarchy> hierarchies_;
  std::vector<int> first_effects_;  // of each hierarchy
  std::vector<CentredEffect> effects_;
  View settings_;
  std::vector<Root> log_jacobian_;
  std::unordered_map<NodePointer, View> replaced_;
};

}  // namespace mchmc::detail
