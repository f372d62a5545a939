"""Values, matrices and sky maps, beside the fastest libraries for each."""

from collections.abc import Iterator
from math import comb, sqrt
from typing import Any

import ducc0
import numpy as np
import quaternionic
import shtns
import spherical
import wigner
import wigner_rs as w
import wigners
from job import PHI, PSI, Contender, Job, conjugated, everywhere, top_degree
from scipy.special import eval_jacobi, gammaln


def shtns_matrices(j_max: int, degrees: range) -> Contender:
    rotation = shtns.rotation(j_max, j_max, 0)

    def one(theta: float) -> Any:
        rotation.set_angles_ZYZ(0.0, theta, 0.0)
        return rotation.wigner_d_matrix(j_max)

    def several(theta: float) -> Any:
        rotation.set_angles_ZYZ(0.0, theta, 0.0)
        return [rotation.wigner_d_matrix(j) for j in degrees]

    return Contender("SHTns", one if len(degrees) == 1 else several)


def one_matrix(j: int) -> Job:
    exact = everywhere(lambda theta: w.small_d_matrix(j, theta, rounded=True))
    peers = [shtns_matrices(j, range(j, j + 1))]
    return Job(f"d matrix, j = {j}", lambda theta: w.small_d_matrix(j, theta, threads=1), peers, exact)


def rounded_matrix() -> Job:
    m = np.arange(-100, 101)
    exact = everywhere(lambda theta: w.small_d(100, m[:, None], m, theta, rounded=True))
    return Job(
        "rounded d matrix, j = 100",
        lambda theta: w.small_d_matrix(100, theta, rounded=True, threads=1),
        [shtns_matrices(100, range(100, 101))],
        exact,
    )


def all_small_matrices(j_max: int) -> Job:
    return Job(
        f"all d matrices to j = {j_max}",
        lambda theta: w.small_d_matrices(j_max, theta, threads=1),
        [shtns_matrices(j_max, range(j_max + 1))],
        everywhere(lambda theta: w.small_d_matrices(j_max, theta, rounded=True)),
    )


def all_big_matrices(j_max: int) -> Job:
    calculator, from_euler = spherical.Wigner(j_max), quaternionic.array.from_euler_angles
    return Job(
        f"all D matrices to j = {j_max}",
        lambda theta: w.big_d_matrices(j_max, PHI, theta, PSI, threads=1),
        [
            Contender("spherical", lambda theta: calculator.D(from_euler(PHI, theta, PSI)), conjugated),
            Contender("wigners", lambda theta: wigners.wigner_D_array(j_max, PHI, theta, PSI)),
        ],
        everywhere(lambda theta: w.big_d_matrices(j_max, PHI, theta, PSI, rounded=True)),
    )


def many_rotations() -> Job:
    phi, spread, psi = np.random.default_rng(1).uniform(0, 3, (3, 10_000))
    calculator, from_euler = spherical.Wigner(4, ell_min=4), quaternionic.array.from_euler_angles
    return Job(
        "D matrices, j = 4, 10,000 rotations",
        lambda theta: w.big_d_matrix(4, phi, spread + theta, psi, threads=1),
        [
            Contender(
                "spherical", lambda theta: calculator.D(from_euler(phi, spread + theta, psi)), conjugated
            )
        ],
        everywhere(lambda theta: w.big_d_matrix(4, phi, spread + theta, psi, rounded=True)),
    )


def many_angles() -> Job:
    spread = np.random.default_rng(2).uniform(0, np.pi, 10_000)
    n, mu, nu = 90, 16, 4
    norm = sqrt(comb(n + mu + nu, mu) / comb(n + mu, mu))

    def formula(theta: float) -> Any:
        angles = spread + theta
        return (
            norm
            * np.sin(angles / 2) ** mu
            * np.cos(angles / 2) ** nu
            * eval_jacobi(n, mu, nu, np.cos(angles))
        )

    return Job(
        "d^100_(10,-6) at 10,000 angles",
        lambda theta: w.small_d(100, 10, -6, spread + theta, threads=1),
        [Contender("SciPy", formula)],
        everywhere(lambda theta: w.small_d(100, 10, -6, spread + theta, rounded=True)),
    )


def mixed_values() -> Job:
    rng = np.random.default_rng(9)
    j = rng.integers(40, size=200_000)
    m, k, spread = rng.integers(-j, j + 1), rng.integers(-j, j + 1), rng.uniform(0, np.pi, len(j))

    def formula(theta: float) -> Any:
        half, mu, nu = (spread + theta) / 2, abs(m - k), abs(m + k)
        n = j - (mu + nu) // 2
        logs = gammaln(n + 1) + gammaln(n + mu + nu + 1) - gammaln(n + mu + 1) - gammaln(n + nu + 1)
        norm = np.exp(logs / 2) * np.where((k < m) & (mu % 2 == 1), -1, 1)
        return norm * np.sin(half) ** mu * np.cos(half) ** nu * eval_jacobi(n, mu, nu, np.cos(2 * half))

    return Job(
        "200,000 values of mixed (j, m, k), j < 40",
        lambda theta: w.small_d(j, m, k, spread + theta, threads=1),
        [Contender("SciPy", formula)],
        everywhere(lambda theta: w.small_d(j, m, k, spread + theta, rounded=True)),
    )


def every_spin() -> Job:
    return Job(
        "every j to 10,000, m = 2, k = -2",
        lambda theta: w.small_d_range(10_000, 2, -2, theta, threads=1),
        [Contender("wigner", lambda theta: wigner.wigner_dl(2, 10_000, 2, -2, theta))],
        everywhere(lambda theta: w.small_d_range(10_000, 2, -2, theta, rounded=True)),
    )


def sky_map(lmax: int) -> Job:
    alm = np.random.default_rng(3).normal(size=((lmax + 1) * (lmax + 2) // 2, 2)) @ np.array([1, 1j])
    alm[: lmax + 1].imag = 0
    rotation = shtns.rotation(lmax, lmax, 0)

    def by_shtns(theta: float) -> Any:
        rotation.set_angles_ZYZ(PSI, theta, PHI)
        return rotation.apply_real(alm)

    return Job(
        f"rotate_alm, l_max = {lmax}",
        lambda theta: w.rotate_alm(alm, lmax, phi=PHI, theta=theta, psi=PSI, threads=1),
        [
            Contender("SHTns", by_shtns),
            Contender("ducc", lambda theta: ducc0.sht.rotate_alm(alm, lmax, PSI, theta, PHI, nthreads=1)),
        ],
        lambda theta: top_degree(alm, lmax, theta),
    )


def jobs() -> Iterator[Job]:
    yield from map(one_matrix, (20, 40, 100, 500, 2000))
    yield from map(all_small_matrices, (32, 128))
    yield from map(all_big_matrices, (32, 128))
    yield from (job() for job in (rounded_matrix, many_rotations, many_angles, mixed_values, every_spin))
    yield from map(sky_map, (128, 512, 2048))
