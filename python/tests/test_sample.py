"""Targets, options and draws."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import mchmc
from mchmc import _core, _options
from support import (
    ERRORS_ALLOWED,
    GROUP_DATA,
    GROUP_MEANS,
    GROUPS,
    GROUPS_IN_THE_KIT,
    assert_mean,
    written,
)

MODELS = [("groups.stan", GROUPS), ("groups.hpp", GROUPS_IN_THE_KIT)]


@pytest.mark.parametrize(("name", "text"), MODELS, ids=["stan", "kit"])
def test_a_model_file_gives_its_posterior(name, text):
    fit = mchmc.sample(Path(written(name, text)), data=GROUP_DATA, seed=1)
    assert_mean(fit["level"], GROUP_MEANS)
    assert_mean((fit["level"] - GROUP_MEANS) ** 2, [1 / 2, 1 / 2, 1 / 4])


def test_the_result_is_that_of_the_command():
    command = [sys.executable, "-m", "mchmc", "run", "icg", "--dim", "5", "--seed", "3", "--json"]
    command += ["--total-draws", "4000", "--out", "run"]
    printed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    fit = mchmc.sample("icg", dim=5, seed=3)
    assert fit.summary["parameters"] == printed["parameters"]
    assert fit.summary.keys() == printed.keys()
    assert np.array_equal(fit["eigen"], np.load("run/draws.npy"))


def test_draws_have_their_declared_shapes_and_order():
    fit = mchmc.sample("""
        parameters { array[2] matrix[3, 4] a; real b; vector[0] none; }
        model {
          for (i in 1:2) for (j in 1:3) for (k in 1:4)
            a[i, j, k] ~ normal(100 * i + 10 * j + k, 0.01);
          b ~ std_normal();
        }""")
    i, j, k = np.indices((2, 3, 4)) + 1
    assert np.array_equal(fit["a"].mean(axis=(0, 1)).round(), 100 * i + 10 * j + k)
    assert fit["b"].shape == fit["lp__"].shape == fit["divergent__"].shape == fit["a"].shape[:2]
    assert np.array_equal(fit["a[2,1,3]"], fit["a"][:, :, 1, 0, 2])
    assert fit["none"].shape[2:] == (0,)
    assert list(fit) == ["a", "b", "none"]


@pytest.mark.parametrize(
    ("options", "shape"),
    [
        ({"chains": 256}, (256, 16)),
        ({"chains": 7}, (7, 572)),
        ({"chains": 40, "accuracy": 0.005}, (40, 100)),
        ({"chains": 40, "accuracy": 0.1}, (40, 25)),
        ({"chains": 40, "total_draws": 80}, (40, 2)),
        ({"chains": 40, "draws": 30, "steps": 300}, (40, 30)),
    ],
)
def test_the_number_of_draws(options, shape):
    assert mchmc.sample("gaussian", dim=2, **options)["x"].shape == (*shape, 2)


@pytest.mark.filterwarnings("ignore::mchmc.SamplingWarning")
def test_few_steps_give_fewer_draws():
    assert mchmc.sample("gaussian", dim=2, chains=8, steps=20)["x"].shape == (8, 20, 2)


def test_a_run_may_keep_no_draws():
    fit = mchmc.sample("gaussian", dim=2, draws=0)
    assert fit and len(fit.summary["parameters"]) == 2
    with pytest.raises(KeyError, match="kept no draws"):
        fit["x"]


def test_keep_takes_variables_and_entries():
    fit = mchmc.sample(GROUPS, GROUP_DATA, keep=["spare[2,1]", "level", "y_rep[5]"])
    assert list(fit) == ["level", "spare[2,1]", "y_rep[5]"]
    assert_mean(fit["y_rep[5]"], GROUP_MEANS[2])
    assert fit["lp__"].shape == fit["y_rep[5]"].shape
    with pytest.raises(KeyError, match="the nearest is 'level'"):
        fit["levle"]


def test_weighted_draws_are_resampled():
    """In three dimensions, the chains of q = 0 have the variance 3/2 before their weights."""
    options = {"dim": 3, "sampler": "mclmc", "hamiltonian": 0, "total_draws": 20000}
    fit = mchmc.sample("gaussian", out="run", **options)
    assert np.load("run/draws.npy").var() > 1.3
    assert_mean(fit["x"] ** 2, 1)
    assert np.ptp(fit["lp__"] + 0.5 * (fit["x"] ** 2).sum(axis=2)) < 1e-4
    assert np.array_equal(fit["x"], mchmc.sample("gaussian", **options)["x"])


@pytest.mark.filterwarnings("ignore::mchmc.SamplingWarning")
@pytest.mark.parametrize(
    "init", [{"x": [7, -7]}, np.array([7, -7]), [[7, -7]] * 4, [{"x": [7, -7]}] * 4, "init.json"]
)
def test_starts(init):
    written("init.json", '{"x": [7, -7]}')
    still = {"warmup": 0, "steps": 1, "step_size": 1e-4, "decoherence_length": 1e-4}
    fit = mchmc.sample("gaussian", dim=2, chains=4, init=init, **still)
    assert np.allclose(fit["x"], [7, -7], atol=1e-3)


def test_a_job_file_is_a_target():
    written("job.json", '{"target": "gaussian", "dim": 3, "draws": 50, "steps": 500}')
    assert mchmc.sample("job.json", chains=np.int64(40))["x"].shape == (40, 50, 3)
    assert mchmc.sample("job.json", chains=40, total_draws=80)["x"].shape == (40, 2, 3)


def test_every_option_of_the_library_is_a_keyword():
    keywords = {*_options.KNOWN_KEYS, "target", "data"} - _options.KEYS_OF_THE_CALL
    assert keywords == set(_core.option_keys())


@pytest.mark.parametrize(
    ("target", "options", "cause"),
    [
        ("gaussian", {"sed": 1}, "no option 'sed'; the nearest is 'seed'"),
        ("gaussian", {"chains": 2.5}, "^`chains` must be a whole number"),
        ("gaussian", {"step_size": -1}, "^`step_size` must be"),
        ("gaussian", {"force": "no"}, "`force` must be true or false"),
        ("gaussian", {"draws": 5, "total_draws": 5}, "not both"),
        ("gaussian", {"init": {"x": ["a"]}}, "the start 'x' cannot be used"),
        ("banana", {"data": {"y": 1}}, "takes no `data`"),
        ("gaussian", {"dim": 2, "init": np.zeros((2, 3))}, "`init`"),
        (GROUPS, {"data": {"y": ["1.5", "2.5"]}}, "'y' was left out"),
        ("parameters { real a", {}, "^model.stan:1"),
        ("gaussian", {"data": 5}, "not int"),
        ("gausian", {}, "gaussian"),
        ("absent.stan", {}, "absent.stan"),
        (len, {}, "from_function or from_jax"),
        ("parameters { real a; } model { b ~ normal(0, 1); }", {}, "^model.stan:1:32"),
        (GROUPS, {}, "^model.stan:2.*give its data with `data`"),
    ],
)
def test_bad_input_names_its_cause(target, options, cause):
    with pytest.raises(mchmc.InputError, match=cause):
        mchmc.sample(target, **options)


@pytest.mark.parametrize(("name", "text"), MODELS, ids=["stan", "kit"])
def test_a_compiled_model_needs_its_file_and_a_compiler_no_more(name, text, monkeypatch):
    model = mchmc.compile(written(name, text))
    expected = mchmc.sample(name, GROUP_DATA)["level"]
    Path(name).unlink()
    monkeypatch.setenv("CXX", "false")
    assert np.array_equal(model.sample(data=GROUP_DATA)["level"], expected)
    assert_mean(model.sample({"group": ["a", "b"], "y": [2, 8]})["level"], [1, 4])


@pytest.mark.parametrize("name", ["wrong.stan", "wrong.hpp"])
def test_compiling_finds_a_mistake_before_any_data(name):
    with pytest.raises(mchmc.InputError, match=f"{name}:1"):
        mchmc.compile(written(name, "nonsense;"))


def test_a_compiled_builtin_takes_its_sizes():
    assert mchmc.compile("gaussian").sample(dim=4)["x"].shape[2] == 4


def test_the_intervals_of_many_small_fits_are_calibrated():
    model = mchmc.compile("""
        data { int N; matrix[N, 2] X; array[N] int<lower=0, upper=1> y; }
        parameters { vector[2] beta; }
        model { beta ~ std_normal(); y ~ bernoulli_logit(X * beta); }""")
    random = np.random.default_rng(1)
    covered = []
    for seed in range(500):
        beta, predictors = random.normal(size=2), random.normal(size=(30, 2))
        y = random.logistic(size=30) < predictors @ beta
        fit = model.sample({"X": predictors, "y": y}, accuracy=0.05, seed=seed)
        low, high = np.quantile(fit["beta"][:, :, 0], [0.1, 0.9])
        covered.append(low < beta[0] < high)
    assert abs(np.mean(covered) - 0.8) < ERRORS_ALLOWED * np.sqrt(0.8 * 0.2 / len(covered))


def test_a_fit_prints_as_its_table_and_can_be_pickled():
    model = pickle.loads(pickle.dumps(mchmc.compile(GROUPS)))
    fit = model.sample(GROUP_DATA)
    assert str(fit).split()[:3] == ["name", "mean", "sd"]
    assert "level[3]" in repr(fit) and "note: " in repr(fit)
    again = pickle.loads(pickle.dumps(fit))
    assert repr(again) == repr(fit) and np.array_equal(again["spare"], fit["spare"])
