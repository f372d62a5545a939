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
import peer_jobs
import rotating_jobs
import sample_jobs
import sum_jobs
from job import Call, Contender, Job
from matplotlib import rc_context
from matplotlib.figure import Figure

PACKAGES = ["numpy", "shtns", "spherical", "wigners", "scipy", "wigner", "ducc0"]
CHECKED_ANGLES = [0.05, 1.1, 2.6]
GROUPS = {
    "matrices": peer_jobs.jobs,
    "rotating": rotating_jobs.jobs,
    "sums": sum_jobs.jobs,
    "samples": sample_jobs.jobs,
}
#: A turn lasts at least this long, and spreads its angles over 0..pi where it has time for several.
TURN_SECONDS = 0.02
FEWEST_ROUNDS = 7
GOLDEN_ANGLE = pi * (5**0.5 - 1) / 2


@dataclass
class Row:
    name: str
    #: Ours first, then the peers.
    names: list[str]
    errors: list[float]
    #: Seconds a call, for each contender and round.
    times: list[list[float]]
    #: The name of the limit, if there is one, and its times.
    limit: tuple[str, list[float]] | None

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
    errors = [0.0] * len(contenders)
    for theta in CHECKED_ANGLES[: 1 if job.is_fixed else None]:
        exact, places = job.exact(theta)
        results = [each.translate((each.checked or each.call)(theta)) for each in contenders]
        for index, (contender, result) in enumerate(zip(contenders, results, strict=True)):
            if not np.abs(result - results[0]).max() < job.agreement:
                sys.exit(f"{job.name}: {contender.name} disagrees with us at theta = {theta}")
            errors[index] = float(np.abs(result[places] - exact).max(initial=errors[index]))
    del exact, results, result

    names = [contender.name for contender in contenders]
    contenders += [job.limit] if job.limit else []
    slowest = max(seconds_a_call(contender.call, [1.0]) for contender in contenders)
    count = max(int(TURN_SECONDS / slowest), 4 if slowest < 0.2 else 1)
    times: list[list[float]] = [[] for _ in contenders]
    start = perf_counter()
    while (done := len(times[0])) < (
        FEWEST_ROUNDS if slowest < 0.2 else 3
    ) or perf_counter() - start < seconds:
        angles = [(GOLDEN_ANGLE * (done * count + call + 1)) % pi for call in range(count)]
        for index in np.roll(range(len(contenders)), done):
            times[index].append(seconds_a_call(contenders[index].call, angles))
    limit = (job.limit.name, times.pop()) if job.limit else None
    return Row(job.name, names, errors, times, limit)


def table_line(row: Row) -> str:
    def cell(index: int) -> str:
        time = median(row.times[index])
        speed = (
            f"{1e6 * time:.3g} µs"
            if time < 9e-4
            else f"{1e3 * time:.3g} ms"
            if time < 0.9
            else f"{time:.3g} s"
        )
        return f"{speed}, {row.errors[index]:.0e}"

    peers = "; ".join(f"{name} {cell(index)}" for index, name in enumerate(row.names) if index)
    low, ratio, high = quantiles(row.ratios(), n=4)
    limit = f"{median(np.divide(row.times[0], row.limit[1])):.1f}x {row.limit[0]}" if row.limit else ""
    return f"| {row.name} | {cell(0)} | {peers} | **{ratio:.2f}x** ({low:.2f} to {high:.2f}) | {limit} |"


def plot(rows: list[Row], path: Path) -> None:
    figure = Figure(figsize=(9, 1 + 0.25 * len(rows)), layout="constrained")
    axes = figure.subplots()
    names, ratios = [row.name for row in rows], [median(row.ratios()) for row in rows]
    axes.barh(names, [ratio - 1 for ratio in ratios], left=1, color="#0072b2")
    for name, ratio in zip(names, ratios, strict=True):
        axes.annotate(f"{ratio:.1f}x", (max(ratio, 1) * 1.06, name), va="center")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set(
        xscale="log", xlim=(0.4, 1.6 * max(ratios)), xlabel="the fastest peer's time over ours, on one thread"
    )
    ticks = [0.5, 1, 2, 5, 10, 20]
    axes.set_xticks(ticks, [f"{tick}x" for tick in ticks])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    return next((line.split(": ")[1] for line in lines if line.startswith("model name")), platform.machine())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run the jobs whose name holds this text")
    parser.add_argument("--group", choices=GROUPS, help="run only this group of jobs")
    parser.add_argument("--seconds", type=float, default=5, help="the least time to spend on each job")
    parser.add_argument("--plot", type=Path, help="draw the ratios into this SVG file")
    arguments = parser.parse_args()

    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    print(f"{processor()}; Python {platform.python_version()}; {packages}\n")
    print("| job | ours: time, error | peers: time, error | ratio (quartiles) | ours over the limit |")
    print("|---|---|---|---|---|")
    rows = []
    for job in (job for name, jobs in GROUPS.items() if arguments.group in (None, name) for job in jobs()):
        if arguments.only in job.name:
            rows.append(measure(job, arguments.seconds))
            print(table_line(rows[-1]), flush=True)
    if arguments.plot and rows:
        plot(rows, arguments.plot)


if __name__ == "__main__":
    main()
