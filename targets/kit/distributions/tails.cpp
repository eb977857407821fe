#include "targets/kit/distributions/tails.hpp"

#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {

Value with_infinite_ends(Tail tail, const Value& y, const Value& inside) {
  return mchmc::select(y <= -HUGE_VAL, below_support(tail),
                       mchmc::select(y >= HUGE_VAL, above_support(tail), inside));
}

Value normal_hazard(const Value& x, int levels) {
  Value fraction = x;
  for (int level = levels; level > 0; --level) {
    fraction = x + level / fraction;
  }
  return fraction;
}

Value log_gamma_tail(Tail tail, const Value& shape, const Value& x) {
  return applied<primitive::LogIncompleteGamma>(tail == Tail::kLower ? 1 : -1, shape, x);
}

Value log_beta_tail(Tail tail, const Value& a, const Value& b, const Value& p, const Value& q) {
  return tail == Tail::kLower ? applied<primitive::LogIncompleteBeta>(a, b, p, q)
                              : applied<primitive::LogIncompleteBeta>(b, a, q, p);
}

Value log_hazard_tail(Tail tail, const Value& log_hazard) {
  // Below this, the lower tail is the hazard to the last digit, and the hazard soon underflows.
  constexpr double kNegligible = -40;
  const Value upper = -mchmc::exp(log_hazard);
  return tail == Tail::kUpper
             ? upper
             : mchmc::select(log_hazard < kNegligible, log_hazard, log1m_exp(upper));
}

}  // namespace mchmc::detail
