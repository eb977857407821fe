#include "targets/kit/non_finite_data.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "targets/compiler/graph/graph.hpp"
#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {
namespace {

enum class Data { kAsGiven, kMended };

/// Builds the graph again with constants for its parameters, so that each node is computed at once.
class Evaluator {
 public:
  Evaluator(double position, Data data) : position_(position), data_(data) {}

  double sum_of(const std::vector<Value>& terms) {
    for (const NodePointer& node : nodes_of(graph_of(terms))) {
      known_[node.get()] = computed(*node);
    }
    double sum = 0;
    for (const Value& term : terms) {
      const View view = constant_for(view_of(term));
      for (int i = 0; i < term.size(); ++i) {
        sum += constant_at(view, i);
      }
    }
    return sum;
  }

 private:
  View computed(const Node& node) {
    if (node.kind == Node::Kind::kPosition) {
      std::vector<double> coordinates(node.size);
      for (int i = 0; i < node.size; ++i) {
        coordinates[i] = position_ * std::cos(node.detail + i);  // no two alike
      }
      return numbers_view(std::move(coordinates));
    }
    std::vector<View> inputs;
    inputs.reserve(node.inputs.size());
    for (const View& input : node.inputs) {
      inputs.push_back(constant_for(input));
    }
    return with_inputs(node, std::move(inputs));
  }

  View constant_for(const View& view) {
    View& known = known_[view.node.get()];
    if (!known.node) {
      known = data_ == Data::kMended ? mended(*view.node) : View{view.node};
    }
    return part_of(known, view);
  }

  /// An infinity without a datum's name may be the model's own, for a wall.
  static View mended(const Node& node) {
    const auto is_bad = [&](double number) {
      return std::isnan(number) || (std::isinf(number) && !node.data().name.empty());
    };
    std::vector<double> numbers = node.numbers();
    std::replace_if(numbers.begin(), numbers.end(), is_bad, 1);
    return numbers_view(std::move(numbers));
  }

  double position_;
  Data data_;
  std::map<const Node*, View> known_;
};

}  // namespace

bool is_spoilt_by_data(const std::vector<Value>& terms) {
  constexpr std::array kPositions = {0.1, -0.5, 1.0, -2.0};
  const auto is_ever_finite = [&](Data data) {
    return std::any_of(kPositions.begin(), kPositions.end(), [&](double position) {
      return std::isfinite(Evaluator(position, data).sum_of(terms));
    });
  };
  return !is_ever_finite(Data::kAsGiven) && is_ever_finite(Data::kMended);
}

}  // namespace mchmc::detail
