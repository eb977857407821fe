#pragma once

// What to tell a user to try. It names only options that could help this job, as members of Job.

#include <string>

#include "host/job/plan.hpp"

namespace mchmc::detail {

/// The values are counted among the watched ones. Of many, it names the first few.
std::string names_of(const Plan& plan, const std::vector<int>& values);

/// How to get double, or nothing if the run has it.
std::optional<std::string> way_to_double(const Plan& plan);

/// How to get mams, which has none.
std::string way_to_no_bias(const Plan& plan);

/// For steps that meet a density or gradient that is not finite.
std::string advice_on_failures(const Plan& plan);

/// For chains that keep to their own regions however long they run.
inline constexpr const char* kAdviceOnModes =
    "there may be separate modes; look at the chains with Job::draws, or weigh them with "
    "Job::tempering = \"on\". If labels can swap, as in a "
    "mixture, give them an order, and otherwise a prior that picks a mode";

std::string way_to_a_quicker_warm_up(const Plan& plan, const Tuned& tuned);

/// The warm-up's slowest values, if they are known, and then the remedy.
std::string after_slowest_values(const Plan& plan, const Tuned& tuned, const std::string& remedy);

/// For a warm-up that has not settled.
std::string advice_on_warm_up(const Plan& plan, const Tuned& tuned);

}  // namespace mchmc::detail
