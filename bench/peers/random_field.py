"""A Gaussian random field that is seen through noise. Its prior is diagonal in its modes."""

import jax.numpy as jnp
import numpy as np

from peers.densities import Array

SIDE = 32
NOISE = 0.5
WAVES = 2 * np.pi * np.fft.fftfreq(SIDE)
PRECISION = 2 * (0.1 + WAVES[:, None] ** 2 + WAVES**2) ** 2
WHITE = np.random.default_rng(0).normal(size=(2, SIDE, SIDE))
SEEN = np.fft.ifft2(np.fft.fft2(WHITE[0]) / np.sqrt(PRECISION)).real + NOISE * WHITE[1]


def in_pixels(field: Array) -> Array:
    modes = jnp.fft.fft2(field, norm="ortho")
    prior = jnp.sum(PRECISION * (modes.real**2 + modes.imag**2))
    return -0.5 * (prior + jnp.sum((SEEN - field) ** 2) / NOISE**2)


def in_white_noise(white: Array) -> Array:
    field = jnp.fft.ifft2(jnp.fft.fft2(white) / np.sqrt(PRECISION)).real
    return -0.5 * (jnp.sum(white**2) + jnp.sum((SEEN - field) ** 2) / NOISE**2)


FORMS = {"pixels": in_pixels, "white-noise": in_white_noise}
# The exact posterior variance of each coordinate.
VARIANCES = {
    "pixels": np.mean(1 / (PRECISION + NOISE**-2)),
    "white-noise": np.mean(PRECISION / (PRECISION + NOISE**-2)),
}
