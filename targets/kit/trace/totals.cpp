#include "targets/kit/trace/totals.hpp"

#include <map>

#include <mchmc/errors.hpp>

namespace mchmc::detail {
namespace {

class Distributor {
 public:
  /// Adds weight·Σ of the view's first `count` entries.
  void add(const View& view, int count, double weight) {
    const int size = view.node->size;
    for (int i = 0; is_constant(view) && i < count; ++i) {
      if (!std::isfinite(constant_at(view, i))) {
        throw InputError("a term of the log density depends on the data alone, and is " +
                         std::to_string(constant_at(view, i)));
      }
      constant_ += weight * constant_at(view, i);
    }
    if (is_constant(view) || count == 0) {
      return;
    }
    if (size == 1 || (count == size && view.stride == 1)) {
      Pending& pending = pending_[view.node->serial];
      pending.whole = {view.node};
      pending.weight += weight * count / size;
    } else {
      totals_.push_back({kIdentity, {view}, count, weight});
    }
  }

  /// The latest node first, since by then all its weight has come in.
  DensityParts finish() {
    while (!pending_.empty()) {
      const Pending pending = pending_.extract(std::prev(pending_.end())).mapped();
      take_apart(pending.whole, pending.weight);
    }
    return {std::move(totals_), constant_};
  }

 private:
  static constexpr int kIdentity = primitive::All::index_of<primitive::Identity>();

  struct Pending {
    View whole;
    double weight = 0;
  };

  void take_apart(const View& whole, double weight) {
    const Node& node = *whole.node;
    const std::vector<View>& inputs = node.inputs;
    if (node.applies<primitive::Add>() || node.applies<primitive::Subtract>()) {
      add(inputs[0], node.size, weight);
      add(inputs[1], node.size, node.applies<primitive::Add>() ? weight : -weight);
    } else if (node.applies<primitive::Multiply>() || node.kind == Node::Kind::kDot) {
      add_products(inputs, node.kind == Node::Kind::kDot ? node.detail : node.size, weight);
    } else if (node.kind == Node::Kind::kConcatenate) {
      for (std::size_t k = 0; k < inputs.size(); ++k) {
        add(inputs[k], node.integers[k], weight);
      }
    } else if (node.kind == Node::Kind::kPrimitive && node.has_gradient) {
      totals_.push_back({node.detail, inputs, node.size, weight});
    } else {
      totals_.push_back({kIdentity, {whole}, node.size, weight});
    }
  }

  void add_products(const std::vector<View>& factors, int count, double weight) {
    for (const int k : {0, 1}) {
      if (is_constant(factors[k]) && factors[k].stride == 0) {
        return add(factors[1 - k], count, weight * constant_at(factors[k], 0));
      }
    }
    totals_.push_back({primitive::All::index_of<primitive::Multiply>(), factors, count, weight});
  }

  std::map<std::uint64_t, Pending> pending_;
  std::vector<Total> totals_;
  double constant_ = 0;
};

}  // namespace

DensityParts totals_of(const std::vector<Value>& terms) {
  Distributor distributor;
  for (const Value& term : terms) {
    distributor.add(view_of(term), term.size(), 1);
  }
  return distributor.finish();
}

}  // namespace mchmc::detail
