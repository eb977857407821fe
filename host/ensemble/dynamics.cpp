#include "host/ensemble/dynamics.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>

namespace mchmc::detail {

int Dynamics::least_dimension() const {
  constexpr int kLeastNewtonianDimension = 8;
  constexpr int kLeastRelativisticDimension = 5;
  if (kinetics == Kinetics::kNewtonian) {
    return kLeastNewtonianDimension;
  }
  return kinetics == Kinetics::kRelativistic ? kLeastRelativisticDimension : 1;
}

void Dynamics::archive(Archive& archive) {
  archive("step_size", step_size);
  archive("decoherence_length", decoherence_length);
  archive("reference_log_density", reference_log_density);
  archive("mixes_in_short_steps", mixes_in_short_steps);
}

int dimension_with_hidden(int target_dimension, double q) {
  constexpr int kMostPaddedTo = 8;
  const int largest = std::max(target_dimension, kMostPaddedTo);
  for (int dimension = std::max(target_dimension, 2); dimension <= largest; ++dimension) {
    if (q < (dimension + 1) / 2.0) {
      return dimension;
    }
  }
  throw InputError(
      fmt::format("Job::hamiltonian = {} gives weights of infinite variance in {} dimensions; it "
                  "must be below {}",
                  q, target_dimension, (largest + 1) / 2.0));
}

}  // namespace mchmc::detail
