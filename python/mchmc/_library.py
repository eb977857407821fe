"""Loads the library, so that its threads get on with the rest of a Python process."""

import os

# An idle thread of GCC's OpenMP spins for some milliseconds, on a core that JAX or another process
# needs. So many turns take about 50 microseconds. The variable is read as the library is loaded.
SPINS_OF_AN_IDLE_THREAD = 2000
sets_spins = not os.environ.keys() & {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"}
try:
    if sets_spins:
        os.environ["GOMP_SPINCOUNT"] = str(SPINS_OF_AN_IDLE_THREAD)
    from mchmc import _core
finally:
    if sets_spins:
        del os.environ["GOMP_SPINCOUNT"]

VERSION = _core.VERSION

# A child of multiprocessing would wait for the idle threads, which it does not inherit.
os.register_at_fork(before=_core.end_idle_threads)
