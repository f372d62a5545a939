"""Checking a matrix against double-double."""

from __future__ import annotations

from dataclasses import dataclass

from numpy.typing import DTypeLike

from . import _native
from ._arrays import REAL, Method, Number, angle_array, precision


@dataclass(frozen=True)
class CrossCheck:
    """What `cross_check` found.

    - `max_error` and `rms_error`: the largest absolute error, and the root mean square of all.
    - `max_tail_error`: the largest relative error in the decaying tails, if any entry lies there.
    - `worst`: the (m, k) with the largest absolute error.
    - `budget_used`: the largest ratio of an entry's error to its budget. Up to 1, `within_budget` is true.

    >>> cross_check(100, 1.1).within_budget
    True
    """

    max_error: float
    rms_error: float
    max_tail_error: float | None
    worst: tuple[float, float]
    budget_used: float
    within_budget: bool


def cross_check(
    j: Number,
    theta: float,
    *,
    method: Method | None = None,
    dtype: DTypeLike | None = None,
    rounded: bool = False,
    threads: int | None = None,
) -> CrossCheck:
    """Checks `small_d_matrix`, or the same matrix by a named method, against double-double.

    Both sides get exactly the same angle, and the reference uses another algorithm.

    >>> cross_check(40, 1.5).within_budget, cross_check(40, 1.5, method="wigner").within_budget
    (True, False)
    """
    angle = angle_array("theta", theta)
    if angle.ndim:
        raise TypeError(f"theta must be one angle, not an array of shape {angle.shape}")
    single = precision(REAL, dtype) != REAL[0]
    return CrossCheck(*_native.cross_check(j, float(angle), single, method, rounded, threads))
