"""Quadrature, and projection onto good angular momentum."""

from __future__ import annotations

import sys
from collections.abc import Callable
from math import prod
from operator import index

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arrays import REAL, Array, Number, Shape, numbers, precision
from ._projectors import AxialProjector, TriaxialProjector


def gauss_legendre(n: int, *, dtype: DTypeLike | None = None) -> tuple[Array, Array]:
    """The ascending nodes and the weights of the n-point Gauss-Legendre rule on [-1, 1], in O(n).

    >>> gauss_legendre(3)[1] * 9
    array([5., 8., 5.])
    """
    if not 0 <= index(n) <= sys.maxsize:
        raise ValueError(f"n = {n} points make no rule: it must be from 1 to 10000000")
    chosen = precision(REAL, dtype)
    nodes, weights = _native.gauss_legendre(index(n))
    return nodes.astype(chosen, copy=False), weights.astype(chosen, copy=False)


def axial_mesh(j_max: Number, *, highest_spin: Number) -> Array:
    """The ascending angles theta at which `project` needs its kernel.

    The mesh is exact for kernels that hold no spin above `highest_spin`.

    >>> len(axial_mesh(4, highest_spin=6))
    6
    """
    return AxialProjector(j_max, highest_spin, j_max, j_max).points.copy()


def triaxial_mesh(j_max: Number, *, highest_spin: Number) -> tuple[Array, Array, Array]:
    """The angles (phi, theta, psi) on whose product `project_triaxial` needs its kernel.

    The mesh is exact for kernels that hold no spin above `highest_spin`.

    >>> [len(angles) for angles in triaxial_mesh(4, highest_spin=6)]
    [11, 6, 11]
    """
    projector = TriaxialProjector(j_max, highest_spin)
    return projector.phi.copy(), projector.theta.copy(), projector.psi.copy()


def _on_mesh(kernel: Callable[..., ArrayLike] | ArrayLike, *mesh: Array) -> Array:
    shape: Shape = tuple(map(len, mesh))
    _native.check_size(16 * prod(shape))
    if callable(kernel):
        values = numbers("the kernel", kernel(*np.ix_(*map(np.copy, mesh))), allow_complex=True)
        values = np.broadcast_to(values, values.shape[: -len(shape)] + shape)
    else:
        values = numbers("the kernel", kernel, allow_complex=True)
    if values.shape[-len(shape) :] != shape:
        raise ValueError(f"the kernel has shape {values.shape}, but its mesh has {shape}")
    return values.reshape(*values.shape[: -len(shape)], prod(shape))


def project(
    kernel: Callable[[Array], ArrayLike] | ArrayLike,
    j_max: Number,
    *,
    highest_spin: Number,
    m: Number = 0,
    k: Number = 0,
    threads: int | None = None,
) -> Array:
    """(j + 1/2) times the integral of d^j_mk(theta) K(theta) sin(theta), for j = max(|m|, |k|) ... j_max.

    For K = <a| exp(-i theta Jy) |b> with axial states, that is <a| P^j_mk |b>. `kernel` is a
    function of an array of angles, or its values on `axial_mesh`. A real kernel
    gives a real result, and leading axes are a stack of kernels.

    >>> project(lambda theta: np.cos(theta) ** 2, 2, highest_spin=2)[::2].round(6)
    array([0.333333, 0.666667])
    """
    projector = AxialProjector(j_max, highest_spin, m, k)
    return projector.project(_on_mesh(kernel, projector.points), threads=threads)


def project_triaxial(
    kernel: Callable[[Array, Array, Array], ArrayLike] | ArrayLike,
    j_max: Number,
    *,
    highest_spin: Number,
    threads: int | None = None,
) -> list[Array]:
    """(2j + 1) / (8 pi^2) times the integral of conj(D^j_mk) K over all rotations: a matrix for each j.

    For K = <a| R(phi, theta, psi) |b>, that is <a| P^j_mk |b>. `kernel` is a function of three
    arrays that broadcast together, or its values on `triaxial_mesh`, indexed [phi, theta, psi].
    Leading axes are a stack of kernels.

    >>> parts = project_triaxial(lambda phi, theta, psi: np.cos(theta), 1, highest_spin=1)
    >>> float(parts[1][1, 1].real.round(6))
    1.0
    """
    projector = TriaxialProjector(j_max, highest_spin)
    return projector.project(_on_mesh(kernel, projector.phi, projector.theta, projector.psi), threads=threads)
