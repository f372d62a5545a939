"""Rotations in a framework's own operations. `where` makes each choice before anything could fail."""

from math import pi
from typing import Any

from .._rotation import EULER
from .framework import Framework

#: Newton's steps for the polar factor. They reach double precision from a stretch of a million.
_POLAR_STEPS = 8


def near_one(f: Framework, vectors: Any, first: int) -> tuple[Any, Any]:
    """The vectors over their largest part, and which were not zero. Those that were are `first`, 0, 0, ..."""
    # No result depends on the size. Its reciprocal might be out of range, but not that of its root.
    size = f.xp.amax(f.xp.abs(f.detached(vectors)), -1)[..., None]
    is_given, stand_in = size != 0, f.constant(vectors, "literal", (first, *(0,) * (vectors.shape[-1] - 1)))
    factor = 1 / f.xp.sqrt(f.xp.where(is_given, size, 1))
    return f.xp.where(
        is_given, vectors * factor * factor, f.xp.broadcast_to(stand_in, vectors.shape)
    ), is_given[..., 0]


def unit(f: Framework, vectors: Any) -> tuple[Any, Any]:
    """The same with the length 1. Zero vectors stay zero, and have no gradient."""
    scaled, is_given = near_one(f, vectors, 1)
    return scaled * (is_given / f.xp.sqrt((scaled * scaled).sum(-1)))[..., None], is_given


def _cofactors(f: Framework, m: Any) -> Any:
    return f.xp.linalg.cross(f.xp.roll(m, -1, -2), f.xp.roll(m, -2, -2))


def of_matrices(f: Framework, matrices: Any) -> tuple[Any, Any]:
    """The quaternions of the nearest rotations, and which are mirrors. Zero stands for the identity."""
    xp = f.xp
    flat, is_given = near_one(f, matrices.reshape(*matrices.shape[:-2], 9), 1)
    given, identity = (
        flat.reshape(matrices.shape),
        xp.broadcast_to(f.constant(flat, "identity", 3), matrices.shape),
    )
    cofactors, square = _cofactors(f, given), (flat * flat).sum(-1)[..., None, None]
    # A matrix of rank 1 has many nearest rotations. With the norm 1, the rows below are quaternions of those.
    is_thin = (cofactors * cofactors).sum((-2, -1))[..., None, None] < xp.finfo(flat.dtype).eps ** (4 / 3)
    is_mirror = ((cofactors * given).sum((-2, -1)) < 0) & ~is_thin[..., 0, 0]
    m = xp.where(is_thin, identity, given)

    def nearer(m: Any) -> Any:
        pair = m, _cofactors(f, m)
        m, cofactors = (
            each / xp.sqrt((each * each).sum((-2, -1)) * (4 / 3))[..., None, None] for each in pair
        )
        return m + cofactors

    m = f.repeat(nearer, _POLAR_STEPS, xp.where(is_mirror[..., None, None], -m, m))
    m = xp.where(is_thin & is_given[..., None, None], given / xp.sqrt(square), m)
    a, b, c, d, e, g, h, i, k = f.parts(m.reshape(flat.shape))
    # Each row is a multiple of the quaternion. The one with the largest diagonal entry has the most digits.
    rows = [
        [1 + a + e + k, i - g, c - h, d - b],
        [i - g, 1 + a - e - k, b + d, c + h],
        [c - h, b + d, 1 - a + e - k, g + i],
        [d - b, c + h, g + i, 1 - a - e + k],
    ]
    best, size = xp.stack(rows[0], -1), rows[0][0]
    for index in 1, 2, 3:
        best = xp.where((rows[index][index] > size)[..., None], xp.stack(rows[index], -1), best)
        size = xp.maximum(size, rows[index][index])
    # As in `Rotation`, the first part that is not zero is positive.
    w, x, y, z = f.parts(xp.sign(best))
    return xp.where((8 * w + 4 * x + 2 * y + z < 0)[..., None], -best, best), is_mirror


def inverted(f: Framework, p: Any) -> Any:
    """Of Euler angles or quaternions."""
    if p.shape[-1] == EULER:
        return -f.xp.flip(p, (-1,))
    return f.xp.concatenate([p[..., :1], -p[..., 1:]], -1)


def _of_euler(f: Framework, angles: Any) -> tuple[Any, Any, Any, Any]:
    (a, cos, c), (b, sin, d) = f.parts(f.xp.cos(angles / 2)), f.parts(f.xp.sin(angles / 2))
    return cos * (a * c - b * d), sin * (a * d - b * c), sin * (a * c + b * d), cos * (b * c + a * d)


def charted(f: Framework, p: Any, is_cycled: bool) -> tuple[Any, Any]:
    """Euler angles on the first axis, and which rotations are near a pole.

    The angles have no derivative at the poles. There, they are those of what follows a quarter turn about x.
    """
    xp = f.xp
    w, x, y, z = _of_euler(f, p) if p.shape[-1] == EULER else f.parts(near_one(f, p, 1)[0])
    x, y, z = (z, x, y) if is_cycled else (x, y, z)
    along, across = w * w + z * z, x * x + y * y
    is_polar = xp.abs(along - across) > 0.707 * (along + across)
    w, x, y, z = xp.where(is_polar, xp.stack([w + x, x - w, y - z, z + y]), xp.stack([w, x, y, z]))
    total, difference = xp.arctan2(z, w), xp.arctan2(-x, y)
    theta = 2 * xp.arctan2(xp.sqrt(x * x + y * y), xp.sqrt(w * w + z * z))
    return xp.stack([total + difference, theta, total - difference]), is_polar


def angles_of(f: Framework, vectors: Any) -> tuple[Any, Any, Any]:
    """Phi from 0 to 2 pi and theta, and which vectors are not zero. On the poles phi is 0."""
    xp, (scaled, is_given) = f.xp, near_one(f, vectors, 1)
    flat, _ = near_one(f, scaled[..., :2], 1)
    (x, y, z), (cos, sin) = f.parts(scaled), f.parts(flat / xp.sqrt((flat * flat).sum(-1))[..., None])
    phi = xp.arctan2(sin, cos)
    return xp.where(phi < 0, phi + 2 * pi, phi), xp.arctan2(x * cos + y * sin, z), is_given


def between(f: Framework, fixed: tuple[()], start: Any, end: Any) -> Any:
    """The shortest turn, but beyond 120 degrees a half turn and then the shortest."""
    xp = f.xp
    # One more axis. See `with_an_axis`.
    shape = (1, *xp.broadcast_shapes(start.shape, end.shape))
    start, end = (xp.broadcast_to(unit(f, each[None])[0], shape) for each in (start, end))
    cos, axis = (start * end).sum(-1)[..., None], xp.linalg.cross(start, end)
    x, y, z = f.parts(start)
    is_upright = (xp.abs(z) > xp.abs(x))[..., None]
    side = xp.where(is_upright, xp.stack([0 * x, z, -y], -1), xp.stack([-y, x, 0 * x], -1))
    far = xp.concatenate(
        [(axis * side).sum(-1)[..., None], (1 - cos) * side - xp.linalg.cross(axis, side)], -1
    )
    return unit(f, xp.where(cos < -0.5, far, xp.concatenate([1 + cos, axis], -1)))[0][0]
