"""A density that a Python function computes, for all chains at once."""

import dataclasses
import math
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import numpy.typing as npt

from mchmc import _core
from mchmc._errors import InputError
from mchmc._exchange import DeviceExchange, Exchange, HostExchange, Shape

DTYPES: dict[str, np.dtype[Any]] = {"float": np.dtype(np.float32), "double": np.dtype(np.float64)}


@dataclass
class Functions:
    """A density as one run uses it."""

    log_density: Callable[[Any], Any]
    dtype: np.dtype[Any]
    is_on_device: bool
    variables: dict[str, Shape]
    derived: dict[str, Shape] = field(default_factory=dict)
    derive: Callable[[Any], Any] | None = None


class Callbacks:
    """What the library calls, with the addresses of its arrays."""

    def __init__(self, functions: Functions, exchange: Exchange) -> None:
        self.functions = functions
        self.exchange = exchange
        self.dimension = entry_count(functions.variables)

    def evaluate(
        self, chains: int, stream: int, positions: int, log_densities: int, gradients: int
    ) -> None:
        shape = (chains, self.dimension)
        result = self.functions.log_density(self.exchange.lend(positions, shape, stream))
        if not isinstance(result, tuple | list) or len(result) != 2:
            raise InputError(
                "the function must return two arrays, ln p and its gradients, but returned a "
                + type(result).__name__
            )
        self.exchange.deliver(result[0], "ln p", log_densities, (chains,), stream)
        self.exchange.deliver(result[1], "the gradients", gradients, shape, stream)

    def derive(self, chains: int, stream: int, positions: int, values: int) -> None:
        assert self.functions.derive is not None
        lent = self.exchange.lend(positions, (chains, self.dimension), stream)
        shape = (chains, entry_count(self.functions.derived))
        self.exchange.deliver(self.functions.derive(lent), "the report", values, shape, stream)


class Density:
    """A target for `sample`, from `from_function` or `from_jax`."""

    __module__ = "mchmc"

    def _functions(self, options: dict[str, Any]) -> Functions:
        """It may change the options, and settles their `precision`."""
        raise NotImplementedError

    def _reported_names(self) -> list[str]:
        """Those that a run watches and keeps by default, if not all."""
        return []

    @contextmanager
    def _in_library(self, options: dict[str, Any]) -> Iterator[_core.Density]:
        functions = self._functions(options)
        kind = DeviceExchange if functions.is_on_device else HostExchange
        with closing(kind(functions.dtype)) as exchange:
            callbacks = Callbacks(functions, exchange)
            # The library only borrows the callbacks, so they stay here until the run ends.
            yield _core.batched_density(
                callbacks,
                callbacks.dimension,
                functions.dtype == np.float64,
                functions.is_on_device,
                list(functions.variables.items()),
                list(functions.derived.items()),
            )


@dataclass
class FunctionDensity(Density):
    functions: Functions

    def _functions(self, options: dict[str, Any]) -> Functions:
        return dataclasses.replace(
            self.functions, dtype=choose_dtype(options, self.functions.dtype)
        )


def entry_count(shapes: Mapping[str, Shape]) -> int:
    return sum(map(math.prod, shapes.values()))


def choose_dtype(options: dict[str, Any], usual: np.dtype[Any]) -> np.dtype[Any]:
    precision = options.get("precision", "auto")
    if precision not in ("auto", *DTYPES):
        raise InputError(f"`precision` must be 'auto', 'float' or 'double', not {precision!r}")
    dtype = DTYPES.get(precision, usual)
    options["precision"] = "double" if dtype == np.float64 else "float"
    return dtype


def from_function(
    f: Callable[[Any], tuple[Any, Any]],
    dim: int,
    *,
    variables: Mapping[str, int | Sequence[int]] | None = None,
    dtype: npt.DTypeLike = np.float64,
    device: Literal["cpu", "cuda"] = "cpu",
) -> Density:
    """A density whose gradient you compute, for all chains at once.

    Args:
        f: takes positions of shape (chains, dim), and returns ln p of shape (chains,) and its
            gradients of shape (chains, dim). Outside the support, ln p is -inf or NaN.
        dim: the number of unconstrained coordinates.
        variables: names and shapes for the coordinates, in their order, as in
            `{"mu": (), "theta": 8}`. By default they are one vector, `x`.
        dtype: of the positions, unless a run has `precision`.
        device: with "cuda" the run is on the GPU. `f` then gets an object for its library's
            `from_dlpack`, which it must not change or keep, and returns device arrays.
    """
    if not callable(f):
        raise InputError(f"`f` must be a function, not {type(f).__name__}")
    if not isinstance(dim, int | np.integer) or not 0 < dim < 2**31:
        raise InputError(f"`dim` must be a whole number from 1, not {dim!r}")
    if np.dtype(dtype) not in DTYPES.values():
        raise InputError(f"`dtype` must be float32 or float64, not {np.dtype(dtype)}")
    if device not in ("cpu", "cuda"):
        raise InputError(f"`device` must be 'cpu' or 'cuda', not {device!r}")
    shapes = {
        name: tuple(map(operator.index, np.atleast_1d(shape).tolist()))
        for name, shape in (variables or {"x": dim}).items()
    }
    if entry_count(shapes) != dim:
        raise InputError(f"`variables` has {entry_count(shapes)} entries, but `dim` is {dim}")
    return FunctionDensity(Functions(f, np.dtype(dtype), device == "cuda", shapes))
