#include "host/run/generated_summary.hpp"

#include <algorithm>
#include <iterator>

#include "host/diagnostics/point_sums.hpp"
#include "host/tempering/tempering.hpp"

namespace mchmc::detail {
namespace {

/// An sd with a larger kurtosis than this share of the points is known to no better than a tenth.
constexpr double kKurtosisPerPointOfFewExtremes = 0.04;
/// Any value of a run that is very short would have that.
constexpr double kLeastKurtosisOfFewExtremes = 15;

int generated_examples(int values) {
  constexpr int kMostNumbers = 1 << 20;  // of all values together
  constexpr int kLeastExamples = 32;
  constexpr int kMostExamples = 1024;
  return std::clamp(kMostNumbers / values, kLeastExamples, kMostExamples);
}

/// The survey's points are numbered slot after slot, so that those of a batch are adjacent.
ChainPoint numbered_point(const Survey& survey, int number) {
  return survey.point(number / survey.snapshots(), number % survey.snapshots());
}

Eigen::ArrayXXd examples_from(const Survey& survey, const Generator& generator) {
  const std::int64_t total = std::int64_t{survey.slots()} * survey.snapshots();
  const std::int64_t count = std::min<std::int64_t>(total, generated_examples(generator.count()));
  std::vector<ChainPoint> points;
  points.reserve(count);
  for (std::int64_t i = 0; i < count; ++i) {
    // Each is the last of its share of the points, since the first step may have moved no chain.
    points.push_back(numbered_point(survey, static_cast<int>((i + 1) * total / count - 1)));
  }
  return generator.values_at(points);
}

/// What the survey's points say of the generated values.
struct GeneratedSums {
  PointSums of_watched;
  Eigen::ArrayXd centres;  // of all values, and so are their sums; only where some are not watched
  WeightedSums of_all;
};

Eigen::ArrayXXd only_rows(const Eigen::ArrayXXd& points, const std::vector<int>& rows) {
  return points(rows, Eigen::seqN(0, points.cols()));
}

GeneratedSums empty_sums(const Survey& survey, const Generator& generator,
                         const std::vector<int>& watched) {
  const Eigen::ArrayXXd examples = examples_from(survey, generator);
  Eigen::ArrayXd centres;
  if (std::ssize(watched) < generator.count()) {
    centres = examples.col(0).isFinite().select(examples.col(0), 0);
  }
  return {PointSums(only_rows(examples, watched), generator.threads()),
          centres,
          {Eigen::ArrayXd::Zero(1 + 2 * centres.size())}};
}

/// A batch is a slot, or where those are few a stretch of one. After tempering it is one of the
/// groups.
GeneratedSums sums_over(const Survey& survey, const Generator& generator,
                        const std::vector<int>& watched, int groups) {
  const int snapshots = survey.snapshots();
  const int total = survey.slots() * snapshots;
  const int stretches = std::min(snapshots, (kLeastBatches + survey.slots() - 1) / survey.slots());
  GeneratedSums sums = empty_sums(survey, generator, watched);
  for (int first = 0; first < total; first += generator.points_at_once()) {
    std::vector<ChainPoint> points;
    std::vector<double> weights;
    std::vector<int> batches;
    for (int number = first; number < std::min(total, first + generator.points_at_once());
         ++number) {
      points.push_back(numbered_point(survey, number));
      weights.push_back(survey.weight(number / snapshots, number % snapshots));
      batches.push_back(groups > 0 ? number / snapshots * groups / survey.slots()
                                   : number * stretches / snapshots);
    }
    const Eigen::ArrayXXd values = generator.values_at(points);
    if (sums.centres.size() == 0) {
      sums.of_watched.add(values, weights, batches);
    } else {
      sums.of_watched.add(only_rows(values, watched), weights, batches);
      sums.of_all.add(values, weights, sums.centres);
    }
  }
  return sums;
}

void add_notes_on_generated(const Estimates& estimates, Summary& summary) {
  const double extreme_kurtosis =
      std::max(kLeastKurtosisOfFewExtremes,
               kKurtosisPerPointOfFewExtremes * static_cast<double>(summary.generated_points));
  const std::size_t first = summary.parameters.size() - estimates.kurtosis.size();
  std::vector<std::string> not_finite;
  std::vector<std::string> extreme;
  std::vector<std::string> unseen;
  std::vector<std::string> too_large;
  const bool has_draws_in_float =
      !summary.drawn_parameters.empty() && summary.job.precision == "float";
  for (Eigen::Index i = 0; i < estimates.kurtosis.size(); ++i) {
    const Parameter& value = summary.parameters[first + i];
    if (!std::isfinite(value.mean) || !std::isfinite(value.sd)) {
      not_finite.push_back(value.name);
    } else if (!(estimates.kurtosis[i] <= extreme_kurtosis) && !estimates.is_constant(i)) {
      extreme.push_back(value.name);
    } else if (value.sd == 0 && value.mcse_mean > 0) {
      unseen.push_back(value.name);
    }
    // Hardly a point lies further from the mean than this.
    const double reach = value.sd * std::sqrt(static_cast<double>(summary.generated_points));
    if (has_draws_in_float && std::abs(value.mean) + reach > kLargest<float>) {
      too_large.push_back(value.name);
    }
  }
  if (!not_finite.empty()) {
    summary.notes.push_back(
        "these generated values were NaN or overflowed at some point, and have no moments: " +
        some_of(not_finite) +
        "; check their formulas, and the arguments of their random functions");
  }
  if (!extreme.empty()) {
    summary.notes.push_back(
        "the sds and errors of these generated values rest on a few extreme points: " +
        some_of(extreme) + "; if their tails are heavy, use the quantiles");
  }
  if (!unseen.empty()) {
    summary.notes.push_back("these generated values never varied: " + some_of(unseen) +
                            "; their errors allow for an event too rare to be seen");
  }
  if (!too_large.empty()) {
    summary.notes.push_back(
        "draws of these generated values may be infinite, since they are stored in float: " +
        some_of(too_large) + "; generate their logarithms, or run in double");
  }
}

void add_watched_generated(const std::vector<std::string>& names, const Survey& survey,
                           PointSums& sums, Outcome& outcome) {
  Estimates estimates = sums.estimates();
  if (survey.slots() < kLeastBatches) {
    estimates.rhat.setConstant(NAN);  // Short stretches of one chain differ even if it has mixed.
  }
  std::vector<Histogram> histograms = sums.take_histograms();
  for (Eigen::Index i = 0; i < std::ssize(histograms); ++i) {
    if (estimates.moments.variance[i] == 0) {
      widen_unseen(estimates, i, estimates.batch_count);
    }
    outcome.summary.parameters.push_back(parameter_from(names[i], estimates, i, histograms[i]));
  }
  std::ranges::move(histograms, std::back_inserter(outcome.histograms));
  add_notes_on_generated(estimates, outcome.summary);
}

}  // namespace

void add_generated(const Plan& plan, const Survey& survey, Outcome& outcome) {
  const std::vector<int>& watched = plan.watched().generated;
  const EntryNames names = EntryNames::of(plan.definition().generated.variables);
  const Generator generator(plan);
  const bool is_tempered = plan.sampler.tuning.tempering == Tempering::kOn;
  GeneratedSums sums =
      sums_over(survey, generator, watched, is_tempered ? groups_for(plan.sampler.chains) : 0);
  if (!generator.failure().empty()) {
    outcome.summary.notes.push_back("generated values are NaN where this happened: " +
                                    generator.failure());
  }
  outcome.summary.generated_points = std::int64_t{survey.slots()} * survey.snapshots();
  if (!watched.empty()) {
    add_watched_generated(names.at(watched), survey, sums.of_watched, outcome);
  }
  add_unwatched(names, watched, sums.of_all.moments(sums.centres), outcome.summary);
}

double bytes_to_summarise(const Plan& plan) {
  constexpr double kBytesOfSumsAndText = 2048;
  const int values = plan.definition().generated.count();
  const auto watched = static_cast<double>(plan.watched().generated.size());
  const double examples = 1.0 * generated_examples(values) * sizeof(double);
  return values * examples + watched * (kBins * sizeof(Count) + examples + kBytesOfSumsAndText);
}

}  // namespace mchmc::detail
