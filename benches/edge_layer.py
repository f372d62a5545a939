"""A layer that turns each edge's features to its axis and back, for JAX and PyTorch alike.

The features are (edge, entry, channel), in e3nn's basis, whose axis is y. Each contender is given the edges,
and returns a function that turns features one way or the other.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from job import print_row
from rotation_grid import fastest
from wigner_rs import Layout, Rotation

DEGREES, CHANNELS, EDGES = range(5), 32, 2000
IRREPS = [f"{degree}{'eo'[degree % 2]}" for degree in DEGREES]
LAYOUT = Layout.e3nn("+".join(IRREPS))
ORDERS = abs(LAYOUT.m).astype(int)
#: The matrices J, which exchange the axes x and y.
EXCHANGES = [Layout.e3nn(irrep).matrix(Rotation.from_axis_angle([1, 1, 0], np.pi)) for irrep in IRREPS]
Turn = Callable[[Any, bool], Any]


def inputs() -> list[Any]:
    """Weights that depend on |m| alone, and so commute with turns about the axis; edges; and features."""
    normal = np.random.default_rng(28).normal
    weights = normal(size=(len(DEGREES), CHANNELS))
    arrays = weights, normal(size=(EDGES, 3)), normal(size=(EDGES, *LAYOUT.shape, CHANNELS))
    return [array.astype(np.float32) for array in arrays]


def energy(contender: Callable[[Any], Turn], weights: Any, edges: Any, features: Any) -> Any:
    turn = contender(edges)
    return (turn(turn(features, True) * weights[ORDERS, :], False) * features).sum()


def ours(module: Any, edges: Any) -> Turn:
    turns = module.rotation_to(edges, start=(0, 1, 0))
    return lambda features, inverse: module.rotate(LAYOUT, features, None, 1, inverse, quaternion=turns)


def by_blocks(xp: Any, block: Callable[[int, Any, Any], Any], edges: Any) -> Turn:
    """One block-diagonal matrix for each edge, from the block of each degree."""
    x, y, z = edges[:, 0], edges[:, 1], edges[:, 2]
    alpha, beta = xp.arctan2(x, z), xp.arctan2(xp.sqrt(x * x + z * z), y)
    rows = []
    for degree in DEGREES:
        own = block(degree, alpha, beta)
        left, right = (
            xp.zeros((EDGES, 2 * degree + 1, n)) for n in (degree**2, len(DEGREES) ** 2 - (degree + 1) ** 2)
        )
        rows.append(xp.concatenate([left, own, right], -1))
    matrices = xp.concatenate(rows, 1)
    return lambda features, inverse: (matrices.mT if inverse else matrices) @ features


def by_hand(xp: Any) -> Callable[[Any], Turn]:
    """Z J Z J, as eSCN models write it."""
    exchanges = [xp.asarray(each.astype(np.float32)) for each in EXCHANGES]

    def block(degree: int, alpha: Any, beta: Any) -> Any:
        orders, one = degree - xp.arange(2 * degree + 1), xp.eye(2 * degree + 1)
        first, second = (
            xp.cos(angle[:, None, None] * orders[:, None]) * one
            + xp.sin(angle[:, None, None] * orders[:, None]) * xp.flip(one, (0,))
            for angle in (alpha, beta)
        )
        return first @ exchanges[degree] @ second @ exchanges[degree]

    return partial(by_blocks, xp, block)


def race(name: str, calls: dict[str, Callable[[], Any]]) -> None:
    """Ours comes first. Each call returns an array that NumPy can read."""
    own, *others = (np.asarray(call()) for call in calls.values())
    if not all(np.linalg.norm(other - own) < 2e-3 * np.linalg.norm(own) for other in others):
        raise SystemExit(f"{name}: the contenders disagree")
    time, *times = fastest(*calls.values())
    for peer, other in zip([*calls][1:], times, strict=True):
        print_row(name, time, peer, other / time)
