#include "host/tuning/phase_points.hpp"

#include <algorithm>

namespace mchmc::detail {

void PhasePoints::add(Ensemble& ensemble, const Filter& filter) {
  if (capacity_ == 0) {
    return;
  }
  if (halves_.size() == 0) {
    make_room(ensemble.dimension());
  }
  const int chains = std::min(ensemble.chains(), capacity_);
  const std::vector<double> tested = ensemble.read({filter.row, 1}, chains);
  const Eigen::ArrayXXd positions = read_columns(ensemble, ensemble.layout().position, chains);
  const Eigen::ArrayXXd gradients = read_columns(ensemble, ensemble.layout().gradient, chains);
  for (int chain = 0; chain < chains; ++chain) {
    if (filter.keeps(tested[chain])) {
      ring_.positions.col(next_) = positions.col(chain);
      ring_.gradients.col(next_) = gradients.col(chain);
      halves_[next_] = (chains > 1 ? chain : next_) % 2;
      next_ = (next_ + 1) % capacity_;
      count_ = std::min(count_ + 1, capacity_);
    }
  }
}

void PhasePoints::make_room(int dimension) {
  ring_.positions.resize(dimension, capacity_);
  ring_.gradients.resize(dimension, capacity_);
  halves_.resize(capacity_);
}

void PhasePoints::forget_down_to(double count) {
  count_ = static_cast<int>(std::min<double>(count_, count));
}

PointTable PhasePoints::latest(int most) const {
  return in_columns(latest_columns(most));
}

std::array<PointTable, 2> PhasePoints::halves(int most) const {
  std::array<std::vector<int>, 2> columns;
  for (const int column : latest_columns(most)) {
    columns[halves_[column] == 0 ? 0 : 1].push_back(column);
  }
  return {in_columns(columns[0]), in_columns(columns[1])};
}

std::vector<int> PhasePoints::latest_columns(int most) const {
  std::vector<int> columns;
  for (int age = std::min(most, count_); age > 0; --age) {
    columns.push_back((next_ - age + capacity_) % capacity_);
  }
  return columns;
}

PointTable PhasePoints::in_columns(const std::vector<int>& columns) const {
  return {ring_.positions(Eigen::all, columns), ring_.gradients(Eigen::all, columns)};
}

/// Only the points that count are stored.
void PhasePoints::archive(Archive& archive) {
  const std::vector<int> columns = latest_columns(count_);
  PointTable points = in_columns(columns);
  Eigen::ArrayXd halves = halves_(columns);
  archive("positions", points.positions);
  archive("gradients", points.gradients);
  archive("halves", halves);
  archive("next", next_);
  if (!archive.is_loading() || halves.size() == 0) {
    return;
  }
  archive.require(halves.size() <= capacity_ && next_ >= 0 && next_ < capacity_ &&
                  points.count() == halves.size() &&
                  points.gradients.size() == points.positions.size());
  make_room(static_cast<int>(points.positions.rows()));
  count_ = static_cast<int>(halves.size());
  ring_.positions(Eigen::all, latest_columns(count_)) = points.positions;
  ring_.gradients(Eigen::all, latest_columns(count_)) = points.gradients;
  halves_(latest_columns(count_)) = halves;
}

}  // namespace mchmc::detail
