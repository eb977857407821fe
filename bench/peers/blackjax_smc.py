"""Prints ln Z on many seeds and the seconds of a run of BlackJAX's adaptive tempered SMC.

It starts from the prior and moves by HMC, whose scales and step follow the particles. Each of a few
settings is tried. A whole run is one compiled loop.
"""

import itertools
import json
import sys
import time
from collections.abc import Callable
from functools import partial

import blackjax
import jax
import jax.numpy as jnp
from blackjax.smc import extend_params, resampling

from peers.densities import Array
from peers.evidence_problems import HALF_SIDE, PRIOR_SCALE, dimension_of, schools, shells

PARTICLES = 1024
KEPT_SHARES = (0.5, 0.9)
MOVES_AND_STEPS = ((1, 5), (2, 10), (5, 10))
FIRST_STEP_SIZE = 0.5
WANTED_ACCEPTANCE = 0.7


def likelihood_of(name: str) -> Callable[[Array], Array]:
    """Of coordinates whose prior is a unit normal."""
    cdf = jax.scipy.special.ndtr
    if name == "schools":
        return lambda z: schools(
            jnp, PRIOR_SCALE * z[0], PRIOR_SCALE * jnp.tan(0.99999 * jnp.pi / 2 * cdf(z[1])), z[2:]
        )
    return lambda z: shells(jnp, HALF_SIDE * (2 * cdf(z) - 1))


def log_evidence(name: str, kept_share: float, moves: int, steps: int, key: Array) -> Array:
    def sampler_at(particles: Array, step_size: Array) -> Array:
        settings = {
            "step_size": step_size,
            "inverse_mass_matrix": particles.var(axis=0),
            "num_integration_steps": steps,
        }
        return blackjax.adaptive_tempered_smc(
            lambda z: -0.5 * z @ z,
            likelihood_of(name),
            blackjax.hmc.build_kernel(),
            blackjax.hmc.init,
            extend_params(settings),
            resampling.systematic,
            kept_share,
            num_mcmc_steps=moves,
        )

    def stage(carried: Array) -> Array:
        state, step_size, total, stage_key = carried
        next_key, own_key = jax.random.split(stage_key)
        state, info = sampler_at(state.particles, step_size).step(own_key, state)
        step_size *= jnp.exp(info.update_info.acceptance_rate.mean() - WANTED_ACCEPTANCE)
        return state, step_size, total + info.log_likelihood_increment, next_key

    start_key, stages_key = jax.random.split(key)
    particles = jax.random.normal(start_key, (PARTICLES, dimension_of(name)))
    first = (
        sampler_at(particles, FIRST_STEP_SIZE).init(particles),
        FIRST_STEP_SIZE,
        0.0,
        stages_key,
    )
    return jax.lax.while_loop(lambda carried: carried[0].tempering_param < 1, stage, first)[2]


def main(name: str, seeds: int) -> None:
    results = []
    keys = jax.random.split(jax.random.key(0), seeds)
    for kept_share, (moves, steps) in itertools.product(KEPT_SHARES, MOVES_AND_STEPS):
        run = (
            jax.jit(partial(log_evidence, name, kept_share, moves, steps)).lower(keys[0]).compile()
        )
        start = time.perf_counter()
        found = [float(run(key)) for key in keys]
        results.append({"seconds": (time.perf_counter() - start) / seeds, "log_evidences": found})
    print(json.dumps(results))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
