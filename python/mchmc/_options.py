"""The options of a run as keywords, and a job from them."""

import os
from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any, Literal, TypedDict

import numpy as np

from mchmc import _core
from mchmc._data import Numbers, as_numbers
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
    engine: Literal["auto", "interpreter", "compiled"] | None
    checkpoint_seconds: float | None
    max_seconds: float | None
    quiet: bool
    strict: bool
    on_progress: Callable[[Progress], object] | None


class Options(ResumeOptions, total=False):
    """Those of `mchmc run`, which `mchmc run --help` explains."""

    precision: Literal["auto", "float", "double"] | None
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
    tempering: Literal["auto", "on", "off"] | None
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
            set_starts(job, value, "chains" in options)
        elif key == "out" and value:
            job.set(key, os.path.abspath(value))  # The program may change its folder meanwhile.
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
    if isinstance(value, list | tuple | Set) or np.ndim(value) == 1:
        return ",".join(map(str, value))
    return str(value)


def set_starts(job: _core.Job, starts: Any, has_chains: bool) -> None:
    """Values by name, for all chains or in a list for each; or else unconstrained coordinates."""
    if (
        isinstance(starts, list | tuple)
        and starts
        and all(isinstance(it, Mapping) for it in starts)
    ):
        starts = {name: [own.get(name) for own in starts] for name in starts[0]}
    if isinstance(starts, Mapping):
        for name, value in starts.items():
            job.add_start(str(name), numbers_of_start(name, value))
        return
    points = numbers_of_start("init", starts)
    if points.ndim > 2:
        raise InputError(f"`init` must have a row for each chain, but has the shape {points.shape}")
    job.set_start_points(points)
    # The library gets the numbers flat, and so would take rows of any length.
    if points.ndim == 2 and len(points) > 1 and not has_chains:
        job.set("chains", str(len(points)))


def numbers_of_start(name: str, value: Any) -> Numbers:
    try:
        return as_numbers(np.asanyarray(value))
    except ValueError as error:
        raise InputError(f"the start '{name}' cannot be used: {error}") from None
