"""Prints BlackJAX's gradients a second: MCLMC, leapfrog, float32, with running moments."""

import sys
import time

import blackjax
import jax
import jax.numpy as jnp

from peers.densities import DENSITIES, Array

STEPS = 100


def rate(target: str, chains: int, step_size: float, length: float, generator: str) -> float:
    density = DENSITIES[target]()
    sampler = blackjax.mclmc(
        density.log_density,
        L=length,
        step_size=step_size,
        integrator=blackjax.mcmc.integrators.isokinetic_velocity_verlet,
    )

    def step(carry: Array, key: Array) -> Array:
        state, first, second = carry
        state, _ = sampler.step(key, state)
        return (state, first + state.position, second + state.position**2), None

    def chain(key: Array) -> Array:
        position_key, direction_key, steps_key = jax.random.split(key, 3)
        position = 0.1 * jax.random.normal(position_key, (density.dimension,))
        zeros = jnp.zeros(density.dimension)
        start = (sampler.init(position, direction_key), zeros, zeros)
        return jax.lax.scan(step, start, jax.random.split(steps_key, STEPS))[0][1:]

    devices = jax.device_count() if jax.default_backend() == "cpu" else 1
    keys = jax.random.split(jax.random.key(0, impl=generator), (devices, chains // devices))
    run = jax.pmap(jax.vmap(chain))
    jax.block_until_ready(run(keys))  # compiles
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        jax.block_until_ready(run(keys))
        seconds.append(time.perf_counter() - start)
    return float(keys.size * STEPS / min(seconds))


if __name__ == "__main__":
    name, chain_count, epsilon, decoherence_length, implementation = sys.argv[1:]
    print(rate(name, int(chain_count), float(epsilon), float(decoherence_length), implementation))
