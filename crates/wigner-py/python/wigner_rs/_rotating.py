"""Rotating the plainest layouts by Euler angles.

The coefficients are on the last axis, and must be finite. The other axes broadcast with the angles.
"""

from __future__ import annotations

import warnings
from functools import lru_cache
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
    apart_from,
    common_shape,
    euler,
    flat,
    is_single,
    numbers,
    result,
)
from ._layout import Layout


@lru_cache(maxsize=8)
def _layout(preset: str, *arguments: float | str) -> Layout:
    layout: Layout = getattr(Layout, preset)(*arguments)
    return layout


def _coefficients(name: str, value: ArrayLike, *, allow_complex: bool = True) -> Array:
    array = numbers(name, value, allow_complex=allow_complex)
    if array.ndim == 0 or array.shape[-1] == 0:
        raise ValueError(f"{name} has shape {array.shape}, but needs a last axis of length 1 or more")
    if array.ndim > 1 and array.shape[-1] == 1 < array.shape[-2]:
        message = (
            f"{name} has shape {array.shape}, so each row is taken as a scalar, which no rotation changes."
            " For a column use Layout's rotate with axis=0: QuTiP's kets are Layout.spin(j, descending=True)"
        )
        warnings.warn(message, stacklevel=3)
    return array


def _rotated(
    layout: Layout,
    array: Array,
    angles: tuple[Flat, Flat, Flat],
    types: tuple[np.dtype[Any], ...],
    dtype: DTypeLike | None,
    out: Array | None,
    threads: int | None,
) -> Array:
    if dtype is None and out is None and is_single(array):
        dtype = types[1]
    many = common_shape(*angles)
    shape = np.broadcast_shapes(array.shape[:-1], many) if many else array.shape[:-1]
    is_users = out is not None
    out = result((*shape, array.shape[-1]), types, dtype, out)
    if is_users:
        array = apart_from(out, array)
    if many:
        # Here axes line up from the right, and in a layout from the left.
        array = array.reshape((1,) * (out.ndim - array.ndim) + array.shape)
        many = (1,) * (len(shape) - len(many)) + many
    layout._fill(out, array, out.ndim - 1, flat(many, *angles), None, is_users, threads)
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
    layout = _layout("spin", (array.shape[-1] - 1) / 2)
    return _rotated(layout, array, euler(phi, theta, psi), COMPLEX, dtype, out, threads)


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
        _layout("healpy", (side - 1) / 2), array, euler(phi, theta, psi), COMPLEX, dtype, out, threads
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
    layout = _layout("complex_harmonics", _l_max(array))
    return _rotated(layout, array, euler(phi, theta, psi), COMPLEX, dtype, out, threads)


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
    layout = _layout("real_harmonics", _l_max(array), 0, basis)
    return _rotated(layout, array, euler(phi, theta, psi), REAL, dtype, out, threads)
