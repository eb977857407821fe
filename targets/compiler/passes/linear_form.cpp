#include "targets/compiler/passes/linear_form.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

/// Shared sums can double the parts at every level.
constexpr int kMostPartsVisited = 4096;

/// A recursion would unfold into a polynomial of high degree, whose terms cancel.
constexpr int kMostFactors = 2;

/// coefficients[i]·factor·view[rows[i]], which is still to be taken apart.
struct LinearPart {
  View view;
  std::vector<int> rows;
  std::vector<double> coefficients;
  std::optional<View> factor = {};  // one value of the model
  int factor_count = 0;             // of which that is the product

  int entry(std::size_t i) const { return place_of(view, rows[i]); }

  LinearPart through(const View& input) const {
    return {part_of(input, view), rows, coefficients, factor, factor_count};
  }
};

/// Whether the node has data of its own in each entry, a few levels down at most.
bool has_data_in_rows(const Node& node, int levels = 4) {
  const auto has_it = [&](const View& input) {
    return input.stride != 0 &&
           (is_constant(input) || (levels > 0 && has_data_in_rows(*input.node, levels - 1)));
  };
  return node.kind == Node::Kind::kProduct ||
         (node.kind == Node::Kind::kPrimitive && std::ranges::any_of(node.inputs, has_it));
}

class LinearExpander {
 public:
  explicit LinearExpander(std::size_t rows) { form_.offsets.resize(rows); }

  void add(LinearPart part) { waiting_.push_back(std::move(part)); }

  std::optional<LinearForm> finish() {
    for (int visited = 0; !waiting_.empty(); ++visited) {
      LinearPart part = std::move(waiting_.back());
      waiting_.pop_back();
      const bool is_product = part.view.node->kind == Node::Kind::kProduct;
      const auto width = std::ssize(form_.columns) + std::ssize(waiting_) +
                         (is_product ? part.view.node->detail : 1);
      if (visited == kMostPartsVisited || width * std::ssize(form_.offsets) > kMostEntries) {
        return std::nullopt;
      }
      expand(std::move(part));
    }
    const auto are_finite = [](const std::vector<double>& numbers) {
      return std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); });
    };
    const bool is_finite =
        are_finite(form_.offsets) &&
        std::ranges::all_of(form_.columns, are_finite, &LinearForm::Column::coefficients);
    return is_finite ? std::optional(std::move(form_)) : std::nullopt;
  }

 private:
  void expand(LinearPart part) {
    const Node& node = *part.view.node;
    if (is_constant(part.view)) {
      return add_data(std::move(part));
    }
    if (part.view.stride == 0) {
      return add_column(std::move(part));
    }
    if (node.applies<primitive::Add>() || node.applies<primitive::Subtract>()) {
      add(part.through(node.inputs[0]));
      LinearPart second = part.through(node.inputs[1]);
      scale(second, number_view(node.applies<primitive::Add>() ? 1 : -1));
      add(std::move(second));
    } else if (node.applies<primitive::Multiply>()) {
      expand_factors(std::move(part));
    } else if (node.kind == Node::Kind::kProduct) {
      for (int j = 0; j < node.detail; ++j) {
        const View& matrix = node.inputs[0];
        LinearPart column = part.through(repeated(node.inputs[1], j));
        scale(column, part_of({matrix.node, matrix.first + j, node.detail}, part.view));
        add_column(std::move(column));
      }
    } else if (node.kind == Node::Kind::kGather) {
      expand_gather(std::move(part));
    } else {
      add_column(std::move(part));
    }
  }

  static void scale(LinearPart& part, const View& data) {
    for (std::size_t i = 0; i < part.rows.size(); ++i) {
      part.coefficients[i] *= constant_at(data, part.rows[i]);
    }
  }

  void add_data(LinearPart part) {
    scale(part, part.view);
    if (part.factor) {
      return add_column({*part.factor, {}, std::move(part.coefficients)});
    }
    std::ranges::transform(form_.offsets, part.coefficients, form_.offsets.begin(), std::plus());
  }

  void expand_factors(LinearPart part) {
    const std::vector<View>& inputs = part.view.node->inputs;
    const auto is_common = [](const View& input) {
      return is_constant(input) || input.stride == 0;
    };
    const int k = is_constant(inputs[1]) || !is_common(inputs[0]) ? 1 : 0;
    if (!is_common(inputs[k]) || (!is_constant(inputs[k]) && part.factor_count == kMostFactors)) {
      return add_column(std::move(part));
    }
    LinearPart other = part.through(inputs[1 - k]);
    if (is_constant(inputs[k])) {
      scale(other, part_of(inputs[k], part.view));
    } else {
      other.factor = times_factor(inputs[k], 1, part);
      other.factor->stride = 0;
      ++other.factor_count;
    }
    add(std::move(other));
  }

  void expand_gather(LinearPart part) {
    const NodePointer gather = part.view.node;
    for (std::size_t i = 0; i < part.rows.size(); ++i) {
      part.rows[i] = gather->integers()[part.entry(i)];
    }
    part.view = gather->inputs[0];
    if (has_data_in_rows(*part.view.node)) {
      add(std::move(part));
    } else {
      add_column(std::move(part));
    }
  }

  static View times_factor(const View& view, int size, const LinearPart& part) {
    return part.factor ? primitive_view<primitive::Multiply>(size, view, *part.factor) : view;
  }

  void add_column(LinearPart part) {
    if (part.view.stride == 0) {
      form_.columns.push_back(
          {repeated(times_factor(part.view, 1, part)), {}, std::move(part.coefficients)});
      return;
    }
    for (std::size_t i = 0; i < part.rows.size(); ++i) {
      part.rows[i] = part.entry(i);
    }
    form_.columns.push_back({times_factor({part.view.node}, part.view.node->size, part),
                             std::move(part.rows), std::move(part.coefficients)});
  }

  LinearForm form_;
  std::vector<LinearPart> waiting_;
};

}  // namespace

std::optional<LinearForm> linear_form_of(const View& minuend, const View& subtrahend,
                                         std::vector<double> scales) {
  std::vector<int> rows(scales.size());
  std::iota(rows.begin(), rows.end(), 0);
  LinearExpander expander(rows.size());
  expander.add({minuend, rows, scales});
  std::ranges::transform(scales, scales.begin(), std::negate());
  expander.add({subtrahend, std::move(rows), std::move(scales)});
  return expander.finish();
}

}  // namespace mchmc::detail
