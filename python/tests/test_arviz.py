"""These hold for ArviZ 0.x and 1.x alike."""

import os
import time

import numpy as np
import pandas as pd
import pytest

import mchmc
from support import GROUP_DATA, GROUP_WORDS, GROUPS, GROUPS_IN_THE_KIT, written

az = pytest.importorskip("arviz")
COUNTS = """
data { int N; array[N] int count; array[N] int<lower=0, upper=1> ill; vector[N] dose; }
parameters { real<lower=0> rate; real<lower=0, upper=1> share; cov_matrix[N] S; }
model {
  target += poisson_lpmf(count | rate);
  for (n in 1:N) ill[n] ~ bernoulli(share);
  S ~ wishart(9, identity_matrix(N));
}
generated quantities {
  array[N] int count_rep = poisson_rng(rep_vector(rate, N));
  array[N] int fake = bernoulli_rng(rep_vector(share, N));
}
"""
COUNT_DATA = {"count": [4, 9], "ill": ["yes", "no"], "dose": [0.5, 1.5]}


def names_in(group):
    return set(group.data_vars)


@pytest.mark.parametrize(
    ("name", "text"), [("a.stan", GROUPS), ("a.hpp", GROUPS_IN_THE_KIT)], ids=["stan", "kit"]
)
@pytest.mark.parametrize("data", [GROUP_DATA | {"unread": 1}, "groups.csv"], ids=["dict", "file"])
def test_each_array_is_in_its_group_with_its_labels(name, text, data):
    pd.DataFrame(GROUP_DATA).to_csv("groups.csv")
    fit = mchmc.sample(written(name, text), data)
    tree = fit.to_arviz()
    assert names_in(tree.posterior) - {"spare"} == {"level"}
    assert list(tree.posterior["group"].values) == GROUP_WORDS
    assert np.array_equal(
        tree.posterior["level"].sel(group="sand").values.ravel(), fit["level"][:, :, 2].ravel()
    )
    assert np.array_equal(tree.posterior_predictive["y"].values.ravel(), fit["y_rep"].ravel())
    assert np.array_equal(tree.log_likelihood["y"].values.ravel(), fit["log_lik"].ravel())
    assert np.array_equal(tree.sample_stats["lp"].values.ravel(), fit["lp__"].ravel())
    assert tree.sample_stats["diverging"].dtype == bool
    assert list(tree.observed_data["y"].values) == GROUP_DATA["y"]
    assert tree.log_likelihood["y"].dims[2:] == tree.observed_data["y"].dims
    assert tree.posterior_predictive["y"].dims[2:] == tree.observed_data["y"].dims
    assert names_in(tree.constant_data) == {"group"}
    assert list(tree.constant_data["group"].values) == GROUP_DATA["group"]


def test_words_label_any_axis_and_numbers_count_as_in_the_table():
    fit = mchmc.sample(GROUPS, GROUP_DATA)
    entry = fit.to_arviz(chains="original").posterior["spare"].sel(spare_dim_0=1, group="loam")
    assert np.array_equal(entry, fit["spare[1,2]"])


def test_observed_words_have_the_numbers_of_their_replicates():
    program = """
    data { int N; array[N] int<lower=1, upper=3> soil; }
    parameters { simplex[3] shares; }
    model { soil ~ categorical(shares); }"""
    tree = mchmc.sample(program, {"soil": ["sand", "clay", "loam"]}).to_arviz()
    assert list(tree.observed_data["soil"].values) == [3, 1, 2]


