"""Prints ln Z, its stated error and the seconds of dynesty's static nested sampler."""

import json
import sys
import time
from typing import Any

import dynesty
import numpy as np
from scipy.special import ndtri

from peers.evidence_problems import HALF_SIDE, PRIOR_SCALE, dimension_of, schools, shells

LIVE_POINTS = 300
# What is left when it stops is then small beside its error.
REMAINING_LOG_EVIDENCE = 0.3


def prior_of_schools(cube: Any) -> Any:
    point = ndtri(cube)
    point[0] *= PRIOR_SCALE
    point[1] = PRIOR_SCALE * np.tan(np.pi * cube[1] / 2)
    return point


def main(name: str) -> None:
    functions = (lambda x: shells(np, x), lambda cube: HALF_SIDE * (2 * cube - 1))
    if name == "schools":
        functions = (lambda x: schools(np, x[0], x[1], x[2:]), prior_of_schools)
    start = time.process_time()
    sampler = dynesty.NestedSampler(
        *functions, dimension_of(name), nlive=LIVE_POINTS, rstate=np.random.default_rng(1)
    )
    sampler.run_nested(dlogz=REMAINING_LOG_EVIDENCE, print_progress=False)
    seconds = time.process_time() - start
    results = sampler.results
    print(
        json.dumps(
            {"seconds": seconds, "log_evidence": results.logz[-1], "error": results.logzerr[-1]}
        )
    )


if __name__ == "__main__":
    main(sys.argv[1])
