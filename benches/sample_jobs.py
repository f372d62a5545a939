"""Scattered samples on the sphere and on the rotations. Every contender's set-up is inside its time.

Where a contender takes a tolerance, it gets the loosest one at which its measured error is below `ERROR`.
ducc is given the angles of the directions, which we have to find.
"""

from collections.abc import Callable, Iterator
from typing import Any

import ducc0
import numpy as np
import wigner_rs as w
from job import THREADS, Array, Contender, Job, joined
from scipy.spatial.transform import Rotation as SciPy

ERROR = 1e-9
#: The values at so many points are checked.
CHECKED = 200
RNG = np.random.default_rng(8)


def fixed(name: str, ours: Callable[[], Any], peers: list[Contender], exact: Array, **more: Any) -> Job:
    """A job that does not depend on an angle. `exact` has the first numbers of the result."""
    agreement = 1e-6 * abs(exact).max()
    return Job(
        name, lambda _: ours(), peers, lambda _: (exact, slice(len(exact))), agreement, is_fixed=True, **more
    )


def loosest(call: Callable[[float], Any], exact: Array, translate: Any = joined) -> Callable[[], Any]:
    for tolerance in ERROR * 10 ** np.arange(1.5, -2.5, -0.5):
        if np.linalg.norm(translate(call(tolerance))[: len(exact)] - exact) < ERROR * np.linalg.norm(exact):
            break
    return lambda: call(tolerance)


def ducc(call: Callable[[], Any], translate: Any = joined) -> Contender:
    return Contender("ducc", lambda _: call(), translate)


def sky(l_max: int, m_max: int | None = None, fields: int = 1) -> tuple[w.Layout, Array]:
    layout = w.Layout.healpy(l_max, m_max)
    re, im = RNG.normal(size=(2, fields, *layout.shape))
    return layout, re + 1j * im * (layout.m > 0)


def scattered(count: int) -> tuple[Array, Array]:
    """Directions, and their theta and phi."""
    x, y, z = (vectors := RNG.normal(size=(count, 3))).T
    return vectors, np.stack([np.arctan2(np.hypot(x, y), z), np.arctan2(y, x) % (2 * np.pi)], axis=1)


def at_directions(l_max: int, count: int = 1_000_000) -> Iterator[Job]:
    (layout, alm), (vectors, angles), weights = sky(l_max), scattered(count), RNG.normal(size=(1, count))
    theirs = {"spin": 0, "lmax": l_max, "loc": angles, "nthreads": THREADS}

    exact = layout.evaluate(alm[0], vectors[:CHECKED])
    ours = loosest(lambda t: layout.evaluate(alm[0], vectors, tolerance=t, threads=THREADS), exact)
    peer = loosest(lambda t: ducc0.sht.synthesis_general(alm=alm, epsilon=t, **theirs), exact)
    yield fixed(f"evaluate at {count:,} directions, l_max = {l_max}", ours, [ducc(peer)], exact)

    exact = layout.point_source(vectors, weights[0])
    ours = loosest(lambda t: layout.point_source(vectors, weights, tolerance=t, threads=THREADS), exact)
    peer = loosest(lambda t: ducc0.sht.adjoint_synthesis_general(map=weights, epsilon=t, **theirs), exact)
    yield fixed(f"sum of {count:,} point sources, l_max = {l_max}", ours, [ducc(peer)], exact)


def large_fit(l_max: int) -> Iterator[Job]:
    (layout, alm), (vectors, angles) = sky(l_max), scattered(4 * (l_max + 1) ** 2)
    values = layout.evaluate(alm[0], vectors)
    theirs = {
        "map": values[None],
        "spin": 0,
        "lmax": l_max,
        "loc": angles,
        "maxiter": 500,
        "nthreads": THREADS,
    }
    ours = loosest(lambda t: layout.fit(values, vectors, tolerance=t, threads=THREADS), alm[0])
    peer = loosest(lambda t: ducc0.sht.pseudo_analysis_general(epsilon=t / 10, **theirs)[0], alm[0])
    yield fixed(f"fit to {len(values):,} random points, l_max = {l_max}", ours, [ducc(peer)], alm[0])


