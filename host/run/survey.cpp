#include "host/run/survey.hpp"

#include <algorithm>

#include "cuda/random/variates.hpp"

namespace mchmc::detail {
namespace {

/// A survey that has been full holds at least half as many.
constexpr double kUsualSurveyPoints = 8192;
/// It grows to hold as many points as the draws of generated values, up to half of this.
constexpr double kMostSurveyPoints = 1 << 17;
/// In many dimensions it shrinks, so as to hold no more coordinates than this.
constexpr double kMostSurveyCoordinates = 1 << 24;
constexpr double kLeastSurveyPoints = 64;
/// It has few enough slots to hold so many snapshots.
constexpr int kLeastSurveySnapshots = 8;

int survey_capacity(const Plan& plan) {
  const OutputSettings& output = plan.output;
  const TargetDefinition& target = plan.definition();
  const bool draws_generated =
      !output.kept.empty() && output.kept.back() >= std::ssize(target.names);
  const double drawn_points =
      draws_generated ? static_cast<double>(output.draws.value_or(0)) * plan.sampler.chains : 0;
  const double wanted = std::clamp(2 * drawn_points, kUsualSurveyPoints, kMostSurveyPoints);
  return static_cast<int>(
      std::clamp(kMostSurveyCoordinates / target.dimension, kLeastSurveyPoints, wanted));
}

/// Keeps the second block, the fourth, and so on.
void keep_every_other_block(std::vector<double>& numbers, std::ptrdiff_t block) {
  const std::ptrdiff_t kept = std::ssize(numbers) / block / 2;
  for (std::ptrdiff_t i = 0; i < kept; ++i) {
    std::copy_n(numbers.begin() + (2 * i + 1) * block, block, numbers.begin() + i * block);
  }
  numbers.resize(kept * block);
}

}  // namespace

Survey::Survey(const Plan& plan)
    : chains_(plan.sampler.chains),
      dimension_(plan.definition().dimension),
      seed_(plan.sampler.seed),
      are_weighted_(plan.sampler.tuning.dynamics.is_weighted()),
      slots_(std::min(chains_, survey_capacity(plan) / kLeastSurveySnapshots)),
      most_snapshots_(survey_capacity(plan) / slots_ / 2 * 2) {}

int Survey::chain_in(int slot, std::int64_t step) const {
  const auto first_of = [&](std::int64_t each) {
    return static_cast<int>(each * chains_ / slots_);
  };
  const int width = first_of(slot + 1) - first_of(slot);
  const double place = RandomStream<double>(seed_, slot, step, Purpose::kSurvey).uniforms(0)[0];
  return first_of(slot) + static_cast<int>(place * width);
}

void Survey::take_snapshot(Ensemble& ensemble, const Dynamics& dynamics) {
  std::vector<int> chains(slots_);
  for (int slot = 0; slot < slots_; ++slot) {
    chains[slot] = chain_in(slot, next_step());
  }
  const Eigen::ArrayXXd coordinates = ensemble.present_points(chains);
  coordinates_.reserve(std::size_t{1} * most_snapshots_ * coordinates.size());
  coordinates_.insert(coordinates_.end(), coordinates.data(),
                      coordinates.data() + coordinates.size());

  std::vector<double> weights(slots_, 1);
  if (are_weighted_) {
    ensemble.report(dynamics);
    weights = ensemble.backend().read(std::vector<int>{kPointWeight}, chains);
  }
  weights_.insert(weights_.end(), weights.begin(), weights.end());
  if (snapshots() >= most_snapshots_) {
    drop_every_other_snapshot();
  }
}

void Survey::undo(const CentringMap& centring) {
  auto points = Eigen::ArrayXXd::Map(coordinates_.data(), dimension_, std::ssize(weights_));
  for (Eigen::Index first = 0; first < points.cols(); first += slots_) {
    points.middleCols(first, slots_) = centring.to_written(points.middleCols(first, slots_));
  }
}

void Survey::drop_every_other_snapshot() {
  keep_every_other_block(coordinates_, std::ptrdiff_t{slots_} * dimension_);
  keep_every_other_block(weights_, slots_);
  spacing_ *= 2;
}

ChainPoint Survey::point(int slot, int snapshot) const {
  const std::int64_t step = (snapshot + 1) * spacing_;
  const std::size_t place = snapshot * slots_ + slot;
  return {std::span(coordinates_).subspan(place * dimension_, dimension_), chain_in(slot, step),
          step};
}

double Survey::bytes() const {
  return (dimension_ + 1.0) * slots_ * most_snapshots_ * sizeof(double);
}

void Survey::archive(Archive& archive) {
  archive("slots", slots_);
  archive("most_snapshots", most_snapshots_);
  archive("spacing", spacing_);
  archive("coordinates", coordinates_);
  archive("weights", weights_);
  archive.require(slots_ > 0 && slots_ <= chains_ && spacing_ > 0);
  archive.require(weights_.size() % slots_ == 0 && snapshots() < most_snapshots_);
  archive.require(most_snapshots_ % 2 == 0 && coordinates_.size() == weights_.size() * dimension_);
}

}  // namespace mchmc::detail
