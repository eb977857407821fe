"""The built-in targets in JAX, for the peers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import jax.numpy as jnp
import numpy as np

from common import data_path

Array = Any


@dataclass
class Density:
    dimension: int
    log_density: Callable[[Array], Array]


def icg_esh() -> Density:
    precision = jnp.asarray(1 / np.linspace(0.01, 1, 50))
    return Density(50, lambda x: -0.5 * jnp.sum(precision * x * x))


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

    return Density(2 * count + 1, log_density)


DENSITIES = {"icg-esh": icg_esh, "german-credit": german_credit}
