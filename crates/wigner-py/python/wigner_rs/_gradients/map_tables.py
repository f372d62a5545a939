"""The constants of the transforms on a grid, all measured from the library's own results.

A transform goes from the reals of a function's entries to its coefficients a[m, l] in the complex harmonics,
from those to F[m, ring] by a table, and from that to the points by the chirp z-transform, which serves rings
of any length with FFTs of one length. A real function of spin 0 needs only the orders m >= 0.
"""

import json
from functools import lru_cache
from math import prod
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array
from .._grid import ANALYSIS, ANALYSIS_TRANSPOSE, SYNTHESIS, SphereGrid
from .._layout import Layout
from .._sums import spin_weighted_harmonics
from .tables import is_cycled, layout_of, padded_rows, require_room, scales

#: Probes give weights near 1, and rounding errors far below this.
_NEGLIGIBLE = 1e-9


class Transform(NamedTuple):
    grid: SphereGrid
    layout: Layout
    spin: float
    iterations: int
    #: Whether the entries are complex.
    is_complex: bool

    @property
    def pair(self) -> tuple[int, ...]:
        return (2,) if self.layout._takes_pairs(self.spin) else ()

    @property
    def has_complex_values(self) -> bool:
        return self.is_complex and not self.layout._is_field

    @property
    def orders(self) -> Array:
        m_max = np.nanmax(self.layout.m)
        return np.arange(-m_max if self.spin or self.has_complex_values else 0, m_max + 1)

    @property
    def harmonics(self) -> Layout:
        return Layout.complex_harmonics(self.layout.l_max, abs(self.spin))


@lru_cache(maxsize=8)
def grid_of(key: str) -> SphereGrid:
    constructor, *arguments = json.loads(key)
    grid: SphereGrid = getattr(SphereGrid, constructor, SphereGrid)(*arguments)
    return grid


@lru_cache(maxsize=8)
def transform_of(key: str) -> Transform:
    grid, layout, spin, iterations, is_complex = json.loads(key)
    return Transform(grid_of(grid), layout_of(layout), spin, iterations, is_complex)


@lru_cache(maxsize=64)
def key_of_transform(
    operation: int, grid: str, layout: str, spin: Any, iterations: int | None, is_complex: bool
) -> str:
    """A transform as text. It is first tried on no data, since compiled code could not refuse it."""
    points, entries = grid_of(grid), layout_of(layout)
    pair = (2,) if entries._takes_pairs(spin) else ()
    if operation == SYNTHESIS:
        points.synthesis(
            entries, np.zeros((0, *pair, *entries.shape), complex if is_complex else float), spin=spin
        )
    else:
        points.analysis(
            entries, np.zeros((0, *pair, *points.shape), complex if is_complex else float), spin, iterations
        )
    count = (3 if points.kind == "healpix" else 0) if iterations is None else int(iterations)
    return json.dumps([grid, layout, float(spin), count, is_complex or not entries._is_real])


def sides(key: str) -> tuple[tuple[tuple[int, ...], bool], ...]:
    """For the entries and for the values of one function: their shape, and whether they are complex."""
    it = transform_of(key)
    return ((*it.pair, *it.layout.shape), it.is_complex), ((*it.pair, *it.grid.shape), it.has_complex_values)


def sizes(key: str) -> tuple[int, int, int, bool]:
    """The numbers of iterations, of orders and of rings, and whether there are pairs."""
    it = transform_of(key)
    return it.iterations, len(it.orders), len(it.grid.theta), bool(it.pair)


def _place(it: Transform, l: Array, m: Array) -> Array:  # noqa: E741
    """Among a[m, l]."""
    return np.asarray(np.rint((m - it.orders[0]) * (int(it.layout.l_max) + 1) + np.floor(l)), int)


