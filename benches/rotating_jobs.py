"""Rotating users' own arrays, beside what they would write themselves. A copy of the data is the limit."""

from collections.abc import Callable, Iterator

import ducc0
import numpy as np
import wigner_rs as w
from job import PHI, PSI, Array, Contender, Job, everywhere, top_degree

SINGLE = 1e-4


def noise(shape: tuple[int, ...], dtype: type) -> Array:
    parts = np.random.default_rng(4).normal(size=(2, *shape))
    return (parts[0] + 1j * parts[1] if np.issubdtype(dtype, np.complexfloating) else parts[0]).astype(dtype)


def turn(theta: float) -> w.Rotation:
    return w.Rotation.from_euler(PHI, theta, PSI)


def products(axis: int, data: Array) -> dict[str, Callable[[Array], Array]]:
    """The ways to write a product with a dense matrix on that axis."""
    if data.ndim == 3:
        return {
            "matmul": lambda matrix: matrix @ data,
            "tensordot": lambda matrix: np.tensordot(matrix, data, (1, 1)).swapaxes(0, 1),
        }
    return {"NumPy": (lambda matrix: data @ matrix.T) if axis else (lambda matrix: matrix @ data)}


def one_rotation(name: str, layout: w.Layout, shape: tuple[int, ...], axis: int) -> Job:
    data = noise(shape, np.float32)
    ready = layout.matrix(turn(1.0), dtype=np.float32)

    def peer(name: str, product: Callable[[Array], Array]) -> Contender:
        return Contender(
            name,
            lambda _: product(ready),
            checked=lambda theta: product(layout.matrix(turn(theta), dtype=np.float32)),
        )

    ways = products(axis, data)
    return Job(
        name,
        lambda theta: layout.rotate(data, turn(theta), axis, threads=1),
        [peer(*way) for way in ways.items()],
        everywhere(lambda theta: next(iter(ways.values()))(layout.matrix(turn(theta)))),
        agreement=SINGLE,
        limit=Contender("a copy", lambda _: data.copy()),
    )


def real_harmonics(count: int) -> Job:
    job = one_rotation(f"rotate_real_harmonics, ({count:,}, 16) f32", w.Layout.ambix(3), (count, 16), 1)
    data = noise((count, 16), np.float32)
    job.ours = lambda theta: w.rotate_real_harmonics(data, PHI, theta, PSI, threads=1)
    return job


def states(count: int, j: float) -> Job:
    data = noise((count, int(2 * j + 1)), np.complex128)
    return Job(
        f"rotate {count:,} states of j = {j}",
        lambda theta: w.rotate(data, PHI, theta, PSI, threads=1),
        [Contender("NumPy", lambda theta: data @ w.big_d_matrix(j, PHI, theta, PSI, threads=1).T)],
        everywhere(lambda theta: data @ w.big_d_matrix(j, PHI, theta, PSI, rounded=True).T),
        limit=Contender("a copy", lambda _: data.copy()),
    )


def waveform(count: int) -> Job:
    modes, layout = noise((count, 77), np.complex128), w.Layout.complex_harmonics(8, 2)
    phi, spread, psi = np.random.default_rng(5).uniform(0, 3, (3, count))
    blocks = [(j, slice(j * j - 4, (j + 1) ** 2 - 4)) for j in range(2, 9)]
    quarter = {j: w.small_d_matrix(j, np.pi / 2).astype(complex) for j, _ in blocks}

    def by_phases(theta: float) -> Array:
        angles = psi + np.pi / 2, spread + theta, phi - np.pi / 2
        first, second, third = (np.exp(-1j * np.outer(angle, np.arange(-8, 9))) for angle in angles)
        out = np.empty_like(modes)
        for j, block in blocks:
            m = slice(8 - j, 9 + j)
            out[:, block] = (
                ((modes[:, block] * first[:, m]) @ quarter[j].T * second[:, m]) @ quarter[j] * third[:, m]
            )
        return out

    def exact(theta: float) -> Array:
        matrices = w.big_d_matrices(8, phi, spread + theta, psi, rounded=True)
        return np.hstack([(matrices[j] @ modes[:, block, None])[..., 0] for j, block in blocks])

    return Job(
        f"rotate modes l = 2 to 8, {count:,} rotations",
        lambda theta: layout.rotate(modes, w.Rotation.from_euler(phi, spread + theta, psi), threads=1),
        [Contender("NumPy", by_phases)],
        everywhere(exact),
        limit=Contender("a copy", lambda _: modes.copy()),
    )


