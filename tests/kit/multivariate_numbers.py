"""Writes multivariate_numbers.json: log densities by SciPy, and by mpmath where that rounds."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mpmath as mp
import numpy as np
from scipy import special, stats

mp.mp.dps = 60

S = [[4.0, 1.0, -0.5], [1.0, 2.0, 0.25], [-0.5, 0.25, 1.0]]
W = [[2.0, -0.75, 0.5], [-0.75, 3.0, 1.0], [0.5, 1.0, 1.5]]
L = [[2.0, 0.0, 0.0], [0.5, 1.25, 0.0], [-0.25, 0.375, 0.75]]
R = [[1.0, 0.5, -0.25], [0.5, 1.0, 0.125], [-0.25, 0.125, 1.0]]
MEAN = [0.5, -1.0, 2.0]
Y = [1.0, -2.5, 0.75]
ROWS = [Y, [-3.0, 0.5, 4.0]]
FAR = [3000.0, -2000.0, 1000.0]
SHARES = [0.125, 0.25, 0.625]
SHARE_ROWS = [SHARES, [0.5, 0.375, 0.125]]
CUTS = [-1.0, 0.25, 2.0]
X = [[1.0, 2.0], [-0.5, 0.25], [3.0, -1.0]]
SLOPES = [[0.5, -1.0, 0.25], [1.5, 0.75, -2.0]]


def squared(factor: Any) -> Any:
    return np.array(factor) @ np.array(factor).T


def by_cases(function: Callable[..., Any], signature: str) -> Callable[..., Any]:
    return np.vectorize(lambda *case: float(function(*case)), signature=signature)


def student(y: Any, degrees: float, mean: Any, scale: Any) -> float:
    """SciPy's cancels for very many degrees of freedom."""
    if degrees < 1e6:
        return stats.multivariate_t.logpdf(y, mean, scale, degrees)
    nu, half = mp.mpf(degrees), len(y) / 2
    residual = mp.matrix(y) - mp.matrix(mean)
    distance = (residual.T * mp.lu_solve(scale, residual))[0]
    constant = mp.loggamma(nu / 2 + half) - mp.loggamma(nu / 2) - half * mp.log(nu * mp.pi)
    return float(constant - mp.log(mp.det(scale)) / 2 - (nu / 2 + half) * mp.log1p(distance / nu))


def lkj(correlation: Any, shape: float) -> float:
    """SciPy has none. Each partial correlation of a vine is a beta variable on (-1, 1)."""
    size = len(correlation)
    constant = mp.mpf(0)
    for level in range(1, size):
        b = mp.mpf(shape) + mp.mpf(size - 1 - level) / 2
        constant += (size - level) * ((2 * b - 1) * mp.log(2) + mp.log(mp.beta(b, b)))
    return float((shape - 1) * mp.log(mp.det(mp.matrix(correlation))) - constant)


def lkj_cholesky(factor: Any, shape: float) -> float:
    jacobian = np.log(np.diag(factor)) @ np.arange(len(factor))[::-1]
    return lkj(squared(factor).tolist(), shape) + jacobian


def ordered(cdf: Callable[[Any], Any]) -> Callable[..., Any]:
    def one(y: int, predictor: float, cuts: Any) -> Any:
        ends = [-mp.inf, *cuts, mp.inf]
        low, high = ends[y - 1] - mp.mpf(predictor), ends[y] - mp.mpf(predictor)
        return mp.log(cdf(-low) - cdf(-high) if low > 0 else cdf(high) - cdf(low))

    return by_cases(one, "(),(),(k)->()")


logistic = ordered(mp.sigmoid)
categorical_logit = by_cases(lambda y, logits: special.log_softmax(logits)[y - 1], "(),(k)->()")
normal = by_cases(stats.multivariate_normal.logpdf, "(k),(k),(k,k)->()")

