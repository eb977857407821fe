"""A run's draws as arrays: from memory or its folder, without weights, and by variable."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import numpy.typing as npt

from mchmc import _core
from mchmc._data import Numbers
from mchmc._errors import InputError

CSV_COUNTERS = 2  # the columns .chain and .iteration


@dataclass
class Draws:
    values: Numbers  # chain, draw, drawn value
    # Each of these has an entry for each chain and draw, or none.
    weights: Numbers
    log_densities: Numbers
    diverged: Numbers

    @classmethod
    def in_memory(cls, native: _core.Summary, summary: dict[str, Any]) -> Self:
        values, *others = native.take_draws()
        return cls(values.reshape(shape_of(summary)), *others)

    @classmethod
    def in_folder(cls, folder: Path, summary: dict[str, Any]) -> Self:
        shape = shape_of(summary)
        if 0 in shape:
            return cls(np.empty(shape), np.empty(0), np.empty(0), np.empty(0))
        try:
            is_csv = (folder / "draws.csv").exists() and not (folder / "draws.npy").exists()
            values, *others = read_csv(folder, shape[2]) if is_csv else read_npy(folder)
            if any(other.size not in (0, shape[0] * shape[1]) for other in others):
                raise ValueError("its files have different lengths")
            return cls(values.reshape(shape), *others)
        except (OSError, ValueError, EOFError) as error:
            raise InputError(f"the draws in {folder} cannot be read: {error}") from None

    def resampled(self, seed: int) -> "Draws":
        """As many draws of equal weight, by systematic resampling.

        They keep their order. So the copies of a draw lie side by side, where an estimate of the
        autocorrelation sees them.
        """
        if self.weights.size == 0:
            return self
        shares = np.cumsum(self.weights) / self.weights.sum()
        points = (np.arange(shares.size) + np.random.default_rng(seed).random()) / shares.size
        chosen = np.minimum(np.searchsorted(shares, points, side="right"), shares.size - 1)
        values = self.values.reshape(shares.size, -1)[chosen].reshape(self.values.shape)
        statistics = (self.log_densities, self.diverged)
        return Draws(values, np.empty(0), *(it[chosen] if it.size else it for it in statistics))

    def by_variable(self, summary: dict[str, Any]) -> dict[str, Numbers]:
        """A variable of which only some entries were kept is left as those."""
        names = summary["drawn_parameters"]
        arrays = {}
        first = 0
        for variable in summary["variables"] if self.values.size else []:
            shape = variable["shape"]
            end = first + count_of_entries(
                variable["name"], names[first : first + math.prod(shape)]
            )
            if end - first == math.prod(shape):
                block = self.values[:, :, first:end]
                arrays[variable["name"]] = block.reshape(*block.shape[:2], *shape)
            else:
                arrays |= {names[i]: self.values[:, :, i] for i in range(first, end)}
            first = end
        return arrays

    def statistics(self) -> dict[str, npt.NDArray[Any]]:
        """Under Stan's names."""
        if self.log_densities.size == 0:
            return {}
        shape = self.values.shape[:2]
        return {
            "lp__": self.log_densities.reshape(shape),
            "divergent__": self.diverged.reshape(shape) != 0,
        }


def shape_of(summary: dict[str, Any]) -> tuple[int, int, int]:
    return summary["chains"], summary["draws_per_chain"], len(summary["drawn_parameters"])


def count_of_entries(variable: str, names: list[str]) -> int:
    """How many of the first names are the variable's."""
    prefix = variable + "["
    others = (i for i, name in enumerate(names) if name != variable and not name.startswith(prefix))
    return next(others, len(names))


def read_npy(folder: Path) -> list[Numbers]:
    paths = [folder / name for name in ("weights.npy", "log-densities.npy", "diverged.npy")]
    arrays = [np.load(folder / "draws.npy")]
    arrays += [np.load(path) if path.exists() else np.empty(0) for path in paths]
    return [array.astype(np.float64, copy=False).ravel() for array in arrays]


def read_csv(folder: Path, value_count: int) -> list[Numbers]:
    table = numbers_in(folder / "draws.csv")
    log_weights = table[:, value_count:].ravel()
    statistics = np.empty((0, 2))
    if (folder / "draw-statistics.csv").exists():
        statistics = numbers_in(folder / "draw-statistics.csv")
    return [table[:, :value_count], np.exp(log_weights), statistics[:, 0], statistics[:, 1]]


def numbers_in(path: Path) -> Numbers:
    with path.open(newline="", encoding="utf-8", errors="replace") as file:
        next(csv.reader(file), None)  # A name in the header may span lines.
        return np.loadtxt(file, delimiter=",", ndmin=2)[:, CSV_COUNTERS:]
