"""A fit in the groups of ArviZ's schema."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np
import numpy.typing as npt

from mchmc import _core
from mchmc._data import Array
from mchmc._errors import InputError
from mchmc._labels import OF_DRAWS, Labels, without_slashes
from mchmc._roles import Roles

try:
    import arviz
    import xarray
except ImportError as error:
    raise ImportError("to_arviz() needs ArviZ: pip install arviz") from error

Arrays = dict[str, npt.NDArray[Any]]

JOINED_CHAINS = 4
STATISTICS = {"lp__": "lp", "divergent__": "diverging"}


@dataclass
class Conversion:
    summary: dict[str, Any]
    variables: Arrays
    statistics: Arrays
    data: dict[str, Array]

    def convert(
        self,
        chains: str,
        coords: Mapping[str, Any],
        dims: Mapping[str, Sequence[str]],
        predictive: Mapping[str, str] | None,
        log_likelihood: Mapping[str, str] | None,
    ) -> Any:
        if chains not in ("auto", "original"):
            raise InputError(f"`chains` must be 'auto' or 'original', not {chains!r}")
        if not self.variables:
            raise InputError("the run kept no draws, and ArviZ needs them")
        shapes = {name: draws.shape[2:] for name, draws in self.variables.items()}
        data_shapes = {name: array.values.shape for name, array in self.data.items()}
        roles = Roles(self.summary, shapes, data_shapes, predictive, log_likelihood)
        labels = Labels(self.summary, shapes | data_shapes, coords, dims)
        for datum in roles.observed:
            of_cases = (roles.predictive, roles.log_likelihood)
            labels.share(datum, [role[datum] for role in of_cases if datum in role])

        joins = chains == "auto" and self.may_join_chains()
        sources = {
            "posterior": {name: name for name in roles.posterior},
            "posterior_predictive": roles.predictive,
            "log_likelihood": roles.log_likelihood,
        }
        drawn = {
            group: {name: self.variables[variable] for name, variable in names.items()}
            for group, names in sources.items()
        }
        drawn["sample_stats"] = self.sample_stats(joins)
        observed = {name: self.numbers_of(name) for name in roles.observed}
        mark_counts(observed, drawn["posterior_predictive"])

        groups = {}
        for group, arrays in drawn.items():
            laid_out = {name: joined(draws) if joins else draws for name, draws in arrays.items()}
            groups[group] = dataset_of_draws(laid_out, sources.get(group, {}), labels)
        groups["observed_data"] = dataset_of_data(observed, labels)
        groups["constant_data"] = dataset_of_data(self.constant_data(roles), labels)
        groups = {
            name: group.assign_attrs(self.attributes()) for name, group in groups.items() if group
        }
        if arviz.__version__.startswith("0."):
            return arviz.InferenceData(**groups)
        return xarray.DataTree.from_dict(groups)

    def may_join_chains(self) -> bool:
        """Joined chains would hide that they disagree. The run has tested that on all its steps."""
        return self.summary["chains"] > JOINED_CHAINS and not self.summary["warnings"]

    def sample_stats(self, joins: bool) -> Arrays:
        shape = (self.summary["chains"], self.summary["draws_per_chain"])
        arrays = {STATISTICS[name]: values for name, values in self.statistics.items()}
        arrays["step_size"] = np.full(shape, self.summary["step_size"], dtype=float)
        if joins:
            arrays["original_chain"] = np.indices(shape)[0]
        return arrays

    def numbers_of(self, name: str) -> npt.NDArray[Any]:
        """As the model saw them."""
        datum = next(each for each in self.summary["data"] if each["name"] == name)
        return np.asarray(self.data[name].values + datum["first_level"])

    def constant_data(self, roles: Roles) -> Arrays:
        """A size that names a dimension is left out, since the dimension shows it."""
        sizes = {axis for axes in self.summary["axes"].values() for axis in axes}
        return {
            name: np.array(words)[values.astype(int)] if words else values
            for name, (values, words) in self.data.items()
            if name not in roles.observed and not (values.ndim == 0 and name in sizes)
        }

    def attributes(self) -> dict[str, Any]:
        return {
            "created_at": datetime.now(UTC).isoformat(),
            "inference_library": "mchmc",
            "inference_library_version": _core.VERSION,
            "original_chains": self.summary["chains"],
            "warnings": ", ".join(warning["code"] for warning in self.summary["warnings"]),
        }


def joined(draws: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """The chains end to end, in equal parts. Up to three draws are left over."""
    length = draws.shape[0] * draws.shape[1] // JOINED_CHAINS
    in_a_row = draws.reshape(-1, *draws.shape[2:])[: JOINED_CHAINS * length]
    return in_a_row.reshape(JOINED_CHAINS, length, *draws.shape[2:])


def mark_counts(observed: Arrays, predictive: Arrays) -> None:
    """ArviZ tells discrete values by their type, and the library gives only doubles."""

    def are_whole(values: npt.NDArray[Any]) -> bool:
        return bool(np.all((np.abs(values) < 2**53) & (values == np.floor(values))))

    for name in observed.keys() & predictive.keys():
        if are_whole(observed[name]) and are_whole(predictive[name]):
            observed[name] = observed[name].astype(np.int64)
            predictive[name] = predictive[name].astype(np.int64)


def dataset_of_draws(arrays: Arrays, sources: Mapping[str, str], labels: Labels) -> Any:
    """`sources` has the variable that each array is of, if any."""
    entries = {}
    coordinates: dict[str, Any] = {}
    for name, draws in arrays.items():
        own = labels.of(sources[name], taken=arrays.keys()) if name in sources else {}
        axes = {"chain": np.arange(draws.shape[0]), "draw": np.arange(draws.shape[1])} | own
        # It is a copy, since users change ArviZ's arrays in place.
        entries[name + "_" if name in OF_DRAWS else without_slashes(name)] = (
            list(axes),
            draws.copy(),
        )
        coordinates |= axes
    return xarray.Dataset(entries, coordinates)


def dataset_of_data(arrays: Arrays, labels: Labels) -> Any:
    axes = {name: labels.of(name, taken=arrays.keys()) for name in arrays}
    entries = {name: (list(axes[name]), values.copy()) for name, values in arrays.items()}
    return xarray.Dataset(entries, {dim: it for own in axes.values() for dim, it in own.items()})
