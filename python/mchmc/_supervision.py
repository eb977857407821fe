"""One long call of the library: its progress, its interruption, and what it raises or warns of."""

import signal
import threading
from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from mchmc import _core
from mchmc._data import Data
from mchmc._errors import RunError, in_keywords, warn
from mchmc._fit import Fit
from mchmc._progress import Progress, progress_line

Listener = Callable[[str, str, int, int | None, float, str], None]


def catches_interrupt() -> bool:
    """A program that has its own handler keeps it. If that raises, the run still stops cleanly."""
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler


def supervise(
    call: Callable[[Listener, bool], _core.Ending],
    options: Mapping[str, Any],
    data: Data,
    folder: Path | None,
    stores_data: bool,
) -> Fit:
    def store_data_once() -> None:
        """Only a run that has begun owns its folder."""
        nonlocal stores_data
        if stores_data and folder is not None:
            stores_data = False
            data.store_in(folder)

    with closing(progress_line(options.get("quiet", False))) as line:

        def listen(*fields: Any) -> None:
            store_data_once()
            progress = Progress(*fields)
            line.show(progress.text)
            if "on_progress" in options:
                options["on_progress"](progress)

        ending = call(listen, catches_interrupt())
    if ending.has_begun:
        store_data_once()
    return conclude(ending, options.get("strict", False), data, folder)


def conclude(ending: _core.Ending, is_strict: bool, data: Data, folder: Path | None) -> Fit:
    fit = None
    if ending.save_failure is not None:
        assert ending.summary is not None
        raise RunError(ending.save_failure, Fit(ending.summary, data, None))
    if ending.summary is not None:
        fit = Fit(ending.summary, data, folder)
    raise_if_interrupted(ending, fit)
    if fit is None:
        raise RunError(in_keywords(ending.stop or ""))
    if is_strict and fit.warnings:
        raise RunError("\n".join(map(str, fit.warnings)), fit)
    for warning in fit.warnings:
        warn(warning)
    return fit


def raise_if_interrupted(ending: _core.Ending, fit: Fit | None = None) -> None:
    exception = ending.take_exception()
    if ending.was_interrupted:
        exception = KeyboardInterrupt(in_keywords(ending.stop or ""))
    if isinstance(exception, KeyboardInterrupt):
        vars(exception)["fit"] = fit
    if exception is not None:
        raise exception
