// An ensemble in a checkpoint. Rows go by name, so that the layout is no part of the format.

#include <algorithm>
#include <numeric>

#include "host/ensemble/ensemble.hpp"
#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

/// Rows are saved in blocks of about so many values, so that no second copy of the state is needed.
/// It is part of the format.
constexpr int kValuesPerBlock = 1 << 19;

static_assert(kTallyRows.count == 9 && kClimbMemory == 6 && kBins == 256,
              "checkpoints hold these sizes: a change needs a new format and a migration");

constexpr std::pair<const char*, ScalarRow> kSavedScalars[] = {
    {"log_density", kLogDensity},
    {"saved_log_density", kSavedLogDensity},
    {"saved_log_weight", kSavedLogWeight},
    {"move_error", kMoveError},
    {"steps_since_bounce", kStepsSinceBounce},
    {"step_scale", kStepScale},
    {"period_scale", kPeriodScale}};

int rows_per_block(int chains) {
  return std::max(1, kValuesPerBlock / chains);
}

std::string name_of_block(std::string_view name, int first_row) {
  return std::string(name).append(".").append(std::to_string(first_row));
}

}  // namespace

void Ensemble::archive(Archive& archive) {
  archive("step", clock_.step);
  archive("trajectory", clock_.trajectory);
  archive("steps_into_trajectory", clock_.steps_into_trajectory);
  archive("last_sampler", last_sampler_);
  archive("last_reference", last_reference_);
  archive("gradients", gradients_);
  archive_centring(archive);
  archive_watched(archive);

  for (const auto& [name, row] : kSavedScalars) {
    archive_rows(archive, name, {row, 1});
  }
  if (archive.holds("has_diverged")) {
    archive_rows(archive, "has_diverged", {kHasDiverged, 1});
  }
  archive_rows(archive, "tallies", kTallyRows);
  archive_rows(archive, "position", layout_.position);
  archive_rows(archive, "direction", layout_.direction);
  archive_rows(archive, "gradient", layout_.gradient);
  if (clock_.steps_into_trajectory > 0) {
    archive_rows(archive, "saved_position", layout_.saved_position);
    archive_rows(archive, "saved_direction", layout_.saved_direction);
    archive_rows(archive, "saved_gradient", layout_.saved_gradient);
  }
  // The memory of the climb lies in the rows of the sums.
  bool has_sums = !is_climbing_;
  archive("has_sums", has_sums);
  archive.privately([&] {
    is_climbing_ = !has_sums;
    if (is_climbing_) {
      archive_rows(archive, "climb_stride", {kClimbStride, 1});
      archive_rows(archive, "climb_steps", layout_.climb_steps);
      archive_rows(archive, "climb_changes", layout_.climb_changes);
    }
  });
  if (has_sums) {
    archive_rows(archive, "sums", layout_.sums.all);
    archive_rows(archive, "totals", layout_.totals.all);
    archive_thinned_sums(archive);
  }
}

/// The positions mean nothing without the settings, and those nothing for other effects.
void Ensemble::archive_centring(Archive& archive) {
  if (!centring_) {
    archive.require(!archive.is_loading() || !archive.holds("centring"));
    return;
  }
  std::vector<double> own;
  std::ranges::transform(centring_->effects(), std::back_inserter(own), &CentredEffect::coordinate);
  std::vector<double> coordinates = own;
  Eigen::ArrayXXd settings = centring_->settings();
  archive("centring.coordinates", coordinates);
  archive("centring.settings", settings);
  if (archive.is_loading()) {
    archive.require(coordinates == own && settings.rows() == std::ssize(own) &&
                    settings.cols() == kCentringSettingCount);
    set_centring(settings);
  }
}

void Ensemble::archive_watched(Archive& archive) {
  std::vector<double> places;  // none stand for all
  if (!archive.is_loading() && !watches_all()) {
    places.assign(watched().begin(), watched().end());
  }
  archive.added("watched", places);
  if (!archive.is_loading()) {
    return;
  }
  if (places.empty()) {
    places.resize(layout_.reported.count);
    std::iota(places.begin(), places.end(), 0);
  }
  Narrowing narrowing = {static_cast<int>(places.size()), {}};
  for (const int value : watched()) {
    const auto found = std::lower_bound(places.begin(), places.end(), value);
    if (found == places.end() || *found != value) {
      throw InputError(
          "Job::watch can only leave out values that the run has watched so far, since it has kept "
          "too little of the others; to watch those, begin a new run with this folder as "
          "Job::init");
    }
    narrowing.kept.push_back(static_cast<int>(found - places.begin()));
  }
  if (narrowing.kept.size() < places.size()) {
    narrowing_ = std::move(narrowing);
  }
}

void Ensemble::archive_thinned_sums(Archive& archive) {
  const bool has_weight_above = archive.holds("weight_above");
  if (!archive.is_loading() || !narrowing_) {
    archive_rows(archive, "thinned_sums", layout_.thinned_sums.all);
    if (has_weight_above) {
      archive_rows(archive, "weight_above", layout_.weight_above);
    }
    return;
  }
  const auto& [count, kept] = *narrowing_;
  load_some_rows(archive, "thinned_sums", PowerSumRows<4>::count_for(count),
                 places_in_sums(kept, count, 4), layout_.thinned_sums.all);
  if (has_weight_above) {
    load_some_rows(archive, "weight_above", count, kept, layout_.weight_above);
  }
}

double Ensemble::adopt_constant_of_density() {
  const std::vector<double> stored = read({kLogDensity, 1}, chains());
  backend_->apply(Evaluate{});
  std::vector<double> rises = read({kLogDensity, 1}, chains());
  std::transform(rises.begin(), rises.end(), stored.begin(), rises.begin(), std::minus());
  const double median = quantile(rises, 0.5);
  const double rise = std::isnan(median) ? 0 : median;

  std::vector<double> saved = read({kSavedLogDensity, 1}, chains());
  for (double& log_density : saved) {
    log_density += rise;
  }
  backend_->write({kSavedLogDensity, 1}, saved);
  last_reference_ += rise;
  return rise;
}

/// Of the rows that archive_rows() saved, it puts those that are kept into `rows`.
void Ensemble::load_some_rows(Archive& archive, std::string_view name, int saved_count,
                              const std::vector<int>& kept, Rows rows) {
  const int block_rows = rows_per_block(chains());
  int loaded = 0;
  for (int first = 0; first < saved_count; first += block_rows) {
    const std::size_t count = std::min(block_rows, saved_count - first);
    std::vector<double> values;
    archive(name_of_block(name, first), values);
    archive.require(values.size() == count * chains());
    for (; loaded < rows.count && kept[loaded] < first + block_rows; ++loaded) {
      std::vector<double> row(chains());
      for (int chain = 0; chain < chains(); ++chain) {
        row[chain] = values[chain * count + kept[loaded] - first];
      }
      backend_->write({rows[loaded], 1}, row);
    }
  }
}

void Ensemble::archive_rows(Archive& archive, std::string_view name, Rows rows) {
  const int block_rows = rows_per_block(chains());
  for (int first = 0; first < rows.count; first += block_rows) {
    const Rows block = {rows[first], std::min(block_rows, rows.count - first)};
    std::vector<double> values;
    if (!archive.is_loading()) {
      values = read(block, chains());
    }
    archive(name_of_block(name, first), values);
    if (archive.is_loading()) {
      archive.require(std::ssize(values) == std::int64_t{block.count} * chains());
      backend_->write(block, values);
    }
  }
}

}  // namespace mchmc::detail
