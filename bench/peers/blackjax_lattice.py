"""Prints how long BlackJAX's MAMS takes to an accuracy of |M| and M^2 on the phi^4 lattice.

It is given a good step size and length, and the fastest of a few layouts. Unadjusted MCLMC is left
out, since at any longer step than this its bias exceeds the accuracy.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

import blackjax
import jax
import jax.numpy as jnp
import numpy as np
from blackjax.diagnostics import effective_sample_size

from peers.densities import Array

STEP_SIZE_AT_SIDE_64 = 8.0  # 80% of the trajectories are accepted; it goes as the side's root
MEAN_STEPS = 50  # of a trajectory; from 25 to 100 mix alike
TRAJECTORIES_PER_CALL = 50
CHAINS_PER_DEVICE = (1, 4, 8)
GENERATORS = ("threefry2x32", "rbg")
DISCARDED_SHARE = 0.2
LEAST_ESS_PER_CHAIN = 12  # as mchmc asks
GROWTH_BETWEEN_JUDGEMENTS = 1.1


@dataclass
class Chains:
    advance: Callable[[Array, Array], Array]
    states: Array
    keys: Array

    def take_trajectories(self) -> Array:
        """The magnetisations and acceptances, each of shape (chains, trajectories)."""
        self.states, self.keys, records = self.advance(self.states, self.keys)
        return [np.asarray(record).reshape(-1, TRAJECTORIES_PER_CALL) for record in records]


def make_chains(side: int, coupling: float, per_device: int, key: Array) -> Chains:
    def log_density(phi: Array) -> Array:
        neighbours = jnp.roll(phi, -1, 0) + jnp.roll(phi, -1, 1)
        return jnp.sum(2 * phi * neighbours - coupling * phi**4)

    def sampler_of(steps: Array) -> Array:
        return blackjax.adjusted_mclmc_dynamic(
            log_density,
            step_size=STEP_SIZE_AT_SIDE_64 * (side / 64) ** 0.5,
            integration_steps_fn=lambda _: steps,
        )

    def trajectory(state: Array, plan: Array) -> Array:
        step_key, steps = plan
        state, info = sampler_of(steps).step(step_key, state)
        return state, (state.position.mean(), info.acceptance_rate)

    def chain(state: Array, chain_key: Array, lengths: Array) -> Array:
        keys = jax.random.split(chain_key, TRAJECTORIES_PER_CALL)
        return jax.lax.scan(trajectory, state, (keys, lengths))

    def device(states: Array, device_key: Array) -> Array:
        # The chains of a device share their lengths, so that none waits for another.
        next_key, length_key, chains_key = jax.random.split(device_key, 3)
        shape = (TRAJECTORIES_PER_CALL,)
        lengths = jax.random.randint(length_key, shape, MEAN_STEPS // 2, 3 * MEAN_STEPS // 2 + 1)
        keys = jax.random.split(chains_key, per_device)
        states, records = jax.vmap(chain, (0, 0, None))(states, keys, lengths)
        return states, next_key, records

    def start(start_key: Array) -> Array:
        # Near the sites' own spread. A site far out would have every trajectory rejected.
        phi = jax.random.uniform(start_key, (side, side), minval=-0.8, maxval=0.8)
        return sampler_of(1).init(phi, start_key)

    devices = jax.device_count()
    starts_key, devices_key = jax.random.split(key)
    states = jax.pmap(jax.vmap(start))(jax.random.split(starts_key, (devices, per_device)))
    keys = jax.pmap(lambda each: each)(jax.random.split(devices_key, devices))
    return Chains(jax.pmap(device), states, keys)


def seconds_per_chain(chains: Chains) -> float:
    chains.take_trajectories()  # compiles
    start = time.perf_counter()
    magnetisations, _ = chains.take_trajectories()
    return (time.perf_counter() - start) / len(magnetisations)


def errors_of(values: Array) -> tuple[float, float]:
    """The larger standard error of mean and sd, as a share of the sd; and the smaller ESS."""
    squares = (values - values.mean()) ** 2
    ess = float(effective_sample_size(values))
    ess_of_squares = float(effective_sample_size(squares))
    if not min(ess, ess_of_squares) > 0:
        return np.inf, 0.0
    error_of_sd = squares.std() / ess_of_squares**0.5 / (2 * values.var())
    return max(ess**-0.5, error_of_sd), min(ess, ess_of_squares)


def run_to_accuracy(chains: Chains, accuracy: float) -> dict[str, float]:
    blocks: list[Array] = []
    seconds = 0.0
    while True:
        start = time.perf_counter()
        for _ in range(1 + int((GROWTH_BETWEEN_JUDGEMENTS - 1) * len(blocks))):
            blocks.append(chains.take_trajectories())
        seconds += time.perf_counter() - start
        magnetisations, acceptances = np.concatenate(blocks, axis=2).astype(float)
        kept = np.abs(magnetisations[:, int(DISCARDED_SHARE * magnetisations.shape[1]) :])
        errors, sizes = zip(errors_of(kept), errors_of(kept**2), strict=True)
        if max(errors) <= accuracy and min(sizes) >= LEAST_ESS_PER_CHAIN * len(kept):
            return {
                "seconds": seconds,
                "chains": len(kept),
                "mean": kept.mean(),
                "error": kept.std() / float(effective_sample_size(kept)) ** 0.5,
                "ess": sizes[0],
                "acceptance": acceptances.mean(),
            }


def main() -> None:
    side, coupling, accuracy, seed = map(float, sys.argv[1:])

    def chains_of(layout: tuple[int, str]) -> Chains:
        key = jax.random.key(int(seed), impl=layout[1])
        return make_chains(int(side), coupling, layout[0], key)

    def expected_seconds(layout: tuple[int, str]) -> float:
        samples = max(accuracy**-2, LEAST_ESS_PER_CHAIN * layout[0] * jax.device_count())
        return float(samples * seconds_per_chain(chains_of(layout)))

    layouts = [(count, generator) for count in CHAINS_PER_DEVICE for generator in GENERATORS]
    best = min(layouts, key=expected_seconds)
    chains = chains_of(best)
    chains.take_trajectories()  # compiles
    print(json.dumps(run_to_accuracy(chains, accuracy)))


if __name__ == "__main__":
    main()
