"""The likelihoods of the evidence's benchmark, for NumPy or JAX as `xp`."""

import math
from typing import Any

HALF_SIDE = 6
LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
EFFECTS = [28, 8, -3, 7, -1, 1, 18, 12]
ERRORS = [15, 10, 16, 11, 9, 11, 10, 18]
PRIOR_SCALE = 5


def dimension_of(name: str) -> int:
    return 2 + len(EFFECTS) if name == "schools" else int(name.removeprefix("shells-"))


def shells(xp: Any, x: Any) -> Any:
    across = x[1:] @ x[1:]
    left, right = (
        -0.5 * ((xp.sqrt(across + (x[0] + shift) ** 2) - 2) / 0.1) ** 2 for shift in (3.5, -3.5)
    )
    return xp.logaddexp(left, right) - LOG_ROOT_TWO_PI - math.log(0.1)


def schools(xp: Any, mu: Any, tau: Any, scores: Any) -> Any:
    """Not centred, which suits both peers."""
    misses = (xp.asarray(EFFECTS) - mu - tau * scores) / xp.asarray(ERRORS)
    return -0.5 * misses @ misses - sum(LOG_ROOT_TWO_PI + math.log(error) for error in ERRORS)
