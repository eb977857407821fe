#include "targets/compiler/centring/priors.hpp"

#include <cmath>
#include <map>

namespace mchmc::detail {
namespace {

bool is_coordinate(const NodeEntry& entry) {
  return entry.node->kind == Node::Kind::kPosition;
}

class PriorMatcher {
 public:
  explicit PriorMatcher(EntryWalk& walk) : walk_(walk) {}

  std::optional<Prior> of_term(const NodeEntry& term, double weight) {
    if (term.node->applies<primitive::NormalExponent>() && weight > 0) {
      return with_factor(of_normal_exponent(term), 1 / std::sqrt(weight));
    }
    if (is_square(term) && weight < 0) {
      return with_factor(of_residual(walk_.argument(term, 0), term), 1 / std::sqrt(-2 * weight));
    }
    if (weight < 0 && term.node->applies<primitive::Divide>() &&
        is_square(walk_.argument(term, 0))) {
      return with_factor(of_square_over_variance(term), 1 / std::sqrt(-2 * weight));
    }
    std::optional<Prior> prior = of_long_tails(term);
    if (prior) {
      prior->is_normal = false;
    }
    return prior;
  }

 private:
  static std::optional<Prior> with_factor(std::optional<Prior> prior, double factor) {
    if (prior) {
      prior->factor *= factor;
    }
    return prior;
  }

  /// Constant scales go into the factor. Of those that vary, there can be only one.
  std::optional<Prior> with_scale(std::optional<Prior> prior, const NodeEntry& scale,
                                  bool is_inverted) {
    if (is_constant(scale)) {
      const double size = std::abs(constant_at(scale, 0));
      return with_factor(prior, is_inverted ? 1 / size : size);
    }
    if (is_inverted && is_inverse(scale)) {
      return with_scale(prior, walk_.argument(scale, 1), false);
    }
    if (!prior || prior->scale) {
      return std::nullopt;
    }
    prior->scale = scale;
    prior->is_scale_inverted = is_inverted;
    return prior;
  }

  bool is_square(const NodeEntry& entry) {
    return entry.node->applies<primitive::Multiply>() &&
           is_same_entry(walk_.argument(entry, 0), walk_.argument(entry, 1));
  }

  bool is_inverse(const NodeEntry& entry) {
    return entry.node->applies<primitive::Divide>() &&
           is_same_entry(walk_.argument(entry, 0), number_view(1));
  }

  static std::optional<Prior> of_difference(const NodeEntry& value, const NodeEntry& location,
                                            const NodeEntry& reader) {
    if (!is_coordinate(value)) {
      return std::nullopt;
    }
    const bool is_zero = is_same_entry(location, number_view(0));
    return Prior{value, reader, is_zero ? std::nullopt : std::optional(location)};
  }

  std::optional<Prior> of_normal_exponent(const NodeEntry& term) {
    const NodeEntry value = walk_.argument(term, 0);
    const NodeEntry mean = walk_.argument(term, 1);
    const NodeEntry inverse_sd = walk_.argument(term, 2);
    if (is_coordinate(value)) {
      return with_scale(of_difference(value, mean, term), inverse_sd, true);
    }
    return is_inverse(inverse_sd) ? of_affine(value, mean, walk_.argument(inverse_sd, 1))
                                  : std::nullopt;
  }

  /// A value that is mean + sd·x, as an offset and a multiplier make it, leaves x a unit normal.
  std::optional<Prior> of_affine(NodeEntry value, const NodeEntry& mean, const NodeEntry& sd) {
    const auto other_argument = [&](const NodeEntry& entry, const NodeEntry& known) {
      const int k = is_same_entry(walk_.argument(entry, 0), known) ? 0 : 1;
      return is_same_entry(walk_.argument(entry, k), known) ? walk_.argument(entry, 1 - k) : entry;
    };
    if (value.node->applies<primitive::Add>()) {
      value = other_argument(value, mean);
    } else if (!is_same_entry(mean, number_view(0))) {
      return std::nullopt;
    }
    if (!value.node->applies<primitive::Multiply>() || !is_coordinate(other_argument(value, sd))) {
      return std::nullopt;
    }
    return Prior{other_argument(value, sd)};
  }

