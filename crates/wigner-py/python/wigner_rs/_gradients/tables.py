"""The constants of the operations, all measured from the library's own results. A layout comes as its key."""

import json
from collections import Counter
from fractions import Fraction
from functools import lru_cache, partial, reduce
from math import comb
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array
from .._layout import Layout
from .._rotation import Rotation
from .._values import small_d
from .framework import plain

#: The largest degree that takes the tables on the CPU. Those of rotations grow as its fourth power.
LARGEST_DEGREE = 12
#: And the most (j, m, k) of one `small_d`.
MOST_ORDERS = 4096
#: The most numbers in a table, which in float32 are 1 GiB.
LARGEST_TABLE = 2**28
#: Above this degree, the two factors of a harmonic would leave the range of float32.
LARGEST_SINGLE_DEGREE = 256


def require_room(numbers: float, what: str) -> None:
    if numbers > LARGEST_TABLE:
        raise ValueError(
            f"off the CPU, {what} needs a table of {numbers:.3g} numbers, and the limit is "
            f"{LARGEST_TABLE:.3g}: lower the degree, or do this step on the CPU"
        )


@lru_cache(maxsize=64)
def layout_of(key: str) -> Layout:
    preset, *arguments = json.loads(key)
    layout: Layout = getattr(Layout, preset)(*arguments)
    return layout


@lru_cache(maxsize=64)
def scales(key: str) -> Array:
    """The size of each entry's scale."""
    return np.asarray(layout_of(key)._double.weights() ** -0.5)


@lru_cache(maxsize=64)
def has_scales(key: str) -> bool:
    return bool((scales(key) != 1).any())


def scalars(key: str) -> Array:
    """1 at the degree 0, and otherwise 0."""
    return np.asarray(layout_of(key).l == 0, float)


def source_on_pole(key: str, spin: float) -> Array:
    return layout_of(key).point_source([0, 0, 1], spin=spin)


identity = np.eye


def literal(numbers: Any) -> Array:
    return np.array(numbers, float)


def padded_rows(rows: Array, count: int, values: Array) -> Array:
    """So many rows, each with the values that name it, and then zeros."""
    order = np.argsort(rows, kind="stable")
    columns = np.arange(len(rows)) - np.searchsorted(rows[order], rows[order])
    table = np.zeros((count, columns.max() + 1), values.dtype)
    table[rows[order], columns] = values[order]
    return table


def degrees_of_entries(key: str) -> Array:
    """Rounded down and counted from 1, with 0 for an unused entry."""
    return np.asarray(np.nan_to_num(layout_of(key).l + 1), int)


def entries_of_degrees(key: str) -> Array:
    """For each degree its entries, counted from 1."""
    degrees = degrees_of_entries(key).ravel()
    used = np.flatnonzero(degrees)
    return padded_rows(degrees[used] - 1, degrees.max(), used + 1)


def root_weights(key: str) -> Array:
    """The root of what each of those counts for in the power."""
    layout = layout_of(key)
    copies = np.where(layout._is_field & (layout.m > 0), 2, 1)
    return np.asarray(np.append(0, copies**0.5 / scales(key))[entries_of_degrees(key)])


def parities(key: str) -> Array:
    """What the inversion does to each entry. It is NaN if the layout takes no mirrors."""
    layout = layout_of(key)
    try:
        return np.asarray(layout.rotate(np.ones(layout.shape), -np.eye(3)).real.round())
    except ValueError:
        return np.full(layout.shape, np.nan)


@lru_cache(maxsize=64)
def takes_mirrors(key: str) -> bool:
    return not np.isnan(parities(key)).any()


def waves(j: float, step: float) -> Array:
    """The orders m and the phases of cos(m angle + phase), which are the cosines and sines up to j."""
    orders = np.arange(-j, j + step / 2, step)
    return np.array([orders, np.where(orders < 0, np.pi / 2, 0)])


def _in_waves(j: float, step: float, function: Any) -> Array:
    """The coefficients of a function of an angle, which gets an array of those for its first axis."""
    orders, phases = waves(j, step)
    angles = (np.arange(len(orders)) / len(orders) - 0.5) * 2 * np.pi / step
    samples = np.cos(orders[:, None] * angles + phases[:, None])
    return np.tensordot(samples / (samples**2).sum(1, keepdims=True), function(angles), 1)


class _Group(NamedTuple):
    """Blocks that turn alike."""

    #: The entries of each block.
    blocks: list[Array]
    parity: float
    #: The coefficients of `waves_of_turns` in a block's turn about z, and about y.
    about_z: Array
    about_y: Array
    #: Its quarter turn about x.
    quarter: Array


