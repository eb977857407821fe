"""Models with known posteriors, and ways to compare a fit with them."""

import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
ERRORS_ALLOWED = 4

# With unit normal priors and noise, a group of n cases has the mean sum/(n + 1).
GROUPS = """
data { int N, J; array[N] int<lower=1, upper=J> group; vector[N] y; }
parameters { vector[J] level; matrix[2, J] spare; }
model { level ~ std_normal(); to_vector(spare) ~ std_normal(); y ~ normal(level[group], 1); }
generated quantities {
  array[N] real y_rep = normal_rng(level[group], 1);
  vector[N] log_lik;
  for (n in 1:N) log_lik[n] = normal_lpdf(y[n] | level[group[n]], 1);
}
"""
GROUPS_IN_THE_KIT = """
#include <mchmc/model.hpp>
using namespace mchmc;
void model(Model& m) {
  const auto group = m.factor("group");
  const Value level = m.vector("level", group);
  m += normal_lpdf(level, 0, 1);
  m += normal_lpdf(m.data("y"), level[group], 1);
  m.generate("y_rep", normal_rng(level[group], 1));
  m.generate("log_lik", normal_lpdf(m.data("y"), level[group], 1));
}
"""
GROUP_DATA = {"group": ["sand", "Clay", "sand", "loam", "sand"], "y": [3.0, -4.0, 5.0, 1.0, 4.0]}
GROUP_WORDS = ["Clay", "loam", "sand"]
GROUP_MEANS = [-2, 0.5, 3]


def written(name, text):
    Path(name).write_text(text)
    return name


def unit_normal(x):
    return -0.5 * (x**2).sum(axis=1), -x


def assert_mean(draws, expected):
    """The standard error comes from the scatter of the chains, which are independent."""
    of_chains = draws.mean(axis=1)
    error = of_chains.std(axis=0, ddof=1) / np.sqrt(len(of_chains))
    assert np.all(np.abs(of_chains.mean(axis=0) - expected) < ERRORS_ALLOWED * error)


def python_command(code):
    return [sys.executable, "-c", textwrap.dedent(code)]


def run_python(code, prefix=(), **options):
    done = subprocess.run(
        [*prefix, *python_command(code)], capture_output=True, text=True, timeout=600, **options
    )
    assert done.returncode == 0, done.stderr
    return done
