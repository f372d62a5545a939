"""Sums of D at scattered rotations, and their transposes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import COMPLEX, REAL, Array, Number, apart_from, contiguous, doubles, numbers, result
from ._doubts import warn_of_marks
from ._rotation import RotationLike, as_rotation


def _matrices(given: Sequence[ArrayLike]) -> list[Array]:
    arrays = [numbers("a matrix", matrix, allow_complex=True) for matrix in given]
    if not arrays:
        raise ValueError("there are no matrices: a series needs at least one")
    first, columns = (1 if arrays[0].size == 1 else 2), (arrays[-1].shape or (1,))[-1]
    for number, array in enumerate(arrays):
        rows = first + 2 * number
        expected = rows, min(rows, columns - (columns - first) % 2)
        if array.shape != expected:
            raise ValueError(
                f"matrix {number} has shape {array.shape}, but must have {expected}: the one for j has "
                "2j + 1 rows, and 2 min(j, k_max) + 1 columns"
            )
    return [contiguous(array, array.shape, COMPLEX[0]) for array in arrays]


def _group(name: str, given: RotationLike | None) -> tuple[Array, int] | None:
    if given is None:
        return None
    group = as_rotation(given)
    if group._inverted is not None:
        raise ValueError(
            f"{name} has a reflection, as a Laue group does, and that has no D matrix: give only its "
            "rotations, whose determinant is 1, as in matrices[np.linalg.det(matrices) > 0]"
        )
    return group._source


class So3Series:
    """A function on the rotations, f = sum of c^j_mk D^j_mk, to be called on any stack of rotations.

    `matrices` has c^j for j = 0, 1, ... or 1/2, 3/2, ..., as `So3Transform` gives them. Each may have only
    its middle 2 min(j, k_max) + 1 columns. With `real`, f is the real part of the sum, and costs half.
    `tolerance` is the relative error that you accept, in the mean square; None gives all of double precision.

    A few rotations take the direct sum. Many are interpolated from a grid, which is made at the first call
    with so many, and kept. Later calls use that grid, except that with a tolerance fewer than 8 rotations
    are still summed directly. A series pickles as its coefficients, without the grid.

    >>> f = So3Series([[[0]], np.diag([0, 1, 0])], real=True)  # cos(theta)
    >>> f(Rotation.from_euler(0.3, [0, np.pi / 3], 0.7)).round(12)
    array([1. , 0.5])
    """

    __module__ = "wigner_rs"

    def __init__(
        self, matrices: Sequence[ArrayLike], real: bool = False, tolerance: float | None = None
    ) -> None:
        self._series = _native.Series(_matrices(matrices), bool(real), tolerance)
        self._tolerance = tolerance

    @classmethod
    def _of(cls, series: _native.Series, tolerance: float | None) -> So3Series:
        self = object.__new__(cls)
        self._series, self._tolerance = series, tolerance
        return self

    @property
    def j_max(self) -> float:
        """The largest spin."""
        return self._series.describe()[0]

    @property
    def k_max(self) -> float:
        """The largest abs(k)."""
        return self._series.describe()[1]

    @property
    def real(self) -> bool:
        """Whether the values are real."""
        return self._series.describe()[2]

    @property
    def tolerance(self) -> float | None:
        """The relative error that was accepted."""
        return self._tolerance

    @property
    def matrices(self) -> list[Array]:
        """A copy of the coefficients. For a real series they are those of the real part."""
        return self._series.matrices()

    def __call__(
        self, rotations: RotationLike, out: Array | None = None, *, threads: int | None = None
    ) -> Array:
        """The values, in the shape of the stack."""
        stack = as_rotation(rotations)
        parts, width = stack._proper("D matrix")
        out = result(stack.shape, (REAL if self.real else COMPLEX)[:1], None, out)
        self._series.values((apart_from(out, parts), width), out, threads)
        return out

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return So3Series, (self.matrices, self.real, self.tolerance)

    def __repr__(self) -> str:
        bands = f"j_max={self.j_max:g}, k_max={self.k_max:g}"
        return f"<So3Series {bands}, real={self.real}, tolerance={self.tolerance}>"


def big_d_moments(
    values: ArrayLike,
    j_max: Number,
    rotations: RotationLike,
    k_max: Number | None = None,
    left: RotationLike | None = None,
    right: RotationLike | None = None,
    tolerance: float | None = None,
    *,
    threads: int | None = None,
) -> list[Array]:
    """The sum over a stack of rotations of ``values * conj(D^j)``, for each j: the adjoint of `So3Series`.

    The values broadcast to the stack, and real ones cost half. With `k_max`, each matrix has only its
    middle columns. `left` and `right` are groups, as stacks of rotations, such as the symmetries of a
    specimen and of a crystal. The moments are then averaged over S R G, for each S and G of them.

    >>> g = big_d_moments([2, 3], 1, Rotation.from_euler(0, [0, np.pi / 3], 0), k_max=0)
    >>> float(g[0][0, 0].real), float(g[1][1, 0].real.round(12))
    (5.0, 3.5)
    """
    stack, array = as_rotation(rotations), numbers("values", values, allow_complex=True)
    try:
        ready = doubles(np.broadcast_to(array, stack.shape))
    except ValueError:
        raise ValueError(f"values has shape {array.shape}, but the rotations have {stack.shape}") from None
    warn_of_marks("values", ready)
    groups = [_group("left", left), _group("right", right)]
    spins = [j_max, j_max if k_max is None else k_max]
    return _native.big_d_moments(ready, spins, stack._proper("D matrix"), groups, (0, tolerance, threads))
