"""The package's errors and warnings, and the library's messages in Python's terms."""

import re
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from mchmc import _core

if TYPE_CHECKING:
    from mchmc._fit import Fit

KEYWORDS_OF_MEMBERS = {"data_arrays": "data", "init_values": "init", "init_points": "init"}
# A few messages give both, as in "--chains (Job::chains)".
FLAG_AND_MEMBER = re.compile(r"--[a-z-]+ \((Job::\w+)\)")
MEMBER = re.compile(r"Job::(\w+)")
FLAG = re.compile(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)")

# A program that is given as text is read from a temporary folder, which means nothing to a user.
FOLDER_OF_TEXT = "mchmc-text-"
PATH_OF_TEXT = re.compile(rf"\S*/{FOLDER_OF_TEXT}\w+/")


class InputError(ValueError):
    """An option, the model or its data is wrong. The message names the cause."""

    __module__ = "mchmc"


class RunError(RuntimeError):
    """A valid job did not end well. `fit` holds what it found, if anything."""

    __module__ = "mchmc"

    def __init__(self, message: str, fit: "Fit | None" = None) -> None:
        super().__init__(message)
        self.fit = fit


class SamplingWarning(UserWarning):
    """A reason not to trust a fit. The manual's page on diagnostics explains each `code`."""

    __module__ = "mchmc"

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return f"[{self.code}] {self.args[1]}"


def in_keywords(message: str) -> str:
    """Both `Job::step_size` and `--step-size` become the keyword `step_size`."""

    def of_flag(match: re.Match[str]) -> str:
        key = match[1].replace("-", "_")
        return f"`{key}`" if key in _core.option_keys() else match[0]

    message = message.replace("give a BatchedDensity<double>", 'use Job::precision = "double"')
    message = PATH_OF_TEXT.sub("", message)
    message = FLAG_AND_MEMBER.sub(r"\1", message)
    message = MEMBER.sub(lambda match: f"`{KEYWORDS_OF_MEMBERS.get(match[1], match[1])}`", message)
    return FLAG.sub(of_flag, message)


@contextmanager
def library_errors(clues: Mapping[str, str] | None = None) -> Iterator[None]:
    """Raises the library's errors as the package's. A clue follows a message that has its key."""
    try:
        yield
    except _core.InputError as error:
        message = str(error)
        fitting = "\n".join(clue for key, clue in (clues or {}).items() if key in message)
        raise InputError(
            "\n".join([in_keywords(message), *dict.fromkeys(fitting.splitlines())])
        ) from None
    except _core.RunError as error:
        raise RunError(in_keywords(str(error))) from None


def warn(warning: Warning) -> None:
    """It is shown at the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == "mchmc":
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
