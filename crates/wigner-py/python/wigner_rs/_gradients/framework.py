"""jax.numpy or torch, and what the two spell differently."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._units import in_radians


def leaves(value: Any) -> list[Any]:
    """What nested lists and tuples hold."""
    # PyTorch 2.7 cannot compile `list | tuple`.
    return [leaf for item in value for leaf in leaves(item)] if isinstance(value, (list, tuple)) else [value]


def plain(value: Any) -> Any:
    """A value that is no array of the framework, without its unit. A mask is refused, or it would be lost."""
    for leaf in leaves(value):
        if isinstance(leaf, np.ma.MaskedArray) and np.ma.is_masked(leaf):
            raise ValueError("an argument has masked elements: fill or remove them first")
    return in_radians("an argument", value)


def with_an_axis(function: Callable[..., Any], *arrays: Any) -> Any:
    """Calls it with a new first axis of length 1. Under an empty vmap, PyTorch fails on a scalar."""
    return function(*[array[None] for array in arrays])[0]


class Framework(NamedTuple):
    xp: Any
    #: Runs a `Step` on x and p.
    apply: Callable[[Any, Any, Any], Any]
    #: Its array of a value, with the gradient kept: in a type, or for None its own, and beside an array.
    array: Callable[[Any, Any, Any], Any]
    #: A list that holds its arrays as one array, and any other value as it is.
    joined: Callable[[Any], Any]
    #: The numbers of a value in NumPy, or None if they are traced or would have to be waited for.
    known: Callable[[Any], Any]
    #: The same array, with no gradient.
    detached: Callable[[Any], Any]
    is_array: Callable[[Any], bool]
    is_complex: Callable[[Any], bool]
    #: Whether an array must take the tables at any degree, since the library cannot reach it.
    is_remote: Callable[[Any], bool]
    #: Whether it is a plain array on the CPU, which nothing transforms. The library turns those faster.
    is_eager: Callable[[Any], bool]
    #: What a function of `tables.py` or `map_tables.py` gives, by its name and arguments.
    static: Callable[..., Any]
    #: The same as an array, with the type and the device of the first argument.
    constant: Callable[..., Any]
    #: Calls a function with the framework, a tuple of hashable arguments, and arrays.
    fuse: Callable[..., Any]
    #: Calls a function of some arrays, with each device on its own share of them. For each array and then for
    #: the result, a list numbers the axes that may be shared out, and has None for the others. The last
    #: argument says whether the function calls the library, whose work a compiler cannot share out.
    by_shares: Callable[[Callable[..., Any], list[Any], list[list[int | None]], bool], Any]
    #: Applies a function to an array so many times. Written out, that would take JAX seconds to compile.
    repeat: Callable[[Callable[[Any], Any], int, Any], Any]
    einsum: Callable[..., Any]
    moveaxis: Callable[[Any, int, int], Any]
    #: The elements of the last axis at some places.
    take: Callable[[Any, Any], Any]
    #: The slices along the last axis.
    parts: Callable[[Any], Any]
    #: Cuts an array into pieces of these lengths, along an axis.
    split: Callable[[Any, list[int], int], Any]
    warn: Callable[[str], None]
