"""The Python package: a random field in JAX beside BlackJAX, and many small fits."""

import os
import resource
import time
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import jax
import numpy as np

import mchmc
from common import CORES, run_parts, run_peer, timed
from peers import random_field

SEEDS = [1, 2, 3]
FITS = 1000
CASES, PREDICTORS = 100, 5
LOGISTIC = {
    "logistic.stan": """
        data { int N, K; matrix[N, K] X; array[N] int<lower=0, upper=1> y; }
        parameters { vector[K] beta; }
        model { beta ~ std_normal(); y ~ bernoulli_logit(X * beta); }""",
    "logistic.hpp": """
        #include <mchmc/model.hpp>
        using namespace mchmc;
        void model(Model& m) {
          const Value beta = m.vector("beta", m.data("X").columns());
          m += normal_lpdf(beta, 0, 1);
          m += bernoulli_logit_lpmf(m.data("y"), matmul(m.data("X"), beta));
        }""",
}


class TimedFunction:
    """The compiled function of a density, with the time until its results are ready."""

    def __init__(self, function: Any) -> None:
        self.function = function
        self.seconds = 0.0

    def __call__(self, positions: Any) -> Any:
        start = time.perf_counter()
        results = jax.block_until_ready(self.function(positions))
        self.seconds += time.perf_counter() - start
        return results


def field(_: Path) -> None:
    """Both sides' times include warm-up, and leave out compilation."""
    for form, log_density in random_field.FORMS.items():
        density: Any = mchmc.from_jax(log_density, random_field.SEEN)
        density.evaluate = function = TimedFunction(density.evaluate)
        mchmc.sample(density, accuracy=0.03, quiet=True)  # compiles
        rates, shares = [], []
        for seed in SEEDS:
            function.seconds = 0
            start = time.perf_counter()
            fit = mchmc.sample(density, seed=seed, quiet=True)
            seconds = time.perf_counter() - start
            rates.append(min(each["ess"] for each in fit.summary["parameters"]) / seconds)
            shares.append(1 - function.seconds / seconds)
        peers = [run_peer("blackjax_field.py", [form, seed], CORES) for seed in SEEDS]
        print(f"{form}: {median(rates):.0f} ESS/s, {median(shares):.0%} outside the function")
        for sampler in peers[0]:
            rate = median(run[sampler]["ess"] / run[sampler]["seconds"] for run in peers)
            bias = median(run[sampler]["variance_bias"] for run in peers)
            print(f"  BlackJAX's {sampler}: {rate:.0f} ESS/s, variances off by {bias:+.1%}")


def resident_megabytes() -> float:
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * resource.getpagesize() / 1e6


def many_fits(folder: Path) -> None:
    """The coefficients come from the prior, so 90% intervals should cover 90% of them."""
    os.chdir(folder)
    for name, text in LOGISTIC.items():
        Path(name).write_text(text)
        model = mchmc.compile(name)
        random = np.random.default_rng(0)
        seconds, covered, flagged, megabytes = 0.0, 0, 0, []
        for seed in range(FITS):
            beta = random.normal(size=PREDICTORS)
            predictors = random.normal(size=(CASES, PREDICTORS))
            data = {"X": predictors, "y": random.logistic(size=CASES) < predictors @ beta}
            fit, spent = timed(partial(model.sample, data, accuracy=0.05, seed=seed, quiet=True))
            low, high = np.quantile(fit["beta"], [0.05, 0.95], axis=(0, 1))
            seconds += spent
            covered += int(np.sum((low < beta) & (beta < high)))
            flagged += bool(fit.warnings)
            megabytes.append(resident_megabytes())
        print(
            f"{name}: {FITS} fits in {seconds:.1f} s, {flagged} flagged; "
            f"90% intervals cover {covered / FITS / PREDICTORS:.1%}; "
            f"memory grows by {megabytes[-1] - megabytes[FITS // 10]:.1f} MB after the first tenth"
        )


if __name__ == "__main__":
    run_parts(__doc__, [many_fits, field])
