#pragma once

#include <mchmc/job.hpp>
#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

inline constexpr double kDefaultAccuracy = 0.02;

/// The dynamics and the warm-up that a job asks for. Throws InputError for options that do not go
/// together.
TuningRequest choose_tuning(const Job& job, int dimension);

/// Whether warm-up is to choose the centring of any hierarchy that the target has.
bool choose_centring(const Job& job, const TuningRequest& tuning);

/// Throws InputError if the job asks for tempering, and rules it out.
Tempering choose_tempering(const Job& job, const TuningRequest& tuning, int dimension, int chains);

}  // namespace mchmc::detail
