"""The ways in: sampling, compiling, resuming and loading."""

import os
import tempfile
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, TypeVar, Unpack

from mchmc import _core
from mchmc._data import Data
from mchmc._density import Density
from mchmc._errors import FOLDER_OF_TEXT, InputError, library_errors, warn
from mchmc._fit import Fit
from mchmc._options import FilePath, Options, ResumeOptions, given_options, job_of
from mchmc._supervision import catches_interrupt, raise_if_interrupted, supervise

# By default a run keeps about as many draws as it has effective samples, and half as many again.
# More would make a run of low accuracy longer.
DRAWS_PER_EFFECTIVE_SAMPLE = 1.6
LEAST_DEFAULT_DRAWS = 1000
MOST_DEFAULT_DRAWS = 4000


class Model:
    """A model that has been read and compiled, for any number of data sets. See `compile`."""

    __module__ = "mchmc"

    def __init__(self, target: FilePath) -> None:
        self._given = target
        self._name: str | None = None
        with library_errors():
            if is_stan_text(target):
                with tempfile.TemporaryDirectory(prefix=FOLDER_OF_TEXT) as folder:
                    path = Path(folder, "model.stan")
                    path.write_text(str(target), encoding="utf-8")
                    self._source = read_model(str(path))
            else:
                name = name_of(target)
                self._source = read_model(name)
                self._name = self._given = os.path.abspath(name) if Path(name).suffix else name

    def sample(self, data: Any = None, **options: Unpack[Options]) -> Fit:
        """Like `mchmc.sample`, for this model."""
        return sample(self, data, **options)

    def __repr__(self) -> str:
        return f"<mchmc.Model of {self._name or 'a Stan program'}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process reads the model again."""
        return Model, (self._given,)


Target = FilePath | Model | Density
T = TypeVar("T")


def compile(target: FilePath) -> Model:
    """Reads, checks and compiles a model once, so that each data set costs only its run.

    Args:
        target: a Stan program or its text, a model file of the kit, or a built-in target's name.
    """
    return Model(target)


def sample(target: Target, data: Any = None, **options: Unpack[Options]) -> Fit:
    """Warms up, and samples until every mean and sd has the `accuracy`, by default 0.02 sd.

    Whatever casts doubt on the result is a `SamplingWarning`. Ctrl-C stops the run cleanly: the
    KeyboardInterrupt has the `fit` so far, if any, and a run with `out` can be resumed.

    Args:
        target: a Stan program or its text, a model file of the kit, a job file, a built-in target's
            name, or what `compile`, `from_function` or `from_jax` gave.
        data: a dict of numbers, arrays and words; a data frame; or one or more files.
        **options: those of `mchmc run`, such as `seed`, `accuracy`, `chains`, `backend` and `out`.
            About 4,000 draws are kept, unless `total_draws`, or `draws` for each chain, says
            otherwise; 0 keeps none. `init` may also be a dict of values or an array of coordinates,
            and `watch` and `keep` lists. `quiet` shows no progress, `on_progress` is called with a
            `Progress`, and `strict` turns a warning into a RunError.

    Raises:
        InputError: an option, the model or its data is wrong.
        RunError: the run failed, or `max_seconds` ended it before sampling began.
    """
    settings = given_options(options)
    given = Data.of(data)
    target = with_text_compiled(target)
    if isinstance(target, Density) and (reported := target._reported_names()):
        settings.setdefault("watch", reported)
        if 0 not in (settings.get("draws"), settings.get("total_draws")):
            settings.setdefault("keep", reported)

    with library_errors(given.clues()), density_of(target, settings) as density:
        job = job_of(settings)
        if isinstance(target, Density):
            given.precision = settings["precision"]
        name = None if isinstance(target, Density) else name_of(target)
        if name is not None and (given.arrays or given.faults) and _core.takes_table(name):
            given.keep_order_of_columns()
        given.add_to(job)
        if name is not None:
            job = _core.job_from(name, job)
        if not job.has_draws and not settings.keys() & {"draws", "total_draws"}:
            job.set("total_draws", str(default_total_draws(job.accuracy)))
        return supervise(
            lambda *watch: _core.sample(job, density, *watch), settings, given, job.out, True
        )


def resume(
    folder: FilePath,
    target: Target | None = None,
    data: Any = None,
    **options: Unpack[ResumeOptions],
) -> Fit:
    """Finishes the run in a folder, to the same bits as if it had never stopped.

    Args:
        folder: the run's `out`.
        target: the same density or program text again, or the place to which a model has moved.
        data: likewise for data files. Data that was given in memory is stored with the run.
        **options: those of `mchmc resume`. `steps` are sampled after the run would have ended.
    """
    path = Path(folder).absolute()
    settings = given_options(options)
    stored = Data.stored_in(path)
    given = stored if data is None else Data.of(data)
    if given.arrays.keys().isdisjoint(stored.arrays) and stored.arrays:
        given.keep_order_of_columns()  # as the run of a built-in target did
    is_of_density = isinstance(target, Density) and "precision" not in settings
    if is_of_density and stored.precision:
        settings["precision"] = stored.precision
    target = with_text_compiled(target)
    clues = {"has no target": "the run was of a density or a program's text, so give it again"}
    with library_errors(given.clues() | clues), density_of(target, settings) as density:
        if is_of_density:
            del settings["precision"]  # The density has it.
        changes = job_of(settings)
        given.add_to(changes)
        if isinstance(target, str | os.PathLike):
            changes.set("target", name_of(target))
        return supervise(
            lambda *watch: _core.resume(path, changes, density, *watch),
            settings,
            given,
            path,
            False,
        )


def load(folder: FilePath) -> Fit:
    """Opens the folder of a run that has sampled, from Python or the command line.

    It needs neither the model nor the data, and changes nothing. The run's warnings come again.
    """
    path = Path(folder)
    with library_errors():
        summary = _core.load_summary(path)
    fit = Fit(summary, Data.stored_in(path), path)
    for warning in fit.warnings:
        warn(warning)
    return fit


def default_total_draws(accuracy: float | None) -> int:
    if accuracy is None:
        return MOST_DEFAULT_DRAWS
    wanted = round(DRAWS_PER_EFFECTIVE_SAMPLE / accuracy**2)
    return min(max(wanted, LEAST_DEFAULT_DRAWS), MOST_DEFAULT_DRAWS)


def is_stan_text(target: object) -> bool:
    return isinstance(target, str) and "{" in target and not os.path.exists(target)


def with_text_compiled(target: T) -> T | Model:
    return Model(target) if isinstance(target, str) and is_stan_text(target) else target


def name_of(target: Any) -> Any:
    if isinstance(target, Model):
        return target._name
    if not isinstance(target, str | os.PathLike):
        hint = "; wrap a function with from_function or from_jax" if callable(target) else ""
        raise InputError(f"a target is a file or a name, not {type(target).__name__}{hint}")
    return os.fsdecode(target)


def read_model(name: str) -> _core.Density:
    ending = _core.read_model(name, catches_interrupt())
    raise_if_interrupted(ending)
    assert ending.model is not None
    return ending.model


def density_of(target: Any, settings: dict[str, Any]) -> AbstractContextManager[_core.Density]:
    if isinstance(target, Density):
        return target._in_library(settings)
    return nullcontext(target._source if isinstance(target, Model) else _core.Density())
