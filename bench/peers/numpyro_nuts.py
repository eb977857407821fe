"""Runs NumPyro's NUTS with its defaults, a chain a device, and prints its least ESS."""

import json
import sys
import time

import jax
import numpy as np
from numpyro.diagnostics import effective_sample_size
from numpyro.infer import MCMC, NUTS

from peers.densities import DENSITIES, Array


def least_ess(draws: Array) -> float:
    """Of any mean or variance. The draws' axes are chains, draws and parameters."""
    squares = (draws - draws.mean(axis=(0, 1))) ** 2
    return float(min(effective_sample_size(draws).min(), effective_sample_size(squares).min()))


def main(target: str, draws_per_chain: int) -> None:
    density = DENSITIES[target]()
    chains = jax.device_count()
    sampler = MCMC(
        NUTS(potential_fn=lambda x: -density.log_density(x)),
        num_warmup=1000,
        num_samples=draws_per_chain,
        num_chains=chains,
        progress_bar=False,
    )
    starts = 0.1 * np.random.default_rng(0).normal(size=(chains, density.dimension))
    sampler.run(jax.random.key(0), init_params=jax.numpy.asarray(starts.squeeze()))
    draws = np.asarray(sampler.get_samples(group_by_chain=True), dtype=float)
    start = time.perf_counter()
    ess = least_ess(density.report(draws))
    print(json.dumps({"ess": ess, "diagnostic_seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
