"""jax.numpy or torch, and what the two spell differently."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Framework(NamedTuple):
    xp: Any
    #: Runs a `Step` on x and p.
    apply: Callable[[Any, Any, Any], Any]
    #: Its array of a value, with the gradient kept: in a type, or for None its own, and beside an array.
    array: Callable[[Any, Any, Any], Any]
    is_array: Callable[[Any], bool]
    is_complex: Callable[[Any], bool]
    #: Whether an array must take the tables at any degree, since the library cannot reach it.
    is_remote: Callable[[Any], bool]
    #: Whether it is a plain array on the CPU, which nothing transforms. The library turns those faster.
    is_eager: Callable[[Any], bool]
    #: What a function of `tables.py` gives, by its name and arguments: as it is, and as an array like one.
    static: Callable[..., Any]
    constant: Callable[..., Any]
    #: Calls a function with the framework, a tuple of hashable arguments, and arrays.
    fuse: Callable[..., Any]
    #: Applies a function to an array so many times. Written out, that would take JAX seconds to compile.
    repeat: Callable[[Callable[[Any], Any], int, Any], Any]
    einsum: Callable[..., Any]
    moveaxis: Callable[[Any, int, int], Any]
    #: The slices along the last axis.
    parts: Callable[[Any], Any]
    #: Cuts an array into pieces of these lengths, along an axis.
    split: Callable[[Any, list[int], int], Any]
    warn: Callable[[str], None]
