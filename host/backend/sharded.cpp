#include "host/backend/sharded.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include <mchmc/errors.hpp>
#include "host/backend/forwarding.hpp"
#include "host/backend/group.hpp"

namespace mchmc::detail {
namespace {

class ShardedBackend final : public ForwardingBackend {
 public:
  ShardedBackend(std::unique_ptr<Backend> inner, const BackendSetup& share)
      : ForwardingBackend(std::move(inner)),
        group_(share.group),
        first_(share.first_chain),
        count_(share.own_chains) {
    if (share.hardware.kind == BackendKind::kCuda) {
      const std::vector<int> all = gather(group_, std::vector{share.hardware.device});
      devices_ =
          fmt::format(", with devices {}", fmt::join(std::set(all.begin(), all.end()), ", "));
    }
  }

  std::vector<double> sum(std::span<const Product> products, const Filter& filter) override {
    return total_of(inner_->sum(products, filter));
  }

  std::vector<double> read(std::span<const int> rows, std::span<const int> chains) override {
    std::vector<int> own;
    for (const int chain : chains) {
      if (chain >= first_ && chain < first_ + count_) {
        own.push_back(chain - first_);
      }
    }
    return gather(group_, own.empty() ? std::vector<double>() : inner_->read(rows, own));
  }

  void write(Rows rows, std::span<const double> values) override {
    const std::size_t width = rows.count;
    inner_->write(rows, values.subspan(width * first_, width * count_));
  }

  void set_histograms(std::span<const Count> counts) override {
    inner_->set_histograms(is_leader(group_) ? counts : std::span<const Count>());
  }

  std::vector<Count> histograms() override { return total_of(inner_->histograms()); }

  std::string description() const override {
    return fmt::format("{} as one of {} processes{}", inner_->description(), group_->size(),
                       devices_);
  }

  Setbacks setbacks() const override {
    const Setbacks own = inner_->setbacks();
    return {first_text(group_, own.to_engine), first_text(group_, own.to_cache)};
  }

 private:
  /// Every process adds the same terms in the same order, and so gets the same bits. It takes them
  /// in pieces, so that its memory does not grow with the processes.
  template <class Number>
  std::vector<Number> total_of(std::vector<Number> numbers) {
    constexpr int kMostTermsAtOnce = 1 << 20;
    const std::ptrdiff_t piece = std::max(1, kMostTermsAtOnce / group_->size());
    for (auto first = numbers.begin(); first != numbers.end();) {
      const std::ptrdiff_t count = std::min(piece, numbers.end() - first);
      const std::vector<Number> terms = gather(group_, std::vector<Number>(first, first + count));
      std::fill_n(first, count, 0);
      for (std::ptrdiff_t i = 0; i < std::ssize(terms); ++i) {
        first[i % count] += terms[i];
      }
      first += count;
    }
    return numbers;
  }

  ProcessGroup* group_;
  int first_;
  int count_;
  std::string devices_;
};

}  // namespace

BackendSetup own_share(BackendSetup setup) {
  const int processes = setup.group->size();
  if (setup.chains < processes) {
    throw InputError(fmt::format("{} processes need at least as many Job::chains, not {}",
                                 processes, setup.chains));
  }
  const auto first_of = [&](std::int64_t rank) {
    return static_cast<int>(rank * setup.chains / processes);
  };
  setup.first_chain = first_of(setup.group->rank());
  setup.own_chains = first_of(setup.group->rank() + 1) - setup.first_chain;
  return setup;
}

std::unique_ptr<Backend> with_other_processes(std::unique_ptr<Backend> inner,
                                              const BackendSetup& share) {
  return std::make_unique<ShardedBackend>(std::move(inner), share);
}

}  // namespace mchmc::detail
