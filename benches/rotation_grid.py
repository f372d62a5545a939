"""Races Layout.rotate against NumPy on shapes drawn at random. `benches/peers grid` runs this.

NumPy's side is the best of what a careful user writes: `layout.matrix` and one product, or a matrix and a
product for each degree. Both sides have one thread, and the results must agree.
"""

import argparse
import time
from collections.abc import Callable

import numpy as np
from job import Array, print_row
from numpy.random import Generator
from wigner_rs import Layout, Rotation

Parts = list[tuple[Layout, int]]
#: NumPy's time over ours, ours over a copy's, ours in seconds, and the shape.
Result = tuple[float, float, float, str]

# A shape that is this close to a plain copy of its data has nothing left to win.
COPIES = 2.0


def between(rng: Generator, low: int, high: int) -> int:
    return int(np.exp(rng.uniform(np.log(low), np.log(high + 1))))


def draw_layout(rng: Generator) -> tuple[str, Layout, bool, Parts]:
    """Its name, itself, whether it is complex, and its parts as (layout, copies)."""
    kind = rng.choice(["spin", "spin", "complex", "real", "real", "one degree", "e3nn"])
    if kind == "spin":
        j = between(rng, 1, 600) / 2
        return f"spin({j})", Layout.spin(j), True, [(Layout.spin(j), 1)]
    if kind == "one degree":
        top = between(rng, 2, 100)
        layout = Layout.real_harmonics(top, top)
        return f"real({top}, {top})", layout, False, [(layout, 1)]
    if kind == "e3nn":
        top, copies = between(rng, 1, 6), between(rng, 2, 64)
        names = [f"{n}{'eo'[n % 2]}" for n in range(top + 1)]
        layout = Layout.e3nn("+".join(f"{copies}x{name}" for name in names))
        return f"e3nn({copies} x 0..{top})", layout, False, [(Layout.e3nn(name), copies) for name in names]
    make = Layout.complex_harmonics if kind == "complex" else Layout.real_harmonics
    top = between(rng, 1, 24)
    return f"{kind}({top})", make(top), kind == "complex", [(make(n, n), 1) for n in range(top + 1)]


def product(T: Array, x: Array, out: Array | None = None) -> Array:
    """T along the middle axis of x."""
    if T.ndim == 2 and x.shape[2] == 1:
        return np.matmul(x[:, :, 0], T.T, out=None if out is None else out[:, :, 0])[:, :, None]
    return np.matmul(T, x, out=out)


def by_degree(parts: Parts, x: Array, rotation: Rotation) -> Array:
    out, start = np.empty_like(x), 0
    for part, copies in parts:
        T, end = part.matrix(rotation, dtype=x.dtype, threads=1), start + copies * part.shape[0]
        if copies == 1:
            product(T, x[:, start:end], out[:, start:end])
        else:
            shape = len(x), copies, -1
            np.matmul(
                x[:, start:end].reshape(shape), T.swapaxes(-1, -2), out=out[:, start:end].reshape(shape)
            )
        start = end
    return out


def fastest(*calls: Callable[[], Array]) -> list[float]:
    best, end, rounds = [np.inf] * len(calls), time.perf_counter() + 0.2, 0
    while rounds < 3 or time.perf_counter() < end:
        rounds += 1
        for index, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def race(rng: Generator) -> Result:
    name, layout, is_complex, parts = draw_layout(rng)
    side, widest = layout.shape[0], max(part.shape[0] for part, _ in parts)
    each = rng.random() < 0.3 and widest <= 65
    vectors = between(rng, 1, max(1, min(3_000_000, 300_000_000 // widest) // side))
    form = (
        "rows"
        if parts[0][1] > 1
        else rng.choice(["rows", "channels"] if each else ["rows", "columns", "channels"])
    )
    inner = {"rows": 1, "columns": vectors, "channels": between(rng, 2, 128)}[form]
    shape = max(1, vectors // inner), side, inner
    x = rng.normal(size=shape) + (1j * rng.normal(size=shape) if is_complex else 0)
    if rng.random() < 0.5:
        x = x.astype("c8" if is_complex else "f4")
    rotation = Rotation.from_quaternion(rng.normal(size=(len(x), 4) if each else 4))
    peers = [lambda: by_degree(parts, x, rotation)] if len(parts) > 1 else []
    if not peers or side * side * (len(x) if each else 1) < 2_000_000:
        peers.append(lambda: product(layout.matrix(rotation, dtype=x.dtype, threads=1), x))

    def ours() -> Array:
        return layout.rotate(x, rotation, axis=1, threads=1)

    assert abs(ours() - peers[0]()).max() < 3000 * np.finfo(x.dtype).eps, name
    own, copy, *others = fastest(ours, x.copy, *peers)
    label = f"{name} {x.dtype} {shape} {'a rotation each' if each else 'one rotation'}"
    return min(others) / own, own / copy, own, label


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="+", type=int)
    parser.add_argument("--count", type=int, default=150, help="shapes for each seed")
    arguments = parser.parse_args()
    generators = map(np.random.default_rng, arguments.seeds)
    results = sorted(race(rng) for rng in generators for _ in range(arguments.count))
    lost = [result for result in results if result[0] < 1 and result[1] > COPIES]
    ratio, _, seconds = np.exp(np.log([result[:3] for result in results]).mean(axis=0))
    print_row(
        f"the geometric mean of {len(results)} random shapes; {len(lost)} are lost", seconds, "NumPy", ratio
    )
    ratio, _, seconds, label = (lost or results)[0]
    print_row(f"the worst of those: {label}", seconds, "NumPy", ratio)
    for ratio, copies, _, label in lost:
        print(f"lost at {ratio:.2f}x, in {copies:.1f} copies' time: {label}")


if __name__ == "__main__":
    main()
