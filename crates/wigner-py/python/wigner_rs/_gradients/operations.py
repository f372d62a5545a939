"""Rotating and the harmonics at low degree, in a framework's own operations.

A rotation is Z(phi) Y(theta) Z(psi). A turn about z is cos(|m| angle) + sin(|m| angle) G, with a constant G.
So each entry of a matrix is a sum of four products: a wave of phi, one of psi, and that entry of Y, G Y,
Y G or G Y G. All of those are constant tables times the waves of one angle, for every degree at once.
"""

from typing import Any

from .framework import Framework
from .quaternions import charted, unit
from .tables import LARGEST_SINGLE_DEGREE, harmonics


def _entries(f: Framework, key: str, inverse: bool, angles: Any, is_real: bool) -> Any:
    orders, phases = f.constant(angles, "waves_of_turns", key).reshape(2, *(1,) * angles.ndim, -1)
    waves = f.xp.cos(angles[..., None] * orders + phases)
    phi, theta, psi = waves if is_real else waves + 0j
    tables = f.constant(phi, "factors", key, inverse)
    y, gy, yg, gyg, cos_phi, sin_phi, cos_psi, sin_psi = [
        f.einsum("...w,we->...e", wave, tables[index])
        for index, wave in enumerate([theta] * 4 + [phi, phi, psi, psi])
    ]
    return (cos_phi * y + sin_phi * gy) * cos_psi + (cos_phi * yg + sin_phi * gyg) * sin_psi


def turn(f: Framework, fixed: tuple[str, bool, bool], data: Any, first: int, p: Any, is_mirror: Any) -> Any:
    """The data have their entries on the one axis `first`, and p has an axis for each of their others."""
    key, is_real, inverse = fixed
    groups, is_in_order = f.static("outline", key)
    before = (slice(None),) * first
    data = data if is_in_order else data[(*before, f.constant(data, "order", key))]
    lengths = [copies * side for copies, side, _ in groups]
    unused = data.shape[first] - sum(lengths)
    pieces = list(f.split(data, [*lengths, unused] if unused else lengths, first))

    others = "abcdefghklmnopqrstuvwxy"[: data.ndim - 1]
    stack = "".join([letter for letter, length in zip(others, p.shape[:-1], strict=True) if length != 1])
    shape = [length for length in p.shape[:-1] if length != 1]
    # The angles keep an axis. See `with_an_axis`.
    stack, shape = (stack, shape) if shape else ("A", [1])
    angles, is_polar = charted(f, p.reshape(*shape, p.shape[-1]), f.static("is_cycled", key))
    entries = f.split(_entries(f, key, inverse, angles, is_real), [side**2 for _, side, _ in groups], -1)
    for index, (copies, side, parity) in enumerate(groups):
        if side == 1 and (is_mirror is None or parity == 1):
            continue
        piece, matrices = pieces[index], entries[index].reshape(*shape, side, side)
        quarter = f.constant(matrices, "quarter_turn", key, index, inverse)
        matrices = f.xp.where(
            is_polar[..., None, None], f.einsum("...ij,jk->...ik", matrices, quarter), matrices
        )
        if is_mirror is not None and parity != 1:
            matrices = matrices * f.xp.where(is_mirror.reshape(*shape, 1, 1), parity, 1.0)
        # An axis for a single copy would cost XLA two transposes.
        own, copy = ((copies, side), "z") if copies > 1 else ((side,), "")
        blocks = piece.reshape(*piece.shape[:first], *own, *piece.shape[first + 1 :])
        left, right = others[:first] + copy, others[first:]
        product = f"{stack}{'ji' if inverse else 'ij'},{left}j{right}->{left}i{right}"
        pieces[index] = f.einsum(product, f.array(matrices, data.dtype, data), blocks).reshape(piece.shape)
    result = f.xp.concatenate(pieces, first)
    return result if is_in_order else result[(*before, f.constant(data, "order", key, True))]


def basis(f: Framework, key: str, l_max: float, directions: Any) -> Any:
    """With the entries on one last axis. The harmonics are polynomials, and so have no poles."""
    if directions.dtype == f.xp.float32 and l_max > LARGEST_SINGLE_DEGREE:
        raise ValueError(
            f"off the CPU, harmonics in float32 end at degree {LARGEST_SINGLE_DEGREE}, "
            f"but the layout has {l_max:g}: use float64"
        )
    terms = f.static("terms", key)
    vectors, is_given = unit(f, directions)
    x, y, z = f.parts(vectors)
    degrees = {term[0] for entry in terms for term in entry}
    xyz = (z, x, y) if f.static("is_cycled", key) else (x, y, z)
    found = harmonics(xyz, f.array(is_given, x.dtype, x), degrees)
    found[0, 0] = f.xp.ones_like(x)

    def of_entry(entry: Any) -> Any:
        products = [weight * found[degree, order] for degree, order, weight in entry]
        return sum(products[1:], products[0]) if products else f.xp.zeros_like(x)

    return f.xp.stack([of_entry(entry) for entry in terms], -1)


def small_d(f: Framework, key: str, by_cosine: bool, angle: Any) -> Any:
    """A product of factors, which keeps the digits of tiny values. `angle` is theta, or its cosine."""
    xp, table = f.xp, f.constant(angle, "product_of_d", key, by_cosine)
    # One more axis. See `with_an_axis`.
    rank = max(angle.ndim, table.ndim - 2) + 1
    angle = angle.reshape((*(1,) * (rank - angle.ndim), *angle.shape))
    table = table.reshape(*table.shape[:2], *(1,) * (rank + 2 - table.ndim), *table.shape[2:])
    size, mu, nu = table[0, 0], table[0, 1], table[0, 2]
    if by_cosine:
        low, high = (1 - angle) / 2, (1 + angle) / 2
        result = size * xp.where(mu > 0, low, 1) ** (mu / 2) * xp.where(nu > 0, high, 1) ** (nu / 2)
    else:
        sin, cos = xp.sin(angle / 2), xp.cos(angle / 2)
        low, high = sin * sin, cos * cos
        result = size * xp.where(mu > 0, sin, 1) * xp.where(nu > 0, cos, 1)
    for row in range(1, table.shape[0]):
        result = result * (table[row, 0] * high + table[row, 1] * low + table[row, 2])
    # At j = 0 there is no factor that would pass a NaN on.
    return (result + 0 * low if table.shape[0] == 1 else result)[0]
