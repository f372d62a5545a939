"""Times wigner_rs beside its peers, interleaved in one process. `benches/peers` runs this."""

import argparse
import sys
from dataclasses import dataclass
from math import pi
from statistics import median
from time import perf_counter

import map_jobs
import numpy as np
import peer_jobs
import rotating_jobs
import sample_jobs
import sum_jobs
from job import Call, Contender, Job, print_row

CHECKED_ANGLES = [0.05, 1.1, 2.6]
GROUPS = {
    "matrices": peer_jobs.jobs,
    "rotating": rotating_jobs.jobs,
    "sums": sum_jobs.jobs,
    "maps": map_jobs.jobs,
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


def seconds_a_call(call: Call, angles: list[float]) -> float:
    start = perf_counter()
    for theta in angles:
        call(theta)
    return (perf_counter() - start) / len(angles)


def measure(job: Job, seconds: float) -> Row:
    contenders = [Contender("wigner_rs", job.ours), *job.peers]
    errors = [0.0] * len(contenders)
    for theta in CHECKED_ANGLES[: 1 if job.is_fixed else None]:
        exact, places = job.exact(theta) if job.exact else (0, slice(0))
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
    return Row(job.name, names, errors if job.exact else [], times, limit)


def report(row: Row) -> None:
    """Beside the peer that is faster overall. The ratio is the median over the rounds."""
    best = min(range(1, len(row.names)), key=lambda index: median(row.times[index]))
    ratio = median(np.divide(row.times[best], row.times[0]))
    limit = (
        f" ({median(np.divide(row.times[0], row.limit[1])):.1f} times {row.limit[0]})" if row.limit else ""
    )
    errors = f"{row.errors[0]:.0e}, {row.errors[best]:.0e}" if row.errors else ""
    print_row(row.name + limit, median(row.times[0]), row.names[best], ratio, errors)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", default="", help="run the jobs whose name holds this text")
    parser.add_argument("--group", choices=GROUPS, help="run only this group of jobs")
    parser.add_argument("--seconds", type=float, default=1, help="the least time to spend on each job")
    arguments = parser.parse_args()
    for job in (job for name, jobs in GROUPS.items() if arguments.group in (None, name) for job in jobs()):
        if arguments.only in job.name:
            report(measure(job, arguments.seconds))


if __name__ == "__main__":
    main()
