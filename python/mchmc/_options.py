"""The options of a run as keywords, and a job from them."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from mchmc import _core
from mchmc._data import as_numbers
from mchmc._errors import InputError
from mchmc._progress import Progress

FilePath = str | os.PathLike[str]


class ResumeOptions(TypedDict, total=False):
    """Those that may change when a run is resumed. None stands for the default."""

    steps: int | None
    watch: str | Sequence[str] | None
    truth: FilePath | None
    init: Any
    backend: Literal["auto", "cpu", "cuda"] | None
    device: int | None
    threads: int | None
    lanes: int | None
    precision: Literal["auto", "float", "double"] | None
    engine: Literal["auto", "interpreter", "compiled"] | None
    checkpoint_seconds: float | None
    max_seconds: float | None
    quiet: bool
    strict: bool
    on_progress: Callable[[Progress], object] | None


class Options(ResumeOptions, total=False):
    """Those of `mchmc run`, which `mchmc run --help` explains."""

    dim: int | None
    kappa: float | None
    sampler: str | None
    hamiltonian: str | float | None
    integrator: str | None
    chains: int | None
    seed: int | None
    accuracy: float | None
    warmup: int | None
    tuning: Literal["ensemble", "paper"] | None
    preconditioner: Literal["auto", "none", "diagonal", "low-rank", "dense"] | None
    centring: Literal["auto", "off"] | None
    step_size: float | None
    decoherence_length: float | None
    draws: int | None
    total_draws: int | None
    keep: str | Sequence[str] | None
    draws_format: Literal["npy", "csv"] | None
    out: FilePath | None
    force: bool | None


KNOWN_KEYS = sorted(Options.__optional_keys__)
# These steer the call, and are no part of the job.
KEYS_OF_THE_CALL = {"quiet", "strict", "on_progress"}


def given_options(options: Mapping[str, Any]) -> dict[str, Any]:
    for key in options.keys() - KNOWN_KEYS:
        nearest = _core.nearest_spelling(key, [*KNOWN_KEYS, "data"])
        raise InputError(f"there is no option '{key}'; the nearest is '{nearest}'")
    return {key: value for key, value in options.items() if value is not None}


def job_of(options: Mapping[str, Any]) -> _core.Job:
    job = _core.Job()
    for key, value in options.items():
        if key == "init" and not isinstance(value, str | os.PathLike):
            set_starts(job, value)
        elif key == "keep":
            job.set(key, text_of(value) + ",lp__")
        elif key not in KEYS_OF_THE_CALL and not is_no_draws(key, value):
            job.set(key, text_of(value))
    return job


def is_no_draws(key: str, value: Any) -> bool:
    return key in ("draws", "total_draws") and text_of(value) == "0"


def text_of(value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return str(value)


def set_starts(job: _core.Job, starts: Any) -> None:
    """Values by name, or else unconstrained coordinates."""
    named = starts if isinstance(starts, Mapping) else {"init": starts}
    for name, value in named.items():
        try:
            numbers = as_numbers(np.asanyarray(value))
        except ValueError as error:
            raise InputError(f"the start '{name}' cannot be used: {error}") from None
        if named is starts:
            job.add_start(str(name), numbers)
        else:
            job.set_start_points(numbers)
