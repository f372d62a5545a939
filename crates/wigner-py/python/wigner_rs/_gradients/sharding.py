"""For JAX alone: running a function with each device of a mesh on its own share of the arrays."""

from collections.abc import Callable
from math import prod
from typing import Any

import jax
from jax.sharding import NamedSharding, PartitionSpec

#: For each axis of an array, its number among those that may be shared out, or None.
Axes = list[int | None]
#: For some of those numbers, the mesh's axes that they are shared out over.
Homes = dict[int, tuple[str, ...]]


def _explicit_homes(arrays: list[Any], axes: list[Axes]) -> Homes:
    """A mesh's explicit axes stay where the first array that uses them has them."""
    homes: Homes = {}
    for array, own in zip(arrays, axes, strict=True):
        for entry, axis in zip(jax.typeof(array).sharding.spec, own, strict=False):
            names = (entry,) if isinstance(entry, str) else tuple(entry or ())
            is_taken = any(name in home for home in homes.values() for name in names)
            if names and axis is not None and not is_taken:
                homes.setdefault(axis, names)
    return homes


def _automatic_homes(mesh: Any, arrays: list[Any], axes: list[Axes], taken: Homes) -> Homes:
    """Where the arrays have the automatic axes is not known yet. The guess is the first axis that fits."""
    names = tuple(name for name in mesh.auto_axes if mesh.shape[name] > 1)
    devices = prod(mesh.shape[name] for name in names)
    fitting = [
        axis
        for array, own in zip(arrays, axes, strict=True)
        for length, axis in zip(array.shape, own, strict=True)
        if axis is not None and axis not in taken and length % devices == 0
    ]
    return {min(fitting): names} if names and fitting else {}


def _spec(homes: Homes, axes: Axes, shape: Any = None) -> Any:
    """An axis of length 1 broadcasts, and so every device needs it."""
    return PartitionSpec(
        *(
            None if axis is None or (shape and shape[place] == 1) else homes.get(axis)
            for place, axis in enumerate(axes)
        )
    )


def by_shares(function: Callable[..., Any], arrays: list[Any], axes: list[Axes], calls_library: bool) -> Any:
    """See `Framework.by_shares`."""
    if not hasattr(jax.sharding, "reshard"):
        # The older versions of JAX do as they can by themselves.
        return function(*arrays)
    (*given, made), shardings = axes, [jax.typeof(array).sharding for array in arrays]
    mesh = next((each.mesh for each in shardings if not each.mesh.empty), shardings[0].mesh)
    explicit = _explicit_homes(arrays, given)
    homes = explicit | (_automatic_homes(mesh, arrays, given, explicit) if calls_library else {})
    if not homes and not any(any(each.spec) for each in shardings):
        return function(*arrays)

    def specs(homes: Homes) -> tuple[Any, ...]:
        return tuple(_spec(homes, own, array.shape) for own, array in zip(given, arrays, strict=True))

    if mesh.explicit_axes:
        arrays = jax.sharding.reshard(arrays, [NamedSharding(mesh, spec) for spec in specs(explicit)])
    names = {*mesh.explicit_axes, *(name for home in homes.values() for name in home)}
    shared = jax.shard_map(
        function, mesh=mesh, in_specs=specs(homes), out_specs=_spec(homes, made), axis_names=names
    )
    return shared(*arrays)
