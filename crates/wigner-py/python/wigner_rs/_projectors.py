"""Projectors as nuclear codes use them: stacks of kernels, their own meshes, symmetry and shares."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from math import prod
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import (
    COMPLEX,
    Array,
    Axis,
    Number,
    angle_array,
    doubles,
    joined_length,
    numbers,
    read_only,
    result,
)

Symmetry: TypeAlias = Literal["d2"] | None
Share: TypeAlias = slice | ArrayLike | None


def _axis(name: str, angles: ArrayLike, weights: ArrayLike | None) -> Axis:
    array = angle_array(name, angles)
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}, but a mesh has one axis for each angle")
    if weights is None:
        return array.astype(float).tolist(), None
    given = numbers(f"{name}_weights", weights)
    if given.shape not in ((), array.shape):
        raise ValueError(f"{name}_weights has shape {given.shape}, but {name} has {array.shape}")
    return array.astype(float).tolist(), np.broadcast_to(given, array.shape).astype(float).tolist()


def _with_share(values: ArrayLike, share: Share, count: int) -> tuple[Array, Array | None]:
    """The values, and the numbers of their points."""
    array, chosen = numbers("the kernel", values, allow_complex=True), None
    if isinstance(share, slice):
        chosen = np.arange(*share.indices(count))
    elif share is not None:
        chosen = np.asarray(share)
        if chosen.dtype == bool and chosen.shape == (count,):
            chosen = np.flatnonzero(chosen)
        if chosen.ndim != 1 or (chosen.size and chosen.dtype.kind not in "iu"):
            raise TypeError(f"share is {chosen.dtype} of shape {chosen.shape}: it must be a slice or indices")
        if (outside := (chosen < -count) | (chosen >= count)).any():
            raise ValueError(f"the share names the point {chosen[outside][0]}, but the mesh has {count}")
        chosen = chosen.astype(np.intp) % count
    length = count if chosen is None else len(chosen)
    if array.shape[-1:] != (length,):
        raise ValueError(
            f"the kernel has shape {array.shape}, but must end in {length}, a value for each point"
        )
    return doubles(array), None if chosen is None else chosen.astype(np.uintp)


class TriaxialProjector:
    """(2j + 1) / (8 pi^2) times the integral of conj(D^j_mk) K over all rotations, for each j up to j_max.

    For K = <a| R |b> that is <a| P^j_mk |b>. The mesh is exact for states with no spin above
    `highest_spin`. The symmetry "d2" is for states that half turns about x, y and z leave alone:
    it needs about a sixteenth of the points.

    The mesh is the product of the arrays `phi`, `theta` and `psi`.

    >>> projector = TriaxialProjector(2, highest_spin=2, symmetry="d2")
    >>> phi, theta, psi = projector.points.T
    >>> float(projector.project(np.cos(theta) ** 2)[2][2, 2].real.round(6))
    0.666667
    """

    __module__ = "wigner_rs"

    def __init__(self, j_max: Number, highest_spin: Number, symmetry: Symmetry = None) -> None:
        recipe = partial(TriaxialProjector, j_max, highest_spin, symmetry)
        self._adopt(j_max, _native.Triaxial(j_max, highest_spin, symmetry, None), recipe)

    def _adopt(self, j_max: Number, plan: _native.Triaxial, recipe: Callable[[], Any]) -> None:
        self._j_max, self._plan, self._recipe = j_max, plan, recipe
        self.phi, self.theta, self.psi = map(read_only, plan.mesh())

    @classmethod
    def on_mesh(
        cls,
        j_max: Number,
        phi: ArrayLike,
        theta: ArrayLike,
        psi: ArrayLike,
        *,
        phi_weights: ArrayLike | None = None,
        theta_weights: ArrayLike | None = None,
        psi_weights: ArrayLike | None = None,
        highest_spin: Number | None = None,
        symmetry: Symmetry = None,
    ) -> TriaxialProjector:
        """A projector on your own product mesh.

        phi and psi fill 2 pi, and need weights unless they are equal steps, from any start. Weights
        in theta are for sin(theta) d theta; by default they are the most exact ones for those angles,
        such as Gauss-Legendre's for its nodes. With "d2", phi and psi may fill pi, and two of the
        three angles may stop at pi/2.

        With a `highest_spin`, a mesh that is not exact for it is refused. Without, the mesh needs
        only enough points for j_max, and the result is as good as the mesh is.

        >>> turn, (nodes, weights) = np.arange(5) * 2 * np.pi / 5, gauss_legendre(3)
        >>> TriaxialProjector.on_mesh(2, turn, np.arccos(nodes), turn, theta_weights=weights).points.shape
        (75, 3)
        """
        axes = [
            _axis("phi", phi, phi_weights),
            _axis("theta", theta, theta_weights),
            _axis("psi", psi, psi_weights),
        ]
        recipe = partial(
            TriaxialProjector.on_mesh,
            j_max,
            *(angles for angles, _ in axes),
            phi_weights=axes[0][1],
            theta_weights=axes[1][1],
            psi_weights=axes[2][1],
            highest_spin=highest_spin,
            symmetry=symmetry,
        )
        self = object.__new__(cls)
        self._adopt(j_max, _native.Triaxial(j_max, highest_spin, symmetry, axes), recipe)
        return self

    def __len__(self) -> int:
        return len(self.phi) * len(self.theta) * len(self.psi)

    @cached_property
    def points(self) -> Array:
        """(n, 3): the (phi, theta, psi) at which the kernel is needed. psi runs fastest, and phi slowest."""
        _native.check_size(24 * len(self))
        grid = np.broadcast_arrays(*np.ix_(self.phi, self.theta, self.psi))
        return read_only(np.stack(grid, axis=-1).reshape(-1, 3))

    def project(self, values: ArrayLike, share: Share = None, *, threads: int | None = None) -> list[Array]:
        """From values[..., n] at the points, a matrix [..., m, k] for each j.

        With a slice or indices as `share`, the values are those points' alone. The results of all
        shares add up to the whole.

        >>> projector = TriaxialProjector(1, highest_spin=1)
        >>> projector.project(np.cos(projector.points[:, 1]))[1].diagonal().real.round(12) + 0
        array([0., 1., 0.])
        """
        array, chosen = _with_share(values, share, len(self))
        leading, last = array.shape[:-1], _native.dimension(self._j_max)
        joined = result((prod(leading), joined_length(self._j_max)), COMPLEX, None, None)
        self._plan.project(array, chosen, joined, threads)
        sides = range(2 - last % 2, last + 1, 2)
        parts = np.split(joined, np.cumsum(np.square(sides))[:-1], axis=1)
        return [part.reshape(*leading, side, side) for side, part in zip(sides, parts, strict=True)]

    def __reduce__(self) -> tuple[Any, tuple[()]]:
        return self._recipe, ()


class AxialProjector:
    """(j + 1/2) times the integral of d^j_mk K sin(theta), for j = max(|m|, |k|) ... j_max.

    It is `TriaxialProjector` for axial states. With "d2", m = k = 0 and the mesh stops at pi/2.

    The array `points` has the angles theta at which the kernel is needed, and `spins` has the j of
    each element of a result.

    >>> projector = AxialProjector(2, highest_spin=2)
    >>> projector.project(np.cos(projector.points) ** 2)[::2].round(6)
    array([0.333333, 0.666667])
    """

    __module__ = "wigner_rs"

    def __init__(
        self, j_max: Number, highest_spin: Number, m: Number = 0, k: Number = 0, symmetry: Symmetry = None
    ) -> None:
        recipe = partial(AxialProjector, j_max, highest_spin, m, k, symmetry)
        self._adopt(_native.Axial(j_max, highest_spin, [m, k], symmetry, None), recipe)

    def _adopt(self, plan: _native.Axial, recipe: Callable[[], Any]) -> None:
        self._plan, self._recipe = plan, recipe
        self.points, self.spins = read_only(plan.theta()), read_only(np.array(plan.spins()))

    @classmethod
    def on_mesh(
        cls,
        j_max: Number,
        theta: ArrayLike,
        *,
        theta_weights: ArrayLike | None = None,
        m: Number = 0,
        k: Number = 0,
        highest_spin: Number | None = None,
        symmetry: Symmetry = None,
    ) -> AxialProjector:
        """A projector on your own mesh, as for `TriaxialProjector.on_mesh`.

        >>> nodes, weights = gauss_legendre(4)
        >>> projector = AxialProjector.on_mesh(1, np.arccos(nodes), theta_weights=weights)
        >>> projector.project(nodes).real.round(12) + 0
        array([0., 1.])
        """
        axis = _axis("theta", theta, theta_weights)
        choices: dict[str, Any] = {"m": m, "k": k, "highest_spin": highest_spin, "symmetry": symmetry}
        recipe = partial(AxialProjector.on_mesh, j_max, axis[0], theta_weights=axis[1], **choices)
        self = object.__new__(cls)
        self._adopt(_native.Axial(j_max, highest_spin, [m, k], symmetry, axis), recipe)
        return self

    def project(self, values: ArrayLike, share: Share = None, *, threads: int | None = None) -> Array:
        """From values[..., n] at the points, the parts [..., j]. Shares are as for `TriaxialProjector`.

        >>> projector = AxialProjector(1, highest_spin=1)
        >>> projector.project(np.cos(projector.points)).real.round(12) + 0
        array([0., 1.])
        """
        array, chosen = _with_share(values, share, len(self.points))
        parts = result((*array.shape[:-1], len(self.spins)), (array.dtype,), None, None)
        self._plan.project(array, chosen, parts, threads)
        return parts

    def __reduce__(self) -> tuple[Any, tuple[()]]:
        return self._recipe, ()
