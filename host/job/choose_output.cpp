#include "host/job/choose_output.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/backend/backend.hpp"
#include "host/job/selection.hpp"

namespace mchmc::detail {
namespace {

constexpr double kDefaultCheckpointSeconds = 60;
/// A total of draws is a wish, and is cut to so many numbers: 1 GiB in double.
constexpr std::int64_t kMostNumbersOfTotalDraws = 1 << 27;

void choose_kept(const std::string& list, const EntryNames& names, OutputSettings& output) {
  std::vector<std::string> wanted = split_names(list);
  // These are Stan's names. A model's own variable of such a name comes first.
  const auto is_statistic = [&](const std::string& name) {
    const auto is_of_it = [&](const EntryNames::Block& block) {
      const std::string& own = block.variable.name;
      return own.substr(0, own.find('[')) == name;
    };
    return (name == "lp__" || name == "divergent__") &&
           std::ranges::none_of(names.blocks, is_of_it);
  };
  const std::size_t statistics = std::erase_if(wanted, is_statistic);
  if (wanted.empty()) {
    throw InputError("Job::keep must name at least one parameter");
  }
  output.keeps_statistics = statistics > 0;
  output.kept = select_values(wanted, names, "Job::keep");
}

/// Each chain's share of the total.
std::int64_t draws_for_total(const Job& job, int chains, std::int64_t values,
                             std::vector<std::string>& notes) {
  const std::int64_t total = job.total_draws.value();
  const std::int64_t wanted = std::min((total + chains - 1) / chains, job.steps.value_or(total));
  const std::int64_t most = std::max<std::int64_t>(1, kMostNumbersOfTotalDraws / chains / values);
  if (wanted > most) {
    notes.push_back(
        fmt::format("a draw has {} values, so only {} draws are kept; --keep takes fewer values, "
                    "and --draws any number of draws",
                    values, most * chains));
  }
  return std::min(wanted, most);
}

}  // namespace

void check_output(const Job& job) {
  if (job.checkpoint_seconds && !job.out) {
    throw InputError(
        "Job::checkpoint_seconds needs a folder for the checkpoint: give one with Job::out");
  }
  if (job.force.value_or(false) && !job.out) {
    throw InputError("Job::force needs a folder in which to replace a run: give one with Job::out");
  }
  if (job.draws && job.steps && *job.draws > *job.steps) {
    throw InputError(fmt::format("Job::draws = {} needs at least as many Job::steps, not {}",
                                 *job.draws, *job.steps));
  }
  if (job.draws && job.total_draws) {
    throw InputError("give Job::draws or Job::total_draws, not both");
  }
  if (!job.draws && !job.total_draws && (job.keep || job.draws_format)) {
    throw InputError(
        fmt::format("{} needs Job::draws", job.keep ? "Job::keep" : "Job::draws_format"));
  }
}

OutputSettings choose_output(const Job& job, const EntryNames& names, int chains,
                             std::vector<std::string>& notes) {
  const bool has_draws = job.draws || job.total_draws;
  OutputSettings output = {
      .folder = job.out,
      .replaces_run = job.force.value_or(false),
      .checkpoint_seconds = job.checkpoint_seconds.value_or(kDefaultCheckpointSeconds),
      .max_seconds = job.max_seconds.value_or(HUGE_VAL),
      .draws = job.draws,
      .keeps_further_draws = !job.total_draws,
      .kept = {},
      .keeps_statistics = has_draws,
      .draws_format = job.draws_format == "csv" ? DrawsFormat::kCsv : DrawsFormat::kNpy};
  if (job.keep) {
    choose_kept(*job.keep, names, output);
  } else if (has_draws) {
    output.kept = numbers_from(0, static_cast<int>(names.size()));
  }
  if (job.total_draws) {
    output.draws = draws_for_total(job, chains, std::ssize(output.kept), notes);
  }
  return output;
}

}  // namespace mchmc::detail
