"""The names of the dimensions of a fit's arrays, and the labels along them."""

from collections.abc import Container, Mapping, Sequence
from typing import Any

import numpy as np

from mchmc._errors import InputError

OF_DRAWS = ("chain", "draw")
OF_ARVIZ = (*OF_DRAWS, "sample")


def without_slashes(name: str) -> str:
    """NetCDF and DataTree take them for paths. NumPyro's scopes have them."""
    return name.replace("/", ".")


class Labels:
    """An axis over a column of words has that column's name and its words. Any other has the name
    of its size in a Stan program, or else one of its own, and counts as the run's table does."""

    def __init__(
        self,
        summary: Mapping[str, Any],
        shapes: Mapping[str, tuple[int, ...]],
        coords: Mapping[str, Any],
        dims: Mapping[str, Sequence[str]],
    ) -> None:
        self._shapes = shapes
        self._first_index = max(each.get("first_index", 0) for each in summary["variables"])
        self._words: dict[str, Any] = dict(summary["codings"])
        self._dims = {name: self._declared(name, summary["axes"].get(name, [])) for name in shapes}
        for variable in summary["variables"]:
            if variable.get("words") and variable["name"] in shapes:
                self._name_factor(variable["name"], variable["words"])
        self._given_dims = dims
        self._given_coords = coords
        for name, own in dims.items():
            if name not in shapes:
                raise InputError(f"`dims` names '{name}', which the fit does not have")
            if isinstance(own, str) or len(own) != len(shapes[name]):
                raise InputError(f"`dims` needs a list of {len(shapes[name])} names for '{name}'")
            self._dims[name] = list(own)
        for dim in coords.keys() - {dim for own in self._dims.values() for dim in own}:
            raise InputError(f"`coords` names '{dim}', which is no dimension; give it in `dims`")

    def share(self, datum: str, variables: list[str]) -> None:
        """Variables with an entry for each of a datum's get the same dimensions as it."""
        alike = [name for name in variables if self._shapes[name] == self._shapes.get(datum)]
        names = [datum, *alike] if alike else []
        leader = next((name for name in names if name in self._given_dims), datum)
        for name in names:
            self._dims[name] = self._dims[leader]

    def of(self, name: str, taken: Container[str]) -> dict[str, Any]:
        """The labels by dimension. No dimension may be there twice, or have an array's name."""
        axes: dict[str, Any] = {}
        for dim, length in zip(self._dims[name], self._shapes[name], strict=True):
            unique = without_slashes(dim)
            while unique in axes or unique in taken or unique in OF_ARVIZ:
                unique += "_"
            axes[unique] = self._along(dim, length)
        return axes

    def _along(self, dim: str, length: int) -> Any:
        if dim in self._given_coords:
            given = np.asarray(self._given_coords[dim])
            if given.shape != (length,):
                raise InputError(
                    f"`coords` has {given.size} labels for '{dim}', of length {length}"
                )
            return given
        if dim in self._words and len(self._words[dim]) == length:
            return self._words[dim]
        return np.arange(self._first_index, self._first_index + length)

    def _declared(self, name: str, sizes: list[str]) -> list[str]:
        rank = len(self._shapes[name])
        if sizes and len(sizes) == rank - 1:
            sizes = [*sizes, sizes[-1]]  # A square matrix is declared with one size.
        if len(sizes) != rank:
            sizes = [""] * rank
        return [size or f"{name}_dim_{axis}" for axis, size in enumerate(sizes)]

    def _name_factor(self, name: str, words: list[str]) -> None:
        """The kit gives a variable's words, and not their column."""
        columns = (column for column, known in self._words.items() if known == words)
        self._dims[name][0] = next(columns, self._dims[name][0])
        self._words[self._dims[name][0]] = words
