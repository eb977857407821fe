#include "targets/stan/lowering/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/multivariate/conditions.hpp"
#include "targets/stan/library/transforms.hpp"

namespace mchmc::detail::stan {
namespace {

/// A scalar, or of the variable's shape. That of one element serves all in an array.
Value bound_of(const Expression& written, double if_omitted, const std::vector<int>& shape,
               Evaluator& evaluator) {
  if (written.is_omitted()) {
    return if_omitted;
  }
  Value bound = evaluator.evaluate(written).value();
  const std::vector<int>& own = bound.shape();
  if (!std::equal(own.rbegin(), own.rend(), shape.rbegin())) {
    fail(written.at, fmt::format("this has the size {}, but its variable has {}", size_text(own),
                                 size_text(shape)));
  }
  if (own.empty() || own == shape) {
    return bound;
  }
  return rearranged(bound, shape, [count = bound.size()](int i) { return i % count; });
}

/// Whether the graph shows that no entry is negative.
bool is_never_negative(const Value& value) {
  const Node& node = *view_of(value).node;
  return node.applies<primitive::Exp>() || node.applies<primitive::InvLogit>();
}

class ConstraintCheck {
 public:
  ConstraintCheck(std::string name, const DeclaredType& declared, Evaluator& evaluator)
      : name_(std::move(name)), declared_(declared), evaluator_(evaluator) {}

  void apply_to(const Quantity& variable) const {
    for (std::size_t k = 0; k < declared_.parts.size(); ++k) {
      ConstraintCheck(fmt::format("{}.{}", name_, k + 1), declared_.parts[k], evaluator_)
          .apply_to(variable.parts()[k]);
    }
    if (!declared_.lower.is_omitted()) {
      const Value value = variable.value();
      const Value bound = bound_of(declared_.lower, 0, value.shape(), evaluator_);
      const bool is_zero =
          Quantity(bound).is_known() && bound.shape().empty() && bound.number() <= 0;
      if (!is_zero || !is_never_negative(value)) {
        require_entries(value >= bound, value, "at least", bound);
      }
    }
    if (!declared_.upper.is_omitted()) {
      const Value value = variable.value();
      const Value bound = bound_of(declared_.upper, 0, value.shape(), evaluator_);
      require_entries(value <= bound, value, "at most", bound);
    }
    if (declared_.structure != Structure::kNone && variable.size() > 0) {
      require_each_element(variable);
    }
  }

 private:
  void require_entries(const Condition& holds, const Value& value, std::string_view relation,
                       const Value& bound) const {
    const View& where = view_of(ValueAccess::holds(holds));
    for (int i = 0; is_constant(where) && i < value.size(); ++i) {
      if (constant_at(where, i) == 0) {
        const double number = constant_at(view_of(value), i);
        const bool is_unset = declared_.type.base == Base::kInt && number == kUnassignedInt;
        throw InputError(fmt::format("{}{} must be {} {}, but is {}", name_,
                                     subscript(value.shape(), i, 1), relation,
                                     constant_at(view_of(bound), bound.shape().empty() ? 0 : i),
                                     is_unset ? "not assigned" : fmt::format("{}", number)));
      }
    }
    evaluator_.require(holds, {});
  }

  void require_each_element(const Quantity& variable) const {
    const auto first_of_element = variable.shape().end() - declared_.type.element_axes();
    const std::vector<int> of_array(variable.shape().begin(), first_of_element);
    const std::vector<int> of_element(first_of_element, variable.shape().end());
    for (int i = 0; i < size_of(of_array); ++i) {
      const Value element = variable.block(i * size_of(of_element), of_element).value();
      const std::string name = fmt::format("'{}{}'", name_, subscript(of_array, i, 1));
      try {
        evaluator_.require(unless_structured(element, name) >= 0, "its entries are not such");
      } catch (const InputError& error) {
        const std::string_view type = declared_.at.text();
        throw InputError(fmt::format("{} does not fit its type {}: {}", name, type,
                                     counted_from_one(error.what())));
      }
    }
  }

  /// A term that is 0 where the vector or matrix has its structure.
  Value unless_structured(const Value& element, const std::string& name) const {
    switch (declared_.structure) {
      case Structure::kOrdered:
        return unless_increasing(element, name);
      case Structure::kPositiveOrdered:
        return unless_increasing(element, name) + select(element[0] >= 0, 0, -HUGE_VAL);
      case Structure::kSimplex:
      case Structure::kRowStochastic:
        return unless_simplex(element, name);
      case Structure::kColumnStochastic:
        return unless_simplex(transpose(element), name + ", transposed");
      case Structure::kUnitVector:
        return unless_nearly_zero(dot_self(element) - 1, 1, element, name, "have the length 1");
      case Structure::kSumToZeroVector:
        return unless_rows_sum_to_zero(element, name);
      case Structure::kSumToZeroMatrix:
        return unless_rows_sum_to_zero(element, name) +
               unless_rows_sum_to_zero(transpose(element), name);
      case Structure::kCovariance:
        return factored(element, name).rejection;
      case Structure::kCorrelation:
        return factored(element, name).rejection + unless_unit_diagonal(element, name);
      case Structure::kCorrelationFactor:
        return unless_correlation_factor(element, name);
      default:
        return unless_cholesky_factor(element, name);
    }
  }

  static Value unless_rows_sum_to_zero(const Value& rows, const std::string& name) {
    return unless_nearly_zero(row_sums(rows), 1 + row_sums(mchmc::abs(rows)), rows, name,
                              "sum to 0");
  }

  std::string name_;
  const DeclaredType& declared_;
  Evaluator& evaluator_;
};

}  // namespace

Support support_of(const DeclaredType& declared, const std::vector<int>& shape,
                   Evaluator& evaluator) {
  if (!declared.offset.is_omitted() || !declared.multiplier.is_omitted()) {
    return {Support::Kind::kAffine, bound_of(declared.offset, 0, shape, evaluator),
            bound_of(declared.multiplier, 1, shape, evaluator)};
  }
  if (declared.structure != Structure::kNone) {
    return support_of(declared.structure);
  }
  if (size_of(shape) == 0) {
    return {};  // A parameter is switched off by a size of 0, whatever its bounds then are.
  }
  return support_between(bound_of(declared.lower, -HUGE_VAL, shape, evaluator),
                         bound_of(declared.upper, HUGE_VAL, shape, evaluator));
}

void require_constraint(const Statement& declaration, Evaluator& evaluator) {
  const DeclaredType& declared = declaration.declared.front();
  try {
    ConstraintCheck(declaration.name, declared, evaluator)
        .apply_to(evaluator.variables()[declaration.slot]);
  } catch (const LocatedError&) {
    throw;
  } catch (const InputError& error) {
    throw Rejection(located(declared.at.through(declaration.at), error.what()),
                    Rejection::Cause::kValue);
  }
}

}  // namespace mchmc::detail::stan
