"""Times single values and short rows from Python, on one thread. `benches/peers coupling` runs this."""

import math
import tracemalloc
from collections.abc import Callable
from typing import Any

import ducc0
import numpy as np
import pywigxjpf
import wigner_rs as w
from coupling import RANDOM, draw
from job import Array, print_row
from rotation_grid import fastest

COUNT = 2000


def report(
    name: str, ours: Callable[[], Any], peer: str, theirs: Callable[[], Any], calls: int = COUNT
) -> None:
    own, other = fastest(ours, theirs)
    print_row(name, own / calls, peer, other / own)


def symbols() -> None:
    three, six = draw("3j", 10, COUNT).T, draw("6j", 10, COUNT).T
    for name, twice, peer in [("three_j", three, pywigxjpf.wig3jj), ("six_j", six, pywigxjpf.wig6jj)]:
        ours, rows = getattr(w, name), twice.tolist()
        groups = [(tuple(row[:3]), tuple(row[3:])) for row in (twice / 2).tolist()]
        np.testing.assert_allclose([ours(*each) for each in groups], [peer(*row) for row in rows], atol=1e-15)
        report(
            f"one `{name}` from Python, j up to 10",
            lambda ours=ours, groups=groups: [ours(top, bottom) for top, bottom in groups],
            "pywigxjpf",
            lambda peer=peer, rows=rows: [peer(*row) for row in rows],
        )

    rows, halves = three.tolist(), (three / 2).tolist()
    pairs = [((a, x), (b, y), (c, -z)) for a, b, c, x, y, z in halves]
    report(
        "one `clebsch_gordan` from Python, j up to 10",
        lambda: [w.clebsch_gordan(*each) for each in pairs],
        "pywigxjpf's 3j",
        lambda: [pywigxjpf.wig3jj(*row) for row in rows],
    )

    groups = [(tuple(row[:3]), tuple(row[3:])) for row in halves]
    entries = [
        (j, m, j - int(RANDOM.integers(2 * j + 1)), RANDOM.uniform(0, 3)) for j, _, _, m, _, _ in halves
    ]
    for name, call in [
        ("small_d", lambda: [w.small_d(j, m, k, theta) for j, m, k, theta in entries]),
        ("big_d", lambda: [w.big_d(j, m, k, 0.3, theta, 0.7) for j, m, k, theta in entries]),
    ]:
        report(
            f"one `{name}` from Python, j up to 10",
            call,
            "our `three_j`",
            lambda: [w.three_j(j, m) for j, m in groups],
        )


def short_rows() -> None:
    spins = RANDOM.integers(45, 56, size=(COUNT, 2)).tolist()
    report(
        "a row of 3j, l near 50",
        lambda: [w.three_j_range((a, b), (2, -2)) for a, b in spins],
        "ducc",
        lambda: [ducc0.misc.wigner3j_int(a, b, 2, -2) for a, b in spins],
    )


def textbook(j: float, m: float, k: float, cos: Array, sin: Array) -> Array:
    """Wigner's sum, from the cosine and sine of half the angle."""
    f = lambda n: math.factorial(round(n))  # noqa: E731
    total = np.zeros_like(cos)
    for n in range(round(max(0, k - m)), round(min(j - m, j + k)) + 1):
        size = math.sqrt(f(j + m) * f(j - m) * f(j + k) * f(j - k))
        size /= f(j + k - n) * f(n) * f(j - m - n) * f(n + m - k)
        total += (
            (-1) ** round(n + m - k)
            * size
            * cos ** round(2 * j + k - m - 2 * n)
            * sin ** round(2 * n + m - k)
        )
    return total


def helicities() -> None:
    phi, theta = RANDOM.uniform(0, 3, size=(2, 1_000_000, 1, 1))
    h = np.array([-0.5, 0.5])

    def ours() -> Array:
        return w.big_d(2.5, h[:, None], h, phi, theta, 0, threads=1)

    def theirs() -> Array:
        cos, sin = np.cos(theta.ravel() / 2), np.sin(theta.ravel() / 2)
        phases = [np.exp(-1j * m * phi.ravel()) for m in h]
        return np.array(
            [[phase * textbook(2.5, m, k, cos, sin) for k in h] for m, phase in zip(h, phases, strict=True)]
        )

    np.testing.assert_allclose(ours(), np.moveaxis(theirs(), -1, 0), atol=1e-13)
    tracemalloc.start()
    size = ours().nbytes
    peak = tracemalloc.get_traced_memory()[1] / size
    tracemalloc.stop()
    report(
        f"four entries of D at a million events, in {peak:.1f} times their memory", ours, "NumPy", theirs, 1
    )


if __name__ == "__main__":
    pywigxjpf.wig_table_init(200, 9)
    pywigxjpf.wig_temp_init(200)
    symbols()
    short_rows()
    helicities()
