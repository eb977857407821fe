"""Microcanonical Hamiltonian Monte Carlo, for Stan programs, NumPy functions and JAX densities.

>>> fit = mchmc.sample("model.stan", data={"y": y}, seed=1)
>>> fit["mu"]  # of shape (chains, draws)
>>> fit.to_arviz()
"""

from mchmc._library import VERSION  # isort: skip  # It must be the first to load the library.
from mchmc._density import Density, from_function
from mchmc._errors import InputError, RunError, SamplingWarning
from mchmc._fit import Fit
from mchmc._jax import from_jax
from mchmc._progress import Progress
from mchmc._sampling import Model, compile, load, resume, sample

__version__ = VERSION
__all__ = [
    "Density",
    "Fit",
    "InputError",
    "Model",
    "Progress",
    "RunError",
    "SamplingWarning",
    "compile",
    "from_function",
    "from_jax",
    "load",
    "resume",
    "sample",
]
