"""Runs with a folder: loading and resuming them."""

import os
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import mchmc
from support import GROUP_DATA, GROUPS, ROOT, unit_normal, written


def assert_same_draws(fit, expected):
    assert list(fit) == list(expected)
    for name in [*expected, "lp__", "divergent__"]:
        assert np.allclose(fit[name], expected[name], rtol=1e-6, atol=0), name


@pytest.mark.parametrize("draws_format", ["npy", "csv"])
@pytest.mark.parametrize("sampler", ["mams", "mclmc"])
def test_a_folder_holds_what_memory_does(draws_format, sampler):
    expected = mchmc.sample(GROUPS, GROUP_DATA, sampler=sampler, accuracy=0.1)
    options = {"sampler": sampler, "accuracy": 0.1, "draws_format": draws_format}
    fit = mchmc.sample(GROUPS, GROUP_DATA, out=Path("run"), **options)
    assert_same_draws(fit, expected)
    assert_same_draws(mchmc.load("run"), expected)
    assert mchmc.load("run").summary == fit.summary


def test_a_stopped_run_resumes_with_no_data_given():
    data = GROUP_DATA | {"group": pd.Categorical(GROUP_DATA["group"], ["sand", "loam", "Clay"])}
    with pytest.raises(mchmc.RunError, match="can be resumed"):
        mchmc.sample(written("groups.stan", GROUPS), data, out="run", max_seconds=0)
    assert_same_draws(mchmc.resume("run"), mchmc.sample("groups.stan", data))
    with pytest.raises(mchmc.InputError, match="data has changed"):
        mchmc.resume("run", data=GROUP_DATA)
    pytest.importorskip("arviz")
    assert list(mchmc.load("run").to_arviz().observed_data["y"].values) == data["y"]


@pytest.mark.parametrize("precision", ["auto", "float"])
def test_a_density_must_be_given_again(precision):
    density = mchmc.from_function(unit_normal, 2)
    with pytest.raises(mchmc.RunError):
        mchmc.sample(density, out="run", max_seconds=0, precision=precision)
    with pytest.raises(mchmc.InputError, match="give it again"):
        mchmc.resume("run")
    resumed = mchmc.resume("run", density)
    assert_same_draws(resumed, mchmc.sample(density, precision=precision))


def test_a_refused_run_leaves_the_data_of_the_last():
    mchmc.sample(GROUPS, GROUP_DATA, out="run", accuracy=0.1)
    stored = Path("run/python-data.npz").read_bytes()
    with pytest.raises(mchmc.InputError, match="`force`"):
        mchmc.sample(GROUPS, {"group": ["a", "b"], "y": [1, 2]}, out="run")
    assert Path("run/python-data.npz").read_bytes() == stored
    mchmc.sample("gaussian", dim=2, out="run", force=True)
    assert not Path("run/python-data.npz").exists()


@pytest.mark.filterwarnings("ignore::mchmc.SamplingWarning")
def test_a_run_of_the_first_release_opens():
    shutil.copytree(ROOT / "tests/format-1/run", "run")
    fit = mchmc.load("run")
    together = np.concatenate([each.reshape(*each.shape[:2], -1) for each in fit.values()], axis=2)
    assert np.array_equal(together, np.load("run/draws.npy"))


@pytest.mark.parametrize(
    "name", ["draws.npy", "log-densities.npy", "python-data.npz", "summary.json"]
)
def test_a_damaged_file_is_refused(name):
    mchmc.sample(GROUPS, GROUP_DATA, out="run", accuracy=0.1)
    path = Path("run", name)
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(mchmc.InputError, match="run"):
        mchmc.load("run")


def test_the_program_may_change_its_folder_during_a_run(tmp_path):
    Path("elsewhere").mkdir()
    fit = mchmc.sample(
        "gaussian", dim=2, out="run", on_progress=lambda _: os.chdir(tmp_path / "elsewhere")
    )
    assert_same_draws(mchmc.load(tmp_path / "run"), fit)
