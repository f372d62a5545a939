"""`dtype=np.longdouble`: results in double-double, which pass as pairs of float64."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from . import _native
from ._arrays import Array, Flat, Number, Shape, common_shape, contiguous, empty, result

_REAL, _COMPLEX = np.dtype(np.longdouble), np.dtype(np.clongdouble)


def is_extended(dtype: DTypeLike | None, out: Array | None) -> bool:
    """Whether a long double is asked for."""
    if dtype is None:
        return isinstance(out, np.ndarray) and out.dtype.char in "gG"
    return np.dtype(dtype).char in "gG"


def _pairs(angles: tuple[Flat, ...], shape: Shape) -> Array:
    pairs = empty((*shape, len(angles), 2), np.dtype(np.float64))
    for place, angle in enumerate(angles):
        pairs[..., place, 0] = angle
        with np.errstate(invalid="ignore"):
            pairs[..., place, 1] = np.asarray(angle, _REAL) - pairs[..., place, 0]
    return pairs


def _outputs(shape: Shape, is_complex: bool, out: Array | None) -> tuple[Array, Array]:
    dtype = _COMPLEX if is_complex else _REAL
    out = empty(shape, dtype) if out is None else result(shape, (dtype,), None, out)
    return out, empty((out.size * (1 + is_complex), 2), np.dtype(np.float64))


def _add_up(pairs: Array, out: Array) -> None:
    np.add(pairs[:, 0], pairs[:, 1], out=out.reshape(-1).view(_REAL), dtype=_REAL)


def values(
    numbers: list[Flat],
    angles: tuple[Flat, ...],
    out: Array | None,
    choices: tuple[str, bool, bool, int | None],
) -> Any:
    """d for one angle, or D for three."""
    shape = common_shape(*numbers, *angles)
    found, pairs = _outputs(shape, len(angles) == 3, out)
    each: list[Flat] = [contiguous(number, shape, np.float64) for number in numbers]
    _native.values_as_pairs(each, _pairs(angles, shape), pairs, choices)
    _add_up(pairs, found)
    return found if shape or out is not None else found[()]


def matrices(
    j: Number, angles: tuple[Flat, ...], out: Array | None, rounded: bool, threads: int | None
) -> Array:
    """The matrices of d for one angle, or of D for three."""
    shape, side = common_shape(*angles), _native.dimension(j)
    found, pairs = _outputs((*shape, side, side), len(angles) == 3, out)
    _native.matrices_as_pairs(j, _pairs(angles, shape), pairs, rounded, threads)
    _add_up(pairs, found)
    return found
