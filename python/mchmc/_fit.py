"""What a run found."""

import json
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import numpy.typing as npt

from mchmc import _core
from mchmc._data import Array, Data
from mchmc._draws import Draws
from mchmc._errors import SamplingWarning, in_keywords, library_errors, warn


class Fit(Mapping[str, npt.NDArray[Any]]):
    """A run's summary, and its draws by name. It prints as its table, and can be pickled.

    `fit["theta"]` has the shape (chains, draws, ...), with the variable's declared shape last. An
    entry may be named as in the table, such as `fit["theta[1]"]`. Each draw's ln p and divergence
    are `fit["lp__"]` and `fit["divergent__"]`. Weighted draws have been resampled.

    Attributes:
        summary: the run's summary.json. Its figures rest on all steps, and not on the draws alone.
    """

    __module__ = "mchmc"
    # A mapping would compare its arrays.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __init__(self, native: _core.Summary, data: Data, folder: Path | None) -> None:
        self.summary: dict[str, Any] = json.loads(native.to_json())
        self._table = native.to_table()
        if folder is None:
            draws = Draws.in_memory(native, self.summary)
            ended_at = time.time()
        else:
            draws = Draws.in_folder(folder, self.summary)
            ended_at = (folder / "summary.json").stat().st_mtime
        self._data_read_at = min(ended_at, data.given_at)
        draws = draws.resampled(self.summary["job"].get("seed", 0))
        self._values = draws.values
        self._variables = draws.by_variable(self.summary)
        self._statistics = draws.statistics()
        read = {datum["name"] for datum in self.summary["data"]}
        self._arrays = {name: array for name, array in data.arrays.items() if name in read}

    def __getitem__(self, name: str) -> npt.NDArray[Any]:
        for arrays in (self._variables, self._statistics):
            if name in arrays:
                return arrays[name]
        if not self._variables:
            raise KeyError(f"the run kept no draws, so '{name}' can only be in fit.summary")
        entries = self.summary["drawn_parameters"]
        if name in entries:
            return self._values[:, :, entries.index(name)]
        nearest = _core.nearest_spelling(str(name), list(self._variables))
        raise KeyError(f"there are no draws of '{name}'; the nearest is '{nearest}'")

    def __iter__(self) -> Iterator[str]:
        return iter(self._variables)

    def __len__(self) -> int:
        return len(self._variables)

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        lines = [self._table.rstrip()]
        lines += [f"warning {warning}" for warning in self.warnings]
        lines += [f"note: {in_keywords(note)}" for note in self.summary["notes"]]
        return "\n".join(lines)

    @property
    def warnings(self) -> list[SamplingWarning]:
        """The reasons not to trust the fit. A sound one has none."""
        return [
            SamplingWarning(warning["code"], in_keywords(warning["message"]))
            for warning in self.summary["warnings"]
        ]

    def to_arviz(
        self,
        *,
        chains: Literal["auto", "original"] = "auto",
        coords: Mapping[str, Any] | None = None,
        dims: Mapping[str, Sequence[str]] | None = None,
        predictive: Mapping[str, str] | None = None,
        log_likelihood: Mapping[str, str] | None = None,
    ) -> Any:
        """An InferenceData for ArviZ 0.x, and a DataTree for 1.x.

        ArviZ's R-hat and trace plots are made for a few long chains. So the many short ones of a
        run with no warning are laid end to end, as four. Those of a run with one stay apart.

        Args:
            chains: "original" never joins the chains.
            coords: the labels along a dimension, by its name.
            dims: the names of the dimensions of a variable or a datum, by its name.
            predictive: for an observed datum, the variable that replicates it. By default, `y_rep`
                goes with `y`.
            log_likelihood: likewise, the variable with ln p of each case. By default, `log_lik`.
        """
        from mchmc._arviz import Conversion

        conversion = Conversion(self.summary, self._variables, self._statistics, self._read_data())
        return conversion.convert(chains, coords or {}, dims or {}, predictive, log_likelihood)

    def _read_data(self) -> dict[str, Array]:
        """What the model read. Files are read again, unless they have changed."""
        missing = {datum["name"] for datum in self.summary["data"]} - self._arrays.keys()
        named = self.summary["job"].get("data", [])
        files = [Path(name) for name in ([named] if isinstance(named, str) else named)]
        if not missing or not files:
            return self._arrays
        for file in files:
            if not file.is_file() or time_of_change(file) > self._data_read_at:
                warn(UserWarning(f"{file} is gone or newer than the run, so the data is left out"))
                return self._arrays
        job = _core.Job()
        job.set_data_files(files)
        with library_errors():
            found = _core.load_data(job)
        return self._arrays | {
            name: Array(values.reshape(shape), words)
            for name, (values, shape, words) in found.items()
            if name in missing
        }


def time_of_change(file: Path) -> float:
    """Of its contents, or of which file has this name."""
    status = file.stat()
    return max(status.st_mtime, status.st_ctime)