REFERENCES: dict[str, Callable[..., Any]] = {
    "dirichlet": by_cases(stats.dirichlet.logpdf, "(k),(k)->()"),
    "multi_normal": normal,
    "multi_normal_cholesky": lambda y, mean, factor: normal(y, mean, squared(factor)),
    "multi_normal_prec": lambda y, mean, precision: normal(y, mean, np.linalg.inv(precision)),
    "multi_student_t": student,
    "multi_student_t_cholesky": lambda y, nu, mean, factor: student(y, nu, mean, squared(factor)),
    "wishart": stats.wishart.logpdf,
    "inv_wishart": stats.invwishart.logpdf,
    "lkj_corr": lkj,
    "lkj_corr_cholesky": lkj_cholesky,
    "categorical": by_cases(lambda y, shares: np.log(shares[y - 1]), "(),(k)->()"),
    "categorical_logit": categorical_logit,
    "categorical_logit_glm": lambda y, x, a, b: categorical_logit(y, a + np.dot(x, b)),
    "ordered_logistic": logistic,
    "ordered_logistic_glm": lambda y, x, b, cuts: logistic(y, np.dot(x, b), cuts),
    "ordered_probit": ordered(mp.ncdf),
    "multinomial": lambda y, shares: stats.multinomial.logpmf(y, np.sum(y, -1), shares),
    "multinomial_logit": lambda y, logits: (
        special.gammaln(np.sum(y, -1) + 1)
        + np.sum(y * special.log_softmax(logits, -1) - special.gammaln(np.add(y, 1)), -1)
    ),
}

TINY = (np.array(S) * 2.0**-40).tolist()
R_FACTOR = np.linalg.cholesky(R).tolist()
ORDINAL = [
    [[1, 2, 3, 4], [0.5, -1.5, 3.0, 1.0], CUTS],
    [[1, 2, 3, 4, 1, 2, 3, 4], [500.0] * 4 + [-500.0] * 4, CUTS],
    [[2, 3], 0.75, [CUTS, [0.5, 1.0, 1.5]]],
    [2, 0.125, [0.5]],
]

# Whole numbers are data, and the tests differentiate in the others.
ARGUMENTS: dict[str, list[list[Any]]] = {
    "dirichlet": [
        [SHARES, [0.5, 2.0, 3.5]],
        [SHARE_ROWS, [0.5, 2.0, 3.5]],
        [SHARE_ROWS, [[1.0, 1.0, 1.0], [1e-8, 20.0, 0.25]]],
    ],
    "multi_normal": [[Y, MEAN, S], [ROWS, MEAN, S], [FAR, MEAN, S], [Y, MEAN, TINY]],
    "multi_normal_cholesky": [[Y, MEAN, L], [ROWS, [MEAN, FAR], L]],
    "multi_normal_prec": [[Y, MEAN, S], [ROWS, MEAN, S], [FAR, MEAN, TINY]],
    "multi_student_t": [[Y, 3.5, MEAN, S], [FAR, 1e-3, MEAN, TINY], [Y, 1e12, MEAN, S]],
    "multi_student_t_cholesky": [[ROWS, 4.0, MEAN, L]],
    "wishart": [
        [W, 4.5, S],
        [W, 2.0078125, S],
        [TINY, 3.0, W],
        [W, 1e5, S],
        [[[2.0]], 1.5, [[3.0]]],
    ],
    "inv_wishart": [[W, 4.5, S], [TINY, 3.0, W], [W, 1e5, S]],
    "lkj_corr": [[R, 1.0], [R, 2.5], [R, 1e-6], [R, 1e9], [np.eye(5).tolist(), 1e9]],
    "lkj_corr_cholesky": [[R_FACTOR, 1.0], [R_FACTOR, 0.25], [R_FACTOR, 1e9], [[[1.0]], 2.0]],
    "categorical": [[[3, 1, 1], SHARES], [2, SHARE_ROWS], [[1, 3], [1e-15, 0.0, 1.0]]],
    "categorical_logit": [[[3, 1], Y], [[2, 3], ROWS], [[1, 2, 3], FAR]],
    "categorical_logit_glm": [[[1, 3, 2], X, MEAN, SLOPES], [[1, 3], X[0], MEAN, SLOPES]],
    "ordered_logistic": ORDINAL,
    "ordered_logistic_glm": [[[1, 4, 2], X, [0.5, -0.25], CUTS]],
    "ordered_probit": ORDINAL,
    "multinomial": [
        [[2, 0, 5], SHARES],
        [[[2, 0, 5], [0, 0, 0]], SHARES],
        [[[2, 0, 5], [100000, 3, 1]], SHARE_ROWS],
        [[3, 0, 1], [0.75, 0.0, 0.25]],
    ],
    "multinomial_logit": [[[2, 0, 5], Y], [[[2, 0, 5], [1, 1, 4]], [Y, FAR]]],
}


def main() -> None:
    lines = [
        json.dumps([name, arguments, np.ravel(REFERENCES[name](*arguments)).tolist()])
        for name, cases in ARGUMENTS.items()
        for arguments in cases
    ]
    Path(__file__).with_suffix(".json").write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    main()
