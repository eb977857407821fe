#include "host/report/stored_histograms.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include <mchmc/version.hpp>
#include "host/files/in_file.hpp"
#include "host/job/earlier_run.hpp"
#include "host/report/figures.hpp"
#include "host/report/run_folder.hpp"
#include "host/report/unwatched.hpp"
#include "host/run/saved_run.hpp"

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
  const std::int64_t values = reported_count(summary);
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
  const EntryNames names = EntryNames::of(summary.variables);
  const std::vector<int> places = places_of_parameters(summary);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const EntryNames::Block& block = names.block_of(places[i]);
    const auto found = last_values.find(block.variable.name);
    if (found == last_values.end() || block.variable.is_generated) {
      continue;
    }
    const std::vector<double>& values = found->second.values;
    const int size = block.end - block.first;
    for (std::size_t k = places[i] - block.first; k < values.size(); k += size) {
      histograms[i].examples.push_back(values[k]);
    }
  }
}

/// Lists the histogram of the generated value with this number.
void archive_generated(Archive& archive, std::size_t number, Histogram& histogram) {
  const std::string name = std::to_string(number);
  std::vector<double> counts(histogram.counts.begin(), histogram.counts.end());
  archive(name + ".counts", counts);
  archive(name + ".centre", histogram.centre);
  archive(name + ".scale", histogram.scale);
  archive(name + ".examples", histogram.examples);
  archive.require(counts.size() == kBins);
  histogram.counts.assign(counts.begin(), counts.end());
}

void append_generated(CheckpointReader& file, const Summary& summary,
                      std::vector<Histogram>& histograms) {
  std::int64_t steps = 0;
  double step_size = 0;
  file("steps", steps);
  file("step_size", step_size);
  if (steps != summary.steps || step_size != summary.step_size) {
    throw InputError("these histograms are not of the same run as the summary");
  }
  for (std::size_t number = 0; histograms.size() < summary.parameters.size(); ++number) {
    archive_generated(file, number, histograms.emplace_back());
  }
}

/// Calls read(the file's records).
template <class Read>
void read_histograms_file(const std::filesystem::path& path, Read read) {
  if (!std::filesystem::exists(path)) {
    throw InputError(fmt::format(
        "{} is gone, and without its histograms the only quantiles are 0.05, 0.5 and 0.95",
        path.string()));
  }
  std::string bytes = read_checkpoint(path);
  in_file(path, [&] {
    CheckpointReader file(std::move(bytes));
    read(file);
  });
}

}  // namespace

void write_generated_histograms(const std::filesystem::path& folder, const Outcome& outcome) {
  const std::size_t first = reported_count(outcome.summary);
  if (first == outcome.histograms.size()) {
    return;
  }
  CheckpointWriter file(folder / kGeneratedHistogramsFile);
  file.put_text("version", version());
  std::int64_t steps = outcome.summary.steps;
  double step_size = outcome.summary.step_size;
  file("steps", steps);
  file("step_size", step_size);
  for (std::size_t i = first; i < outcome.histograms.size(); ++i) {
    Histogram histogram = outcome.histograms[i];
    archive_generated(file, i - first, histogram);
  }
  file.commit();
}

std::vector<Histogram> stored_histograms(const std::filesystem::path& folder,
                                         const Summary& summary) {
  std::vector<Histogram> histograms;
  read_histograms_file(folder / kCheckpointFile, [&](CheckpointReader& checkpoint) {
    histograms = histograms_in(checkpoint, summary);
  });
  if (histograms.size() < summary.parameters.size()) {
    read_histograms_file(folder / kGeneratedHistogramsFile, [&](CheckpointReader& file) {
      append_generated(file, summary, histograms);
    });
  }
  if (const std::optional<NamedArrays> last_values = read_last_values(folder)) {
    add_examples(*last_values, summary, histograms);
  }
  return histograms;
}

}  // namespace mchmc::detail
