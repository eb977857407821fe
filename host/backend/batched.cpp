#include "mchmc/host/backend/batched.hpp"

#include "mchmc/host/backend/forwarding.hpp"

namespace mchmc::detail {
namespace {

class BatchedBackend final : public ForwardingBackend {
 public:
  BatchedBackend(std::unique_ptr<Backend> inner, const BackendSetup& setup)
      : ForwardingBackend(std::move(inner)),
        evaluate_(setup.density.batched),
        layout_(setup.layout),
        dimension_(setup.target.dimension),
        chains_(setup.own_chains) {
    const std::size_t row = chains_ * bytes_of(setup.hardware.precision);
    positions_ = inner_->allocate(row * dimension_);
    gradients_ = inner_->allocate(row * dimension_);
    log_densities_ = inner_->allocate(row);
  }

  void apply(const Operation& operation) override {
    if (const auto* whole = std::get_if<Advance>(&operation)) {
      return advance_in_stages(*whole);
    }
    if (std::holds_alternative<Evaluate>(operation)) {
      supply();
    }
    inner_->apply(operation);
  }

 private:
  void advance_in_stages(Advance advance) {
    for (int step = 0; step < advance.steps; ++step) {
      inner_->apply(AdvanceStage{advance, 0});
      for (int stage = 1; stage <= advance.splitting.gradients; ++stage) {
        supply();
        inner_->apply(AdvanceStage{advance, stage});
      }
      advance.start.tick(advance.pace);
    }
  }

  void supply() {
    inner_->copy_out({layout_.position.first, dimension_}, positions_);
    evaluate_(chains_, positions_, log_densities_, gradients_, inner_->stream());
    inner_->copy_in({layout_.gradient.first, dimension_}, gradients_);
    inner_->copy_in({layout_.workspace[Supplied::kSuppliedLogDensity], 1}, log_densities_);
  }

  BatchedEvaluation evaluate_;
  Layout layout_;
  int dimension_;
  int chains_;
  void* positions_;
  void* gradients_;
  void* log_densities_;
};

}  // namespace

std::unique_ptr<Backend> with_batched_density(std::unique_ptr<Backend> inner,
                                              const BackendSetup& setup) {
  return std::make_unique<BatchedBackend>(std::move(inner), setup);
}

}  // namespace mchmc::detail