def _spins(key: str) -> tuple[float, float]:
    """The highest, and the step between the orders."""
    layout = layout_of(key)
    return layout._l_max, 0.5 if ((layout.l - layout._l_max) % 1 > 0).any() else 1


def waves_of_turns(key: str) -> Array:
    return waves(*_spins(key))


@lru_cache(maxsize=64)
def _groups(key: str) -> list[_Group]:
    layout = layout_of(key)
    sides = 2 * np.unique(layout.l[~np.isnan(layout.l)]) + 1
    require_room(16 * len(waves_of_turns(key)[0]) * (sides**2).sum(), f"a rotation at degree {layout.l_max}")
    seen: Counter[Any] = Counter()
    blocks: dict[Any, list[int]] = {}
    for entry, (j, m) in enumerate(zip(layout.l.ravel(), layout.m.ravel(), strict=True)):
        if not np.isnan(j):
            seen[j, m] += 1
            blocks.setdefault((j, seen[j, m]), []).append(entry)
    units = np.zeros((int(2 * layout._l_max + 1), layout.l.size))
    for entries in blocks.values():
        units[range(len(entries)), entries] = 1

    def turned(axis: Array, angles: Any) -> Array:
        """For each angle, the columns of every block's matrix at once."""
        columns = layout.rotate(units.reshape(1, -1, *layout.shape), Rotation.from_axis_angle(axis, angles))
        return columns.reshape(len(angles), *units.shape)

    x, y, z = np.roll(np.eye(3), is_cycled(key), 0)
    about_z, about_y = (_in_waves(*_spins(key), partial(turned, axis)) for axis in (z, y))
    quarter, signs = turned(x, [np.pi / 2])[0], parities(key).ravel()
    groups: dict[Any, _Group] = {}
    for entries in blocks.values():
        own = [each[..., : len(entries), entries].swapaxes(-1, -2) for each in (about_z, about_y, quarter)]
        alike = str(signs[entries[0]]), *((each.round(9) + 0).tobytes() for each in own)
        groups.setdefault(alike, _Group([], float(signs[entries[0]]), *own)).blocks.append(np.array(entries))
    return [*groups.values()]


def is_cycled(key: str) -> bool:
    """Whether the layout's harmonics take its z, x and y for their x, y and z."""
    return layout_of(key)._preset == "e3nn"


@lru_cache(maxsize=64)
def outline(key: str) -> tuple[tuple[tuple[int, int, float], ...], bool]:
    """The copies, the side and the parity of each group; and whether `order` changes nothing."""
    sizes = tuple((len(group.blocks), len(group.quarter), group.parity) for group in _groups(key))
    return sizes, bool((np.diff(order(key)) == 1).all())


def order(key: str, inverse: bool = False) -> Array:
    """The entries of group after group, and then the unused ones."""
    used = [entries for group in _groups(key) for entries in group.blocks]
    entries = np.concatenate([*used, np.flatnonzero(np.isnan(layout_of(key).l))])
    return np.argsort(entries) if inverse else entries


def _dual(key: str, group: _Group, matrices: Array, inverse: bool) -> Array:
    """With `inverse`, each matrix becomes the transpose of its inverse. That keeps the order of a product."""
    sizes = scales(key).ravel()[group.blocks[0]]
    return matrices.conj() * (sizes / sizes[:, None]) ** 2 if inverse else matrices


def quarter_turn(key: str, index: int, inverse: bool) -> Array:
    group = _groups(key)[index]
    return _dual(key, group, group.quarter, inverse)


@lru_cache(maxsize=16)
def factors(key: str, inverse: bool) -> Array:
    """[factor, wave, entry], with the entries of every group's matrix in a row. See `operations.py`."""
    orders = waves_of_turns(key)[0][:, None, None]

    def of_group(group: _Group) -> Array:
        m = abs(layout_of(key).m.ravel()[group.blocks[0]])
        g, y = group.about_z[orders.ravel() < 0].sum(0), group.about_y
        of_theta = _dual(key, group, np.array([y, g @ y, y @ g, g @ y @ g]), inverse)
        chosen = np.broadcast_arrays(orders == m[:, None], orders == -m[:, None], orders == m, orders == -m)
        return np.concatenate([of_theta, chosen]).reshape(8, len(orders), -1)

    return np.concatenate([*map(of_group, _groups(key))], -1)


