#include "host/tempering/particles.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <map>

namespace mchmc::detail {
namespace {

/// A step keeps this share of the effective size, and the chains are resampled below the second.
constexpr double kKeptShareOfAStep = 0.9;
constexpr double kShareToResample = 0.5;
/// The step is sought by so many bisections of its logarithm, from this least one.
constexpr int kStepBisections = 12;
constexpr double kLeastStepInBeta = 1e-30;

/// exp(step·x), which is 0 at −∞.
Eigen::ArrayXd factors_of(const Eigen::ArrayXd& below_top, double step) {
  return below_top.isFinite().select((step * below_top).exp(), 0);
}

}  // namespace

Particles::Particles(std::vector<int> bounds)
    : bounds_(std::move(bounds)),
      weights_(bounds_.back()),
      ancestors_(Eigen::ArrayXd::LinSpaced(bounds_.back(), 0, bounds_.back() - 1)),
      log_masses_(Eigen::ArrayXd::Zero(std::ssize(bounds_) - 1)) {
  for (int group = 0; group < groups(); ++group) {
    auto weights = of_group(weights_, group);
    weights = 1.0 / static_cast<double>(weights.size());
  }
}

/// The effective size of the factors under the present weights, among the chains in the support.
double Particles::kept_share(const Eigen::ArrayXd& below_top, double step) const {
  const Eigen::ArrayXd factors = factors_of(below_top, step);
  const double mean = (weights_ * factors).sum();
  return mean * mean / (weights_ * factors.square()).sum() /
         below_top.isFinite().select(weights_, 0).sum();
}

double Particles::choose_step(const Eigen::ArrayXd& log_ratios, double most) const {
  const Eigen::ArrayXd living = (weights_ > 0).select(log_ratios, -HUGE_VAL);
  const Eigen::ArrayXd below_top = living - living.maxCoeff();
  if (!(kept_share(below_top, most) < kKeptShareOfAStep)) {
    return most;
  }
  double short_enough = kLeastStepInBeta;
  double too_long = most;
  for (int bisection = 0; bisection < kStepBisections; ++bisection) {
    const double middle = std::sqrt(short_enough * too_long);
    (kept_share(below_top, middle) >= kKeptShareOfAStep ? short_enough : too_long) = middle;
  }
  return short_enough;
}

void Particles::reweigh(const Eigen::ArrayXd& log_ratios, double step) {
  for (int group = 0; group < groups(); ++group) {
    auto weights = of_group(weights_, group);
    const Eigen::ArrayXd living = (weights > 0).select(of_group(log_ratios, group), -HUGE_VAL);
    const double top = living.maxCoeff();
    weights *= factors_of(living - top, step);
    const double total = weights.sum();
    const double log_gain = total > 0 ? step * top + std::log(total) : -HUGE_VAL;
    log_masses_[group] += log_gain;
    weights /= std::max(total, DBL_MIN);
  }
}

bool Particles::needs_resampling() const {
  const double effective_size = weights_.sum() * weights_.sum() / weights_.square().sum();
  // A chain outside the support would fail at every step.
  return effective_size < kShareToResample * static_cast<double>(weights_.size()) ||
         (weights_ == 0).any();
}

std::vector<int> Particles::resample(std::span<const double> uniforms) {
  Eigen::Index heaviest = 0;
  log_masses_.maxCoeff(&heaviest);
  std::vector<int> parents;
  Eigen::ArrayXd equal_weights(weights_.size());
  for (int group = 0; group < groups(); ++group) {
    const int source = of_group(weights_, group).sum() > 0 ? group : static_cast<int>(heaviest);
    const int size = bounds_[group + 1] - bounds_[group];
    int parent = bounds_[source];
    int last_living = parent;
    double reached = 0;
    for (int child = 0; child < size; ++child) {
      const double point = (child + uniforms[group]) / size;
      for (; reached <= point && parent < bounds_[source + 1]; ++parent) {
        reached += weights_[parent];
        last_living = weights_[parent] > 0 ? parent : last_living;
      }
      parents.push_back(last_living);
    }
    of_group(equal_weights, group) = 1.0 / size;
  }
  weights_ = equal_weights;
  ancestors_ = ancestors_(parents).eval();
  return parents;
}

double Particles::log_mass() const {
  const double top = log_masses_.maxCoeff();
  return top + std::log(factors_of(log_masses_ - top, 1).mean());
}

double Particles::log_mass_error() const {
  const Eigen::ArrayXd ratios = factors_of(log_masses_ - log_mass(), 1);
  return std::sqrt((ratios - 1).square().mean() / (groups() - 1));
}

double Particles::ancestors_per_group() const {
  double total = 0;
  for (int group = 0; group < groups(); ++group) {
    std::map<double, double> shares;
    for (int chain = bounds_[group]; chain < bounds_[group + 1]; ++chain) {
      shares[ancestors_[chain]] += weights_[chain];
    }
    double squares = 0;
    for (const auto& [ancestor, share] : shares) {
      squares += share * share;
    }
    total += 1 / squares;
  }
  return total / groups();
}

void Particles::archive(Archive& archive) {
  archive("weights", weights_);
  archive("ancestors", ancestors_);
  archive("log_masses", log_masses_);
  archive.require(weights_.size() == bounds_.back() && ancestors_.size() == bounds_.back() &&
                  log_masses_.size() + 1 == std::ssize(bounds_));
}

}  // namespace mchmc::detail
