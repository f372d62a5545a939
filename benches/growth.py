"""How time and memory grow with the size of a job. `benches/peers growth` runs this, on Linux."""

import ctypes
from collections.abc import Callable
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np
import rotating_jobs
import sample_jobs
import sum_jobs
import wigner_rs as w
from job import joined


def resident_bytes(field: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * next(int(line.split()[1]) for line in lines if line.startswith(field))


def seconds(call: Callable[[], Any]) -> float:
    def once() -> float:
        start = perf_counter()
        call()
        return perf_counter() - start

    return min(once() for _ in range(5))


def megabytes(call: Callable[[], Any]) -> tuple[float, float]:
    """The size of the result, and the peak memory beyond it."""
    # Memory that the allocator has kept would hide what the call takes.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = resident_bytes("VmRSS")
    result = call()
    peak, size = resident_bytes("VmHWM") - before, joined(result).nbytes
    return size / 1e6, max(peak - size, 0) / 1e6


def rotating() -> None:
    print("| job | time at 10 times the size | that of a copy | result, MB | beyond it, MB |")
    print("|---|--:|--:|--:|--:|")
    for pair in zip(rotating_jobs.low_degree(), rotating_jobs.low_degree(10), strict=True):
        ours = [seconds(lambda job=job: job.ours(1.1)) for job in pair]
        copies = [seconds(lambda job=job: job.limit.call(1.1)) for job in pair]
        (small, small_extra), (large, large_extra) = (
            megabytes(lambda job=job: job.ours(1.1)) for job in pair
        )
        times = f"{ours[1] / ours[0]:.1f}x | {copies[1] / copies[0]:.1f}x"
        print(
            f"| {pair[0].name} | {times} | {small:.0f}, {large:.0f} | {small_extra:.1f}, {large_extra:.1f} |"
        )


def transform(j_max: int) -> None:
    so3, matrices = w.So3Transform(j_max), sum_jobs.random_matrices(j_max)
    values, real_values = so3.synthesis(matrices), so3.synthesis(matrices, real=True)
    calls = [
        lambda: so3.synthesis(matrices, threads=1),
        lambda: so3.analysis(values, threads=1),
        lambda: so3.synthesis(matrices, real=True, threads=1),
        lambda: so3.analysis(real_values, threads=1),
        lambda: so3.analysis(values, threads=2),
        lambda: sum_jobs.ffts(values).call(0),
    ]
    times = " | ".join(
        f"{1e3 * seconds(call):.3g}" if j_max < 200 else f"{1e3 * seconds(call):.0f}" for call in calls
    )
    share = max(megabytes(call)[1] for call in calls[:2]) * 1e6 / (values.nbytes + joined(matrices).nbytes)
    error = joined(so3.analysis(values)) - joined(matrices)
    relative = (abs(error) ** 2).sum() ** 0.5 / (abs(joined(matrices)) ** 2).sum() ** 0.5
    print(f"| {j_max} | {times} | {share:.2f} | {relative:.1e} |", flush=True)


def samples() -> None:
    print("\n| job | input and result, MB | beyond them, MB |\n|---|--:|--:|")
    (layout, alm), (vectors, _) = sample_jobs.sky(2048), sample_jobs.scattered(1_000_000)
    grid, weights = w.SphereGrid((2049, 4100)), np.ones(len(vectors))
    values, rotations = grid.synthesis(layout, alm), sample_jobs.pointings(1_000_000)[1]()
    (sky_layout, sky), (beam_layout, beam) = sample_jobs.sky(1024), sample_jobs.sky(1024, 4)
    fine, fine_alm = sample_jobs.sky(4096)
    jobs = {
        "a map on a new HEALPix grid of nside 2048, l_max = 4096": (
            fine_alm.nbytes,
            lambda: w.SphereGrid.healpix(2048).synthesis(fine, fine_alm),
        ),
        "a map from coefficients, l_max = 2048": (
            alm.nbytes,
            lambda: w.SphereGrid(grid.shape).synthesis(layout, alm),
        ),
        "coefficients from that map": (
            values.nbytes,
            lambda: w.SphereGrid(grid.shape).analysis(layout, values),
        ),
        "values at a million directions": (
            alm.nbytes + vectors.nbytes,
            lambda: layout.evaluate(alm[0], vectors),
        ),
        "the same within 1e-9": (
            alm.nbytes + vectors.nbytes,
            lambda: layout.evaluate(alm[0], vectors, tolerance=1e-9),
        ),
        "a million point sources": (
            weights.nbytes + vectors.nbytes,
            lambda: layout.point_source(vectors, weights),
        ),
        "a beam of k_max = 4 at a million pointings, l_max = 1024, within 1e-9": (
            sky.nbytes + vectors.nbytes,
            lambda: sky_layout.correlation(beam, sky, beam_layout, tolerance=1e-9)(rotations),
        ),
    }
    for name, (given, call) in jobs.items():
        result, beyond = megabytes(call)
        print(f"| {name} | {given / 1e6 + result:.0f} | {beyond:.0f} |", flush=True)


if __name__ == "__main__":
    rotating()
    samples()
    print(
        "\n| j_max | synthesis, ms | analysis | real synthesis | real analysis | analysis, two threads",
        end="",
    )
    print(" | FFTs alone | memory beyond input and result, over them | round trip |\n|--:" + "|--:" * 8 + "|")
    for size in (32, 64, 128, 256):
        transform(size)
