// Von Mises's distribution. Stan's tails are those of the turn from −π to π, wherever the location
// lies, and the kit's are those of the turn that is centred on the location.

#include <numbers>

#include <mchmc/kit/random.hpp>
#include "targets/stan/library/distributions/family.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

constexpr double kHalfTurn = std::numbers::pi;
constexpr double kTurn = 2 * kHalfTurn;

/// Of an arc of at most one turn, for the location 0. The arc is mirrored to the left, where the
/// lower tail keeps its digits. It may then reach past −π, into the other end of the turn.
Value log_mass_of_arc(const Value& middle, const Value& length, const Value& concentration) {
  const Value on_left = -abs(middle - kTurn * round(middle / kTurn));
  const Value start = on_left - length / 2;
  const Condition wraps = start < -kHalfTurn;
  const Value up_to_end = von_mises_lcdf(on_left + length / 2, 0, concentration);
  const Value past_start = von_mises_lcdf(select(wraps, -kTurn - start, start), 0, concentration);
  return select(wraps, log_sum_exp(up_to_end, past_start), log_diff_exp(up_to_end, past_start));
}

Value tail_of_fixed_turn(Requirements& needs, Tail tail, const Value& y, const Value& location,
                         const Value& concentration) {
  needs.not_negative(kHalfTurn - abs(y), "pi less the size of y");
  needs.positive(concentration, "the concentration");
  const double end = tail == Tail::kLower ? -kHalfTurn : kHalfTurn;
  const Value length = kHalfTurn + mirrored_for(tail, y);
  return log_mass_of_arc((y + end) / 2 - location, length, concentration);
}

/// Stan takes the location into the turn from 0 to 2π.
Value angle_draw(const RandomArguments& given, const Value& location, const Value& concentration) {
  const Value centre = given.finite(location, "the location");
  return von_mises_rng(centre - kTurn * floor(centre / kTurn), concentration);
}

}  // namespace

Family on_a_fixed_turn(Family von_mises) {
  von_mises.tails = tails_from(tail_of_fixed_turn);
  von_mises.rng = angle_draw;
  return von_mises;
}

}  // namespace mchmc::detail::stan::distributions
