#include "host/backend/batched.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/backend/forwarding.hpp"

namespace mchmc::detail {
namespace {

/// Stands in the place of ln p until the user's function has first been called. It is exact in
/// float.
constexpr double kUnwritten = -0x1.234p100;

class BatchedBackend final : public ForwardingBackend {
 public:
  BatchedBackend(std::unique_ptr<Backend> inner, const BackendSetup& setup)
      : ForwardingBackend(std::move(inner)),
        calls_(*setup.density.batched),
        layout_(setup.layout),
        dimension_(setup.target.dimension),
        chains_(setup.own_chains) {
    const std::size_t row = chains_ * bytes_of(setup.hardware.precision);
    positions_ = inner_->allocate(row * dimension_);
    gradients_ = inner_->allocate(row * dimension_);
    log_densities_ = inner_->allocate(row);
    if (calls_.derive) {
      derived_ = inner_->allocate(row * derived_rows().count);
    }
  }

  void apply(const Operation& operation) override {
    if (const auto* whole = std::get_if<Advance>(&operation)) {
      return advance_in_parts(*whole);
    }
    if (std::holds_alternative<Evaluate>(operation)) {
      if (has_been_called_) {
        supply();
      } else {
        supply_first();
      }
    }
    if (const auto* report = std::get_if<Report>(&operation); report != nullptr && calls_.derive) {
      supply_reported_values(report->position);
    }
    inner_->apply(operation);
  }

 private:
  void advance_in_parts(Advance advance) {
    // Derived values are of the point that a move has kept, which is known only after its last
    // launch. So they are observed by a launch of their own.
    const Recording recording = advance.recording;
    const bool observes_apart = recording.is_on && calls_.derive;
    if (observes_apart) {
      advance.recording.is_on = false;
    }
    for (int step = 0; step < advance.steps; ++step) {
      inner_->apply(PartialStep{advance, 0});
      for (int kick_index = 1; kick_index <= advance.splitting.gradients; ++kick_index) {
        supply();
        inner_->apply(PartialStep{advance, kick_index});
      }
      advance.start.tick(advance.pace);
      if (observes_apart && advance.start.is_between_moves(advance.pace)) {
        supply_reported_values(layout_.position);
        inner_->apply(Observe{advance.hamiltonian, recording, advance.start.moves(advance.pace)});
      }
    }
  }

  /// The first call checks that the user's function sets ln p. One that wrote nothing would
  /// otherwise pass for a flat density.
  void supply_first() {
    const int row = layout_.workspace[Supplied::kSuppliedLogDensity];
    inner_->write({row, 1}, std::vector<double>(chains_, kUnwritten));
    inner_->copy_out({row, 1}, log_densities_);
    supply();
    const Product one;
    const auto unwritten =
        static_cast<int>(inner_->sum({&one, 1}, {row, kUnwritten, kUnwritten})[0]);
    if (unwritten > 0) {
      throw UnwrittenDensity(fmt::format(
          "the batched density left log_densities unset for {} of {} chains; assign ln p and the "
          "gradient for every chain, and do not add to what the arrays held",
          unwritten, chains_));
    }
    has_been_called_ = true;
  }

  void supply() {
    inner_->copy_out({layout_.position.first, dimension_}, positions_);
    calls_.evaluate(chains_, positions_, log_densities_, gradients_, inner_->stream());
    inner_->copy_in({layout_.gradient.first, dimension_}, gradients_);
    inner_->copy_in({layout_.workspace[Supplied::kSuppliedLogDensity], 1}, log_densities_);
  }

  /// The reported values are the coordinates, and then these.
  Rows derived_rows() const {
    return {layout_.reported[dimension_], layout_.reported.count - dimension_};
  }

  void supply_reported_values(Rows position) {
    if (has_derived_) {
      return derive(position);
    }
    // As with ln p, a value that the first call leaves unset would pass for a constant.
    const Rows rows = derived_rows();
    inner_->write(rows, std::vector<double>(std::int64_t{rows.count} * chains_, kUnwritten));
    inner_->copy_out(rows, derived_);
    derive(position);
    const std::vector<int> row_numbers = numbers_from(rows.first, rows.count);
    const int last_chain = chains_ - 1;
    const std::vector<double> values = inner_->read(row_numbers, {&last_chain, 1});
    if (const auto unset = std::ranges::find(values, kUnwritten); unset != values.end()) {
      throw InputError(
          fmt::format("BatchedDensity::derive left value {} of chain {} unset; assign every value "
                      "for every chain",
                      unset - values.begin(), last_chain));
    }
    has_derived_ = true;
  }

  void derive(Rows position) {
    inner_->copy_out({position.first, dimension_}, positions_);
    calls_.derive(chains_, positions_, derived_, inner_->stream());
    inner_->copy_in({layout_.reported.first, dimension_}, positions_);
    inner_->copy_in(derived_rows(), derived_);
  }

  BatchedCalls calls_;
  Layout layout_;
  int dimension_;
  int chains_;
  void* positions_;
  void* gradients_;
  void* log_densities_;
  void* derived_ = nullptr;
  bool has_been_called_ = false;
  bool has_derived_ = false;
};

}  // namespace

std::unique_ptr<Backend> with_batched_density(std::unique_ptr<Backend> inner,
                                              const BackendSetup& setup) {
  return std::make_unique<BatchedBackend>(std::move(inner), setup);
}

}  // namespace mchmc::detail