def test_observed_data_is_what_has_a_distribution_and_counts_are_integers():
    fit = mchmc.sample(COUNTS, COUNT_DATA)
    tree = fit.to_arviz()
    assert names_in(tree.observed_data) == {"count", "ill"}
    assert names_in(tree.constant_data) == {"dose"}
    assert names_in(tree.posterior_predictive) == {"count"}
    assert tree.posterior_predictive["count"].dtype == tree.observed_data["count"].dtype == int
    assert list(tree.observed_data["ill"].values) == [1, 0]
    assert tree.posterior["S"].dims == ("chain", "draw", "N", "N_")

    tree = fit.to_arviz(
        predictive={"ill": "fake"}, dims={"ill": ["who"]}, coords={"who": ["a", "b"]}
    )
    assert list(tree.posterior_predictive["ill"]["who"].values) == ["a", "b"]
    assert "count_rep" in tree.posterior


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"predictive": {"y": "absent"}}, "no draws of 'absent'"),
        ({"dims": {"absent": ["a"]}}, "'absent'"),
        ({"dims": {"level": ["a", "b"]}}, "1 names for 'level'"),
        ({"coords": {"group": ["a"]}}, "1 labels for 'group', of length 3"),
        ({"coords": {"absent": ["a"]}}, "no dimension"),
        ({"predictive": {"yy": "y_rep"}}, "no datum 'yy'"),
        ({"log_likelihood": "log_lik"}, "give a dict"),
        ({"chains": 4}, "`chains` must be"),
    ],
)
def test_wrong_labels_are_refused(options, cause):
    with pytest.raises(mchmc.InputError, match=cause):
        mchmc.sample(GROUPS, GROUP_DATA, accuracy=0.1).to_arviz(**options)


def test_a_variable_may_have_the_name_of_a_dimension():
    program = "parameters { real chain, draw; } model { [chain, draw] ~ std_normal(); }"
    assert names_in(mchmc.sample(program).to_arviz().posterior) == {"chain_", "draw_"}


@pytest.mark.parametrize("options", [{}, {"chains": 101}, {"sampler": "mclmc"}])
def test_a_healthy_run_looks_healthy(options):
    fit = mchmc.sample(GROUPS, GROUP_DATA, **options)
    tree = fit.to_arviz()
    assert tree.posterior.sizes["chain"] == 4
    assert float(az.rhat(tree)["level"].max()) < 1.01
    assert float(az.ess(tree)["level"].min()) > 1000
    origins = tree.sample_stats["original_chain"].values.ravel()
    assert np.array_equal(np.unique(origins), np.arange(fit.summary["chains"]))


def test_chains_in_separate_modes_are_not_joined():
    program = "parameters { real a; } model { target += -50 * square(square(a) - 1); }"
    with pytest.warns(mchmc.SamplingWarning):
        fit = mchmc.sample(program, steps=2000, step_size=0.02, decoherence_length=0.1)
    tree = fit.to_arviz()
    assert tree.posterior.sizes["chain"] == fit.summary["chains"]
    assert float(az.rhat(tree)["a"]) > 1.5
    assert tree.posterior.attrs["warnings"]


def test_a_file_that_has_changed_is_not_taken_for_the_data():
    pd.DataFrame(GROUP_DATA).to_csv("groups.csv")
    pd.DataFrame(GROUP_DATA).assign(y=0).to_csv("older.csv")
    fit = mchmc.sample(GROUPS, "groups.csv")
    time.sleep(0.05)  # The clock of a file system is coarse.
    os.replace("older.csv", "groups.csv")
    with pytest.warns(UserWarning, match="newer than the run"):
        assert not hasattr(fit.to_arviz(), "observed_data")


def test_arviz_1_gets_a_tree(monkeypatch):
    xarray = pytest.importorskip("xarray")
    monkeypatch.setattr(az, "__version__", "1.0.0")
    tree = mchmc.sample(GROUPS, GROUP_DATA).to_arviz()
    assert isinstance(tree, xarray.DataTree) and len(tree.children) == 6


def test_what_only_looks_like_a_replicate_stays_in_the_posterior():
    program = """
        data { int N, M, K; vector[N] y; matrix[N, K] X; }
        transformed data { vector[N] z = y - 100; }
        parameters { real mu; }
        model { z ~ normal(mu, 1); }
        generated quantities {
          array[N] real z_rep = normal_rng(rep_vector(mu, N), 1);
          vector[M] y_new = rep_vector(mu, M);
        }"""
    fit = mchmc.sample(program, {"y": [101, 102], "M": 2, "X": np.empty((2, 0))})
    tree = fit.to_arviz()
    assert names_in(tree.posterior) == {"mu", "z_rep", "y_new"}
    tree.posterior["mu"].values[:] = 0
    assert fit["mu"].mean() > 1
