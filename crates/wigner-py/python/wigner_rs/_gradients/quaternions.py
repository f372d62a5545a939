"""Rotations in a framework's own operations. `where` makes each choice before anything could fail."""

from typing import Any

from .._rotation import EULER
from .framework import Framework

#: Newton's steps for the polar factor. They reach double precision from a stretch of a million.
_POLAR_STEPS = 8


def near_one(f: Framework, vectors: Any, first: int) -> tuple[Any, Any]:
    """The vectors over their largest part, and which were not zero. Those that were are `first`, 0, 0, ..."""
    size = f.xp.amax(f.xp.abs(vectors), -1)[..., None]
    is_given = size != 0
    stand_in = f.array([first] + [0] * (vectors.shape[-1] - 1), vectors.dtype, vectors)
    return f.xp.where(is_given, vectors / f.xp.where(is_given, size, 1), stand_in), is_given[..., 0]


def unit(f: Framework, vectors: Any) -> tuple[Any, Any]:
    """The same with the length 1. Zero vectors stay zero, and have no gradient."""
    scaled, is_given = near_one(f, vectors, 1)
    return scaled * (is_given / f.xp.sqrt((scaled * scaled).sum(-1)))[..., None], is_given


def of_matrices(f: Framework, matrices: Any) -> tuple[Any, Any]:
    """The quaternions of the nearest rotations, and which are mirrors. Zero stands for the identity."""
    xp = f.xp
    flat, is_given = near_one(f, matrices.reshape(*matrices.shape[:-2], 9), 1)
    m = xp.where(
        is_given[..., None, None],
        flat.reshape(matrices.shape),
        f.array([[1, 0, 0], [0, 1, 0], [0, 0, 1]], flat.dtype, flat),
    )
    is_mirror = (xp.linalg.cross(m[..., 0, :], m[..., 1, :]) * m[..., 2, :]).sum(-1) < 0

    def nearer(m: Any) -> Any:
        pair = m, xp.linalg.cross(xp.roll(m, -1, -2), xp.roll(m, -2, -2))
        m, cofactors = (
            each / xp.sqrt((each * each).sum((-2, -1)) * (4 / 3))[..., None, None] for each in pair
        )
        return m + cofactors

    m = f.repeat(nearer, _POLAR_STEPS, xp.where(is_mirror[..., None, None], -m, m))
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
    return p * f.array([1, -1, -1, -1], p.dtype, p)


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


def between(f: Framework, fixed: tuple[()], start: Any, end: Any) -> Any:
    """The shortest turn, but beyond 120 degrees a half turn and then the shortest."""
    xp = f.xp
    (start, _), (end, _) = unit(f, start), unit(f, end)
    start, end = (xp.broadcast_to(each, xp.broadcast_shapes(start.shape, end.shape)) for each in (start, end))
    cos, axis = (start * end).sum(-1)[..., None], xp.linalg.cross(start, end)
    x, y, z = f.parts(start)
    is_upright = (xp.abs(z) > xp.abs(x))[..., None]
    side = xp.where(is_upright, xp.stack([0 * x, z, -y], -1), xp.stack([-y, x, 0 * x], -1))
    far = xp.concatenate(
        [(axis * side).sum(-1)[..., None], (1 - cos) * side - xp.linalg.cross(axis, side)], -1
    )
    return unit(f, xp.where(cos < -0.5, far, xp.concatenate([1 + cos, axis], -1)))[0]
