#pragma once

// What warm-up needs to choose the centring of a model's effects: see hierarchies.hpp.
//
// Suppose that the likelihood is normal in an effect θ, with its peak at y and the precision h.
// Given the prior's μ and σ, θ is then normal too. The sampler's coordinate z is θ standardised by
// that conditional mean and sd:
//
//     θ = (p·μ + t²·y)/P + σ·z/√P,   with t = κ·σ,  P = p + t²  and  κ²/p = h.
//
// So z is non-centred where σ is small or the data are few, and centred elsewhere. p, κ and y are
// each effect's settings. Any values give the same posterior, and p only sets the scale of z.

#include <vector>

#include "targets/compiler/host_program.hpp"
#include "targets/compiler/program.hpp"

namespace mchmc::detail {

/// A coordinate's prior whose location and scale are constants. It is found on the way.
struct FixedPrior {
  int coordinate;
  double location;
  double scale;
};

struct CentredEffect {
  int coordinate;
  bool is_standardised;  // as the model is written
  bool is_normal;
};

/// The settings are the first reals of a program: this one of all effects, then the next.
enum CentringSetting { kPriorWeight, kDataWeight, kDataPeak, kCentringSettingCount };

/// The outputs of Centring::frames, in the same order. The written coordinate is centre + width·z.
enum FramePart {
  kFrameCentre,
  kFrameWidth,
  kPriorLocation,
  kPriorScale,
  kPriorUnit,
  kFramePartCount
};

struct Centring {
  std::vector<CentredEffect> effects;
  /// From the sampler's coordinates, the written ones and then the log of the Jacobian.
  HostProgram to_written;
  HostProgram frames;  // from the written coordinates
};

/// A model in the sampler's coordinates. Its programs begin with the settings as written.
struct CentredForm {
  DensityProgram density;
  Centring centring;
};

}  // namespace mchmc::detail
