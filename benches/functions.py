"""Times evaluate, convert and align, on one thread. `benches/peers functions` runs this."""

from collections.abc import Callable
from functools import partial

import numpy as np
import sphericart
from job import Array, print_row
from rotation_grid import fastest
from scipy.special import sph_harm_y_all
from wigner_rs import Layout, Rotation

RANDOM = np.random.default_rng(6)


def report(
    job: str, ours: Callable[[], Array], peer: str, theirs: Callable[[], Array], same: bool = True
) -> None:
    if same and not abs(ours() - theirs()).max() <= 1e-4:
        raise SystemExit(f"{job}: {peer} disagrees with us")
    own, other = np.min([fastest(ours, theirs) for _ in range(5)], axis=0)
    print_row(job, own, peer, other / own)


def one_function() -> None:
    layout, c, directions = Layout.real_harmonics(6), RANDOM.normal(size=49), RANDOM.normal(size=(100_000, 3))
    x, y, z = directions.T
    theta, phi, table = np.arctan2(np.hypot(x, y), z), np.arctan2(y, x), sphericart.SphericalHarmonics(6)
    job = "degree 6 at 100,000 directions", lambda: layout.evaluate(c, directions, threads=1)
    report(
        *job, "SciPy's `sph_harm_y_all`, with no sum", lambda: sph_harm_y_all(6, 6, theta, phi), same=False
    )
    report(*job, "sphericart and a product", lambda: table.compute(directions) @ c)


def splats() -> None:
    layout, table = Layout.gaussian_splatting(3, dc=True), sphericart.SphericalHarmonics(3)
    c, directions = (
        RANDOM.normal(size=(100_000, 16, 3)).astype("f4"),
        RANDOM.normal(size=(100_000, 3)).astype("f4"),
    )
    signed = c * ((-1) ** layout.m[:, None]).astype("f4")
    report(
        "100,000 f32 splats, each in its own direction",
        lambda: layout.evaluate(c, directions, axis=1, threads=1),
        "sphericart and a product",
        lambda: (table.compute(directions)[:, None] @ signed)[:, 0],
    )


def voxels(dtype: str) -> None:
    layout, directions = Layout.mrtrix(8), RANDOM.normal(size=(1, 724, 3))
    c, matrix = (
        RANDOM.normal(size=(10_000, 45)).astype(dtype),
        layout.point_source(directions[0], dtype=dtype).T,
    )
    report(
        f"10,000 {dtype} voxels at 724 directions",
        lambda: layout.evaluate(c[:, None], directions, threads=1),
        "NumPy with the ready matrix",
        lambda: c @ matrix,
    )


def loudspeakers(count: int, in_channels: bool) -> None:
    layout, directions = Layout.ambix(3), RANDOM.normal(size=(count, 3))
    matrix = layout.evaluate(np.eye(16, dtype="f4")[None], directions[:, None])
    sound = RANDOM.normal(size=(16, 48_000)).astype("f4")
    frames = sound.T.copy()
    if in_channels:
        ours = partial(layout.evaluate, sound[None], directions[:, None], axis=1, threads=1)
        theirs = partial(np.matmul, matrix, sound)
    else:
        ours = partial(layout.evaluate, frames[:, None], directions[None], threads=1)
        theirs = partial(np.matmul, frames, matrix.T)
    job = f"f32 audio in {'channels' if in_channels else 'rows'} at {count} directions"
    report(job, ours, "NumPy with the ready matrix", theirs)


def converting(source: Layout, to: Layout, shape: tuple[int, ...], dtype: str, axis: int = -1) -> None:
    data = RANDOM.normal(size=shape).astype(dtype)
    job = f"convert {dtype} {shape}, {source!r} to {to!r}".replace("Layout.", "")
    larger = max(data, source.convert(data, to, axis), key=lambda array: array.nbytes)
    report(job, lambda: source.convert(data, to, axis), "a copy", larger.copy, same=False)


def aligning() -> None:
    layout, shapes = Layout.mrtrix(8), RANDOM.normal(size=(10_000, 45))
    turned = layout.rotate(shapes, Rotation.from_euler(3, 2, 1))
    report(
        "align 10,000 channels of `mrtrix(8)`",
        lambda: layout.align(shapes, turned, threads=1).to_matrix(),
        "ten channels",
        lambda: layout.align(shapes[:10], turned[:10], threads=1).to_matrix(),
    )


if __name__ == "__main__":
    one_function()
    splats()
    voxels("float32")
    voxels("float64")
    for count in (1, 5, 24):
        loudspeakers(count, in_channels=True)
        loudspeakers(count, in_channels=False)
    converting(Layout.dipy(8), Layout.mrtrix(8), (50_000, 45), "float32")
    converting(Layout.fuma(3), Layout.ambix(3), (16, 200_000), "float32", axis=0)
    converting(Layout.fuma(1), Layout.ambix(1), (500_000, 4), "float32")
    converting(Layout.healpy(512), Layout.shtools(512), (131_841,), "complex128")
    aligning()