def voxels(count: int) -> Iterator[Job]:
    layout, vectors, values = w.Layout.mrtrix(8), scattered(64)[0], RNG.normal(size=(count, 64))
    inverse = np.linalg.pinv(layout.basis(vectors)).T.copy()
    peers = [Contender("NumPy, with the inverse ready", lambda _: values @ inverse)]
    name = f"fit {count:,} voxels at 64 directions, degree 8"
    yield fixed(name, lambda: layout.fit(values, vectors, threads=THREADS), peers, values[0] @ inverse)


def pointings(count: int) -> tuple[Array, Callable[[], w.Rotation]]:
    """As ducc takes them, and the making of our stack."""
    angles = np.column_stack([scattered(count)[1], RNG.uniform(0, 2 * np.pi, count)])
    return angles, lambda: w.Rotation.from_euler(angles[:, 1], angles[:, 0], angles[:, 2])


def stacks(count: int) -> Iterator[Job]:
    wxyz = RNG.normal(size=(2, count, 4))
    (a, b), (c, d) = (
        map(w.Rotation.from_quaternion, wxyz),
        (SciPy.from_quat(q, scalar_first=True) for q in wxyz),
    )
    peers = [Contender("SciPy", lambda _: (c * d).as_quat(scalar_first=True))]
    yield fixed(f"compose {count:,} quaternions", lambda: (a * b).to_quaternion(), peers, peers[0].call(0)[0])
    # Angles may differ by whole turns.
    peers = [Contender("SciPy", lambda _: np.cos(c.as_euler("ZYZ")))]
    yield fixed("the cosines of their Euler angles", lambda: np.cos(a.to_euler()), peers, peers[0].call(0)[0])


def adjoint(l_max: int, k_max: int, count: int) -> Iterator[Job]:
    (layout, _), (beam_layout, beam) = sky(l_max), sky(l_max, k_max)
    (angles, stack), values = pointings(count), RNG.normal(size=(1, count))
    both = w.Layout.complex_harmonics(l_max)
    columns = beam_layout.convert(beam[0], both)

    def ours(tolerance: float | None) -> Array:
        moments = w.big_d_moments(values[0], l_max, stack(), k_max, tolerance=tolerance, threads=THREADS)
        reaches = [(j * (j + 1), min(j, k_max)) for j in range(l_max + 1)]
        parts = [
            (g @ columns[at - k : at + k + 1].conj()).conj()
            for g, (at, k) in zip(moments, reaches, strict=True)
        ]
        return both.convert(np.concatenate(parts), layout)

    def theirs(epsilon: float) -> Array:
        plan = ducc0.totalconvolve.Interpolator(
            l_max, k_max, 1, npoints=count, epsilon=epsilon, nthreads=THREADS
        )
        plan.deinterpol(angles, values)
        return plan.getSlm(beam)

    exact = ours(None)
    name = f"moments of {count:,} rotations, j_max = {l_max}, k_max = {k_max}"
    yield fixed(name, loosest(ours, exact), [ducc(loosest(theirs, exact))], exact)


def beam_on_a_sky(l_max: int, k_max: int = 4, count: int = 1_000_000) -> Iterator[Job]:
    (layout, alm), (beam_layout, beam), (angles, stack) = sky(l_max), sky(l_max, k_max), pointings(count)

    def ours(tolerance: float) -> Array:
        f = layout.correlation(beam, alm, beam_layout, tolerance=tolerance, threads=THREADS)
        return f(stack(), threads=THREADS)

    def theirs(epsilon: float) -> Array:
        shared = {"npoints": count, "epsilon": epsilon, "nthreads": THREADS}
        return ducc0.totalconvolve.Interpolator(alm, beam, False, l_max, k_max, **shared).interpol(angles)

    exact = layout.correlation(beam, alm, beam_layout)(stack()[:CHECKED])
    name = f"a beam of k_max = {k_max} at {count:,} pointings, l_max = {l_max}"
    yield fixed(name, loosest(ours, exact), [ducc(loosest(theirs, exact))], exact)


def jobs() -> Iterator[Job]:
    for l_max in 32, 200, 1024:
        yield from at_directions(l_max)
    yield from large_fit(128)
    yield from voxels(100_000)
    yield from stacks(1_000_000)
    yield from adjoint(32, 32, 23_000)
    yield from beam_on_a_sky(128)
    yield from adjoint(128, 4, 1_000_000)
    yield from beam_on_a_sky(1024)
