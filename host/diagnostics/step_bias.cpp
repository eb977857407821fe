#include "host/diagnostics/step_bias.hpp"

#include <algorithm>
#include <map>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

constexpr double kShortStep = 0.5;
constexpr Filter kShortChains = {.row = kStepScale, .high = kShortStep};
constexpr Filter kLongChains = {.row = kStepScale, .low = 1};
/// A scalar is cleared once its bias is two standard errors below 1.5 times the accuracy. Among
/// many entries some always seem large, so the margin falls with their number.
constexpr double kLargestClearedBias = 1.5;
constexpr double kMarginOfAScalar = 2;
constexpr double kMarginLostPerRootLogEntries = 2.2;
/// A larger standard error, in accuracies, is that of a value whose own error bar hides its bias.
constexpr double kLargestUsefulError = 1;

std::string_view variable_of(std::string_view name) {
  return name.substr(0, name.find('['));
}

/// The quantile of Student's t that is as rare as this normal one, to first order in 1/degrees.
double student_score(double z, double degrees) {
  return z * (1 + (square(z) + 1) / (4 * degrees));
}

}  // namespace

void shorten_half_of_the_steps(Ensemble& ensemble) {
  const std::vector<double> unchanged(ensemble.chains(), 1);
  std::vector<double> step_factors = unchanged;
  std::fill_n(step_factors.rbegin(), ensemble.chains() / 2, kShortStep);
  ensemble.scale_chains(step_factors, unchanged);
}

std::optional<Halves> Halves::of(Ensemble& ensemble, Recorder& recorder) {
  if (count_chains(ensemble, kShortChains) == 0) {
    return std::nullopt;
  }
  return Halves{recorder.findings_of(kLongChains), recorder.findings_of(kShortChains),
                std::max(ensemble.chains(), kLeastBatches) / 2};
}

BiasVerdict judge_bias(const Halves& halves, const std::vector<std::string>& names, int order,
                       double accuracy) {
  std::map<std::string_view, Eigen::Index> entries;
  for (const std::string& name : names) {
    ++entries[variable_of(name)];
  }
  // The halves have the biases b and ratio·b, and all chains together have the mean of those.
  const double ratio = std::pow(kShortStep, order);
  const double per_difference = (1 + ratio) / 2 / (1 - ratio);
  const Eigen::Index count = std::ssize(names);
  const Eigen::ArrayXd sds = (halves.long_steps.values + halves.short_steps.values).tail(count) / 2;
  const Eigen::ArrayXd differences = halves.long_steps.values - halves.short_steps.values;
  const Eigen::ArrayXd errors = halves.long_steps.errors_against(halves.short_steps);

  BiasVerdict verdict;
  for (Eigen::Index k = 0; k < 2 * count; ++k) {
    const Eigen::Index i = k % count;
    const Bias bias = {.value = i,
                       .is_of_sd = k >= count,
                       .size = per_difference * differences[k] / sds[i],
                       .error = per_difference * errors[k] / sds[i]};
    const Eigen::Index siblings = entries[variable_of(names[i])];
    const double chance =
        student_score(rare_z_score(2 * siblings * std::ssize(entries)), 2.0 * (halves.groups - 1));
    const double size = abs(bias.size);
    if (size > accuracy && size > chance * bias.error) {
      const bool is_largest = !verdict.proven || size > abs(verdict.proven->size);
      if (is_largest) {
        verdict.proven = bias;
      }
    }
    const double margin =
        kMarginOfAScalar - kMarginLostPerRootLogEntries * std::sqrt(std::log(siblings));
    if (bias.error < kLargestUsefulError * accuracy &&
        size + margin * bias.error > kLargestClearedBias * accuracy) {
      verdict.is_in_doubt = true;
    }
  }
  verdict.is_in_doubt = verdict.is_in_doubt && !verdict.proven;
  return verdict;
}

}  // namespace mchmc::detail
