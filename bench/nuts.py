"""NumPyro's NUTS under the paper's measure of ESS, as a file for `mchmc study NAME --nuts FILE`."""

import argparse
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jax
import numpy as np
from numpyro.infer.hmc import hmc

from common import DATA_FILES, can_run, data_path
from peers.densities import DENSITIES, Array, Density, icg, icg_variances

WARMUP = 500  # draws, as in the paper
DRAWS_PER_CALL = 100
SEEDS = 10
KAPPAS = [1, 10, 100, 1e3, 1e4, 1e5]
# Gradients a chain, warm-up included.
BUDGETS = {
    "icg": 1e6,
    "bimodal": 2e5,
    "rosenbrock": 1e6,
    "funnel": 1e6,
    "german-credit": 1e6,
    "stochastic-volatility": 5e5,
    "cauchy": 1e6,
}
# The coordinate whose marginal a study draws, and the range of its histogram.
MARGINALS = {
    "bimodal": (0, -4, 12),
    "rosenbrock": (0, -3, 5),
    "funnel": (-1, -10, 10),
    "cauchy": (0, -10, 10),
}


@dataclass
class Chain:
    warmup_gradients: int
    gradients: Array  # up to each draw, after warm-up
    errors: Array  # 1 where the paper counts 200 effective samples
    draws: Array

    def ess(self, extra_gradients: int) -> float:
        crossed = self.gradients[self.errors < 1]
        return float(200 / (crossed[0] + extra_gradients)) if crossed.size else 0.0


def second_moments(target: str, kappa: float) -> Array:
    if target in DATA_FILES:
        truth = data_path(target).parents[1] / "truth" / f"{target}.csv"
        return np.genfromtxt(truth, delimiter=",", names=True)["second_moment"]
    return {
        "icg": icg_variances(kappa),
        "bimodal": np.array([13.8] + 49 * [1]),
        "rosenbrock": np.repeat([2, 10.1], 18),
        "funnel": np.ones(20),
    }[target]


def misses_of(target: str, kappa: float) -> Callable[[Array], Array]:
    """Terms whose running means have a mean square of 1 at 200 effective samples."""
    if target == "cauchy":
        return lambda values: (values - np.log(4 * np.pi)) / np.sqrt(0.0165)
    truth = second_moments(target, kappa)
    return lambda values: (values**2 / truth - 1) / 0.1


def chains_of(density: Density, misses: Callable[[Array], Array], budget: float) -> Iterator[Chain]:
    """Each runs until it has crossed, or has spent the budget."""
    begin, step = hmc(lambda x: -density.log_density(x), algo="NUTS")

    def draw(state: Any, _: None) -> Any:
        state = step(state)
        return state, (state.z, state.num_steps)

    advance = jax.jit(lambda state: jax.lax.scan(draw, state, None, DRAWS_PER_CALL))
    for seed in range(SEEDS):
        start = density.shape_start(np.random.default_rng(seed).normal(size=density.dimension))
        state = begin(jax.numpy.asarray(start), WARMUP, rng_key=jax.random.PRNGKey(seed))
        warmup = 0
        for _ in range(WARMUP // DRAWS_PER_CALL):
            state, (_, steps) = advance(state)
            warmup += int(steps.sum())

        draws: list[Array] = []
        costs: list[int] = []
        errors: list[float] = []
        total = np.zeros(density.dimension)
        while not errors or (warmup + sum(costs) < budget and min(errors) >= 1):
            state, (points, steps) = advance(state)
            draws.append(np.asarray(points, dtype=float))
            totals = total + np.cumsum(misses(density.report(draws[-1])), axis=0)
            counts = len(costs) + np.arange(1, DRAWS_PER_CALL + 1)
            errors += np.mean((totals / counts[:, None]) ** 2, axis=1).tolist()
            costs += steps.tolist()
            total = totals[-1]
        gradients = np.cumsum(costs)
        kept = warmup + gradients <= budget
        yield Chain(warmup, gradients[kept], np.array(errors)[kept], np.concatenate(draws))


def curves_of(target: str, chains: list[Chain]) -> dict[str, list[list[float]]]:
    curves = {}
    draws = np.concatenate([chain.draws for chain in chains])
    if target in MARGINALS:
        coordinate, low, high = MARGINALS[target]
        counts, edges = np.histogram(draws[:, coordinate], 40, (low, high))
        heights = counts / len(draws) / np.diff(edges)
        curves[f"{target}-marginal"] = [(edges[1:] + edges[:-1]) / 2, heights]
    if target == "stochastic-volatility":
        medians = np.exp(np.median(draws[:, :-2], axis=0))
        curves["volatility-median"] = [np.arange(medians.size), medians]
    if target == "cauchy":
        gradients = np.geomspace(1e3, min(chain.gradients[-1] for chain in chains), 40)
        errors = [np.interp(gradients, chain.gradients, chain.errors) for chain in chains]
        curves["cauchy-error"] = [gradients, 0.0165 * np.median(errors, axis=0)]
    return {name: np.transpose(curve).tolist() for name, curve in curves.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True, help="the JSON file to write")
    parser.add_argument("--target", choices=BUDGETS, action="append", help="by default, all")
    arguments = parser.parse_args()
    rows = []
    curves: dict[str, list[list[float]]] = {}
    for target in filter(can_run, arguments.target or BUDGETS):
        for kappa in KAPPAS if target == "icg" else [100]:
            density = icg(kappa) if target == "icg" else DENSITIES[target]()
            chains = list(chains_of(density, misses_of(target, kappa), BUDGETS[target]))
            ess = [chain.ess(0) for chain in chains]
            with_warmup = [chain.ess(chain.warmup_gradients) for chain in chains]
            rows.append(
                {
                    "target": target,
                    "kappa": kappa,
                    "budget": BUDGETS[target],
                    "ess": ess,
                    "ess_with_warmup": with_warmup,
                }
            )
            curves |= curves_of(target, chains)
            figures = f"{np.mean(ess):.2g}, with warm-up {np.mean(with_warmup):.2g}"
            name = f"icg, kappa {kappa:g}" if target == "icg" else target
            print(f"{name}: ESS {figures}", flush=True)
            arguments.out.write_text(json.dumps({"rows": rows, "curves": curves}))


if __name__ == "__main__":
    main()
