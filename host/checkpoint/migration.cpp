#include "host/checkpoint/migration.hpp"

#include <vector>

#include "host/files/bytes.hpp"

namespace mchmc::detail {
namespace {

void rename_records(Records& records, const std::string& from, const std::string& to) {
  for (const auto& [name, record] : extract_records(records, from)) {
    records[to + name.substr(from.size())] = record;
  }
}

Record record_of(bool flag) {
  static const std::vector<float> no = {0};
  static const std::vector<float> yes = {1};
  return {'f', as_text(flag ? yes : no)};
}

/// Format 1 wrote each small whole number as one float. A damaged record counts as 0.
float small_number(const Records& records, const std::string& name) {
  const auto found = records.find(name);
  const bool is_there = found != records.end() && found->second.bytes.size() == sizeof(float);
  return is_there ? decoded_at<float>(found->second.bytes.data()) : 0;
}

}  // namespace

void migrate_from_format_1(Records& records) {
  constexpr float kTuning = 1;
  constexpr float kDone = 2;
  const float stage = small_number(records, "warmup.part");
  const bool is_climbing = small_number(records, "ensemble.is_climbing") != 0;

  rename_records(records, "warmup.tuner.preconditioner", "preconditioner");
  rename_records(records, "warmup.tuner.result", "tuned");
  rename_records(records, "ensemble.surveyed", "ensemble.thinned_sums");
  for (const char* name :
       {"warmup", "precision_watch", "ensemble.is_climbing", "ensemble.climb_stride",
        "ensemble.climb_steps", "ensemble.climb_changes"}) {
    extract_records(records, name);
  }

  records["warmup.has_approached"] = record_of(stage >= kTuning);
  records["warmup.is_finished"] = record_of(stage == kDone);
  records["ensemble.has_sums"] = record_of(!is_climbing);
  // A run that had moved to double wrote that into its job.
  records["has_moved_to_double"] = record_of(false);
  records["draws.have_statistics"] = record_of(false);
}

}  // namespace mchmc::detail
