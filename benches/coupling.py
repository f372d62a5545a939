"""Times coupling coefficients beside the exact codes, on one thread. `benches/peers coupling` runs this."""

from collections.abc import Callable

import ducc0
import numpy as np
import py3nj
import pywigxjpf
import wigner_rs as w
import wignernj
from job import Array, print_row
from rotation_grid import fastest

RANDOM = np.random.default_rng(18)
#: For each symbol: the highest j, and how many are drawn.
SIZES = {
    "3j": [(6, 20_000), (100, 2000), (1000, 200)],
    "6j": [(6, 20_000), (100, 2000), (1000, 200)],
    "9j": [(6, 2000), (100, 300), (1000, 30)],
}


def between(low: Array, high: Array) -> Array:
    return low + 2 * RANDOM.integers(np.maximum(high - low, 0) // 2 + 1)


def third(*pairs: tuple[Array, Array]) -> Array:
    return between(np.max([abs(a - b) for a, b in pairs], 0), np.min([a + b for a, b in pairs], 0))


def draw(name: str, most: int, count: int) -> Array:
    """Doubled numbers of allowed symbols, with a row for each place."""
    a, b, d, e = RANDOM.integers(2 * most + 1, size=(4, 100 * count))
    c = third((a, b))
    if name == "3j":
        x, y = between(-a, a), between(-b, b)
        numbers, allowed = [a, b, c, x, y, -x - y], abs(x + y) <= c
    elif name == "6j":
        e = third((c, d))
        f = third((a, e), (b, d))
        numbers, allowed = [a, b, c, d, e, f], f <= np.minimum(a + e, b + d)
    else:
        f, g, h = third((d, e)), third((a, d)), third((b, e))
        i = third((c, f), (g, h))
        numbers, allowed = [a, b, c, d, e, f, g, h, i], i <= np.minimum(c + f, g + h)
    return np.array(numbers)[:, allowed & (np.max(numbers, 0) <= 2 * most)][:, :count]


def race(name: str, ours: Callable[..., Array], most: int, count: int) -> None:
    twice = draw(name, most, count)
    rows, halves, groups = twice.T.tolist(), (twice.T / 2).tolist(), (twice / 2).reshape(-1, 3, count)
    by_wigxjpf, by_wignernj = getattr(pywigxjpf, f"wig{name}j"), getattr(wignernj, f"wigner{name}")
    peers = {
        "pywigxjpf": lambda: np.array([by_wigxjpf(*row) for row in rows]),
        "wignernj": lambda: np.array([by_wignernj(*row) for row in halves]),
    }
    if most <= 100:
        peers["py3nj"] = lambda: getattr(py3nj, f"wigner{name}")(*twice)
    if not (abs(ours(*groups) - (exact := peers["pywigxjpf"]())) <= 2e-15 * abs(exact) + 1e-300).all():
        raise SystemExit(f"{name} up to {most}: pywigxjpf disagrees with us")
    own, *others = fastest(lambda: ours(*groups, threads=1), *peers.values())
    best = [*peers][np.argmin(others)]
    print_row(f"each {name} of an array, j up to {most}", own / count, best, min(others) / own)


if __name__ == "__main__":
    pywigxjpf.wig_table_init(2000, 9)
    pywigxjpf.wig_temp_init(2000)
    for name, ours in [("3j", w.three_j), ("6j", w.six_j), ("9j", w.nine_j)]:
        for most, count in SIZES[name]:
            race(name, ours, most, count)
    own, other = fastest(
        lambda: w.three_j_range((2000, 1990), (2, -2))[1],
        lambda: ducc0.misc.wigner3j_int(2000, 1990, 2, -2)[1],
    )
    print_row("a row of 3j, l near 2000", own, "ducc", other / own)
