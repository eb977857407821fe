"""A density that JAX differentiates. JAX is imported only when it is used."""

import math
import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from mchmc import _core
from mchmc._density import DTYPES, Density, Functions, choose_dtype, entry_count
from mchmc._errors import InputError
from mchmc._exchange import Shape

# The name of the coordinates, where other values are reported in their place.
COORDINATES = "unconstrained"


class JaxDensity(Density):
    def __init__(
        self, log_density: Callable[[Any], Any], example: Any, report: Callable[[Any], Any] | None
    ) -> None:
        import jax

        self.shapes = shapes_by_name(example)
        if entry_count(self.shapes) == 0:
            raise InputError("the example holds no numbers")
        self.structure = jax.tree.structure(example)
        self.reported: dict[str, Shape] = {}
        point = jax.ShapeDtypeStruct((entry_count(self.shapes),), jax.numpy.result_type(float))

        def at_point(coordinates: Any) -> Any:
            value = in_full_precision(log_density, self.tree_of(coordinates))
            value = jax.numpy.asarray(value, coordinates.dtype)
            if value.shape != ():
                raise InputError(f"ln p must be one number, but has the shape {value.shape}")
            return value

        self.evaluate = jax.jit(jax.vmap(jax.value_and_grad(at_point)))
        self.derive = None
        if report is not None:

            def reported_at(coordinates: Any) -> Any:
                return in_full_precision(report, self.tree_of(coordinates))

            self.reported = shapes_by_name(jax.eval_shape(reported_at, point))
            self.derive = jax.jit(jax.vmap(lambda x: flat(reported_at(x), x.dtype)))

    def tree_of(self, coordinates: Any) -> Any:
        leaves = []
        first = 0
        for shape in self.shapes.values():
            size = math.prod(shape)
            leaves.append(coordinates[first : first + size].reshape(shape))
            first += size
        return self.structure.unflatten(leaves)

    def _functions(self, options: dict[str, Any]) -> Functions:
        import jax

        has_doubles = jax.numpy.result_type(float) == np.float64
        dtype = choose_dtype(options, DTYPES["double" if has_doubles else "float"])
        if dtype == np.float64 and not has_doubles:
            raise InputError('for double precision, set jax.config.update("jax_enable_x64", True)')
        if "init" in options:
            options["init"] = self.starts_of(options["init"])
        is_on_device = stays_on_gpu(options.get("backend"))
        take = jax.numpy.from_dlpack if is_on_device else np.asarray
        functions = Functions(lambda x: self.evaluate(take(x)), dtype, is_on_device, self.shapes)
        if (derive := self.derive) is not None:
            functions.variables = {COORDINATES: (entry_count(self.shapes),)}
            functions.derived = self.reported
            functions.derive = lambda x: derive(take(x))
        return functions

    def _reported_names(self) -> list[str]:
        return [name for name, shape in self.reported.items() if 0 not in shape]

    def starts_of(self, init: Any) -> Any:
        """A whole pytree becomes coordinates. Its leaves may all have a first axis of chains."""
        if isinstance(init, str | os.PathLike):
            return init
        try:
            leaves = [np.asarray(leaf) for leaf in self.structure.flatten_up_to(init)]
        except ValueError as error:
            if self.reported and isinstance(init, Mapping):
                raise InputError(f"with `report`, `init` must be a whole point: {error}") from None
            return init
        first_shape = next(iter(self.shapes.values()))
        chains = leaves[0].shape[: max(0, leaves[0].ndim - len(first_shape))][:1]
        for leaf, (name, shape) in zip(leaves, self.shapes.items(), strict=True):
            if leaf.shape != chains + shape:
                raise InputError(
                    f"the start '{name}' has the shape {leaf.shape}, not {chains + shape}"
                )
        return np.concatenate([leaf.reshape(*chains, -1) for leaf in leaves], axis=-1)


def in_full_precision(function: Callable[[Any], Any], point: Any) -> Any:
    """By default a GPU rounds the factors of a matrix product to 10 bits, too few for ln p."""
    import jax

    with jax.default_matmul_precision(jax.config.jax_default_matmul_precision or "highest"):
        return function(point)


def stays_on_gpu(backend: str | None) -> bool:
    """If only JAX has one, the arrays pass through main memory, unless the job insists on CUDA."""
    import jax

    if backend == "cpu":
        return False
    if jax.default_backend() == "gpu":
        return backend == "cuda" or _core.can_use_gpu()
    if backend == "cuda" and _core.can_use_gpu():
        raise InputError("`backend` is 'cuda', but JAX has no GPU: install jax[cuda13]")
    return False


def shapes_by_name(tree: Any) -> dict[str, Shape]:
    """A leaf is named by its path, with dots. A path that begins with no word gains an `x`."""
    import jax

    shapes = {}
    for path, leaf in jax.tree_util.tree_leaves_with_path(tree):
        name = jax.tree_util.keystr(path, simple=True, separator=".")
        if not name or name[0].isdigit():
            name = f"x.{name}".rstrip(".")
        if name in shapes:
            raise InputError(f"two leaves of the pytree are both named '{name}'")
        shapes[name] = tuple(leaf.shape if hasattr(leaf, "shape") else np.shape(leaf))
    return shapes


def flat(tree: Any, dtype: Any) -> Any:
    import jax

    leaves = [jax.numpy.ravel(leaf).astype(dtype) for leaf in jax.tree.leaves(tree)]
    return jax.numpy.concatenate(leaves)


def from_jax(
    log_density: Callable[[Any], Any],
    example: Any,
    *,
    report: Callable[[Any], Any] | None = None,
) -> Density:
    """A density in JAX, which differentiates it, maps it over the chains and compiles it.

    The run is in float, unless `jax_enable_x64` is set. If JAX is on a GPU, so is the run, and the
    arrays stay there. Matrix products keep all their digits, unless you have set
    `jax_default_matmul_precision`.

    Args:
        log_density: gives ln p at one point, a pytree of unconstrained real arrays.
        example: such a pytree. Only its structure and shapes are used. Each leaf becomes a
            variable, named by its path.
        report: maps a point to a pytree of the values to report in its place, such as constrained
            parameters.
    """
    return JaxDensity(log_density, example, report)
