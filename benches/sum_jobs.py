"""Sums over j, and transforms on SO(3). None of them takes the job's angle."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import ducc0
import numpy as np
import quaternionic
import spherical
import wigner_rs as w
from ducc_transform import DuccTransform
from job import Array, Contender, Job, everywhere, joined


def random_matrices(j_max: int) -> list[Array]:
    """Scaled so that the function's values are of size 1."""
    rng = np.random.default_rng(8)
    return [rng.normal(size=(2 * j + 1, 2 * j + 1, 2)) @ [1, 1j] / (j_max + 1) for j in range(j_max + 1)]


def ffts(values: Array) -> Contender:
    return Contender("its FFTs", lambda _: ducc0.fft.c2c(values, axes=(0, 2), nthreads=1))


def synthesis(j_max: int) -> Job:
    so3, matrices = w.So3Transform(j_max), random_matrices(j_max)
    theirs = DuccTransform(j_max, len(so3.phi))
    alms = theirs.to_alms(matrices)

    @cache
    def direct_sums() -> tuple[Array, Array]:
        points = np.random.default_rng(10).integers(so3.shape, size=(10, 3))
        angles = ((so3.phi[a], so3.theta[b], so3.psi[c]) for a, b, c in points)
        sums = [joined(matrices) @ joined(w.big_d_matrices(j_max, *each, rounded=True)) for each in angles]
        return np.array(sums), np.ravel_multi_index(points.T, so3.shape)

    return Job(
        f"SO(3) synthesis, j_max = {j_max}",
        lambda _: so3.synthesis(matrices, threads=1),
        [Contender("ducc", lambda _: theirs.synthesis(alms), lambda values: values.T.ravel())],
        lambda _: direct_sums(),
        limit=ffts(so3.synthesis(matrices)),
    )


def analysis(j_max: int) -> Job:
    so3, matrices = w.So3Transform(j_max), random_matrices(j_max)
    theirs, values = DuccTransform(j_max, len(so3.phi)), so3.synthesis(matrices)
    transposed = theirs.synthesis(theirs.to_alms(matrices))
    return Job(
        f"SO(3) analysis, j_max = {j_max}",
        lambda _: so3.analysis(values, threads=1),
        [Contender("ducc", lambda _: theirs.analysis(transposed), lambda a: joined(theirs.to_matrices(a)))],
        everywhere(lambda _: matrices),
        limit=ffts(values),
    )


def projection(j_max: int) -> Job:
    job, matrices = analysis(j_max), random_matrices(j_max)
    on_its_mesh = DuccTransform(j_max, 2 * j_max + 1)
    values = np.ascontiguousarray(on_its_mesh.synthesis(on_its_mesh.to_alms(matrices)).T)
    return Job(
        f"project_triaxial, j_max = {j_max}",
        lambda _: w.project_triaxial(values, j_max, highest_spin=j_max, threads=1),
        job.peers,
        job.exact,
    )


def shear_correlations() -> Job:
    l_max, theta = 3000, np.linspace(0.001, 3.14, 2000)
    degrees, c = np.arange(l_max + 1), np.ones(l_max - 1)
    alm = np.array([-np.sqrt(4 * np.pi / (2 * degrees + 1)), 0 * degrees], complex)
    where: dict[str, Any] = {"mval": np.uintp([2]), "mstart": np.uintp([0]), "nthreads": 1}

    def both(legs: Array) -> Array:
        q, u = legs[:, :, 0]
        return np.concatenate([(q - 1j * u).real, (q + 1j * u).real])

    return Job(
        "series of d_(2,2) and d_(2,-2), l_max = 3000, 2000 angles",
        lambda _: [w.small_d_series(c, 2, k, theta, threads=1) for k in (2, -2)],
        [
            Contender(
                "ducc", lambda _: ducc0.sht.alm2leg(alm=alm, lmax=l_max, theta=theta, spin=2, **where), both
            )
        ],
        everywhere(
            lambda _: [w.small_d_range(l_max, 2, k, theta, rounded=True).sum(axis=1) for k in (2, -2)]
        ),
        agreement=1e-6,
    )


def harmonics(l_max: int, count: int) -> Job:
    theta, phi = np.random.default_rng(11).uniform(0, 3.1, (2, count))
    calculator = spherical.Wigner(l_max, ell_min=2, mp_max=2)
    points = quaternionic.array.from_spherical_coordinates(theta, phi)
    degrees, orders = np.array([(j, m) for j in range(2, l_max + 1) for m in range(-j, j + 1)]).T

    @cache
    def by_entries() -> Array:
        d = w.big_d(degrees, orders, -2, phi[:, None], theta[:, None], 0, rounded=True)
        return np.sqrt((2 * degrees + 1) / (4 * np.pi)) * d.conj()

    return Job(
        f"spin-2 harmonics, l_max = {l_max}, {count:,} points",
        lambda _: w.spin_weighted_harmonics(2, l_max, theta, phi, threads=1),
        [Contender("spherical", lambda _: calculator.sYlm(2, points))],
        everywhere(lambda _: by_entries()),
    )


def quadrature(n: int) -> Job:
    def theirs(_: float) -> tuple[Array, Array]:
        return ducc0.misc.GL_thetas(n), ducc0.misc.GL_weights(n, 1)

    @cache
    def by_newton() -> tuple[Array, slice]:
        """The nodes, after a step of Newton's method in the longest floats that NumPy has."""
        z = w.gauss_legendre(n)[0].astype(np.longdouble)
        before, now = np.ones_like(z), z
        for i in range(1, n):
            before, now = now, ((2 * i + 1) * z * now - i * before) / (i + 1)
        return z - now * (1 - z * z) / (n * (before - z * now)), slice(n)

    return Job(
        f"Gauss-Legendre, {n:,} points",
        lambda _: w.gauss_legendre(n),
        [Contender("ducc", theirs, lambda rule: joined([-np.cos(rule[0]), rule[1] / (2 * np.pi)]))],
        lambda _: by_newton(),
    )


def jobs() -> Iterator[Job]:
    yield from (job(j_max) for job in (synthesis, analysis) for j_max in (32, 64, 128))
    yield projection(64)
    yield shear_correlations()
    yield from (harmonics(*size) for size in [(8, 10_000), (200, 20)])
    yield quadrature(10_000)
