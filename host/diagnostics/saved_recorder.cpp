// A recorder in a checkpoint.

#include "host/diagnostics/recorder.hpp"

namespace mchmc::detail {

void Recorder::archive(Archive& archive) {
  archive("frame", frame_);
  archive("steps", steps_);
  archive("moves_before", moves_before_);
  archive("cuts", cuts_);
  archive("stretch_steps", stretch_steps_);
  archive.added("earlier_examples", earlier_examples_);
  archive.added("all_centres", all_centres_);
  if (archive.is_loading()) {
    const std::optional<Narrowing>& narrowing = ensemble_.narrowing();
    const Layout& layout = ensemble_.layout();
    const int saved = narrowing ? narrowing->saved_count : layout.sizes.watched;
    archive.require(earlier_examples_.size() == 0 || earlier_examples_.rows() == saved);
    archive.require(frame_.has_size(saved));
    archive.require(saved == layout.reported.count || all_centres_.size() == layout.reported.count);
    for (const Eigen::ArrayXXd& cut : cuts_) {
      archive.require(cut.rows() == PowerSumRows<2>::count_for(saved));
    }
    if (narrowing) {
      narrow(*narrowing);
    }
    share_frame();
  }
  if (fills_histograms_) {
    archive_histograms(archive);
  }
}

void Recorder::narrow(const Narrowing& narrowing) {
  if (all_centres_.size() == 0) {
    all_centres_ = frame_.centre;
  }
  frame_ = frame_.of_only(narrowing.kept);
  const auto keep_rows = [](Eigen::ArrayXXd& array, const std::vector<int>& rows) {
    array = array(rows, Eigen::seqN(0, array.cols())).eval();
  };
  const std::vector<int> kept_sums = places_in_sums(narrowing.kept, narrowing.saved_count, 2);
  for (Eigen::ArrayXXd& cut : cuts_) {
    keep_rows(cut, kept_sums);
  }
  if (earlier_examples_.size() > 0) {
    keep_rows(earlier_examples_, narrowing.kept);
  }
}

void Recorder::archive_histograms(Archive& archive) {
  std::vector<double> counts;
  if (!archive.is_loading()) {
    const std::vector<Count> whole = ensemble_.backend().histograms();
    counts.assign(whole.begin(), whole.end());
  }
  archive("histograms", counts);
  if (!archive.is_loading()) {
    return;
  }
  const int watched = ensemble_.layout().sizes.watched;
  const auto [saved, kept] =
      ensemble_.narrowing().value_or(Narrowing{watched, numbers_from(0, watched)});
  archive.require(std::ssize(counts) == std::int64_t{saved} * kBins);
  std::vector<Count> kept_counts;
  kept_counts.reserve(kept.size() * kBins);
  for (const std::int64_t value : kept) {
    const auto first = counts.begin() + value * kBins;
    kept_counts.insert(kept_counts.end(), first, first + kBins);
  }
  ensemble_.backend().set_histograms(kept_counts);
}

}  // namespace mchmc::detail
