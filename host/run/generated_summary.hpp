#pragma once

#include "host/run/outcome.hpp"

namespace mchmc::detail {

/// Appends the generated variables to the summary and the histograms, from the survey's points.
/// What is amiss with them goes into the notes, and never into the warnings.
void add_generated(const Plan& plan, const Survey& survey, Outcome& outcome);

/// The most memory that this takes, beside the survey and the generator.
double bytes_to_summarise(const Plan& plan);

}  // namespace mchmc::detail
