#include "host/run/mode_watch.hpp"

#include <algorithm>

#include "host/backend/group.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/job/choose_chains.hpp"
#include "host/run/room.hpp"
#include "host/tempering/tempering.hpp"

namespace mchmc::detail {
namespace {

/// A search for peaks may cost this share of the warm-up so far.
constexpr double kShareOfWarmUpToSearch = 1.0 / 16;
/// A coordinate whose prior is not known is covered so far from 0. That holds most of a uniform one
/// between two bounds.
constexpr double kUsualReach = 2;

/// The first pass has about this many chains for each effective sample that is wanted, within
/// limits.
constexpr double kFirstChainsPerSample = 0.8;
constexpr int kLeastFirstChains = 1024;
constexpr int kMostFirstChains = 4096;
/// A further pass has so many times the chains that the last one's errors ask for, since those are
/// noisy; at least the second times the last one's; and at most the third for each wanted sample.
constexpr double kMarginOfChains = 1.5;
constexpr double kLeastGrowthOfChains = 2;
constexpr double kMostChainsPerSample = 100;
constexpr int kMostPasses = 4;
/// Nor does it take more work than this for each wanted sample: at the default accuracy, about two
/// minutes of a core.
constexpr double kMostWorkPerSample = 1e9;
/// Groups then fill whole tiles.
constexpr int kChainsOfAllTiles = 256;

double wanted_samples(const Plan& plan) {
  return 1 / square(plan.sampler.tuning.accuracy);
}

bool fits(const Plan& plan, int chains) {
  int own = 1;
  try {
    require_room(for_tempering(plan, chains));
  } catch (const InputError&) {
    own = 0;
  }
  return std::ranges::min(gather(plan.processes, std::vector{own})) == 1;
}

/// A user's function may have room for no more chains than an untempered run gets by default.
double most_chains(const Plan& plan, const TemperingTask& task) {
  constexpr double kMostTemperedChains = 1 << 22;
  const std::optional<BatchedCalls>& batched = plan.target().density.batched;
  const bool is_held = batched && !batched->takes_any_number_of_chains && !task.is_asked_for;
  return is_held ? kMostCpuChains : kMostTemperedChains;
}

/// As many of the wanted chains as there is room for, and no fewer than the plan has.
int chains_with_room(const Plan& plan, const TemperingTask& task, double wanted) {
  const double allowed = std::min(wanted, most_chains(plan, task));
  auto blocks = static_cast<int>(std::ceil(allowed / kChainsOfAllTiles));
  while (blocks * kChainsOfAllTiles > plan.sampler.chains &&
         !fits(plan, blocks * kChainsOfAllTiles)) {
    blocks /= 2;
  }
  return std::max(plan.sampler.chains, blocks * kChainsOfAllTiles);
}

Region region_of_prior(const TargetDefinition& target) {
  const Eigen::ArrayXd reach = Eigen::ArrayXd::Constant(target.dimension, kUsualReach);
  Region region = {-reach, reach};
  for (const FixedPrior& prior : target.fixed_priors) {
    region.low[prior.coordinate] = prior.location - prior.scale;
    region.high[prior.coordinate] = prior.location + prior.scale;
  }
  return region;
}

/// Between two bounds, the usual reach covers all. A wider one would crowd the chains at the
/// bounds.
void cover(const TargetDefinition& target, Eigen::ArrayXXd points, Region& region) {
  const std::vector<ParameterPlace>& places = target.constraints.parameters;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const int end = i + 1 < places.size() ? places[i + 1].first_coordinate : target.dimension;
    if (places[i].kind == Support::Kind::kBetween) {
      points.middleRows(places[i].first_coordinate, end - places[i].first_coordinate) = 0;
    }
  }
  region.cover(points);
}

void note_chains(const Plan& plan, Ensemble& ensemble, TemperingTask& task) {
  const std::vector<int> chains = numbers_from(0, std::min(ensemble.chains(), kSampledChains));
  cover(plan.definition(), ensemble.present_points(chains), task.region);
  const std::vector<double> heights = sample_row(ensemble, ensemble.present_log_density());
  task.best_log_density = std::fmax(task.best_log_density, quantile(heights, 1));
}

}  // namespace

ModeWatch::ModeWatch(const Plan& plan)
    : may_add_chains_(!plan.asked->chains &&
                      !(plan.inputs->starts && plan.inputs->starts->chains())) {}

void ModeWatch::archive(Archive& archive) {
  // A run that was stored without a watch goes on without one, since tempering drops the draws.
  if (archive.is_loading()) {
    is_watching_ = false;
  }
  archive.added("watches_for_modes", is_watching_);
  archive.added("may_add_chains", may_add_chains_);
}

bool ModeWatch::may_turn_on(const Plan& plan) const {
  return is_watching_ && plan.sampler.tuning.tempering == Tempering::kAuto &&
         (may_add_chains_ || plan.sampler.chains >= kLeastChainsToTemperUnasked);
}

