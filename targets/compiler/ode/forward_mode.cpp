// A statement's tangent is its derivative in one input. The stiff method differentiates the
// sensitivities' slopes again, and so needs the primitives' second derivatives too.

#include <algorithm>

#include "targets/compiler/ode/formula.hpp"

namespace mchmc::detail {
namespace {

// The step of a central difference is the first times its argument's size, plus the second.
constexpr double kRelativeDifference = 0x1p-10;
constexpr double kLeastDifference = 0x1p-20;

class ForwardMode {
 public:
  ForwardMode(FormulaBuilder& builder, int input, int end)
      : builder_(builder), zero_(builder.number(0)) {
    for (int i = 0; i < end; ++i) {
      tangents_.push_back(i == input ? builder.number(1) : tangent_of(i));
    }
  }

  int at(int statement) const { return tangents_[statement]; }

 private:
  int tangent_of(int i) {
    using namespace primitive;
    const Statement statement = builder_.at(i);
    const auto [a, b, c, d] = statement.operands;
    if (statement.kind == Statement::Kind::kPartial) {
      return chain_rule(a, [&](int k) { return second_derivative(i, k); });
    }
    if (statement.kind != Statement::Kind::kApply || !facts_of(statement.detail).has_derivative) {
      return zero_;
    }
    if (statement.applies<Add>() || statement.applies<Subtract>()) {
      return builder_.apply(statement.detail, {at(a), at(b)});
    }
    if (statement.applies<Select>()) {
      return builder_.apply<Select>(a, at(b), at(c));
    }
    return chain_rule(i, [&](int k) { return first_derivative(i, k); });
  }

  template <class Derivative>
  int chain_rule(int applied, Derivative in_argument) {
    const Statement::Operands operands = builder_.at(applied).operands;
    int total = zero_;
    for (int k = 0; k < std::ssize(operands); ++k) {
      if (operands[k] != kAbsent && at(operands[k]) != zero_) {
        total = builder_.plus(total, builder_.times(in_argument(k), at(operands[k])));
      }
    }
    return total;
  }

  int first_derivative(int applied, int k) {
    using namespace primitive;
    const Statement statement = builder_.at(applied);
    if (statement.applies<Multiply>() || statement.applies<AbsorbingMultiply>()) {
      return statement.operands[1 - k];
    }
    if (statement.applies<Divide>()) {
      return builder_.negated(builder_.times(applied, applied));  // Its numerator is 1.
    }
    return statement.applies<Exp>() ? applied : builder_.partial(applied, k);
  }

  /// The derivative of a kPartial in the argument k of its primitive.
  int second_derivative(int slope, int k) {
    const std::optional<int> ratio = second_over_first_derivative(slope);
    if (ratio) {
      return builder_.times(*ratio, slope);
    }
    const int value = builder_.at(slope).operands[0];
    const Statement applied = builder_.at(value);
    const bool is_wave = applied.applies<primitive::Sin>() || applied.applies<primitive::Cos>();
    return is_wave ? builder_.negated(value) : central_difference(slope, k);
  }

  /// f″/f′, for the functions of one argument where that is simple.
  std::optional<int> second_over_first_derivative(int slope) {
    using namespace primitive;
    const int value = builder_.at(slope).operands[0];
    const Statement applied = builder_.at(value);
    const int argument = applied.operands[0];
    const auto minus_twice = [&](int x) { return builder_.times(builder_.number(-2), x); };
    if (applied.applies<Log>() || applied.applies<Log1p>()) {
      return builder_.negated(slope);
    }
    if (applied.applies<Sqrt>()) {
      return minus_twice(builder_.times(slope, slope));
    }
    if (applied.applies<Expm1>()) {
      return builder_.number(1);
    }
    if (applied.applies<Tanh>() || applied.applies<Erf>()) {
      return minus_twice(applied.applies<Tanh>() ? value : argument);
    }
    if (applied.applies<InvLogit>()) {
      return builder_.plus(builder_.number(1), minus_twice(value));
    }
    if (applied.applies<LogPhi>()) {
      return builder_.negated(builder_.plus(argument, slope));
    }
    return std::nullopt;
  }

  /// Its error, about 10⁻⁶ of the derivative, enters a sensitivity only times the step's length.
  int central_difference(int slope, int k) {
    using namespace primitive;
    const Statement partial = builder_.at(slope);
    const Statement applied = builder_.at(partial.operands[0]);
    const int argument = applied.operands[k];
    const int size = builder_.apply<Select>(builder_.apply<Less>(argument, zero_),
                                            builder_.negated(argument), argument);
    const int step = builder_.plus(builder_.times(builder_.number(kRelativeDifference), size),
                                   builder_.number(kLeastDifference));
    const auto slope_at = [&](int moved) {
      Statement::Operands operands = applied.operands;
      operands[k] = moved;
      return builder_.partial(builder_.apply(applied.detail, operands), partial.detail);
    };
    const int ahead = slope_at(builder_.plus(argument, step));
    const int behind = slope_at(builder_.minus(argument, step));
    const int rise = builder_.minus(ahead, behind);
    return builder_.apply<Divide>(rise, builder_.plus(step, step));
  }

  FormulaBuilder& builder_;
  int zero_;
  std::vector<int> tangents_;
};

}  // namespace

std::vector<int> derivatives_in(FormulaBuilder& builder, int input,
                                const std::vector<int>& values) {
  const ForwardMode tangents(builder, input, std::ranges::max(values) + 1);
  std::vector<int> derivatives;
  derivatives.reserve(values.size());
  for (const int value : values) {
    derivatives.push_back(tangents.at(value));
  }
  return derivatives;
}

}  // namespace mchmc::detail
