"""Sums of d over j, their transposes, and spin-weighted harmonics. They work in double precision."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import (
    COMPLEX,
    Array,
    Number,
    Shape,
    angle,
    angle_array,
    common_shape,
    doubles,
    flat,
    numbers,
    result,
)


def _summed(
    given: Array,
    j_max: Number | None,
    orders: list[Number],
    theta: Array,
    shape: Shape,
    out: Array | None,
    threads: int | None,
) -> Array:
    given = doubles(given)
    out = result(shape, (given.dtype,), None, out)
    if not given.size or np.may_share_memory(given, out):
        given = given.copy()
    _native.sum_over_j(given, j_max, orders, flat(theta.shape, theta)[0], out, threads)
    return out


def small_d_series(
    c: ArrayLike,
    m: Number,
    k: Number,
    theta: ArrayLike,
    *,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """The sum over j of c[..., j] d^j_mk(theta), for j from max(|m|, |k|) in steps of 1.

    The result has the shape ``c.shape[:-1] + theta.shape``. No table of d is stored.

    >>> small_d_series([1, 2], 0, 0, [0.0, np.pi]).round(6)  # 1 + 2 cos(theta)
    array([ 3., -1.])
    """
    given, angles = numbers("c", c, allow_complex=True), angle_array("theta", theta)
    if given.ndim == 0:
        raise ValueError("c is a scalar, but needs a last axis for j")
    return _summed(given, None, [m, k], angles, given.shape[:-1] + angles.shape, out, threads)


def small_d_moments(
    v: ArrayLike,
    j_max: Number,
    m: Number,
    k: Number,
    theta: ArrayLike,
    *,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """The sum over i of v[..., i] d^j_mk(theta[i]), with j = max(|m|, |k|) ... j_max on the last axis.

    It is the transpose of `small_d_series`: the last axes of `v` have the shape of `theta`.

    >>> small_d_moments([1, 1], 2, 0, 0, [0.0, np.pi]).round(6) + 0
    array([2., 0., 2.])
    """
    given, angles = numbers("v", v, allow_complex=True), angle_array("theta", theta)
    leading = given.shape[: max(given.ndim - angles.ndim, 0)]
    if given.shape != leading + angles.shape:
        raise ValueError(f"v has shape {given.shape}, but must end in that of theta, {angles.shape}")
    return _summed(given, j_max, [m, k], angles, (*leading, _native.range_length(j_max, m, k)), out, threads)


def spin_weighted_harmonics(
    s: Number,
    l_max: Number,
    theta: ArrayLike,
    phi: ArrayLike,
    *,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """exp(i pi s) sqrt((2l + 1) / (4 pi)) conj(D^l_(m,-s)(phi, theta, 0)). The angles broadcast.

    The last axis has l = |s| ... l_max, and within each l, m ascending. s = 0 gives Y_lm.

    >>> spin_weighted_harmonics(-2, 2, 0.0, 0.0).real.round(6) + 0  # sqrt(5 / (4 pi)) at m = 2
    array([0.      , 0.      , 0.      , 0.      , 0.630783])
    """
    angles = angle("theta", theta), angle("phi", phi)
    shape = common_shape(*angles)
    out = result((*shape, _native.modes(s, l_max)), COMPLEX[:1], None, out)
    flat_theta, flat_phi = flat(shape, *angles)
    _native.harmonics(s, l_max, flat_theta, flat_phi, out, threads)
    return out
