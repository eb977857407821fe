#include "mchmc/host/backend/batched.hpp"

namespace mchmc::detail {
namespace {

class BatchedBackend final : public Backend {
 public:
  BatchedBackend(std::unique_ptr<Backend> inner, const BackendSetup& setup)
      : inner_(std::move(inner)),
        evaluate_(setup.density.batched),
        layout_(setup.layout),
        dimension_(setup.target.dimension),
        chains_(setup.chains) {
    const std::size_t row =
        chains_ * (setup.hardware.precision == Precision::kFloat ? sizeof(float) : sizeof(double));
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

  void wait() override { inner_->wait(); }
  void share(Shared array, std::span<const double> values) override {
    inner_->share(array, values);
  }

  std::vector<double> sum(std::span<const Product> products, const Filter& filter) override {
    return inner_->sum(products, filter);
  }

  std::vector<double> read(std::span<const int> rows, std::span<const int> chains) override {
    return inner_->read(rows, chains);
  }

  void write(Rows rows, std::span<const double> values) override { inner_->write(rows, values); }
  void clear_histograms() override { inner_->clear_histograms(); }
  std::vector<Count> histograms() override { return inner_->histograms(); }
  void* allocate(std::size_t bytes) override { return inner_->allocate(bytes); }
  void copy_out(Rows rows, void* values) override { inner_->copy_out(rows, values); }
  void copy_in(Rows rows, const void* values) override { inner_->copy_in(rows, values); }
  CUstream_st* stream() const override { return inner_->stream(); }
  std::string description() const override { return inner_->description(); }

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

  std::unique_ptr<Backend> inner_;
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
