"""The manual's Python runs, and gives what it says."""

import re
import shutil

import pytest

from support import ERRORS_ALLOWED, ROOT, written


def run_page(name):
    """Returns the names that its code defines."""
    page = (ROOT / name).read_text()
    for text, file in re.findall(r"```stan\n(// (\S+)\n.*?)```", page, re.DOTALL):
        written(file, text)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(compile(code, name, "exec"), names)
    return names


def test_the_readme():
    pytest.importorskip("arviz")
    assert run_page("README.md")["fit"]["beta"][:, :, 1].mean() == pytest.approx(2, abs=0.1)


def test_the_tutorial():
    az = pytest.importorskip("arviz")
    shutil.copy(ROOT / "examples/python/radon.csv", ".")
    names = run_page("docs/python-tutorial.md")
    assert list(names["comparison"].index) == ["slopes", "pooled"]
    worse = names["comparison"].loc["pooled"]
    assert abs(worse["elpd_diff"]) > 3 * worse["dse"]
    table = az.summary(names["slopes"], var_names=["mu", "tau", "effect"]).astype(float)
    assert table["r_hat"].max() <= 1.01 and table["ess_bulk"].min() > 400


def test_the_reference_and_its_recipes():
    jax = pytest.importorskip("jax")
    pytest.importorskip("numpyro")
    pytest.importorskip("pymc")
    try:
        names = run_page("docs/python.md")
    finally:
        jax.config.update("jax_enable_x64", False)  # PyMC sets it.
    in_stan = names["program"].replace(
        "model {", "model { mu ~ normal(0, 10); sigma ~ normal(0, 5);"
    )
    expected = names["mchmc"].sample(in_stan, {"y": names["y"]}).summary["parameters"]
    for recipe in ("of_numpyro", "of_pymc"):
        found = {each["name"]: each for each in names[recipe].summary["parameters"]}
        for it in expected:
            error = (it["mcse_mean"] ** 2 + found[it["name"]]["mcse_mean"] ** 2) ** 0.5
            assert abs(found[it["name"]]["mean"] - it["mean"]) < ERRORS_ALLOWED * error
