"""Single values of d and D."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _extended, _native
from ._arrays import (
    COMPLEX,
    REAL,
    Array,
    Flat,
    Method,
    Number,
    Numbers,
    Shape,
    angle,
    common_shape,
    euler,
    flat,
    real,
    result,
)

#: With this many angles for each (j, m, k), it pays to sort the elements and vectorise across angles.
MANY_ANGLES = 32
#: With this many, each (j, m, k) takes a pass of its own over the angles, and nothing is sorted.
A_PASS_EACH = 1024
#: Above this spin, sorting costs little beside the values, and one call keeps its threads busier.
LAST_SPIN_IN_PASSES = 1000
#: A larger piece would leave the cache before it is used.
_SMALLEST_PIECE, _LARGEST_PIECE = 4096, 16384


def _quantum_numbers(j: Numbers, m: Numbers, k: Numbers) -> list[Flat]:
    return [real("j", j), real("m", m), real("k", k)]


def _flat_numbers(shape: Shape, numbers: list[Flat]) -> list[Flat]:
    """One (j, m, k) stays one, however many angles there are."""
    return flat(shape if common_shape(*numbers) else (), *numbers)


def _in_passes(
    values: Array,
    out: Array | None,
    numbers: list[Flat],
    angles: tuple[Flat, ...],
    method: Method,
    fill: Callable[[list[Flat], list[Flat], Array], None],
) -> bool:
    """Has `fill` write each (j, m, k) at its angles, a piece at a time. It says whether it has done so."""
    if values.size < 2 * A_PASS_EACH or method != "jacobi":
        return False
    j, m, k = (
        each.reshape((1,) * (values.ndim - each.ndim) + each.shape) for each in np.broadcast_arrays(*numbers)
    )
    if not 1 < j.size <= values.size // A_PASS_EACH or j.max() > LAST_SPIN_IN_PASSES:
        return False
    # A fault must leave `out` as it was.
    draft = values if out is None else np.empty_like(out)
    every = [np.broadcast_to(each, values.shape) for each in angles]
    uses: Any = [["readonly", "contig", "aligned"]] * len(angles) + [["writeonly", "contig"]]
    # The general way finds a fault again, and says where in the whole array it is.
    with suppress(ValueError):
        for index in np.ndindex(j.shape):
            own = tuple(
                place if length > 1 else slice(None) for place, length in zip(index, j.shape, strict=True)
            )
            with np.nditer(
                [each[own] for each in (*every, draft)],
                ["buffered", "external_loop"],
                uses,
                [*[np.float64] * len(angles), values.dtype],
                casting="same_kind",
                buffersize=min(max(_SMALLEST_PIECE, values.size // 32), _LARGEST_PIECE),
            ) as pieces:
                for *columns, piece in pieces:
                    fill([float(each[index]) for each in (j, m, k)], [*columns], piece)
        if out is not None:
            out[...] = draft
        return True
    return False


def small_d(
    j: Numbers,
    m: Numbers,
    k: Numbers,
    theta: ArrayLike,
    *,
    method: Method = "jacobi",
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    zero_outside: bool = False,
    out: Array | None = None,
    threads: int | None = None,
) -> Any:
    """d^j_mk(theta) = <jm| exp(-i theta Jy) |jk>. All four arguments broadcast.

    Only the default `method` meets the error budgets; the others are there to be compared. The
    two sums, "wigner" and "jacobi-explicit", lose about j bits. They give a RuntimeWarning when a
    value has lost more than half of its digits.

    |m| > j or |k| > j is an error, or with `zero_outside` gives zero, as helicity sums want.

    ``dtype=np.longdouble`` works in double-double, here and in `big_d` and the two matrices.

    >>> small_d(0.5, 0.5, -0.5, [0.0, 1.0]).round(6)  # -sin(theta / 2)
    array([ 0.      , -0.479426])
    """
    if dtype is None and out is None and threads is None and method == "jacobi" and not rounded:
        value = _native.one_small_d(j, m, k, theta)
        if value is not None:
            return np.float64(value)
    numbers, tilt = _quantum_numbers(j, m, k), angle("theta", theta)
    choices = (method, rounded, zero_outside, threads)
    if _extended.is_extended(dtype, out):
        return _extended.values(numbers, (tilt,), out, choices)
    shape = common_shape(*numbers, tilt)
    repeats = not shape or prod(shape) >= MANY_ANGLES * prod(common_shape(*numbers))
    values = result(shape, REAL, dtype, out)
    if not _in_passes(
        values,
        out,
        numbers,
        (tilt,),
        method,
        lambda own, columns, piece: _native.small_d(own, columns[0], piece, choices, True),
    ):
        _native.small_d(_flat_numbers(shape, numbers), flat(shape, tilt)[0], values, choices, repeats)
    return values if shape or out is not None else values[()]


def big_d(
    j: Numbers,
    m: Numbers,
    k: Numbers,
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    *,
    method: Method = "jacobi",
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    zero_outside: bool = False,
    out: Array | None = None,
    threads: int | None = None,
) -> Any:
    """D^j_mk = exp(-i m phi) d^j_mk(theta) exp(-i k psi). All six arguments broadcast.

    >>> print(big_d(1, 1, 1, 0.3, 0.0, 0.7).round(6))  # exp(-i)
    (0.540302-0.841471j)
    """
    if dtype is None and out is None and threads is None and method == "jacobi" and not rounded:
        value = _native.one_big_d(j, m, k, phi, theta, psi)
        if value is not None:
            return np.complex128(value)
    numbers, angles = _quantum_numbers(j, m, k), euler(phi, theta, psi)
    choices = (method, rounded, zero_outside, threads)
    if _extended.is_extended(dtype, out):
        return _extended.values(numbers, angles, out, choices)
    shape = common_shape(*numbers, *angles)
    values = result(shape, COMPLEX, dtype, out)

    def fill(own: list[Flat], columns: list[Flat], piece: Array) -> None:
        _native.big_d(own, columns, piece, choices)

    if not _in_passes(values, out, numbers, angles, method, fill):
        _native.big_d(_flat_numbers(shape, numbers), flat(shape, *angles), values, choices)
    return values if shape or out is not None else values[()]


def small_d_range(
    j_max: Number,
    m: Number,
    k: Number,
    theta: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """d^j_mk(theta) = <jm| exp(-i theta Jy) |jk> for j = max(|m|, |k|) ... j_max, on the last axis.

    >>> small_d_range(2, 0, 0, 1.0).round(6)  # the Legendre polynomials of cos(1)
    array([ 1.      ,  0.540302, -0.06211 ])
    """
    tilt = angle("theta", theta)
    shape = common_shape(tilt)
    values = result((*shape, _native.range_length(j_max, m, k)), REAL, dtype, out)
    _native.small_d_range([j_max, m, k], flat(shape, tilt)[0], values, rounded, threads)
    return values
