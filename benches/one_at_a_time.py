"""Times single values and short rows from Python, on one thread. `benches/peers coupling` runs this."""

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
        assert all(abs(ours(*each) - peer(*row)) <= 1e-15 for each, row in zip(groups, rows, strict=True))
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


def helicities() -> None:
    """The entries of D^(3/2) with m, k = +-1/2 and psi = 0, as a decay amplitude has them."""
    phi, theta = RANDOM.uniform(0, 3, size=(2, 500_000))
    h = np.array([-0.5, 0.5])

    def closed_form() -> Array:
        cos, sin, phase = np.cos(theta / 2), np.sin(theta / 2), np.exp(0.5j * phi)
        z = cos * cos - sin * sin
        same, flipped, back = (3 * z - 1) / 2 * cos, (3 * z + 1) / 2 * sin, phase.conj()
        return np.array([[phase * same, phase * flipped], [-back * flipped, back * same]])

    def events_last() -> Array:
        return w.big_d(1.5, h[:, None, None], h[:, None], phi, theta, 0, threads=1)

    def events_first() -> Array:
        return w.big_d(1.5, h[:, None], h, phi[:, None, None], theta[:, None, None], 0, threads=1)

    assert abs(events_last() - closed_form()).max() < 1e-14
    assert abs(np.moveaxis(events_first(), 0, -1) - closed_form()).max() < 1e-14
    for axis, ours in [("last", events_last), ("first", events_first)]:
        tracemalloc.start()
        size = ours().nbytes
        peak = tracemalloc.get_traced_memory()[1] / size
        tracemalloc.stop()
        name = f"four entries of D at 500,000 events on the {axis} axis, in {peak:.1f} times their memory"
        report(name, ours, "the closed form in NumPy", closed_form, 1)


if __name__ == "__main__":
    pywigxjpf.wig_table_init(200, 9)
    pywigxjpf.wig_temp_init(200)
    symbols()
    short_rows()
    helicities()
