"""Single values of d and D."""

from __future__ import annotations

from math import prod
from typing import Any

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


def _quantum_numbers(j: Numbers, m: Numbers, k: Numbers) -> list[Flat]:
    return [real("j", j), real("m", m), real("k", k)]


def _flat_numbers(shape: Shape, numbers: list[Flat]) -> list[Flat]:
    """One (j, m, k) stays one, however many angles there are."""
    return flat(shape if common_shape(*numbers) else (), *numbers)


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
    numbers, tilt = _quantum_numbers(j, m, k), angle("theta", theta)
    choices = (method, rounded, zero_outside, threads)
    if _extended.is_extended(dtype, out):
        return _extended.values(numbers, (tilt,), out, choices)
    shape = common_shape(*numbers, tilt)
    values = result(shape, REAL, dtype, out)
    repeats = not shape or values.size >= MANY_ANGLES * prod(common_shape(*numbers))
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
    numbers, angles = _quantum_numbers(j, m, k), euler(phi, theta, psi)
    choices = (method, rounded, zero_outside, threads)
    if _extended.is_extended(dtype, out):
        return _extended.values(numbers, angles, out, choices)
    shape = common_shape(*numbers, *angles)
    values = result(shape, COMPLEX, dtype, out)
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
