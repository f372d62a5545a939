"""Sums of d over j, their transposes, and spin-weighted harmonics. They work in double precision."""

from __future__ import annotations

from math import prod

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


def _terms_below(j_min: Number, m: Number, k: Number) -> int:
    """The spins from `j_min` up to max(|m|, |k|), where d begins. Negative if `j_min` lies above that."""
    lowest = max(abs(float(m)), abs(float(k)))
    if not (float(j_min) >= 0 and (lowest - float(j_min)).is_integer()):
        rule = f"it must not be negative, and must differ from m = {m} and k = {k} by integers"
        raise ValueError(f"j_min = {j_min} is not allowed: {rule}")
    _native.dimension(j_min)
    return int(lowest - float(j_min))


def _shifted(terms: Array, zeros: int) -> Array:
    """With so many zeros in front on the last axis, or without so many terms if it is negative."""
    if zeros <= 0:
        return terms[..., -zeros:]
    shape = *terms.shape[:-1], zeros
    _native.check_size(16 * prod(shape))
    return np.concatenate([np.zeros(shape, terms.dtype), terms], axis=-1)


def small_d_series(
    c: ArrayLike,
    m: Number,
    k: Number,
    theta: ArrayLike,
    *,
    j_min: Number | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """The sum over j of c_j d^j_mk(theta). The last axis of `c` starts at j = max(|m|, |k|), or at `j_min`.

    So for a table that starts at j = 0 whatever m and k are, pass ``j_min=0``: its terms below
    max(|m|, |k|) are then ignored, since d has none there.

    The result has the shape ``c.shape[:-1] + theta.shape``. No table of d is stored.

    >>> small_d_series([1, 2], 0, 0, [0.0, np.pi]).round(6)  # 1 + 2 cos(theta)
    array([ 3., -1.])
    >>> float(small_d_series([0, 0, -np.sqrt(6) / 2], 0, 2, np.pi / 2, j_min=0).round(6))  # Rayleigh's F12
    -0.75
    """
    given, angles = numbers("c", c, allow_complex=True), angle_array("theta", theta)
    if given.ndim == 0:
        raise ValueError("c is a scalar, but needs a last axis for j")
    if j_min is not None and given.shape[-1]:
        kept = _shifted(given, -_terms_below(j_min, m, k))
        given = kept if kept.shape[-1] else np.zeros_like(given[..., :1])
    return _summed(given, None, [m, k], angles, given.shape[:-1] + angles.shape, out, threads)


def small_d_moments(
    v: ArrayLike,
    j_max: Number,
    m: Number,
    k: Number,
    theta: ArrayLike,
    *,
    j_min: Number | None = None,
    out: Array | None = None,
    threads: int | None = None,
) -> Array:
    """The sum over i of v[..., i] d^j_mk(theta[i]), for each j from max(|m|, |k|), or `j_min`, to `j_max`.

    It is the transpose of `small_d_series`: the last axes of `v` have the shape of `theta`, and the last
    axis of the result is for j. Below max(|m|, |k|) the moments are 0.

    >>> small_d_moments([1, 1], 2, 0, 0, [0.0, np.pi]).round(6) + 0
    array([2., 0., 2.])
    """
    given, angles = numbers("v", v, allow_complex=True), angle_array("theta", theta)
    leading = given.shape[: max(given.ndim - angles.ndim, 0)]
    if given.shape != leading + angles.shape:
        raise ValueError(f"v has shape {given.shape}, but must end in that of theta, {angles.shape}")
    shape = *leading, _native.range_length(j_max, m, k)
    if j_min is None:
        return _summed(given, j_max, [m, k], angles, shape, out, threads)
    zeros = _terms_below(j_min, m, k)
    if float(j_min) > float(j_max):
        raise ValueError(f"j_min = {j_min} is not allowed: it must not be above j_max = {j_max}")
    moments = _shifted(_summed(given, j_max, [m, k], angles, shape, None, threads), zeros)
    out = result(moments.shape, (moments.dtype,), None, out)
    out[...] = moments
    return out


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
