"""The Fourier transform on the rotation group."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import (
    COMPLEX,
    REAL,
    Array,
    Number,
    Shape,
    contiguous,
    doubles,
    joined_length,
    numbers,
    read_only,
    result,
)


class So3Transform:
    """Between f = sum of c^j_mk D^j_mk, as values[phi, theta, psi], and the list of its matrices c^j.

    j runs over 0, 1, ... j_max or 1/2, 3/2, ... j_max. It works in double precision.

    The arrays `phi`, `theta` and `psi` are the mesh: equal steps in phi and psi, and Gauss-Legendre
    nodes in cos(theta). `weights` has, for each theta, the weight of each of its points: the integral
    of f over all rotations, whose volume is 8 pi^2, is ``(values * weights[:, None]).sum()``.

    >>> so3 = So3Transform(1)
    >>> values = so3.synthesis([[[0]], np.diag([0, 1, 0])], real=True)  # cos(theta)
    >>> float(so3.analysis(values)[1][1, 1].real.round(6))
    1.0
    """

    __module__ = "wigner_rs"

    def __init__(self, j_max: Number) -> None:
        self._j_max, self._plan = j_max, _native.So3(j_max)
        self.phi, self.theta, self.psi, self.weights = map(read_only, self._plan.mesh())

    @property
    def shape(self) -> Shape:
        """The shape of the values."""
        return len(self.phi), len(self.theta), len(self.psi)

    def synthesis(
        self,
        matrices: Sequence[ArrayLike],
        *,
        real: bool = False,
        out: Array | None = None,
        threads: int | None = None,
    ) -> Array:
        """The values of the sum. With `real` it is their real part, at half the cost.

        >>> So3Transform(0).synthesis([[[2]]], real=True).ravel().round(12)
        array([2.])
        """
        sides = range(2 - _native.dimension(self._j_max) % 2, _native.dimension(self._j_max) + 1, 2)
        if len(matrices) != len(sides):
            raise ValueError(
                f"there are {len(matrices)} matrices, but j_max = {self._j_max} has {len(sides)}"
            )
        ready: list[Array] = []
        for side, matrix in zip(sides, matrices, strict=True):
            array = numbers("a matrix", matrix, allow_complex=True)
            if array.shape != (side, side):
                raise ValueError(f"matrix {len(ready)} has shape {array.shape}, but must have {side, side}")
            ready.append(contiguous(array, array.shape, COMPLEX[0]))
        out = result(self.shape, (REAL if real else COMPLEX)[:1], None, out)
        self._plan.synthesis(ready, out, threads)
        return out

    def analysis(self, values: ArrayLike, *, threads: int | None = None) -> list[Array]:
        """(2j + 1) / (8 pi^2) times the integral of conj(D^j_mk) f. Real values cost half.

        >>> so3 = So3Transform(1)
        >>> so3.analysis(np.full(so3.shape, 2.0))[0].real.round(12)
        array([[2.]])
        """
        array = numbers("values", values, allow_complex=True)
        if array.shape != self.shape:
            raise ValueError(f"the values have shape {array.shape}, but the mesh has {self.shape}")
        joined = result((joined_length(self._j_max),), COMPLEX, None, None)
        self._plan.analysis(doubles(array), joined, threads)
        return _native.split(joined, self._j_max, ())

    def __reduce__(self) -> tuple[Any, tuple[Number]]:
        return So3Transform, (self._j_max,)

    def __repr__(self) -> str:
        return f"So3Transform({self._j_max!r})"
