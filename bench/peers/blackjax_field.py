"""Prints the least ESS and the seconds of BlackJAX's MCLMC and NUTS on the random field.

Each tunes itself, with a chain on each device. Compilation is left out.
"""

import json
import sys
import time
from collections.abc import Callable

import blackjax
import jax
import numpy as np
from blackjax.diagnostics import effective_sample_size

from peers import random_field
from peers.densities import Array

# Both runs reach about our default's ESS of 3,000.
MCLMC_DRAWS = {"pixels": 2500, "white-noise": 5000}
MCLMC_STEPS_PER_DRAW = 10
MCLMC_TUNING_STEPS = 5000
NUTS_DRAWS = 3000
NUTS_WARMUP = 300


def draws_of(step: Array, state: Array, key: Array, count: int, thinning: int = 1) -> Array:
    def one_draw(present: Array, draw_key: Array) -> Array:
        keys = jax.random.split(draw_key, thinning)
        moved, _ = jax.lax.scan(lambda each, own: (step(own, each)[0], None), present, keys)
        return moved, moved.position

    return jax.lax.scan(one_draw, state, jax.random.split(key, count))[1]


def flat_density(form: str) -> Callable[[Array], Array]:
    return lambda x: random_field.FORMS[form](x.reshape(random_field.SEEN.shape))


def mclmc(form: str, key: Array) -> Array:
    start_key, tuning_key, sampling_key = jax.random.split(key, 3)
    density = flat_density(form)
    start = jax.random.normal(start_key, (random_field.SEEN.size,))
    state, tuned, _ = blackjax.mclmc_find_L_and_step_size(
        mclmc_kernel=blackjax.mcmc.mclmc.build_kernel(),
        logdensity_fn=density,
        num_steps=MCLMC_TUNING_STEPS,
        state=blackjax.mcmc.mclmc.init(start, density, start_key),
        rng_key=tuning_key,
        diagonal_preconditioning=False,  # All sites have the same variance.
    )
    sampler = blackjax.mclmc(density, L=tuned.L, step_size=tuned.step_size)
    return draws_of(sampler.step, state, sampling_key, MCLMC_DRAWS[form], MCLMC_STEPS_PER_DRAW)


def nuts(form: str, key: Array) -> Array:
    start_key, tuning_key, sampling_key = jax.random.split(key, 3)
    density = flat_density(form)
    start = jax.random.normal(start_key, (random_field.SEEN.size,))
    warmup = blackjax.window_adaptation(blackjax.nuts, density)
    (state, tuned), _ = warmup.run(tuning_key, start, num_steps=NUTS_WARMUP)
    return draws_of(blackjax.nuts(density, **tuned).step, state, sampling_key, NUTS_DRAWS)


def figures_of(sampler: Callable[[str, Array], Array], form: str, seed: int) -> dict[str, float]:
    keys = jax.random.split(jax.random.key(seed), jax.device_count())
    run = jax.pmap(lambda key: sampler(form, key)).lower(keys).compile()
    start = time.perf_counter()
    draws = np.asarray(run(keys))
    seconds = time.perf_counter() - start
    squares = (draws - draws.mean(axis=(0, 1))) ** 2
    return {
        "seconds": seconds,
        "ess": min(float(effective_sample_size(each).min()) for each in (draws, squares)),
        "variance_bias": float(squares.mean() / random_field.VARIANCES[form] - 1),
    }


if __name__ == "__main__":
    arguments = sys.argv[1], int(sys.argv[2])
    print(
        json.dumps({"MCLMC": figures_of(mclmc, *arguments), "NUTS": figures_of(nuts, *arguments)})
    )