@lru_cache(maxsize=8)
def _links(key: str) -> tuple[Array, Array, Array]:
    """The terms of a[m, l]: the place of each, its real among [part, pair, entry], and its weight."""
    it = transform_of(key)
    l, m, size = it.layout.l.ravel(), it.layout.m.ravel(), scales(it.layout._key).ravel()  # noqa: E741
    count = int(it.layout.l_max) + 1
    grid, harmonics = SphereGrid((count + 1, 2 * count)), it.harmonics
    wanted = np.isin(harmonics.m, it.orders)
    to_l, to_m = harmonics.l[wanted], harmonics.m[wanted]
    # One probe holds entries that feed different coefficients. In e3nn's axes, each feeds its whole degree.
    mixes = is_cycled(it.layout._key)
    probes = [m == each for each in np.unique(m)] if mixes else [m >= 0, m < 0]
    found = []
    for part, member in np.ndindex(1 + it.is_complex, prod(it.pair)):
        for chosen in probes:
            entries = np.flatnonzero(chosen & ~(it.layout._is_field & (m == 0) & (part == 1)))
            data = np.zeros((prod(it.pair), l.size), complex if it.is_complex else float)
            data[member, entries] = size[entries] * (1j if part else 1)
            values = grid.synthesis(it.layout, data.reshape(*it.pair, *it.layout.shape), spin=it.spin)
            a = grid.analysis(harmonics, values[0] + 1j * values[1] if it.pair else values, it.spin)[wanted]
            source = np.zeros((count, count), int)
            source[l[entries].astype(int), slice(None) if mixes else abs(m[entries]).astype(int)] = (
                entries[:, None] if mixes else entries
            )
            fed = abs(a) > _NEGLIGIBLE
            entry = source[to_l[fed].astype(int), abs(to_m[fed]).astype(int)]
            real = (part * prod(it.pair) + member) * l.size + entry
            found.append((_place(it, to_l[fed], to_m[fed]), real, a[fed] / size[entry]))
    places, reals, weights = map(np.concatenate, zip(*found, strict=True))
    # An order of a real function stands for its negative too. And the table lacks the phase of the spin.
    copies = np.where((it.orders[0] == 0) & (places >= count), 2, 1)
    return places, reals, weights * copies * 1j ** round(2 * it.spin)


def links(key: str, operation: int, is_weight: bool) -> Array:
    """Where each result of the first or the last step takes its terms from, or their weights."""
    it, (places, reals, weights) = transform_of(key), _links(key)
    length = prod(it.layout.shape)
    if operation in (ANALYSIS, ANALYSIS_TRANSPOSE):
        copies = np.where(it.layout._is_field & (it.layout.m.ravel() > 0), 2, 1)
        weights = weights * (scales(it.layout._key).ravel() ** 2 / copies)[reals % length]
    if operation in (SYNTHESIS, ANALYSIS_TRANSPOSE):
        total = len(it.orders) * (int(it.layout.l_max) + 1)
        return padded_rows(places, total, weights if is_weight else reals + 1)
    total = (1 + it.is_complex) * prod(it.pair) * length
    return padded_rows(reals, total, weights.conj() if is_weight else places + 1)


def _rings(grid: SphereGrid) -> tuple[Array, Array, Array]:
    """For each ring: its points, its first longitude, and its step in turns."""
    count = len(grid.theta)
    if grid._constructor == "from_rings":
        return grid._arguments[1], np.radians(grid._arguments[2]) + np.zeros(count), 1 / grid._arguments[1]
    if grid.kind == "healpix":
        nside, from_pole = grid._arguments[0], np.minimum(np.arange(count) + 1, count - np.arange(count))
        points = 4 * np.minimum(from_pole, nside)
        return points, np.pi / points * ((from_pole < nside) | ((from_pole - nside) % 2 == 0)), 1 / points
    phi = grid.phi
    step = (phi[-1] - phi[0]) / max(len(phi) - 1, 1) / (2 * np.pi)
    return np.full(count, len(phi)), np.full(count, phi[0]), np.full(count, step)


