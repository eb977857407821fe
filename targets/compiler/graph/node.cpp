#include "targets/compiler/graph/node.hpp"

#include <algorithm>
#include <atomic>

#include "targets/compiler/graph/density_call.hpp"
#include "targets/compiler/ode/system.hpp"

namespace mchmc::detail {
namespace {

std::atomic<std::uint64_t> next_serial = 0;

bool passes_a_gradient(Node::Kind kind, int detail, const std::vector<View>& inputs) {
  if (kind == Node::Kind::kPrimitive && !primitive::facts_of(detail).has_derivative) {
    return false;
  }
  return kind == Node::Kind::kPosition ||
         std::ranges::any_of(inputs, [](const View& input) { return input.node->has_gradient; });
}

}  // namespace

Node::Node(Kind its_kind, int its_size, std::vector<View> its_inputs, int its_detail,
           NodeData its_data)
    : kind(its_kind),
      has_gradient(passes_a_gradient(its_kind, its_detail, its_inputs)),
      is_random(
          kind == Kind::kRandomKeys ||
          std::ranges::any_of(its_inputs, [](const View& input) { return input.node->is_random; })),
      is_in_density(DensityCall::is_under_way()),
      size(its_size),
      detail(its_detail),
      serial(next_serial++),
      inputs(std::move(its_inputs)) {
  if (kind == Kind::kConstant || !its_data.integers.empty() || its_data.body || its_data.ode) {
    data_ = std::make_unique<NodeData>(std::move(its_data));
  }
}

// A long time series is a long chain of nodes, and freeing it by recursion would overflow the
// stack.
Node::~Node() {
  while (!inputs.empty()) {
    const NodePointer input = std::move(inputs.back().node);
    inputs.pop_back();
    if (input.use_count() == 1) {
      std::move(input->inputs.begin(), input->inputs.end(), std::back_inserter(inputs));
      input->inputs.clear();
    }
  }
}

const NodeData& Node::data() const {
  static const NodeData nothing;
  return data_ ? *data_ : nothing;
}

void Node::set_name(std::string name) const {
  if (kind == Kind::kConstant) {
    return;  // It has had its name from the start, and may be shared.
  }
  if (!data_) {
    data_ = std::make_unique<NodeData>();
  }
  data_->name = std::move(name);
}

int Node::count_of_input(std::size_t k) const {
  switch (kind) {
    case Kind::kGather:
      return inputs[0].node->size;
    case Kind::kConcatenate:
      return integers()[k];
    case Kind::kSum:
      return detail;
    case Kind::kProduct:
      return k == 0 ? size * detail : detail;
    case Kind::kMatrix:
      return matrix_sizes().inner * (k == 0 ? matrix_sizes().rows : matrix_sizes().columns);
    case Kind::kScan:
      return static_cast<int>(k) < data().body->input_count ? detail : 1;
    case Kind::kOde:
      return k == 0 ? data().ode->given : detail;
    default:
      return size;
  }
}

}  // namespace mchmc::detail
