#pragma once

// The map between the coordinates in which chains move and those that a model was written in, under
// the present settings: see targets/compiler/centring/centring.hpp. A point is a column. Any rows
// after the target's, such as those of hidden coordinates, pass through unchanged.

#include <Eigen/Core>

#include "host/backend/cpu/pack_runner.hpp"

namespace mchmc::detail {

class CentringMap {
 public:
  /// It begins with the settings as written.
  CentringMap(Centring centring, const CompiledDensity& density, const Hardware& hardware);

  const std::vector<CentredEffect>& effects() const { return centring_.effects; }

  /// A row for each effect, and a column for each CentringSetting.
  Eigen::ArrayXXd settings() const;
  void set_settings(const Eigen::ArrayXXd& settings);

  Eigen::ArrayXXd to_written(Eigen::ArrayXXd sampled) const;
  Eigen::ArrayXXd to_sampled(Eigen::ArrayXXd written) const;

  /// By how much ln p at these points exceeds that of the written coordinates.
  Eigen::ArrayXd log_jacobians(const Eigen::ArrayXXd& sampled) const;

  /// Each FramePart of each effect, at points in the written coordinates.
  std::array<Eigen::ArrayXXd, kFramePartCount> frames(const Eigen::ArrayXXd& written) const;

 private:
  int dimension() const { return centring_.to_written.output_count - 1; }
  Eigen::ArrayXXd outputs_of(const HostProgram& program, const Eigen::ArrayXXd& points) const;

  Centring centring_;
  PackedInterpreter interpreter_;
};

}  // namespace mchmc::detail
