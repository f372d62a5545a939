"""Whole matrices. Arrays of angles or rotations add leading axes."""

from __future__ import annotations

from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _extended, _native
from ._arrays import (
    COMPLEX,
    REAL,
    Array,
    Basis,
    Flat,
    Number,
    Shape,
    angle,
    angle_array,
    common_shape,
    contiguous,
    euler,
    flat,
    joined_length,
    numbers,
    result,
)
from ._rotation import Rotation


def _square(shape: Shape, j: Number) -> Shape:
    side = _native.dimension(j)
    return (*shape, side, side)


def small_d_matrix(
    j: Number,
    theta: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """The matrix d^j(theta) = <jm| exp(-i theta Jy) |jk>, with row m and column k ascending from -j.

    >>> small_d_matrix(0.5, 1.0).round(6)
    array([[ 0.877583,  0.479426],
           [-0.479426,  0.877583]])
    """
    side = _native.dimension(j)
    angles: Flat
    # A small matrix takes less time than broadcasting and the checks on its size do.
    if isinstance(theta, float) and out is None and dtype is None and side < 1000:
        out, angles = np.empty((side, side)), theta
    elif _extended.is_extended(dtype, out):
        return _extended.matrices(j, (angle("theta", theta),), out, rounded, threads)
    else:
        array = angle_array("theta", theta)
        out = result((*array.shape, side, side), REAL, dtype, out)
        (angles,) = flat(array.shape, array)
    _native.small_d_matrix(j, angles, out, False, rounded, threads)
    return out


def big_d_matrix(
    j: Number,
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """The matrix D^j = exp(-i m phi) d^j_mk(theta) exp(-i k psi), with m and k ascending from -j.

    >>> big_d_matrix(2, [0.1, 0.2, 0.3], 1.1, 0.7).shape
    (3, 5, 5)
    """
    angles = euler(phi, theta, psi)
    if _extended.is_extended(dtype, out):
        return _extended.matrices(j, angles, out, rounded, threads)
    shape = common_shape(*angles)
    out = result(_square(shape, j), COMPLEX, dtype, out)
    _native.big_d_matrix(j, flat(shape, *angles), out, False, rounded, threads)
    return out


def small_d_matrices(
    j_max: Number,
    theta: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    threads: int | None = None,
) -> list[Array]:
    """`small_d_matrix` for j = 0, 1, ... j_max, or j = 1/2, 3/2, ... j_max, as views of one array.

    >>> [d.shape for d in small_d_matrices(2.5, 1.0)]
    [(2, 2), (4, 4), (6, 6)]
    """
    length = joined_length(j_max)
    angles: Flat
    shape: Shape
    # The same short cut as for one matrix.
    if isinstance(theta, float) and dtype is None and length < 1_000_000:
        joined, angles, shape = np.empty(length), theta, ()
    else:
        array = angle_array("theta", theta)
        shape = array.shape
        joined = result((array.size * length,), REAL, dtype, None)
        (angles,) = flat(array.shape, array)
    _native.small_d_matrix(j_max, angles, joined, True, rounded, threads)
    return _native.split(joined, j_max, shape)


def big_d_matrices(
    j_max: Number,
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    threads: int | None = None,
) -> list[Array]:
    """`big_d_matrix` for j = 0, 1, ... j_max, or j = 1/2, 3/2, ... j_max, as views of one array.

    >>> [d.shape for d in big_d_matrices(2, 0.3, 1.1, 0.7)]
    [(1, 1), (3, 3), (5, 5)]
    """
    angles = euler(phi, theta, psi)
    shape = common_shape(*angles)
    joined = result((prod(shape) * joined_length(j_max),), COMPLEX, dtype, None)
    _native.big_d_matrix(j_max, flat(shape, *angles), joined, True, rounded, threads)
    return _native.split(joined, j_max, shape)


def big_d_from_quaternion(
    j: Number,
    wxyz: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """`big_d_matrix` of the quaternions (w, x, y, z) on the last axis, of any length but zero.

    q and -q differ by (-1)^(2j).

    >>> big_d_from_quaternion(0.5, [-2, 0, 0, 0]).real
    array([[-1.,  0.],
           [ 0., -1.]])
    """
    parts = numbers("wxyz", wxyz)
    if parts.shape[-1:] != (4,):
        raise ValueError(f"wxyz has shape {parts.shape}, but its last axis must have length 4")
    out = result(_square(parts.shape[:-1], j), COMPLEX, dtype, out)
    _native.big_d_matrix(j, (contiguous(parts, parts.shape, np.float64), 4), out, False, rounded, threads)
    return out


def big_d_from_rotation(
    j: Number,
    r: Any,
    *,
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """`big_d_matrix` of a Rotation, ours or SciPy's, or of the 3x3 matrices on the last two axes.

    A matrix acts on column vectors, and may be rounded to float32 or six decimals. It has no
    SU(2) sign, so its quaternion is taken with w >= 0; a SciPy Rotation keeps its own.

    >>> big_d_from_rotation(1, [[-1, 0, 0], [0, -1, 0], [0, 0, 1]]).real.diagonal()
    array([-1.,  1., -1.])
    """
    if isinstance(r, Rotation):
        source = r._proper("D matrix")
        out = result(_square(r.shape, j), COMPLEX, dtype, out)
        _native.big_d_matrix(j, source, out, False, rounded, threads)
        return out
    if hasattr(r, "as_quat"):
        wxyz = np.roll(r.as_quat(), 1, axis=-1)
        return big_d_from_quaternion(j, wxyz, dtype=dtype, rounded=rounded, out=out, threads=threads)
    rows = numbers("r", r)
    if rows.shape[-2:] != (3, 3):
        raise ValueError(f"r has shape {rows.shape}, but its last two axes must be (3, 3)")
    out = result(_square(rows.shape[:-2], j), COMPLEX, dtype, out)
    _native.big_d_matrix(j, (contiguous(rows, rows.shape, np.float64), 9), out, False, rounded, threads)
    return out


def real_d_matrix(
    l: Number,  # noqa: E741
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    *,
    basis: Basis = "no-condon-shortley",
    dtype: DTypeLike | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """The orthogonal matrix that rotates real harmonics of degree l by Rz(phi) Ry(theta) Rz(psi).

    m ascends from -l, with the sines first. The default basis is that of ambisonics, where l = 1
    is y, z, x; "condon-shortley" is that of Gaussian splatting, where it is -y, z, -x.

    >>> real_d_matrix(1, 0.5, 0.0, 0.0)[0].round(6)  # y' = y cos(0.5) + x sin(0.5)
    array([0.877583, 0.      , 0.479426])
    """
    angles = euler(phi, theta, psi)
    shape = common_shape(*angles)
    out = result(_square(shape, l), REAL, dtype, out)
    _native.real_d_matrix(l, flat(shape, *angles), out, basis, threads)
    return out


def small_d_derivative_matrix(
    j: Number,
    theta: ArrayLike,
    *,
    order: int = 1,
    dtype: DTypeLike | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """The first or second derivative of `small_d_matrix` with respect to theta.

    >>> small_d_derivative_matrix(0.5, 0.0)
    array([[ 0. ,  0.5],
           [-0.5,  0. ]])
    """
    if order not in (1, 2):
        raise ValueError(f"order = {order!r} is not supported: it must be 1 or 2")
    tilt = angle("theta", theta)
    shape = common_shape(tilt)
    out = result(_square(shape, j), REAL, dtype, out)
    _native.derivative_matrix(j, flat(shape, tilt)[0], out, order, threads)
    return out


def big_d_derivative_matrices(
    j: Number,
    phi: ArrayLike,
    theta: ArrayLike,
    psi: ArrayLike,
    *,
    dtype: DTypeLike | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """-i Jx D, -i Jy D and -i Jz D on the first axis, for the D of `big_d_matrix`.

    Each is the rate of change of D as a further turn about that fixed axis begins.

    >>> about_x, about_y, about_z = big_d_derivative_matrices(1, 0.0, 0.0, 0.0)
    >>> about_z.diagonal().imag
    array([ 1.,  0., -1.])
    """
    angles = euler(phi, theta, psi)
    shape = common_shape(*angles)
    out = result(_square((3, *shape), j), COMPLEX, dtype, out)
    _native.big_d_derivatives(j, flat(shape, *angles), out, threads)
    return out