  /// What simplify() leaves of a normal whose sd is a root in every row.
  std::optional<Prior> of_square_over_variance(const NodeEntry& term) {
    const NodeEntry square = walk_.argument(term, 0);
    const NodeEntry sd = repeated(primitive_view<primitive::Sqrt>(1, walk_.argument(term, 1)));
    return with_scale(of_residual(walk_.argument(square, 0), square), sd, false);
  }

  /// (x − location)/scale in any of its forms, or its size. A triangular solve stands for a
  /// division by the factor's diagonal.
  std::optional<Prior> of_residual(const NodeEntry& residual, const NodeEntry& reader) {
    const Node& node = *residual.node;
    if (is_coordinate(residual)) {
      return Prior{residual, reader};
    }
    const auto inner = [&](int k) { return of_residual(walk_.argument(residual, k), residual); };
    if (node.applies<primitive::Subtract>()) {
      return of_difference(walk_.argument(residual, 0), walk_.argument(residual, 1), residual);
    }
    if (node.applies<primitive::Divide>()) {
      return with_scale(inner(0), walk_.argument(residual, 1), false);
    }
    if (node.applies<primitive::Multiply>()) {
      const NodeEntry factor = walk_.argument(residual, 1);
      return is_constant(factor) || is_inverse(factor) ? with_scale(inner(0), factor, true)
                                                       : std::nullopt;
    }
    if (node.applies<primitive::Select>()) {
      return inner(2);
    }
    if (node.kind == Node::Kind::kMatrix &&
        static_cast<MatrixOperation>(node.detail) == MatrixOperation::kSolve) {
      return of_solve(residual);
    }
    return std::nullopt;
  }

  std::optional<Prior> of_solve(const NodeEntry& solution) {
    const Node& node = *solution.node;
    const int order = node.matrix_sizes().inner;
    const NodeEntry diagonal = walk_.entry_of(node.inputs[1], solution.first % order * (order + 1));
    std::optional<Prior> prior = with_scale(
        of_residual(walk_.entry_of(node.inputs[0], solution.first), solution), diagonal, false);
    if (prior) {
      prior->is_normal = false;
    }
    return prior;
  }

  /// Student's and Cauchy's log1p(r²/ν), perhaps times a function of ν; or |r|.
  std::optional<Prior> of_long_tails(const NodeEntry& term) {
    NodeEntry logarithm = term;
    for (int k = 0; k < 2 && term.node->applies<primitive::Multiply>(); ++k) {
      if (walk_.argument(term, k).node->applies<primitive::Log1p>()) {
        logarithm = walk_.argument(term, k);
      }
    }
    if (!logarithm.node->applies<primitive::Log1p>()) {
      const std::optional<Prior> prior =
          is_coordinate(term) ? std::nullopt : of_residual(term, term);
      return prior && prior->has_varying_scale() ? prior : std::nullopt;
    }
    NodeEntry square = walk_.argument(logarithm, 0);
    if (!is_square(square) && (square.node->applies<primitive::Multiply>() ||
                               square.node->applies<primitive::Divide>())) {
      square = walk_.argument(square, 0);
    }
    return is_square(square) ? of_residual(walk_.argument(square, 0), square) : std::nullopt;
  }

  EntryWalk& walk_;
};

}  // namespace

std::vector<Prior> find_priors(const Graph& terms, int dimension, EntryWalk& walk) {
  PriorMatcher matcher(walk);
  std::map<int, Prior> by_coordinate;
  for (const auto& [view, count, weight] : terms.roots) {
    // A term with more rows than there are coordinates is the likelihood's.
    for (int i = 0; count <= dimension && i < count; ++i) {
      const std::optional<Prior> prior =
          matcher.of_term(walk.entry_of(view, i), constant_at(weight, i));
      if (!prior || !std::isnormal(prior->factor)) {
        continue;
      }
      const int coordinate = prior->coordinate.node->detail + prior->coordinate.first;
      Prior& known = by_coordinate.try_emplace(coordinate, *prior).first->second;
      if (!known.has_varying_scale() && prior->has_varying_scale()) {
        known = *prior;
      }
    }
  }
  std::vector<Prior> priors;
  priors.reserve(by_coordinate.size());
  for (auto& [coordinate, prior] : by_coordinate) {
    priors.push_back(std::move(prior));
  }
  return priors;
}

}  // namespace mchmc::detail
