"""Functions in NumPy and in JAX."""

import traceback
from typing import NamedTuple

import numpy as np
import pytest

import mchmc
from support import ERRORS_ALLOWED, assert_mean, unit_normal

MEANS = np.array([1.0, -2, 3, 0, 5, 6, 7])


@pytest.fixture
def jax():
    return pytest.importorskip("jax")


@pytest.mark.parametrize(("precision", "dtype"), [("auto", np.float64), ("float", np.float32)])
@pytest.mark.parametrize("chains", [37, 64])
def test_a_function_is_sampled_under_its_names(precision, dtype, chains):
    seen = []

    def shifted(x):
        seen.append(x)
        return unit_normal(x - MEANS)

    density = mchmc.from_function(shifted, 7, variables={"a": (), "b": (2, 3)})
    fit = mchmc.sample(density, precision=precision, chains=chains)
    assert_mean(fit["a"], 1)
    assert_mean(fit["b"], MEANS[1:].reshape(2, 3))
    assert_mean((fit["a"] - 1) ** 2, 1)
    assert {x.dtype for x in seen} == {np.dtype(dtype)}
    assert not np.array_equal(seen[-1], seen[-2])


def test_an_exception_comes_back_whole():
    class OwnError(Exception):
        pass

    raised = OwnError("at call 50", 7)
    calls = iter(range(50))

    def failing(x):
        if next(calls, None) is None:
            raise raised from KeyError("the cause")
        return unit_normal(x)

    with pytest.raises(OwnError) as caught:
        mchmc.sample(mchmc.from_function(failing, 2))
    assert caught.value is raised and isinstance(raised.__cause__, KeyError)
    assert traceback.extract_tb(raised.__traceback__)[-1].name == "failing"


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda x: unit_normal(x)[0], "must return two arrays"),
        (lambda x: (-0.5 * (x**2).sum(), -x), r"ln p for all 256 chains.*gave one of \(\)"),
        (lambda x: (unit_normal(x)[0], -x.T), r"the gradients.*gave one of \(2, 256\)"),
        (lambda x: (unit_normal(x)[0], -x + 0j), "real numbers"),
        (lambda x: (unit_normal(x)[0], -2 * x), "gradient"),
    ],
)
def test_a_wrong_result_is_refused(function, cause):
    with pytest.raises(mchmc.InputError, match=cause):
        mchmc.sample(mchmc.from_function(function, 2))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"dim": 0}, "`dim`"),
        ({"dim": 3, "variables": {"a": 2}}, "2 entries, but `dim` is 3"),
        ({"dim": 3, "dtype": int}, "`dtype`"),
        ({"dim": 3, "device": "gpu"}, "`device`"),
    ],
)
def test_a_wrong_description_is_refused(options, cause):
    with pytest.raises(mchmc.InputError, match=cause):
        mchmc.from_function(unit_normal, **options)


class Pair(NamedTuple):
    first: float
    second: float


def test_any_pytree_is_a_point(jax):
    centre = {"w": np.arange(6.0).reshape(2, 3), "layer": [Pair(-1.0, 9.0)], "count": 4}

    def log_density(point):
        squares = jax.tree.map(lambda x, mean: jax.numpy.sum((x - mean) ** 2), point, centre)
        return -0.5 * sum(jax.tree.leaves(squares))

    fit = mchmc.sample(mchmc.from_jax(log_density, centre), init=centre)
    assert list(fit) == ["count", "layer.0.first", "layer.0.second", "w"]
    assert_mean(fit["w"], centre["w"])
    assert_mean(fit["layer.0.second"], 9)
    assert_mean(fit["count"], 4)


def test_a_report_takes_the_place_of_the_coordinates(jax):
    density = mchmc.from_jax(
        lambda point: 3 * point["rate"] - jax.numpy.exp(point["rate"]),
        {"rate": 0.0},
        report=lambda point: {
            "rate": jax.numpy.exp(point["rate"]),
            "twice": [1, 2] * np.ones(2) * point["rate"],
        },
    )
    fit = mchmc.sample(density, init={"rate": 1})
    assert list(fit) == ["rate", "twice"]
    assert_mean(fit["rate"], 3)
    assert np.allclose(fit["twice"][:, :, 1], 2 * np.log(fit["rate"]), atol=1e-5)


def test_matrix_products_keep_their_digits_on_any_device(jax):
    matrix = np.ones((3, 2), np.float32)
    density = mchmc.from_jax(
        lambda x: -((matrix @ x) ** 2).sum(), np.zeros(2), report=lambda x: matrix @ x
    )
    for function in [density.evaluate, density.derive]:
        text = function.lower(np.zeros((4, 2), np.float32)).as_text()
        assert "HIGHEST" in text and "DEFAULT" not in text


def test_precision_follows_jax(jax):
    density = mchmc.from_jax(lambda x: -0.5 * x @ x, np.zeros(2))
    assert mchmc.sample(density).summary["precision"] == "float"
    with pytest.raises(mchmc.InputError, match="jax_enable_x64"):
        mchmc.sample(density, precision="double")
    with jax.enable_x64():
        assert mchmc.sample(density).summary["precision"] == "double"


def test_ln_p_must_be_one_number(jax):
    with pytest.raises(mchmc.InputError, match=r"has the shape \(2,\)"):
        mchmc.sample(mchmc.from_jax(lambda x: -(x**2), np.zeros(2)))


def test_a_field_with_an_fft_prior_matches_its_exact_posterior(jax):
    side, noise = 32, 0.5
    waves = 2 * np.pi * np.fft.fftfreq(side)
    precision = 2 * (0.1 + waves[:, None] ** 2 + waves**2) ** 2
    seen = np.random.default_rng(0).normal(size=(side, side)) + np.sin(np.arange(side) / 3)

    def log_density(field):
        modes = jax.numpy.fft.fft2(field, norm="ortho")
        prior = (precision * (modes.real**2 + modes.imag**2)).sum()
        return -0.5 * (prior + ((seen - field) ** 2).sum() / noise**2)

    variances = 1 / (precision + noise**-2)
    mean = np.fft.ifft2(variances * np.fft.fft2(seen) / noise**2).real.ravel()
    fit = mchmc.sample(mchmc.from_jax(log_density, seen))
    for figure, truth in [("mean", mean), ("sd", np.sqrt(variances.mean()))]:
        found = np.array([(it[figure], it["mcse_" + figure]) for it in fit.summary["parameters"]])
        scores = (found[:, 0] - truth) / found[:, 1]
        # The sites are correlated over a few spacings, which leaves about a quarter independent.
        assert abs(np.mean(scores**2) - 1) < ERRORS_ALLOWED * np.sqrt(2 / (side**2 / 4))
    modes = np.fft.fft2(fit["x"] - mean.reshape(side, side), norm="ortho")
    assert_mean((np.abs(modes) ** 2 / variances).mean(axis=(2, 3)), 1)
