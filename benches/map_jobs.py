"""Maps on grids. Our grid is kept from call to call, as is the plan of SHTns. ducc and healpy keep none."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import ducc0
import healpy
import numpy as np
import pyshtools
import shtns
import wigner_rs as w
from job import THREADS, Array, Contender, Job, joined
from sample_jobs import RNG, ducc, sky

GEOMETRIES = {"gauss": "GL", "poles": "CC", "midpoints": "F1", "mcewen-wiaux": "MW"}


def job(name: str, ours: Callable[[], Any], peers: list[Contender], exact: Any = None, **more: Any) -> Job:
    """`exact` is a function that gives some right values and their places."""
    first = ours()
    agreement = np.finfo(first.dtype).eps ** 0.5 * abs(first).max()
    return Job(name, lambda _: ours(), peers, exact and (lambda _: exact()), agreement, is_fixed=True, **more)


@cache
def gauss_nodes(count: int) -> Array:
    """In long double, by Newton's method."""
    x = np.cos(w.SphereGrid((count, 1)).theta.astype(np.longdouble))
    for _ in range(2):
        lower, value = 1 + 0 * x, x
        for n in range(1, count):
            lower, value = value, ((2 * n + 1) * x * value - n * lower) / (n + 1)
        x = x - value * (1 - x * x) / (count * (lower - x * value))
    return x


def on_the_meridian(layout: w.Layout, alm: Array, k: int, x: Array) -> Array:
    """For real coefficients, the sum of a_lm N_l d^l_mk over m >= 0, by the recurrence in long double."""
    l_max = int(layout.l_max)
    table = np.zeros((l_max + 1, l_max + 1), np.longdouble)
    table[layout.l.astype(int), layout.m.astype(int)] = alm
    m = np.arange(l_max + 1, dtype=np.longdouble)[:, None]
    starts = w.small_d(np.maximum(m, abs(k)).astype(int), m.astype(int), k, np.arccos(x), dtype=np.longdouble)
    total, lower, d = 0 * x, 0 * starts, starts
    for n in map(np.longdouble, range(abs(k), l_max + 1)):
        rows = slice(int(n) + 1)
        total += np.sqrt((2 * n + 1) / (16 * np.arctan(np.longdouble(1)))) * (table[int(n), rows] @ d[rows])
        now, then = (np.sqrt((j * j - m[rows] ** 2) * (j * j - k * k)) / max(j, 1) for j in (n, n + 1))
        slope = (2 * n + 1) / then * (x - m[rows] * k / max(n * (n + 1), 1))
        lower[rows], d[rows] = d[rows].copy(), slope * d[rows] - now / then * lower[rows]
    return total


def first_column(layout: w.Layout, alm: Array, spin: int, shape: tuple[int, int]) -> tuple[Array, slice]:
    """The value at phi = 0 on every ring of the first map, and where those are."""
    x, places = gauss_nodes(shape[0]), slice(0, shape[0] * shape[1], shape[1])
    if spin == 0:
        return on_the_meridian(layout, alm[0].real * (1 + (layout.m > 0)), 0, x), places
    e, b = alm[0].real.astype(np.longdouble), alm[1].imag
    positive, negative = (e - b, -spin), ((e + b) * (layout.m > 0), spin)
    return -((-1) ** spin) * on_the_meridian(layout, *positive, x) - on_the_meridian(
        layout, *negative, x
    ), places


