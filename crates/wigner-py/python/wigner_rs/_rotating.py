"""Rotating states and coefficients without storing a matrix.

The coefficients are on the last axis, and the other axes broadcast with the angles.
"""

from collections.abc import Callable
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arrays import (
    COMPLEX,
    REAL,
    Array,
    Basis,
    Flat,
    Number,
    common_shape,
    contiguous,
    euler,
    flat,
    numbers,
    result,
)


def _coefficients(name: str, value: ArrayLike, *, allow_complex: bool = True) -> Array:
    array = numbers(name, value, allow_complex=allow_complex)
    if array.ndim == 0 or array.shape[-1] == 0:
        raise ValueError(f"{name} has shape {array.shape}, but needs a last axis of length 1 or more")
    return array


def _rotated(
    call: Callable[..., None],
    layout: tuple[str, Number],
    array: Array,
    angles: tuple[Flat, Flat, Flat],
    types: tuple[np.dtype[Any], ...],
    dtype: DTypeLike | None,
    out: Array | None,
    threads: int | None,
) -> Array:
    if dtype is None and out is None and array.dtype in (REAL[1], COMPLEX[1]):
        dtype = types[1]
    many = common_shape(*angles)
    shape = np.broadcast_shapes(array.shape[:-1], many) if many else array.shape[:-1]
    out = result((*shape, array.shape[-1]), types, dtype, out)
    source = contiguous(array, out.shape, out.dtype)
    if np.may_share_memory(source, out):
        source = source.copy()
    call(*layout, source, flat(shape if many else (), *angles), out, threads)
    return out


def rotate(
    state: ArrayLike,
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """``big_d_matrix(j, phi, theta, psi) @ state``, for states with m = -j ... j on the last axis.

    Single-precision input gives a single-precision result, here and in the other rotations.

    >>> rotate([0, 1], 0.0, 1.0, 0.0).real.round(6)  # spin up, tipped by one radian
    array([0.479426, 0.877583])
    """
    array = _coefficients("state", state)
    layout = ("states", (array.shape[-1] - 1) / 2)
    return _rotated(_native.rotate, layout, array, euler(phi, theta, psi), COMPLEX, dtype, out, threads)


def rotate_alm(
    alm: ArrayLike,
    lmax: Number,
    *,
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    dtype: DTypeLike | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """Rotates a real field's a_lm, in healpy's layout with mmax = lmax, into a new array.

    The field f becomes f(R^-1 x), for R = Rz(phi) Ry(theta) Rz(psi). The angles go by keyword
    because healpy and ducc list them as (psi, theta, phi).

    >>> rotate_alm([0, 1, 0], 1, phi=0.0, theta=1.0, psi=0.0).real.round(6)
    array([ 0.      ,  0.540302, -0.59501 ])
    """
    array = _coefficients("alm", alm)
    side = _native.dimension(lmax)
    length = (side + 1) * (side + 3) // 8
    if side % 2 and array.shape[-1] != length:
        raise ValueError(f"alm has {array.shape[-1]} elements, but for lmax = {lmax} must have {length}")
    return _rotated(
        _native.rotate, ("alm", lmax), array, euler(phi, theta, psi), COMPLEX, dtype, out, threads
    )


def _l_max(array: Array) -> int:
    root = isqrt(array.shape[-1])
    if root * root != array.shape[-1]:
        raise ValueError(f"the coefficients have {array.shape[-1]} elements, but must have (l_max + 1)^2")
    return root - 1


def rotate_harmonics(
    coefficients: ArrayLike,
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """Rotates complex harmonic coefficients for every l up to l_max, with (l, m) at l^2 + l + m.

    The field f becomes f(R^-1 x), for R = Rz(phi) Ry(theta) Rz(psi).

    >>> rotate_harmonics([2, 0, 1, 0], 0.0, 1.0, 0.0).real.round(6)
    array([ 2.      ,  0.59501 ,  0.540302, -0.59501 ])
    """
    array = _coefficients("coefficients", coefficients)
    layout = ("harmonics", _l_max(array))
    return _rotated(_native.rotate, layout, array, euler(phi, theta, psi), COMPLEX, dtype, out, threads)


def rotate_real_harmonics(
    coefficients: ArrayLike,
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    *,
    basis: Basis = "no-condon-shortley",
    dtype: DTypeLike | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """`rotate_harmonics` for the real harmonics of `real_d_matrix`: a sound field in ACN order, say.

    >>> rotate_real_harmonics([1, 0, 0, 1], 0.5, 0.0, 0.0).round(6)  # W, Y, Z, X
    array([1.      , 0.479426, 0.      , 0.877583])
    """
    array = _coefficients("coefficients", coefficients, allow_complex=False)
    layout = (basis, _l_max(array))
    return _rotated(_native.rotate_real, layout, array, euler(phi, theta, psi), REAL, dtype, out, threads)
