#pragma once

// More of Stan's functions that work entry by entry. Outside its domain, a function gives NaN.

#include <mchmc/kit/value.hpp>

namespace mchmc {

// Powers, extremes and rounding.

template <class = void>
Value inv(const Argument& x);
template <class = void>
Value inv_sqrt(const Argument& x);
template <class = void>
Value inv_square(const Argument& x);
template <class = void>
Value cbrt(const Argument& x);
template <class = void>
Value exp2(const Argument& x);
template <class = void>
Value log2(const Argument& x);
template <class = void>
Value log10(const Argument& x);
template <class = void>
Value hypot(const Argument& a, const Argument& b);
/// a·b + c
template <class = void>
Value fma(const Argument& a, const Argument& b, const Argument& c);
/// Where one is NaN, these two give the other.
template <class = void>
Value fmin(const Argument& a, const Argument& b);
template <class = void>
Value fmax(const Argument& a, const Argument& b);
/// a − b, or 0 if that is more.
template <class = void>
Value fdim(const Argument& a, const Argument& b);
/// The remainder has the sign of a.
template <class = void>
Value fmod(const Argument& a, const Argument& b);
template <class = void>
Value floor(const Argument& x);
template <class = void>
Value ceil(const Argument& x);
template <class = void>
Value trunc(const Argument& x);
/// Halves go away from 0.
template <class = void>
Value round(const Argument& x);

// Circular and hyperbolic functions.

template <class = void>
Value tan(const Argument& x);
template <class = void>
Value asin(const Argument& x);
template <class = void>
Value acos(const Argument& x);
template <class = void>
Value atan(const Argument& x);
/// The angle of the point (x, y), from −π to π.
template <class = void>
Value atan2(const Argument& y, const Argument& x);
template <class = void>
Value sinh(const Argument& x);
template <class = void>
Value cosh(const Argument& x);
template <class = void>
Value asinh(const Argument& x);
template <class = void>
Value acosh(const Argument& x);
template <class = void>
Value atanh(const Argument& x);

// Links, and the logarithms of probabilities.

/// The standard normal's distribution function.
template <class = void>
Value Phi(const Argument& x);
/// inv_logit(0.07056·x³ + 1.5976·x)
template <class = void>
Value Phi_approx(const Argument& x);
template <class = void>
Value inv_Phi(const Argument& p);
template <class = void>
Value erfc(const Argument& x);
template <class = void>
Value inv_erfc(const Argument& x);
template <class = void>
Value logit(const Argument& p);
/// 1 − exp(−eˣ)
template <class = void>
Value inv_cloglog(const Argument& x);
template <class = void>
Value log_inv_logit(const Argument& x);
template <class = void>
Value log1m_inv_logit(const Argument& x);
/// ln(inv_logit(a) − inv_logit(b))
template <class = void>
Value log_inv_logit_diff(const Argument& a, const Argument& b);
/// ln(1 − x)
template <class = void>
Value log1m(const Argument& x);
/// ln(1 − eˣ)
template <class = void>
Value log1m_exp(const Argument& x);
/// ln(eᵃ − eᵇ)
template <class = void>
Value log_diff_exp(const Argument& a, const Argument& b);
/// ln(share·eᵃ + (1 − share)·eᵇ)
template <class = void>
Value log_mix(const Argument& share, const Argument& a, const Argument& b);
/// a·ln b, which is 0 where both are.
template <class = void>
Value lmultiply(const Argument& a, const Argument& b);

// The gamma function's relatives.

template <class = void>
Value tgamma(const Argument& x);
template <class = void>
Value lbeta(const Argument& a, const Argument& b);
/// The logarithm of the binomial coefficient, for k and n − k from −1.
template <class = void>
Value lchoose(const Argument& n, const Argument& k);
/// ln Γ(x + n) − ln Γ(x), for x > 0 and n ≥ 0.
template <class = void>
Value log_rising_factorial(const Argument& x, const Argument& n);
/// ln Γ(x + 1) − ln Γ(x − n + 1)
template <class = void>
Value log_falling_factorial(const Argument& x, const Argument& n);
/// The regularised incomplete gamma functions, lower and upper.
template <class = void>
Value gamma_p(const Argument& a, const Argument& x);
template <class = void>
Value gamma_q(const Argument& a, const Argument& x);
/// The regularised incomplete beta function.
template <class = void>
Value inc_beta(const Argument& a, const Argument& b, const Argument& x);

}  // namespace mchmc