def on_a_grid(l_max: int, spin: int = 0, kind: str = "gauss") -> Iterator[Job]:
    layout, alm = sky(l_max, fields=1 + bool(spin))
    alm *= layout.l >= spin
    shape = l_max + 1 + (kind == "poles"), ducc0.fft.good_size(2 * l_max + 1, True)
    grid, theirs = (
        w.SphereGrid(shape, kind),
        {"lmax": l_max, "geometry": GEOMETRIES[kind], "nthreads": THREADS},
    )
    synthesis = partial(grid.synthesis, layout, alm, spin=spin, threads=THREADS)
    values, where = synthesis(), f"{kind} grid, spin {spin}, l_max = {l_max}"
    peer = ducc(lambda: ducc0.sht.synthesis_2d(alm=alm, spin=spin, ntheta=shape[0], nphi=shape[1], **theirs))
    exact = partial(first_column, layout, alm, spin, shape) if kind == "gauss" else None
    yield job(f"synthesis, {where}", synthesis, [peer], exact)
    analysis = partial(grid.analysis, layout, values, spin, threads=THREADS)
    peer = ducc(lambda: ducc0.sht.analysis_2d(map=values, spin=spin, **theirs))
    yield job(f"analysis, {where}", analysis, [peer], lambda: (alm.ravel(), slice(None)))


def many_fields(l_max: int, count: int, dtype: type) -> Iterator[Job]:
    layout, alm = sky(l_max, fields=count)
    alm, shape = alm.astype(np.result_type(dtype, 1j)), (l_max + 1, 2 * l_max + 2)
    grid, theirs = w.SphereGrid(shape), {"lmax": l_max, "spin": 0, "geometry": "GL", "nthreads": THREADS}
    synthesis = partial(grid.synthesis, layout, alm, threads=THREADS)
    values, where = synthesis(), f"{count} maps in {dtype.__name__}, l_max = {l_max}"
    of_one = partial(ducc0.sht.synthesis_2d, ntheta=shape[0], nphi=shape[1], **theirs)
    yield job(f"synthesis of {where}", synthesis, [ducc(lambda: [of_one(alm=each[None]) for each in alm])])
    peer = ducc(lambda: [ducc0.sht.analysis_2d(map=each[None], **theirs) for each in values])
    yield job(f"analysis of {where}", partial(grid.analysis, layout, values, threads=THREADS), [peer])


def beside_shtns(l_max: int) -> Iterator[Job]:
    (layout, (alm,)), plan = sky(l_max), shtns.sht(l_max, nthreads=THREADS)
    grid = w.SphereGrid(plan.set_grid(flags=shtns.sht_gauss | shtns.SHT_PHI_CONTIGUOUS, polar_opt=0))
    synthesis = partial(grid.synthesis, layout, alm, threads=THREADS)
    values, where = synthesis(), f"gauss grid, spin 0, l_max = {l_max}"
    exact = partial(first_column, layout, alm[None], 0, grid.shape)
    yield job(f"synthesis, {where}", synthesis, [Contender("SHTns", lambda _: plan.synth(alm))], exact)
    analysis, peer = partial(grid.analysis, layout, values, threads=THREADS), lambda _: plan.analys(values)
    yield job(f"analysis, {where}", analysis, [Contender("SHTns", peer)], lambda: (alm, slice(None)))
    # SHTns gives the southward and the eastward slope.
    peers = [Contender("SHTns", lambda _: plan.synth_grad(alm), lambda both: joined([both[1], -both[0]]))]
    name, gradient = (
        f"gradient, gauss grid, l_max = {l_max}",
        partial(grid.gradient, layout, alm, threads=THREADS),
    )
    yield Job(name, lambda _: gradient(), peers, None, 1e-9 * l_max**2, is_fixed=True)


def on_rings(name: str, grid: w.SphereGrid, rings: dict[str, Array], l_max: int, spin: int) -> Iterator[Job]:
    """The analysis has no iterations. On HEALPix, the faster of ducc and healpy counts."""
    layout, alm = sky(l_max, fields=1 + bool(spin))
    alm *= layout.l >= spin
    theirs = {"lmax": l_max, "spin": spin, "nthreads": THREADS, **rings}
    synthesis = partial(grid.synthesis, layout, alm, spin=spin, threads=THREADS)
    values, where = synthesis(), f"{name}, spin {spin}, l_max = {l_max}"
    weights = grid.weights[rings["ringstart"]]
    forth = [ducc(lambda: ducc0.sht.synthesis(alm=alm, **theirs))]
    back = [ducc(lambda: ducc0.sht.adjoint_synthesis(map=values, ringfactor=weights, **theirs))]
    if grid.kind == "healpix":
        nside = healpy.get_nside(values[0])
        if spin:
            forth += [Contender("healpy", lambda _: healpy.alm2map_spin(alm, nside, spin, l_max))]
            back += [Contender("healpy", lambda _: healpy.map2alm_spin(values, spin, l_max))]
        else:
            forth += [Contender("healpy", lambda _: healpy.alm2map(alm[0], nside))]
            back += [Contender("healpy", lambda _: healpy.map2alm(values[0], l_max, iter=0))]
    yield job(f"synthesis, {where}", synthesis, forth)
    yield job(f"analysis, {where}", partial(grid.analysis, layout, values, spin, 0, threads=THREADS), back)


