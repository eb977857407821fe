#pragma once

#include <functional>
#include <memory>
#include <string>

#include "host/files/open_file.hpp"
#include "host/job/plan.hpp"
#include "host/run/generator.hpp"
#include "host/run/stream_checksum.hpp"

namespace mchmc::detail {

/// The chains' kept values at chosen steps, in the precision of the run. They stream to the job's
/// folder, or else stay in memory. A row is one chain at one draw: its values, of which generated
/// ones are last, then its weight if it has one, and then its statistics if they are kept.
class Draws {
 public:
  static constexpr const char* kFileName = "draws.stream";

  /// The statistics are the last two. ln p lacks its constant, so that it keeps its digits in
  /// float.
  enum class Part { kValues, kWeight, kLogDensity, kDiverged };

  /// Calls visit(chain, first draw, bytes) with adjacent rows of one chain.
  using Visitor = std::function<void(int, std::int64_t, std::string_view)>;

  /// It opens no file yet.
  explicit Draws(const Plan& plan);

  int chains() const { return chains_; }
  std::int64_t count() const { return count_; }
  /// Where a part is among the numbers of a row. One that the draws lack is empty.
  Rows place_of(Part part) const;
  bool has(Part part) const { return place_of(part).count > 0; }
  double log_density_constant() const { return log_density_constant_; }

  std::size_t number_size() const { return number_size_; }
  std::size_t row_size() const;

  /// Of one draw of all chains.
  std::int64_t draw_size() const { return chains_ * static_cast<std::int64_t>(row_size()); }

  /// The step counts from the start of sampling.
  void add(Ensemble& ensemble, const Dynamics& dynamics, std::int64_t step);

  /// Visits every row once, in bounded memory: chain after chain, or else in the quickest order.
  /// Throws RunError at the end if they were not what was written.
  void visit(bool by_chain, const Visitor& visitor) const;

  /// Saving puts the stream on the disk first. Loading checks it, and cuts off what came after.
  void archive(Archive& archive);

 private:
  std::vector<double> rows_of(Ensemble& ensemble, Rows reported,
                              const std::vector<int>& chains) const;
  std::vector<double> with_generated(const std::vector<double>& rows, Ensemble& ensemble,
                                     const std::vector<int>& chains, std::int64_t step) const;
  void reopen(const std::optional<StreamChecksum>& expected);
  void read(std::int64_t offset, std::span<char> bytes) const;

  int chains_;
  std::vector<int> kept_;  // of the reported values
  std::vector<int> kept_generated_;
  Generator generator_;
  bool are_weighted_;
  bool have_statistics_;
  double log_density_constant_;
  std::size_t number_size_;
  std::optional<std::filesystem::path> folder_;
  bool stores_;  // of several processes, only the first writes to a folder
  std::unique_ptr<OpenFile> file_;
  std::string memory_;
  std::int64_t count_ = 0;
  StreamChecksum checksum_;
};

}  // namespace mchmc::detail