def harmonics(xyz: Any, one: Any, degrees: set[int]) -> dict[tuple[int, int], Any]:
    """Multiples near 1 of the real harmonics of these degrees by (l, m). `one` is 0 for a zero vector."""
    x, y, z = xyz
    # At high degree, (x + iy)^m gets very small and its polynomial very large. This keeps both in range.
    shift = 2.0**60 if max(degrees) > 64 else 1
    found, (cos, sin) = {}, (x, y) if shift == 1 else (shift * x, shift * y)
    for m in range(max(degrees) + 1):
        if m > 1:
            cos, sin = cos * x - sin * y, cos * y + sin * x
        lower, legendre, before = 0.0, 1 / shift if m else one, 0.0
        for l in range(m, max(degrees) + 1):  # noqa: E741
            if l > m:
                epsilon = ((l * l - m * m) / (4 * l * l - 1)) ** 0.5
                higher = z * (legendre / epsilon)
                lower, legendre = legendre, higher - before / epsilon * lower if l > m + 1 else higher
                before = epsilon
            if l in degrees and m:
                is_plain = l == m and shift == 1
                found[l, m], found[l, -m] = (cos, sin) if is_plain else (legendre * cos, legendre * sin)
            elif l in degrees:
                found[l, 0] = legendre
    return found


@lru_cache(maxsize=64)
def terms(key: str) -> tuple[tuple[tuple[int, int, complex], ...], ...]:
    """For each entry, the (l, m) and the weight of those `harmonics` whose sum is its function."""
    layout, points = layout_of(key), np.random.default_rng(0).normal(size=(256, 3))
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    columns = layout.basis(points).reshape(len(points), -1).T
    ours = np.roll(points, is_cycled(key), 1)
    known = harmonics(ours.T, 1, {*range(int(layout._l_max) + 1)})

    def of_entry(l: int, m: int, column: Array) -> tuple[tuple[int, int, complex], ...]:  # noqa: E741
        orders = [m] if layout._is_real or not m else [m, -m]
        design = np.array([known[l, each] * np.ones(len(points)) for each in orders])
        weights = np.linalg.solve(design @ design.T, design @ column).tolist()
        return tuple((l, each, weight) for each, weight in zip(orders, weights, strict=True))

    entries = zip(layout.l.ravel(), layout.m.ravel(), columns, strict=True)
    return tuple(() if np.isnan(j) else of_entry(int(j), int(m), column) for j, m, column in entries)


def key_of_orders(*numbers: Any) -> str:
    """(j, m, k) as text, or "" if they are too many or too high for a table."""
    j, m, k = np.broadcast_arrays(*(np.asarray(plain(each), float) for each in numbers))
    is_low = 0 < j.size <= MOST_ORDERS and j.max() <= LARGEST_DEGREE
    return json.dumps([j.tolist(), m.tolist(), k.tolist()]) if is_low else ""


@lru_cache(maxsize=1024)
def _zeros(n: int, mu: int, nu: int) -> tuple[float, ...]:
    """Those of the Jacobi polynomial, as cot(theta / 2)^2. Newton's steps in fractions refine them."""
    coefficients = [(-1) ** i * comb(n + mu, n - i) * comb(n + nu, i) for i in range(n + 1)]
    slope = [(n - i) * each for i, each in enumerate(coefficients[:-1])]

    def refined(zero: float) -> float:
        value, change = (
            reduce(lambda total, each: total * Fraction(zero) + each, of, Fraction())
            for of in (coefficients, slope)
        )
        return float(Fraction(zero) - value / change)

    return tuple(refined(refined(float(zero))) for zero in np.roots(coefficients).real)


@lru_cache(maxsize=64)
def product_of_d(key: str, by_cosine: bool) -> Array:
    """d as a product, in the sine s and the cosine c of theta / 2. A row has three numbers for each d.

    The first has a constant, and the odd powers of s and of c, or 0. Each other row (a, b, e) is a factor
    a c^2 + b s^2 + e. With `by_cosine`, an odd power is kept whole, since its slope at 0 is finite from 3 on.
    """
    j, m, k = map(np.array, json.loads(key))
    small_d(j, m, k, 0.0)  # This refuses what is no element of d.
    table = np.zeros((int(j.max()) + 1, 3, *j.shape))
    table[1:, 2] = 1
    for index in np.ndindex(j.shape):
        mu, nu = int(abs(m[index] - k[index])), int(abs(m[index] + k[index]))
        n = int(j[index] - (mu + nu) / 2)
        size = (comb(n + mu + nu, mu) * comb(n + mu, mu)) ** 0.5 * (-1) ** int(max(m[index] - k[index], 0))
        odd = [power % 2 * (power if by_cosine else 1) for power in (mu, nu)]
        rows = [(size, *odd), *((1, -zero, 0) for zero in _zeros(n, mu, nu))]
        rows += [(0, 1, 0)] * ((mu - odd[0]) // 2) + [(1, 0, 0)] * ((nu - odd[1]) // 2)
        table[(slice(len(rows)), slice(None), *index)] = rows
    return table