def features(count: int) -> Job:
    data, layout = noise((count, 25, 32), np.float32), w.Layout.real_harmonics(4)
    phi, spread, psi = np.random.default_rng(6).uniform(0, 3, (3, count))

    def by_matrices(theta: float, dtype: type = np.float32) -> Array:
        out = np.empty(data.shape, dtype)
        for j in range(5):
            matrices = w.real_d_matrix(j, phi, spread + theta, psi, dtype=dtype, threads=1)
            np.matmul(matrices, data[:, j * j : (j + 1) ** 2], out=out[:, j * j : (j + 1) ** 2])
        return out

    return Job(
        f"rotate (25, 32) f32 features, {count:,} rotations",
        lambda theta: layout.rotate(data, w.Rotation.from_euler(phi, spread + theta, psi), 1, threads=1),
        [Contender("NumPy", by_matrices)],
        everywhere(lambda theta: by_matrices(theta, np.float64)),
        agreement=SINGLE,
        limit=Contender("a copy", lambda _: data.copy()),
    )


def polarised_sky(lmax: int) -> Job:
    alm = noise((3, (lmax + 1) * (lmax + 2) // 2), np.complex128)
    alm[:, : lmax + 1].imag = 0
    return Job(
        f"rotate T, E and B, l_max = {lmax}",
        lambda theta: w.rotate_alm(alm, lmax, phi=PHI, theta=theta, psi=PSI, threads=1),
        [Contender("ducc", lambda theta: ducc0.sht.rotate_alm(alm, lmax, PSI, theta, PHI, nthreads=1))],
        lambda theta: top_degree(alm[0], lmax, theta),
        limit=Contender("a copy", lambda _: alm.copy()),
    )


def every_spin_of_many_rotations() -> Job:
    phi, spread, psi = np.random.default_rng(7).uniform(0, 3, (3, 20_000))

    def loop(theta: float, rounded: bool = False) -> list[Array]:
        return [w.big_d_matrix(j, phi, spread + theta, psi, rounded=rounded, threads=1) for j in range(7)]

    return Job(
        "all D matrices to j = 6, 20,000 rotations",
        lambda theta: w.big_d_matrices(6, phi, spread + theta, psi, threads=1),
        [Contender("our loop over j", loop)],
        everywhere(lambda theta: loop(theta, True)),
    )


def low_degree(scale: int = 1) -> Iterator[Job]:
    """`scale` multiplies the sizes."""
    splats, samples, voxels = 100_000 * scale, 48_000 * scale, 50_000 * scale
    yield one_rotation(f"rotate {splats:,} splats", w.Layout.gaussian_splatting(3), (splats, 15, 3), 1)
    yield one_rotation(f"rotate audio, (64, {samples:,})", w.Layout.ambix(7), (64, samples), 0)
    yield one_rotation(f"rotate audio, ({samples:,}, 64)", w.Layout.ambix(7), (samples, 64), 1)
    yield one_rotation(f"rotate {voxels:,} MRI voxels", w.Layout.mrtrix(8), (voxels, 45), 1)
    yield real_harmonics(300_000 * scale)
    yield from (
        states(count * scale, j) for count, j in [(100_000, 0.5), (20_000, 5), (2000, 50), (1000, 500)]
    )
    yield waveform(20_000 * scale)
    yield features(20_000 * scale)


def jobs() -> Iterator[Job]:
    yield from low_degree()
    yield polarised_sky(512)
    yield every_spin_of_many_rotations()