std::optional<NextPass> ModeWatch::during_warm_up(const Plan& plan, Ensemble& ensemble,
                                                  WarmUp& warm_up) {
  if (!warm_up.take_doubt_of_one_mode() || !may_turn_on(plan)) {
    return std::nullopt;
  }
  return if_peaks_are_separate(plan, ensemble, kSearchAmong);
}

std::optional<NextPass> ModeWatch::after_warm_up(const Plan& plan, Ensemble& ensemble,
                                                 WarmUp& warm_up) {
  if (warm_up.tempering_task()) {
    std::optional<NextPass> pass = further_pass(plan, ensemble, warm_up);
    if (!pass) {
      look_for_lost_peak(plan, ensemble, warm_up);
    }
    return pass;
  }
  if (plan.sampler.tuning.tempering == Tempering::kOn) {
    return first_pass(plan, ensemble);
  }
  if (!may_turn_on(plan)) {
    return std::nullopt;
  }
  if (!warm_up.result().settled) {
    return after_disagreement(
        plan, ensemble,
        warm_up.result().has_stalled ? Disagreement::kStalled : Disagreement::kApart);
  }
  // A user's own function may count on the number of chains, and on being called for no others.
  return plan.target().density.batched ? std::nullopt
                                       : if_peaks_are_separate(plan, ensemble, kSearchAround);
}

std::optional<NextPass> ModeWatch::after_disagreement(const Plan& plan, Ensemble& ensemble,
                                                      Disagreement disagreement) {
  if (!may_turn_on(plan)) {
    return std::nullopt;
  }
  return disagreement == Disagreement::kStalled
             ? first_pass(plan, ensemble)
             : if_peaks_are_separate(plan, ensemble, kSearchAmong);
}

std::optional<NextPass> ModeWatch::if_peaks_are_separate(const Plan& plan, Ensemble& ensemble,
                                                         const PeakSearch& search) {
  const Eigen::ArrayXXd peaks = search_for_peaks(plan, ensemble, search).separate;
  return peaks.size() > 0 ? std::optional(first_pass(plan, ensemble, peaks)) : std::nullopt;
}

void ModeWatch::look_for_lost_peak(const Plan& plan, Ensemble& ensemble, WarmUp& warm_up) {
  const double highest_seen = std::max(warm_up.tempering_task().value().best_log_density,
                                       warm_up.result().tempered.value().highest_passed);
  if (is_a_peak_lost(ensemble, search_for_peaks(plan, ensemble, kSearchAmong), highest_seen)) {
    warm_up.note_lost_peak();
  }
}

/// It finds none unless it is cheap beside the work so far.
Peaks ModeWatch::search_for_peaks(const Plan& plan, Ensemble& ensemble, const PeakSearch& search) {
  EnsembleOptions options = plan.ensemble_options();
  options.chains = std::max(kProbes, plan.processes == nullptr ? 1 : plan.processes->size());
  const double spent = static_cast<double>(ensemble.gradients()) * ensemble.chains();
  if (options.chains * search.gradients() > kShareOfWarmUpToSearch * spent) {
    return {};
  }
  Ensemble probes(plan.sampled_target(), options);
  if (const std::optional<CentringMap>& centring = ensemble.centring()) {
    probes.set_centring(centring->settings());
  }
  Peaks peaks = find_peaks(ensemble, probes, search);
  gradients_ += probes.gradients() * probes.chains();
  return peaks;
}

NextPass ModeWatch::first_pass(const Plan& plan, Ensemble& ensemble,
                               const Eigen::ArrayXXd& peaks) const {
  TemperingTask task = {.region = region_of_prior(plan.definition()),
                        .is_asked_for = plan.sampler.tuning.tempering == Tempering::kOn};
  note_chains(plan, ensemble, task);
  if (peaks.size() > 0) {
    cover(plan.definition(), peaks, task.region);
  }
  const double wanted = std::clamp<double>(kFirstChainsPerSample * wanted_samples(plan),
                                           kLeastFirstChains, kMostFirstChains);
  return {task, may_add_chains_ ? chains_with_room(plan, task, wanted) : plan.sampler.chains};
}

std::optional<NextPass> ModeWatch::further_pass(const Plan& plan, Ensemble& ensemble,
                                                const WarmUp& warm_up) const {
  const Tempered tempered = warm_up.result().tempered.value();
  TemperingTask task = warm_up.tempering_task().value();
  ++task.passes_before;
  if (!may_add_chains_ || plan.sampler.steps || !(tempered.shortfall > 1) ||
      task.passes_before == kMostPasses) {
    return std::nullopt;
  }
  const double work_per_chain =
      static_cast<double>(ensemble.gradients()) * ensemble.work_per_gradient();
  const double most =
      wanted_samples(plan) * std::min(kMostChainsPerSample, kMostWorkPerSample / work_per_chain);
  const double wanted =
      ensemble.chains() * std::max(kLeastGrowthOfChains, kMarginOfChains * tempered.shortfall);
  const int chains = chains_with_room(plan, task, std::min(wanted, most));
  if (chains < kLeastGrowthOfChains * ensemble.chains()) {
    return std::nullopt;
  }
  note_chains(plan, ensemble, task);
  return NextPass{task, chains};
}

}  // namespace mchmc::detail
