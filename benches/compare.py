"""Times wigner_rs beside its peers, interleaved in one process. `benches/peers` runs this."""

import argparse
import platform
import sys
from dataclasses import dataclass
from importlib.metadata import version
from math import pi
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

import numpy as np
from matplotlib.figure import Figure
from peer_jobs import Call, Contender, Job, jobs

PACKAGES = ["wigner-rs", "numpy", "shtns", "spherical", "wigners", "scipy", "wigner", "ducc0"]
CHECKED_ANGLES = [0.05, 1.1, 2.6]
#: Results further apart than this are not the same job.
AGREEMENT = 1e-9
#: A turn lasts at least this long, and spreads its angles over 0..pi where it has time for several.
TURN_SECONDS = 0.02
FEWEST_ROUNDS = 7
GOLDEN_ANGLE = pi * (5**0.5 - 1) / 2


@dataclass
class Row:
    job: Job
    size: int
    #: Ours first, then the peers.
    names: list[str]
    errors: list[float]
    #: Seconds a call, for each contender and round.
    times: list[list[float]]

    def ratios(self) -> list[float]:
        """Against the peer that is faster overall, round by round."""
        fastest = min(self.times[1:], key=median)
        return [theirs / ours for ours, theirs in zip(self.times[0], fastest, strict=True)]


def seconds_a_call(call: Call, angles: list[float]) -> float:
    start = perf_counter()
    for theta in angles:
        call(theta)
    return (perf_counter() - start) / len(angles)


def measure(job: Job, seconds: float) -> Row:
    contenders = [Contender("wigner_rs", job.ours), *job.peers]
    errors, size = [0.0] * len(contenders), 0
    for theta in CHECKED_ANGLES:
        exact, places = job.exact(theta)
        results = [contender.translate(contender.call(theta)) for contender in contenders]
        size = results[0].size
        for index, (contender, result) in enumerate(zip(contenders, results, strict=True)):
            if not np.abs(result - results[0]).max() < AGREEMENT:
                sys.exit(f"{job.name}: {contender.name} disagrees with us at theta = {theta}")
            errors[index] = max(errors[index], float(np.abs(result[places] - exact).max()))
    del exact, results, result

    slowest = max(seconds_a_call(contender.call, [1.0]) for contender in contenders)
    count = max(int(TURN_SECONDS / slowest), 4 if slowest < 0.2 else 1)
    times: list[list[float]] = [[] for _ in contenders]
    start = perf_counter()
    while (done := len(times[0])) < FEWEST_ROUNDS or perf_counter() - start < seconds:
        angles = [(GOLDEN_ANGLE * (done * count + call + 1)) % pi for call in range(count)]
        for index in np.roll(range(len(contenders)), done):
            times[index].append(seconds_a_call(contenders[index].call, angles))
    return Row(job, size, [contender.name for contender in contenders], errors, times)


def table_line(row: Row) -> str:
    def cell(index: int) -> str:
        time = median(row.times[index])
        speed = f"{1e3 * time:.4g} ms" if "alm" in row.job.name else f"{1e9 * time / row.size:.3g} ns"
        return f"{speed}, {row.errors[index]:.0e}"

    peers = "; ".join(f"{name} {cell(index)}" for index, name in enumerate(row.names) if index)
    low, ratio, high = quantiles(row.ratios(), n=4)
    verdict = f"{row.job.goal:g}x" + ("" if ratio >= row.job.goal else ", **missed**")
    return (
        f"| {row.job.name} | {cell(0)} | {peers} | **{ratio:.2f}x** ({low:.2f} to {high:.2f}) | {verdict} |"
    )


def plot(rows: list[Row], path: Path) -> None:
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    names, ratios = [row.job.name for row in rows], [median(row.ratios()) for row in rows]
    axes.barh(names, [ratio - 1 for ratio in ratios], left=1, color="#0072b2", label="measured")
    axes.plot(
        [row.job.goal for row in rows], names, "|", color="#d55e00", markersize=15, mew=2.5, label="goal"
    )
    for name, row, ratio in zip(names, rows, ratios, strict=True):
        axes.annotate(f"{ratio:.1f}x", (max(ratio, row.job.goal, 1) * 1.06, name), va="center")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set(
        xscale="log", xlim=(0.4, 1.6 * max(ratios)), xlabel="the fastest peer's time over ours, on one thread"
    )
    ticks = [0.5, 1, 2, 5, 10, 20]
    axes.set_xticks(ticks, [f"{tick}x" for tick in ticks])
    axes.invert_yaxis()
    axes.legend(loc="upper right")
    figure.savefig(path, metadata={"Date": None})


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(": ")[1] for line in lines if line.startswith("model name")), platform.machine())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run the jobs whose name holds this text")
    parser.add_argument("--seconds", type=float, default=5, help="the least time to spend on each job")
    parser.add_argument("--plot", type=Path, help="draw the ratios into this SVG file")
    arguments = parser.parse_args()

    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    print(f"{processor()}; Python {platform.python_version()}; {packages}\n")
    print(
        "| job | ours: time, error | peers: time, error | ratio (quartiles) | goal |\n|---|---|---|---|---|"
    )
    rows = []
    for job in jobs():
        if arguments.only in job.name:
            rows.append(measure(job, arguments.seconds))
            print(table_line(rows[-1]), flush=True)
    if arguments.plot and rows:
        plot(rows, arguments.plot)


if __name__ == "__main__":
    main()
