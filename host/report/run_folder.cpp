#include "mchmc/host/report/run_folder.hpp"

#include <fmt/core.h>

#include "mchmc/errors.hpp"
#include "mchmc/host/files/output.hpp"
#include "mchmc/host/report/run_picture.hpp"

namespace mchmc::detail {
namespace {

constexpr const char* kSummaryJson = "summary.json";
constexpr const char* kSummaryCsv = "summary.csv";
constexpr const char* kDraws = "draws.npy";
constexpr const char* kWeights = "weights.npy";

}  // namespace

void claim_run_folder(const std::filesystem::path& folder, bool force) {
  prepare_folder(folder);
  for (const char* name : {kSummaryJson, kSummaryCsv, kDraws, kWeights}) {
    if (!force && std::filesystem::exists(folder / name)) {
      throw InputError(fmt::format("{} holds a run ({}); choose another --out, or add --force",
                                   folder.string(), name));
    }
  }
}

std::optional<std::string> write_run_folder(const std::filesystem::path& folder,
                                            const Outcome& outcome) {
  // The small files first: a disk that the draws fill must not cost the summary.
  write_file(folder / kSummaryJson, to_json(outcome.summary));
  write_file(folder / kSummaryCsv, to_csv(outcome.summary));
  std::filesystem::remove(folder / kDraws);
  std::filesystem::remove(folder / kWeights);
  if (outcome.draws.count() > 0) {
    outcome.draws.write_values(folder / kDraws);
  }
  if (outcome.draws.are_weighted()) {
    outcome.draws.write_weights(folder / kWeights);
  }
  return draw_run(folder, outcome);
}

}  // namespace mchmc::detail
