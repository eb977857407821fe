"""Prints the table of reference_test.cpp.

    python tests/kit/reference_values.py > tests/kit/reference_values.txt

A value is SciPy's if mpmath, with 60 digits, confirms it to 1e-13. Otherwise it is mpmath's.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import mpmath as mp
import numpy as np
import scipy
from scipy import special, stats

Formula = Callable[..., Any]
mp.mp.dps = 60


@dataclass
class Family:
    frozen: Formula  # SciPy's distribution, of the arguments after y
    density: Formula
    tails: Formula  # the lower and the upper one; the lesser must have all its digits
    points: str


def gamma_tails(a: Any, x: Any) -> Any:
    return mp.gammainc(a, 0, x, regularized=True), mp.gammainc(a, x, mp.inf, regularized=True)


def beta_tails(a: Any, b: Any, p: Any, q: Any) -> Any:
    if p * b > q * a and p > q / 1000:
        return beta_tails(b, a, q, p)[::-1]
    x, y = p / (p + q), q / (p + q)
    series = mp.hyp2f1(a + b, 1, a + 1, x, maxterms=10**6)
    lower = x**a * y**b / (a * mp.beta(a, b)) * series
    return lower, 1 - lower


def hazard_tails(hazard: Any) -> Any:
    return -mp.expm1(-hazard), mp.exp(-hazard)


def symmetric_tails(z: Any, beyond: Any) -> Any:
    return (beyond, 1 - beyond) if z < 0 else (1 - beyond, beyond)


def integrated_tails(density: Formula, y: Any, low: Any, peak: Any, high: Any) -> Any:
    """The pieces shrink towards y and the peak, where the integrand changes fastest."""
    cuts = [x + side * mp.mpf(4) ** -k for x in (y, peak) for side in (-1, 1) for k in range(-2, 9)]

    def integral(begin: Any, end: Any) -> Any:
        unit = density(peak if begin < peak < end else y)
        inner = sorted(x for x in [*cuts, peak] if begin < x < end)
        with mp.workdps(25):
            return unit * mp.quad(lambda x: density(x) / unit, [begin, *inner, end])

    return integral(low, y), integral(y, high)


def skew_normal(y: Any, m: Any, s: Any, a: Any) -> Any:
    return 2 * mp.npdf(y, m, s) * mp.ncdf(a * (y - m) / s)


def von_mises(y: Any, m: Any, k: Any) -> Any:
    return mp.exp(k * mp.cos(y - m)) / (2 * mp.pi * mp.besseli(0, k))


def beta_binomial(y: Any, n: Any, a: Any, b: Any) -> Any:
    return mp.binomial(n, y) * mp.beta(y + a, n - y + b) / mp.beta(a, b)


def neg_binomial(y: Any, a: Any, b: Any) -> Any:
    return mp.binomial(y + a - 1, y) * (b / (1 + b)) ** a / (1 + b) ** y


def gamma(y: Any, a: Any, b: Any) -> Any:
    return b**a * y ** (a - 1) * mp.exp(-b * y) / mp.gamma(a)


LOCATED = "0.5 2 3; 2 2 0.5; 7 -1 2; -30 1 0.5; 45 2 3; -1e4 1 0.25; 1e4 1 0.25"
FAMILIES = {
    "std_normal": Family(
        stats.norm,
        mp.npdf,
        lambda y: (mp.ncdf(y), mp.ncdf(-y)),
        "0; 1e-6; -0.7; 2; -5; 9; -20; 37; -1e3; 1e9",
    ),
    "normal": Family(
        stats.norm, mp.npdf, lambda y, m, s: (mp.ncdf(y, m, s), mp.ncdf(m, y, s)), LOCATED
    ),
    "lognormal": Family(
        lambda m, s: stats.lognorm(s, scale=np.exp(m)),
        lambda y, m, s: mp.npdf(mp.log(y), m, s) / y,
        lambda y, m, s: (mp.ncdf(mp.log(y), m, s), mp.ncdf(m, mp.log(y), s)),
        "2 0.5 1.5; 0.3 -2 0.5; 1e-20 1 0.5; 1e20 1 0.5",
    ),
    "student_t": Family(
        stats.t,
        lambda y, n, m, s: (
            (1 + ((y - m) / s) ** 2 / n) ** (-(n + 1) / 2) / (s * mp.sqrt(n) * mp.beta(n / 2, 0.5))
        ),
        lambda y, n, m, s: symmetric_tails(
            y - m, beta_tails(n / 2, mp.mpf(0.5), n, ((y - m) / s) ** 2)[0] / 2
        ),
        "0 3 0 2.5; 1e-5 3 0 1; 1 4 2 3; 5 1 -1 2; -3 0.05 1 1; 1e12 2 1 1; -1e15 40 0 1;"
        "1.5 1e6 0 1; -2.5 1e6 0 1; 60 5000 0 1",
    ),
    "cauchy": Family(
        stats.cauchy,
        lambda y, m, s: s / (mp.pi * (s**2 + (y - m) ** 2)),
        lambda y, m, s: (mp.atan2(s, m - y) / mp.pi, mp.atan2(s, y - m) / mp.pi),
        LOCATED + "; 1e15 0 1",
    ),
    "double_exponential": Family(
        stats.laplace,
        lambda y, m, s: mp.exp(-abs(y - m) / s) / (2 * s),
        lambda y, m, s: symmetric_tails(y - m, mp.exp(-abs(y - m) / s) / 2),
        LOCATED.replace("2 2 0.5", "2.01 2 0.5"),
    ),
    "logistic": Family(
        stats.logistic,
        lambda y, m, s: mp.sech((y - m) / (2 * s)) ** 2 / (4 * s),
        lambda y, m, s: (mp.sigmoid((y - m) / s), mp.sigmoid((m - y) / s)),
        LOCATED,
    ),
    "gumbel": Family(
        stats.gumbel_r,
        lambda y, m, s: mp.exp((m - y) / s - mp.exp((m - y) / s)) / s,
        lambda y, m, s: hazard_tails(mp.exp((m - y) / s))[::-1],
        "0.5 2 3; 7 -1 2; -4 0 1; -30 1 0.5; 39 0 1; 41 0 1; 1e4 1 0.25",
    ),
    "skew_normal": Family(
        lambda m, s, a: stats.skewnorm(a, m, s),
        skew_normal,
        lambda y, m, s, a: integrated_tails(
            lambda x: skew_normal(x, m, s, a), y, -mp.inf, m, mp.inf
        ),
        "1 1 2 3; 0.5 1 2 0; 0.3 0 1 -0.5; -1.3 0 1 1; -1.99 0 1 0.05; -2.01 0 1 0.05; 3 1 2 4;"
        "-0.1 0 1 19; -0.1 0 1 21; 1e-3 0 1 500; -40 0 1 5; 40 0 1 5; 12 0 1 -0.01; 6 0 1 0",
    ),
    "von_mises": Family(
        lambda m, k: stats.vonmises(k, m),
        von_mises,
        lambda y, m, k: integrated_tails(lambda x: von_mises(x, m, k), y, m - mp.pi, m, m + mp.pi),
        "1 1 2; 0.5 2 1e-3; 3.1 0 1; -2 0.5 9.5; 0.1 0 10.5; 0.05 0 19.5; 0.05 0 20.5; -1.5 0 45;"
        "3 0 500; -0.01 0 1e4; 1 0 1e4",
    ),
    "exponential": Family(
        lambda b: stats.expon(scale=1 / b),
        lambda y, b: gamma(y, 1, b),
        lambda y, b: hazard_tails(b * y),
        "3 2; 0.1 0.5; 1e-15 1e-3; 50 1; 1e9 4",
    ),
    "gamma": Family(
        lambda a, b: stats.gamma(a, scale=1 / b),
        gamma,
        lambda y, a, b: gamma_tails(a, b * y),
        "0.5 3 4; 2 1 1; 9 4 1; 0.3 0.01 1; 2 0.01 1; 1e-20 0.5 1; 1e-20 30 2; 1e6 2.5 1;"
        "70 7.5 1; 1003 1000 1; 9950 1e4 1; 2e4 1e4 1; 5e3 1e4 1",
    ),
    "inv_gamma": Family(
        lambda a, b: stats.invgamma(a, scale=b),
        lambda y, a, b: gamma(1 / y, a, b) / y**2,
        lambda y, a, b: gamma_tails(a, b / y)[::-1],
        "0.5 3 4; 2 0.4 0.3; 1e-6 2 1; 1e15 30 2; 1.02 900 900",
    ),
    "chi_square": Family(
        stats.chi2,
        lambda y, n: gamma(y, n / 2, mp.mpf(0.5)),
        lambda y, n: gamma_tails(n / 2, y / 2),
        "3.84 1; 2 5; 1e-15 60; 1e5 3; 2100 2000",
    ),
    "weibull": Family(
        lambda a, s: stats.weibull_min(a, scale=s),
        lambda y, a, s: a / y * (y / s) ** a * mp.exp(-((y / s) ** a)),
        lambda y, a, s: hazard_tails((y / s) ** a),
        "1 2 3; 4 1 2; 3 0.1 0.5; 1e-15 40 2; 1e4 3 2",
    ),
    "pareto": Family(
        lambda m, a: stats.pareto(a, scale=m),
        lambda y, m, a: a * m**a / y ** (a + 1),
        lambda y, m, a: hazard_tails(a * mp.log(y / m)),
        "3 2 1.5; 1.01 1 0.01; 1e20 0.5 50",
    ),
    "uniform": Family(
        lambda a, b: stats.uniform(a, b - a),
        lambda y, a, b: 1 / (b - a),
        lambda y, a, b: ((y - a) / (b - a), (b - y) / (b - a)),
        "1 -2 5; 2e-15 1e-15 3; -2e-15 -7 -1e-15",
    ),
    "beta": Family(
        stats.beta,
        lambda y, a, b: y ** (a - 1) * (1 - y) ** (b - 1) / mp.beta(a, b),
        lambda y, a, b: beta_tails(a, b, y, 1 - y),
        "0.25 2 3; 0.9 1 1; 0.6 0.5 0.5; 0.3 0.02 0.05; 1e-20 30 2; 0.99 2.5 400; 1e-5 3 1e6;"
        "0.334 3000 6000; 0.1 3000 6000; 0.7 3000 6000",
    ),
    "bernoulli": Family(
        stats.bernoulli,
        lambda y, p: p if y else 1 - p,
        lambda y, p: (1 - p, p),
        "0 0.3; 0 1e-20; 0 0.99",
    ),
    "binomial": Family(
        stats.binom,
        lambda y, n, p: mp.binomial(n, y) * p**y * (1 - p) ** (n - y),
        lambda y, n, p: beta_tails(n - y, y + 1, 1 - p, p),
        "2 5 0.3; 0 7 0.9; 6 7 0.2; 40 50 1e-15; 3 1e4 0.5; 3020 1e4 0.3; 2 1e6 1e-6",
    ),
    "beta_binomial": Family(
        stats.betabinom,
        beta_binomial,
        lambda y, n, a, b: [
            mp.fsum(beta_binomial(k, n, a, b) for k in part)
            for part in (range(int(y) + 1), range(int(y) + 1, int(n) + 1))
        ],
        "2 5 1.5 3; 0 4 0.01 0.02; 8 9 2 1; 3 10 1e6 2e6; 1 30 1e4 0.5; 28 30 0.5 1e4",
    ),
    "poisson": Family(
        stats.poisson,
        lambda y, r: r**y * mp.exp(-r) / mp.factorial(y),
        lambda y, r: gamma_tails(y + 1, r)[::-1],
        "3 2; 0 0.4; 0 1e-15; 2 9; 5 1e5; 400 1e-3; 10050 1e4",
    ),
    "neg_binomial": Family(
        lambda a, b: stats.nbinom(a, b / (1 + b)),
        neg_binomial,
        lambda y, a, b: beta_tails(a, y + 1, b, 1),
        "3 2 0.5; 0 0.05 2; 9 1 1; 5000 2.5 3; 2 900 1e-3; 4 3 1e12",
    ),
    "neg_binomial_2": Family(
        lambda m, a: stats.nbinom(a, a / (a + m)),
        lambda y, m, a: neg_binomial(y, a, a / m),
        lambda y, m, a: beta_tails(a, y + 1, a, m),
        "3 6 2; 0 0.5 0.1; 7 5 1e7; 3000 4 10; 1 1e12 50; 1000 900 30",
    ),
}

ODD = "-30; -0.75; 0; 1e-12; 2.5"
UNIT = "-0.99; -0.3; 0; 1e-12; 0.8"
FUNCTIONS: dict[str, tuple[Formula, Formula, str]] = {
    "Phi": (special.ndtr, mp.ncdf, ODD),
    "inv_Phi": (
        special.ndtri,
        lambda p: mp.sqrt(2) * mp.erfinv(2 * p - 1),
        "1e-30; 0.01; 0.4; 0.6; 0.99",
    ),
    "erfc": (special.erfc, mp.erfc, "-3; 0; 0.5; 8; 25"),
    "inv_erfc": (special.erfcinv, lambda x: mp.erfinv(1 - x), "1e-20; 0.3; 1.9"),
    "logit": (special.logit, lambda p: mp.log(p / (1 - p)), "1e-20; 0.3; 0.99"),
    "log_inv_logit": (special.log_expit, lambda x: -mp.log1p(mp.exp(-x)), "-1e3; 0; 50"),
    "lbeta": (special.betaln, lambda a, b: mp.log(mp.beta(a, b)), "2 3; 1e-9 4; 0.5 1e9"),
    "tgamma": (special.gamma, mp.gamma, "-2.5; -0.3; 1e-9; 4; 20.5"),
    "gamma_p": (special.gammainc, lambda a, x: gamma_tails(a, x)[0], "2 1; 0.5 4; 30 2"),
    "gamma_q": (special.gammaincc, lambda a, x: gamma_tails(a, x)[1], "2 1; 0.5 40"),
    "inc_beta": (special.betainc, lambda a, b, x: beta_tails(a, b, x, 1 - x)[0], "2 3.5 0.2"),
    "cbrt": (special.cbrt, lambda x: mp.sign(x) * mp.cbrt(abs(x)), "-27; 1e-12; 5"),
    "tan": (np.tan, mp.tan, ODD),
    "asin": (np.arcsin, mp.asin, UNIT),
    "acos": (np.arccos, mp.acos, UNIT),
    "atan": (np.arctan, mp.atan, ODD + "; 1e15"),
    "atan2": (np.arctan2, mp.atan2, "1 2; 1 -2; -3 -1; -2 0"),
    "sinh": (np.sinh, mp.sinh, ODD),
    "cosh": (np.cosh, mp.cosh, ODD),
    "asinh": (np.arcsinh, mp.asinh, ODD + "; -1e30"),
    "acosh": (np.arccosh, mp.acosh, "1.01; 3; 1e30"),
    "atanh": (np.arctanh, mp.atanh, UNIT),
}


def points_of(text: str) -> Iterator[list[float]]:
    """They are rounded to float, so that both precisions get the same arguments."""
    for point in text.split(";"):
        yield [float(np.float32(word)) for word in point.split()]


def row(name: str, point: list[float], from_scipy: list[Any], precise: list[Any]) -> str:
    cells = []
    for candidate, truth in zip(from_scipy, precise, strict=True):
        is_right = abs(float(candidate) - float(truth)) <= 1e-13 * abs(float(truth))
        cells.append(f"s {float(candidate):.15g}" if is_right else f"m {float(truth):.15g}")
    return " ".join([name, *(str(np.float32(x)) for x in point), "=", *cells])


def family_row(name: str, family: Family, point: list[float]) -> str:
    y, *parameters = point
    frozen = family.frozen(*parameters)
    log_density = frozen.logpmf if hasattr(frozen.dist, "pmf") else frozen.logpdf
    exact = [mp.mpf(x) for x in point]
    lower, upper = family.tails(*exact)
    tails = (
        (mp.log(lower), mp.log1p(-lower)) if lower < upper else (mp.log1p(-upper), mp.log(upper))
    )
    from_scipy = [log_density(y), frozen.logcdf(y), frozen.logsf(y)]
    return row(name, point, from_scipy, [mp.log(family.density(*exact)), *tails])


def main() -> None:
    print(f"# By reference_values.py, with SciPy {scipy.__version__} and mpmath {mp.__version__}.")
    print("# A name, arguments to be read as floats, and the value or else ln p, lcdf and lccdf.")
    print("# s: SciPy's. m: mpmath's, where SciPy underflows or is off by more than 1e-13 of it.")
    np.seterr(all="ignore")
    for name, family in FAMILIES.items():
        for point in points_of(family.points):
            print(family_row(name, family, point))
    for name, (in_scipy, in_mpmath, points) in FUNCTIONS.items():
        for point in points_of(points):
            print(row(name, point, [in_scipy(*point)], [in_mpmath(*map(mp.mpf, point))]))


if __name__ == "__main__":
    main()