def on_healpix(nside: int) -> Iterator[Job]:
    rings = ducc0.healpix.Healpix_Base(nside, "RING").sht_info()
    for spin in 0, 2:
        yield from on_rings(f"HEALPix of nside {nside}", w.SphereGrid.healpix(nside), rings, 2 * nside, spin)


def first_call(nside: int) -> Iterator[Job]:
    """Each ring length needs its own FFT."""
    layout, (alm,) = sky(2 * nside)
    name, peer = f"synthesis with a new grid, HEALPix of nside {nside}", lambda _: healpy.alm2map(alm, nside)
    yield job(
        name,
        lambda: w.SphereGrid.healpix(nside).synthesis(layout, alm, threads=THREADS),
        [Contender("healpy", peer)],
    )


def octahedral(n: int) -> Iterator[Job]:
    theta, north = w.SphereGrid((2 * n, 1)).theta, 20 + 4 * np.arange(n, dtype=np.uint64)
    counts = np.append(north, north[::-1])
    rings = {"theta": theta, "nphi": counts, "phi0": 0 * theta, "ringstart": counts.cumsum() - counts}
    yield from on_rings(f"O{n}", w.SphereGrid.from_rings(90 - np.degrees(theta), counts), rings, n - 1, 0)


def topography(l_max: int) -> Iterator[Job]:
    layout, grid = w.Layout.shtools(l_max), w.SphereGrid((2 * l_max + 2, 4 * l_max + 4), "driscoll-healy")
    cilm = RNG.normal(size=layout.shape) * ~np.isnan(layout.l)
    peers = [Contender("pyshtools", lambda _: pyshtools.backends.shtools.MakeGridDH(cilm, sampling=2))]
    yield job(
        f"topography of degree {l_max} on its grid",
        partial(grid.synthesis, layout, cilm, threads=THREADS),
        peers,
    )


def by_degree(layout: w.Layout, count: int) -> Iterator[Job]:
    data = RNG.normal(size=(count, *layout.shape)).astype(layout.point_source([0, 0, 1]).dtype)
    for name, call in {
        "power": layout.power,
        "filter": partial(layout.filter, factors=RNG.random(4096)),
    }.items():
        copy = Contender("a copy", lambda _: data.copy(), checked=lambda _, call=call: call(data))
        yield job(f"{name} of {count:,} in {layout!r}", partial(call, data), [copy])


def jobs() -> Iterator[Job]:
    for l_max in 63, 127, 255, 1023:
        yield from on_a_grid(l_max)
    for l_max, spin in (127, 1), (127, 2), (360, 1), (1023, 2):
        yield from on_a_grid(l_max, spin)
    for kind in "poles", "midpoints":
        yield from on_a_grid(360, kind=kind)
    for arguments in (63, 100, np.float32), (63, 8, np.float64), (255, 8, np.float32), (255, 16, np.float64):
        yield from many_fields(*arguments)
    for l_max in 63, 127, 255, 511:
        yield from beside_shtns(l_max)
    for nside in 64, 256, 1024:
        yield from on_healpix(nside)
        yield from first_call(nside)
    for n in 96, 320, 640:
        yield from octahedral(n)
    yield from topography(300)
    yield from by_degree(w.Layout.healpy(1024), 1)
    yield from by_degree(w.Layout.shtools(360), 1)
    yield from by_degree(w.Layout.mrtrix(8), 50_000)
