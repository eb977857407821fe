"""Showing how far a run has come: in a terminal, a notebook or a log."""

import os
import shutil
import sys
import time
from dataclasses import dataclass
from typing import Any

# Quick runs, such as those of a loop over many data sets, leave no trace in a notebook or a log.
SECONDS_BEFORE_A_NOTEBOOK_LINE = 0.2
SECONDS_BETWEEN_LOG_LINES = 10
ERASE_LINE = "\r\033[K"


@dataclass(frozen=True)
class Progress:
    """What `on_progress` is told, at each new phase and then up to ten times a second."""

    hardware: str
    phase: str  # "warm-up" or "sampling"
    steps: int  # of a chain, in this phase
    total_steps: int | None  # where it is known or can be estimated
    seconds: float  # in this phase
    text: str  # all that, for a person to read


class ProgressLine:
    """It shows nothing. The subclasses do."""

    def __init__(self) -> None:
        self.since = time.monotonic()

    def show(self, text: str) -> None:
        pass

    def close(self) -> None:
        pass


class TerminalLine(ProgressLine):
    is_on_screen = False

    def show(self, text: str) -> None:
        # A line that wraps cannot be rewritten.
        write_to_stderr(ERASE_LINE + text[: shutil.get_terminal_size().columns - 1])
        self.is_on_screen = True

    def close(self) -> None:
        if self.is_on_screen:
            write_to_stderr(ERASE_LINE)


class NotebookLine(ProgressLine):
    handle: Any = None

    def show(self, text: str) -> None:
        if self.handle is not None:
            self.handle.update({"text/plain": text}, raw=True)
        elif time.monotonic() - self.since >= SECONDS_BEFORE_A_NOTEBOOK_LINE:
            display = sys.modules["IPython.display"].display
            self.handle = display({"text/plain": text}, raw=True, display_id=True)

    def close(self) -> None:
        if self.handle is not None:
            self.show(f"mchmc ran for {time.monotonic() - self.since:.1f} s")


class LogLine(ProgressLine):
    def show(self, text: str) -> None:
        if time.monotonic() - self.since >= SECONDS_BETWEEN_LOG_LINES:
            write_to_stderr(text + "\n")
            self.since = time.monotonic()


def write_to_stderr(text: str) -> None:
    """A stream that has gone must not cost a run."""
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except (OSError, ValueError):
        return


def is_in_notebook() -> bool:
    has_ipython = "IPython.display" in sys.modules
    return has_ipython and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def progress_line(quiet: bool) -> ProgressLine:
    if quiet or sys.stderr is None or getattr(sys.stderr, "closed", False):
        return ProgressLine()
    if is_in_notebook():
        return NotebookLine()
    is_terminal = hasattr(sys.stderr, "isatty") and sys.stderr.isatty()
    return TerminalLine() if is_terminal and os.environ.get("TERM") != "dumb" else LogLine()
