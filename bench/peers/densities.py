"""The built-in targets in JAX, for the peers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import jax.numpy as jnp
import numpy as np
from jax.scipy.special import gammaln

from common import data_path

Array = Any


@dataclass
class Density:
    dimension: int
    log_density: Callable[[Array], Array]
    report: Callable[[Array], Array] = np.asarray  # of many points, on the last axis
    shape_start: Callable[[Array], Array] = np.asarray  # from a draw of N(0, I)


def icg_esh() -> Density:
    precision = jnp.asarray(1 / np.linspace(0.01, 1, 50))
    return Density(50, lambda x: -0.5 * jnp.sum(precision * x * x))


def icg_variances(kappa: float) -> Array:
    return np.geomspace(kappa**-0.5, kappa**0.5, 100)


def icg(kappa: float = 100) -> Density:
    """The same spectrum as mchmc's, under a rotation of its own."""
    rotation = np.linalg.qr(np.random.default_rng(0).normal(size=(100, 100)))[0]
    precision = jnp.asarray(rotation / icg_variances(kappa) @ rotation.T)
    return Density(100, lambda x: -0.5 * x @ precision @ x, lambda x: x @ rotation)


def rosenbrock() -> Density:
    def log_density(point: Array) -> Array:
        x, y = point[:18], point[18:]
        return -0.5 * jnp.sum((x - 1) ** 2 + (y - x * x) ** 2 / 0.1)

    return Density(36, log_density)


def bimodal() -> Density:
    def log_density(x: Array) -> Array:
        return -0.5 * jnp.sum(x * x) + jnp.logaddexp(0, 8 * (x[0] - 4) + np.log(0.2 / 0.8))

    return Density(50, log_density)


def funnel() -> Density:
    def log_density(x: Array) -> Array:
        z, theta = x[:-1], x[-1]
        return -0.5 * (jnp.sum(z * z) * jnp.exp(-theta) + z.size * theta + theta**2 / 9)

    def report(x: Array) -> Array:
        theta = x[..., -1:]
        return np.concatenate([x[..., :-1] * np.exp(-theta / 2), theta / 3], axis=-1)

    return Density(20, log_density, report)


def cauchy() -> Density:
    return Density(
        1000, lambda x: -jnp.sum(jnp.log1p(x * x)), lambda x: np.log(np.pi * (1 + x * x))
    )


def german_credit() -> Density:
    table = np.loadtxt(data_path("german-credit"))
    columns, labels = table[:, :-1], table[:, -1]
    standardised = (columns - columns.mean(axis=0)) / columns.std(axis=0)
    features = np.column_stack([standardised, np.ones(len(table))])
    signed = jnp.asarray(features * np.where(labels == labels.max(), -1, 1)[:, None])
    count = features.shape[1]

    def log_density(x: Array) -> Array:
        log_scales, z = x[: count + 1], x[count + 1 :]
        scales = jnp.exp(log_scales)
        loss = jnp.sum(jnp.logaddexp(0, signed @ (scales[0] * scales[1:] * z)))
        return 0.5 * (jnp.sum(log_scales - scales) - jnp.sum(z * z)) - loss

    def report(x: Array) -> Array:
        return np.concatenate([np.exp(x[..., : count + 1]), x[..., count + 1 :]], axis=-1)

    def shape_start(x: Array) -> Array:
        return np.concatenate([np.zeros(count + 1), x[count + 1 :]])

    return Density(2 * count + 1, log_density, report, shape_start)


def stochastic_volatility() -> Density:
    returns = jnp.asarray(np.loadtxt(data_path("stochastic-volatility"), skiprows=1))
    count = len(returns)

    def log_density(x: Array) -> Array:
        s, logs = x[:count], x[count:]
        sigma, nu = 0.02 * jnp.exp(logs[0]), 10 * jnp.exp(logs[1])
        walk = -0.5 * jnp.sum(jnp.diff(s, prepend=0) ** 2) / sigma**2 - count * logs[0]
        normaliser = gammaln((nu + 1) / 2) - gammaln(nu / 2) - 0.5 * jnp.log(nu)
        tails = jnp.sum(jnp.log1p(returns**2 * jnp.exp(-2 * s) / nu))
        priors = jnp.sum(logs - jnp.exp(logs))
        return priors + walk + count * normaliser - jnp.sum(s) - (nu + 1) / 2 * tails

    def report(x: Array) -> Array:
        return np.concatenate([x[..., :count], [0.02, 10] * np.exp(x[..., count:])], axis=-1)

    def shape_start(x: Array) -> Array:
        return np.concatenate([0.02 * np.cumsum(x[:count]), [0, 0]])

    return Density(count + 2, log_density, report, shape_start)


DENSITIES: dict[str, Callable[[], Density]] = {
    "bimodal": bimodal,
    "funnel": funnel,
    "cauchy": cauchy,
    "stochastic-volatility": stochastic_volatility,
    "icg-esh": icg_esh,
    "icg": icg,
    "rosenbrock": rosenbrock,
    "german-credit": german_credit,
}
