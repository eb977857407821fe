#include "host/ensemble/centring_map.hpp"

#include <algorithm>

namespace mchmc::detail {

CentringMap::CentringMap(Centring centring, const CompiledDensity& density,
                         const Hardware& hardware)
    : centring_(std::move(centring)), interpreter_(density, hardware) {}

Eigen::ArrayXXd CentringMap::settings() const {
  return Eigen::ArrayXXd::Map(centring_.frames.reals.data(), std::ssize(effects()),
                              kCentringSettingCount);
}

void CentringMap::set_settings(const Eigen::ArrayXXd& settings) {
  for (HostProgram* program : {&centring_.to_written, &centring_.frames}) {
    std::copy_n(settings.data(), settings.size(), program->reals.begin());
  }
}

Eigen::ArrayXXd CentringMap::to_written(Eigen::ArrayXXd sampled) const {
  sampled.topRows(dimension()) = outputs_of(centring_.to_written, sampled).topRows(dimension());
  return sampled;
}

Eigen::ArrayXXd CentringMap::to_sampled(Eigen::ArrayXXd written) const {
  const auto parts = frames(written);
  for (Eigen::Index point = 0; point < written.cols(); ++point) {
    for (int i = 0; i < std::ssize(effects()); ++i) {
      double& x = written(effects()[i].coordinate, point);
      x = (x - parts[kFrameCentre](i, point)) / parts[kFrameWidth](i, point);
    }
  }
  return written;
}

Eigen::ArrayXd CentringMap::log_jacobians(const Eigen::ArrayXXd& sampled) const {
  return outputs_of(centring_.to_written, sampled).row(dimension());
}

std::array<Eigen::ArrayXXd, kFramePartCount> CentringMap::frames(
    const Eigen::ArrayXXd& written) const {
  const Eigen::ArrayXXd outputs = outputs_of(centring_.frames, written);
  const auto count = std::ssize(effects());
  std::array<Eigen::ArrayXXd, kFramePartCount> parts;
  for (int part = 0; part < kFramePartCount; ++part) {
    parts[part] = outputs.middleRows(part * count, count);
  }
  return parts;
}

Eigen::ArrayXXd CentringMap::outputs_of(const HostProgram& program,
                                        const Eigen::ArrayXXd& points) const {
  PackRunner runner(interpreter_, program, dimension());
  Eigen::ArrayXXd outputs(program.output_count, points.cols());
  for (Eigen::Index first = 0; first < points.cols(); first += interpreter_.lanes) {
    const Eigen::Index count = std::min<Eigen::Index>(interpreter_.lanes, points.cols() - first);
    runner.inputs().topRows(count) = points.block(0, first, dimension(), count).transpose();
    outputs.middleCols(first, count) = runner.run().topRows(count).transpose();
  }
  return outputs;
}

}  // namespace mchmc::detail
