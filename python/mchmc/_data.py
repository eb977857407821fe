"""A model's data, from Python's containers or in files."""

import numbers
import os
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
import numpy.typing as npt

from mchmc import _core
from mchmc._errors import InputError

Numbers = npt.NDArray[np.float64]

LARGEST_EXACT_INTEGER = 2**53
MOST_CLUES = 5
# In a run's folder, the arrays that were given in memory. Each is under "values/NAME", and any
# words under "words/NAME". A density's "precision" is there too.
STORED_DATA = "python-data.npz"


class Array(NamedTuple):
    values: Numbers
    words: list[str]  # if there are any, the values count them from 0


@dataclass
class Data:
    files: list[Path] = field(default_factory=list)
    arrays: dict[str, Array] = field(default_factory=dict)
    # What a model does not read may hold anything, so these faults only explain an error.
    faults: dict[str, str] = field(default_factory=dict)
    precision: str | None = None  # of a density, which is stored beside the arrays
    given_at: float = field(default_factory=time.time)

    @classmethod
    def of(cls, given: Any) -> Self:
        if given is None:
            return cls()
        paths = given if isinstance(given, list | tuple) else [given]
        if paths and all(isinstance(path, str | os.PathLike) for path in paths):
            return cls(files=[Path(path) for path in paths])
        data = cls()
        for name, value in named_values(given):
            try:
                if name in data.arrays or name in data.faults:
                    raise ValueError("two columns have that name")
                data.arrays[name] = as_array(name, value)
            except (ValueError, TypeError, _core.InputError) as error:
                data.arrays.pop(name, None)
                data.faults[name] = str(error)
        return data

    @classmethod
    def stored_in(cls, folder: Path) -> Self:
        data = cls()
        if not (folder / STORED_DATA).exists():
            return data
        try:
            with np.load(folder / STORED_DATA) as stored:
                data.precision = str(stored["precision"]) if "precision" in stored else None
                for key in stored:
                    kind, _, name = key.partition("/")
                    if kind == "values":
                        data.arrays[name] = Array(stored[key], stored["words/" + name].tolist())
        except Exception as error:  # NumPy and zipfile have many kinds.
            raise InputError(f"{folder / STORED_DATA} is damaged: {error}") from None
        return data

    def store_in(self, folder: Path) -> None:
        if not self.arrays and not self.precision:
            return
        stored: dict[str, Any] = {"precision": self.precision} if self.precision else {}
        for name, (values, words) in self.arrays.items():
            stored["values/" + name] = values
            stored["words/" + name] = np.array(words, dtype=str)
        unfinished = folder / f".{STORED_DATA}"
        np.savez(unfinished, **stored)
        unfinished.replace(folder / STORED_DATA)

    def keep_order_of_columns(self) -> None:
        """A built-in target reads all columns of a table, and takes arrays by the alphabet."""
        for name, fault in self.faults.items():
            raise InputError(f"the column '{name}' cannot be read: {fault}")
        if list(self.arrays) != sorted(self.arrays):
            digits = len(str(len(self.arrays)))
            columns = enumerate(self.arrays.items(), 1)
            self.arrays = {f"{place:0{digits}}: {name}": array for place, (name, array) in columns}

    def add_to(self, job: _core.Job) -> None:
        job.set_data_files(self.files)
        for name, (values, words) in self.arrays.items():
            job.add_data(name, values, words)

    def clues(self) -> dict[str, str]:
        """For `library_errors`. A missing size may be due to any column."""
        lines = {
            f"'{name}'": f"'{name}' was left out of the data: {fault}"
            for name, fault in self.faults.items()
        }
        others = list(lines.values())[:MOST_CLUES]
        return lines | dict.fromkeys(["has no '", "--data", "Job::data"], "\n".join(others))


def named_values(given: Any) -> list[tuple[str, Any]]:
    if isinstance(given, Mapping) or hasattr(given, "columns") and hasattr(given, "items"):
        return [(str(name), value) for name, value in given.items()]
    if hasattr(given, "columns"):  # a frame of Polars
        return [(str(name), given[name]) for name in given.columns]
    if hasattr(given, "__array__"):  # the table of a built-in target
        return [(str(getattr(given, "name", None) or "table"), given)]
    raise InputError(
        f"`data` must be a dict of arrays, a data frame or a file, not {type(given).__name__}"
    )


def as_array(name: str, value: Any) -> Array:
    categorical = getattr(value, "cat", value)
    if hasattr(categorical, "categories") and hasattr(categorical, "codes"):
        codes = np.asarray(categorical.codes)
        require_none_missing(codes < 0)
        return Array(as_numbers(codes), [str(level) for level in categorical.categories])
    array = np.asanyarray(value)
    if array.dtype.kind == "S":
        array = np.char.decode(array, "utf-8")
    if array.dtype.kind in "UTO" and any(isinstance(entry, str) for entry in array.flat):
        return as_words(name, array)
    return Array(as_numbers(array), [])


def as_words(name: str, array: npt.NDArray[Any]) -> Array:
    entries = array.ravel().tolist()
    require_none_missing(np.array([not isinstance(entry, str) for entry in entries]))
    distinct = list(dict.fromkeys(entries))
    try:
        codes, _, words = _core.array_of_words(name, distinct)
    except _core.InputError as error:
        raise ValueError(f"{error}; convert it to numbers, or to a pandas category") from None
    code_of = dict(zip(distinct, codes, strict=True))
    return Array(np.reshape([code_of[entry] for entry in entries], array.shape), words)


def require_none_missing(is_missing: npt.NDArray[np.bool_]) -> None:
    if is_missing.any():
        raise ValueError(f"its entry {is_missing.argmax()}, counted from 0, is missing or no word")


def as_numbers(array: npt.NDArray[Any]) -> Numbers:
    """A copy, in which whatever marks a missing value is NaN."""
    if array.dtype.kind == "O":
        return np.array([as_number(entry) for entry in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"its type is {array.dtype}, and not one of real numbers")
    converted = np.array(array, dtype=np.float64, order="C")
    if array.dtype.kind in "iu" and (np.abs(converted) >= LARGEST_EXACT_INTEGER).any():
        raise ValueError("it has integers too large for a double; make it a pandas category")
    if hasattr(array, "mask"):
        converted[np.ma.getmaskarray(array)] = np.nan
    return converted


def as_number(entry: Any) -> float:
    if entry is None or type(entry).__name__ == "NAType":  # that of pandas
        return np.nan
    if isinstance(entry, numbers.Number | np.bool_) and not isinstance(entry, complex):
        return float(entry)  # type: ignore[arg-type]
    raise ValueError(f"it holds a {type(entry).__name__}, which is no number")
