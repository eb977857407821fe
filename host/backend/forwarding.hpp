#pragma once

#include "host/backend/backend.hpp"

namespace mchmc::detail {

/// Passes every call on to another back end. A wrapper overrides the calls that it changes.
class ForwardingBackend : public Backend {
 public:
  explicit ForwardingBackend(std::unique_ptr<Backend> inner) : inner_(std::move(inner)) {}

  void apply(const Operation& operation) override { inner_->apply(operation); }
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
  void set_histograms(std::span<const Count> counts) override { inner_->set_histograms(counts); }
  std::vector<Count> histograms() override { return inner_->histograms(); }
  void* allocate(std::size_t bytes) override { return inner_->allocate(bytes); }
  void copy_out(Rows rows, void* values) override { inner_->copy_out(rows, values); }
  void copy_in(Rows rows, const void* values) override { inner_->copy_in(rows, values); }
  CUstream_st* stream() const override { return inner_->stream(); }
  void use_generated_code() override { inner_->use_generated_code(); }
  std::string description() const override { return inner_->description(); }
  Setbacks setbacks() const override { return inner_->setbacks(); }

 protected:
  std::unique_ptr<Backend> inner_;
};

}  // namespace mchmc::detail