@lru_cache(maxsize=8)
def _points(key: str) -> tuple[Array, Array]:
    """For each point of a map, its ring and its number there."""
    grid = transform_of(key).grid
    counts, first, step = _rings(grid)
    if grid.kind != "healpix":
        ring = np.repeat(np.arange(len(counts)), counts)
        return ring, np.arange(len(ring)) - (counts.cumsum() - counts)[ring]
    x, y, z = grid.directions.T
    ring = np.searchsorted((grid.theta[1:] + grid.theta[:-1]) / 2, np.arccos(z))
    return ring, np.rint((np.arctan2(y, x) - first[ring]) / (2 * np.pi * step[ring])).astype(int) % counts[
        ring
    ]


def fft_length(key: str) -> int:
    it = transform_of(key)
    least = len(it.orders) + len(it.grid.phi) - 1
    return min(odd << (-(-least // odd) - 1).bit_length() for odd in (1, 3, 5))


def places_of_points(key: str, to_maps: bool) -> Array:
    """Each point's place among [ring, number]; or for each of those its point counted from 1, or else 0."""
    (ring, number), length = _points(key), fft_length(key)
    places = ring * length + number
    if to_maps:
        return np.asarray(places)
    return padded_rows(places, len(transform_of(key).grid.theta) * length, np.arange(len(places)) + 1)[:, 0]


def chirp(key: str, which: str, is_analysis: bool) -> Array:
    """The factors of each ring. exp(i m n step) is c(m + n) / c(m) c(n), with c(t) = exp(i step t^2 / 2)."""
    it, length = transform_of(key), fft_length(key)
    _, first, step = (each[:, None] for each in _rings(it.grid))

    def c(t: Array) -> Array:
        # The leading bits of the step give an exact product, from which whole turns are taken without loss.
        lead = step.astype(np.float32).astype(float)
        return np.asarray(np.exp(2j * np.pi * (lead * (t * t / 2) % 1 + (step - lead) * (t * t / 2))))

    if which == "orders":
        return np.asarray(np.exp(1j * it.orders * first) / c(it.orders))
    if which == "sums":
        return np.fft.ifft(c(it.orders[0] + np.arange(length)))
    factors = c(np.arange(length)).conj()
    if is_analysis:
        factors[_points(key)] *= _shares(it).ravel()
    return factors


def _is_resampled(it: Transform) -> bool:
    return it.grid.kind in ("midpoints", "poles", "mcewen-wiaux")


def _shares(it: Transform) -> Array:
    """What an analysis multiplies each point by: its weight, or the step in phi if the table has the rest."""
    if not _is_resampled(it):
        return it.grid.weights
    counts, _, step = _rings(it.grid)
    return np.asarray(np.repeat(2 * np.pi * abs(step), counts) * (it.grid.weights.ravel() != 0))


def legendre(key: str, is_analysis: bool) -> Array:
    """The harmonics at phi = 0 as [m, ring, l], which for an analysis may hold a resampling in theta too."""
    it = transform_of(key)
    theta, count = it.grid.theta, int(it.layout.l_max) + 1
    require_room(
        len(it.orders) * len(theta) * count, f"a transform of degree {it.layout.l_max} on {len(theta)} rings"
    )
    table, harmonics = np.zeros((len(it.orders), len(theta), count)), it.harmonics
    degrees, phase, wanted = harmonics.l, 1j ** round(2 * it.spin), np.isin(harmonics.m, it.orders)
    if not (is_analysis and _is_resampled(it)):
        rows, columns = np.divmod(_place(it, degrees[wanted], harmonics.m[wanted]), count)
        for ring, angle in enumerate(theta):
            table[rows, ring, columns] = (
                spin_weighted_harmonics(it.spin, it.layout.l_max, angle, 0)[wanted] / phase
            ).real
        return table
    twin = SphereGrid.from_lat_lon(90 - np.degrees(theta), np.arange(2 * count) * 180 / count, it.grid.kind)  # type: ignore[arg-type]
    for degree in np.unique(degrees):
        values = twin._transform(
            ANALYSIS_TRANSPOSE, harmonics, (degrees == degree) + 0j, 0, (it.spin, 0, None)
        )
        sums = np.fft.fft(values * np.exp(-1j * it.orders[0] * twin.phi))[:, : len(it.orders)]
        table[:, :, int(degree)] = (sums / phase).real.T / (2 * np.pi)
    return table
