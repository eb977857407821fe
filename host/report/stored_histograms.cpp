#include "host/report/stored_histograms.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/files/in_file.hpp"
#include "host/job/earlier_run.hpp"
#include "host/report/run_folder.hpp"
#include "host/run/saved_run.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

std::vector<Histogram> histograms_in(CheckpointReader& checkpoint, const Summary& summary) {
  std::int64_t steps = 0;
  checkpoint.added("sampling.recorder.steps", steps);
  if (steps < summary.steps) {
    throw InputError("the checkpoint is older than the summary; resume the run first");
  }
  Frame frame;
  std::vector<double> counts;
  checkpoint("sampling.recorder.frame", frame);
  checkpoint("sampling.recorder.histograms", counts);
  double step_size = 0;
  checkpoint("tuned.dynamics.step_size", step_size);
  const std::int64_t values = std::ssize(summary.parameters);
  if (step_size != summary.step_size || frame.centre.size() != values ||
      frame.scale.size() != values || std::ssize(counts) != values * kBins) {
    throw InputError("the checkpoint is not of the same run as the summary");
  }

  std::vector<Histogram> histograms;
  for (std::int64_t i = 0; i < values; ++i) {
    const auto first = counts.begin() + i * kBins;
    histograms.push_back(
        {std::vector<Count>(first, first + kBins), frame.centre[i], frame.scale[i]});
  }
  return histograms;
}

/// The chains' last values serve as the histograms' examples, as they did for the run itself.
void add_examples(const NamedArrays& last_values, const Summary& summary,
                  std::vector<Histogram>& histograms) {
  int first_value = 0;
  for (const VariableInfo& variable : summary.variables) {
    const int size = size_of(variable.shape);
    if (const auto found = last_values.find(variable.name);
        found != last_values.end() && size > 0) {
      const std::vector<double>& values = found->second.values;
      for (std::size_t i = 0; i < values.size(); ++i) {
        histograms[first_value + i % size].examples.push_back(values[i]);
      }
    }
    first_value += size;
  }
}

}  // namespace

std::vector<Histogram> stored_histograms(const std::filesystem::path& folder,
                                         const Summary& summary) {
  const std::filesystem::path path = folder / kCheckpointFile;
  if (!std::filesystem::exists(path)) {
    throw InputError(fmt::format(
        "{} is gone, and without its histograms the only quantiles are 0.05, 0.5 and 0.95",
        path.string()));
  }
  std::string bytes = read_checkpoint(path);
  std::vector<Histogram> histograms = in_file(path, [&] {
    CheckpointReader checkpoint(std::move(bytes));
    return histograms_in(checkpoint, summary);
  });
  if (const std::optional<NamedArrays> last_values = read_last_values(folder)) {
    add_examples(*last_values, summary, histograms);
  }
  return histograms;
}

}  // namespace mchmc::detail
