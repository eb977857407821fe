#include "host/run/draws.hpp"

#include <fmt/format.h>

#include <numeric>

#include <mchmc/errors.hpp>
#include "host/backend/group.hpp"
#include "host/files/bytes.hpp"

namespace mchmc::detail {
namespace {

constexpr std::int64_t kBlockBytes = 1 << 20;

}  // namespace

Draws::Draws(const Plan& plan)
    : chains_(plan.sampler.chains),
      generator_(plan),
      are_weighted_(plan.sampler.tuning.dynamics.is_weighted()),
      have_statistics_(plan.output.keeps_statistics),
      log_density_constant_(plan.definition().log_density_constant),
      number_size_(bytes_of(plan.hardware.precision)),
      folder_(plan.output.folder),
      stores_(!folder_ || is_leader(plan.processes)) {
  const auto reported = static_cast<int>(plan.definition().names.size());
  for (const int value : plan.output.kept) {
    if (value < reported) {
      kept_.push_back(value);
    } else {
      kept_generated_.push_back(value - reported);
    }
  }
}

Rows Draws::place_of(Part part) const {
  const int statistic = have_statistics_ ? 1 : 0;
  const auto values = static_cast<int>(kept_.size() + kept_generated_.size());
  const std::array counts = {values, are_weighted_ ? 1 : 0, statistic, statistic};
  const auto own = counts.begin() + static_cast<int>(part);
  return {std::reduce(counts.begin(), own), *own};
}

std::size_t Draws::row_size() const {
  const Rows last = place_of(Part::kDiverged);
  return number_size_ * (last.first + last.count);
}

/// They lack the generated values.
std::vector<double> Draws::rows_of(Ensemble& ensemble, Rows reported,
                                   const std::vector<int>& chains) const {
  std::vector<int> state_rows = kept_;
  for (int& row : state_rows) {
    row = reported[row];
  }
  if (are_weighted_) {
    state_rows.push_back(kPointWeight);
  }
  if (have_statistics_) {
    state_rows.insert(state_rows.end(), {ensemble.present_log_density(), kHasDiverged});
  }
  if (state_rows.empty()) {
    return {};
  }
  std::vector<double> numbers = ensemble.backend().read(state_rows, chains);
  const std::size_t log_density_place = place_of(Part::kLogDensity).first - kept_generated_.size();

  // Hidden coordinates are unit normal, and no part of the user's density.
  for (int i = ensemble.target_dimension(); have_statistics_ && i < ensemble.dimension(); ++i) {
    const int row = ensemble.present_position()[i];
    const std::vector<double> hidden = ensemble.backend().read({&row, 1}, chains);
    for (std::size_t chain = 0; chain < chains.size(); ++chain) {
      numbers[chain * state_rows.size() + log_density_place] += square(hidden[chain]) / 2;
    }
  }
  // Nor is the Jacobian of the centring.
  if (const std::optional<CentringMap>& centring = ensemble.centring();
      centring && have_statistics_) {
    const Eigen::ArrayXd log_jacobians = centring->log_jacobians(ensemble.present_points(chains));
    for (Eigen::Index chain = 0; chain < log_jacobians.size(); ++chain) {
      numbers[chain * state_rows.size() + log_density_place] -= log_jacobians[chain];
    }
  }
  return numbers;
}

std::vector<double> Draws::with_generated(const std::vector<double>& rows, Ensemble& ensemble,
                                          const std::vector<int>& chains, std::int64_t step) const {
  // Every process takes part in the reading.
  const std::vector<double> coordinates = present_coordinates(ensemble, chains);
  if (!stores_) {
    return {};
  }
  const std::size_t dimension = ensemble.target_dimension();
  std::vector<ChainPoint> points;
  points.reserve(chains.size());
  for (std::size_t i = 0; i < chains.size(); ++i) {
    points.push_back({std::span(coordinates).subspan(i * dimension, dimension), chains[i], step});
  }
  const Eigen::ArrayXXd values = generator_.values_at(points);

  const std::ptrdiff_t width = std::ssize(rows) / std::ssize(chains);
  std::vector<double> whole_rows;
  whole_rows.reserve(rows.size() + chains.size() * kept_generated_.size());
  for (std::ptrdiff_t i = 0; i < std::ssize(chains); ++i) {
    const auto row = rows.begin() + i * width;
    whole_rows.insert(whole_rows.end(), row, row + std::ssize(kept_));
    for (const int value : kept_generated_) {
      whole_rows.push_back(values(value, i));
    }
    whole_rows.insert(whole_rows.end(), row + std::ssize(kept_), row + width);
  }
  return whole_rows;
}

void Draws::add(Ensemble& ensemble, const Dynamics& dynamics, std::int64_t step) {
  const Rows reported = ensemble.report(dynamics);
  if (folder_ && stores_ && !file_) {
    file_ = std::make_unique<OpenFile>(*folder_ / kFileName);
    file_->truncate(0);
  }

  const auto row_bytes = static_cast<std::int64_t>(row_size());
  std::int64_t block = std::max<std::int64_t>(1, kBlockBytes / row_bytes);
  if (!kept_generated_.empty()) {
    block = std::min<std::int64_t>(block, generator_.points_at_once());
  }
  for (std::int64_t first = 0; first < chains_; first += block) {
    const auto count = static_cast<int>(std::min(block, chains_ - first));
    const std::vector<int> chains = numbers_from(static_cast<int>(first), count);
    std::vector<double> rows = rows_of(ensemble, reported, chains);
    if (!kept_generated_.empty()) {
      rows = with_generated(rows, ensemble, chains, step);
    }
    const std::string bytes = encoded(rows, number_size_);
    const std::int64_t offset = count_ * draw_size() + first * row_bytes;
    if (file_) {
      file_->write_at(offset, bytes);
      checksum_.add(offset, bytes);
    } else if (stores_) {
      memory_ += bytes;
    }
  }
  ++count_;
}

void Draws::visit(bool by_chain, const Visitor& visitor) const {
  // A block is some draws of some chains. A square one makes both reads and writes long.
  const auto row_bytes = static_cast<std::int64_t>(row_size());
  const std::int64_t rows = std::max<std::int64_t>(1, kBlockBytes / row_bytes);
  const std::int64_t side = std::max<std::int64_t>(std::llround(std::sqrt(rows)), rows / chains_);
  const std::int64_t block_draws = std::clamp<std::int64_t>(count_, 1, by_chain ? rows : side);
  const std::int64_t block_chains = rows / block_draws;

  StreamChecksum found;
  std::string block;
  std::string of_chain;
  for (std::int64_t first_chain = 0; first_chain < chains_; first_chain += block_chains) {
    const std::int64_t width = std::min(block_chains, chains_ - first_chain) * row_bytes;
    for (std::int64_t first_draw = 0; first_draw < count_; first_draw += block_draws) {
      const std::int64_t draws = std::min(block_draws, count_ - first_draw);
      block.resize(draws * width);
      for (std::int64_t draw = 0; draw < draws; ++draw) {
        const std::int64_t offset = (first_draw + draw) * draw_size() + first_chain * row_bytes;
        const std::span<char> piece = std::span(block).subspan(draw * width, width);
        read(offset, piece);
        found.add(offset, {piece.data(), piece.size()});
      }
      for (std::int64_t start = 0; start < width; start += row_bytes) {
        of_chain.clear();
        for (std::int64_t draw = 0; draw < draws; ++draw) {
          of_chain.append(block, draw * width + start, row_bytes);
        }
        visitor(static_cast<int>(first_chain + start / row_bytes), first_draw, of_chain);
      }
    }
  }
  if (file_ && found != checksum_) {
    throw RunError(
        fmt::format("{} is damaged: something else wrote to it during the run", kFileName));
  }
}

void Draws::read(std::int64_t offset, std::span<char> bytes) const {
  if (file_) {
    file_->read_at(offset, bytes);
  } else {
    memory_.copy(bytes.data(), bytes.size(), offset);
  }
}

void Draws::archive(Archive& archive) {
  archive("count", count_);
  archive("have_statistics", have_statistics_);
  // Older checkpoints have no checksum.
  std::optional<StreamChecksum> stored;
  if (!archive.is_loading()) {
    stored = checksum_;
  }
  archive.added("checksum", stored);
  if (file_) {
    file_->sync();
  }
  if (archive.is_loading() && stores_ && count_ > 0) {
    reopen(stored);
  }
}

void Draws::reopen(const std::optional<StreamChecksum>& expected) {
  if (!folder_ || !std::filesystem::exists(*folder_ / kFileName)) {
    throw InputError(fmt::format("{} is missing, and held the run's draws", kFileName));
  }
  file_ = std::make_unique<OpenFile>(*folder_ / kFileName);
  if (file_->size() / draw_size() < count_) {
    throw InputError(fmt::format("{} is damaged: it has {} draws, and the checkpoint had {}",
                                 kFileName, file_->size() / draw_size(), count_));
  }
  const std::int64_t size = count_ * draw_size();
  checksum_ = {};
  std::string block;
  for (std::int64_t offset = 0; offset < size; offset += kBlockBytes) {
    block.resize(std::min(kBlockBytes, size - offset));
    file_->read_at(offset, block);
    checksum_.add(offset, block);
  }
  if (expected && checksum_ != *expected) {
    throw InputError(fmt::format("{} is damaged: its checksum is wrong", kFileName));
  }
  file_->truncate(size);
}

}  // namespace mchmc::detail
