"""The calls of the library that a framework treats as primitive."""

from __future__ import annotations

import pickle
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array, Shape, contiguous
from .._layout import Layout
from .._rotation import EULER, QUATERNION, Rotation
from .._values import small_d

TURN, GENERATE, WEIGH, SOURCE, SMALL_D = "turn", "generate", "weigh", "source", "small_d"


class Step(NamedTuple):
    """One call on data x and parameters p, either of which may be None. Leading axes broadcast.

    kind      x        p           option   gives
    turn      data     rotations   1, -1    T x, or its inverse
    generate  data                 0, 1, 2  G_x x, G_y x or G_z x
    weigh     data                 1, -1    W x, or its inverse; W is the layout's inner product
    source             directions           their point sources
    small_d   j, m, k  theta       0, 1     d; with 1, it is zero where |m| > j
    """

    kind: str
    #: The layout's `_key`. It is text, so that compilers can keep and compare it.
    key: str = ""
    #: How many axes of the data come after the layout's.
    after: int = 0
    option: int = 0

    def but(self, kind: str, option: int) -> Step:
        return Step(kind, self.key, self.after, option)

    @property
    def layout(self) -> Layout:
        return _layout(self.key)

    def first_axis(self, data: Any) -> int:
        return int(data.ndim) - self.after - len(self.layout.shape)


@lru_cache(maxsize=64)
def _layout(key: str) -> Layout:
    preset, arguments = pickle.loads(bytes.fromhex(key))
    layout: Layout = getattr(Layout, preset)(*arguments)
    return layout


@lru_cache(maxsize=64)
def weights(key: str) -> Array:
    return _layout(key)._double.weights()


def result_shape(step: Step, x: Any, p: Any) -> Shape:
    if step.kind == SOURCE:
        return (*p.shape[:-1], *step.layout.shape)
    return tuple((p if step.kind == SMALL_D else x).shape)


def gains_imaginary_part(step: Step) -> bool:
    """Whether the result is complex although p is real. Otherwise it has the type of p, or of data."""
    return step.kind == SOURCE and not step.layout._is_real


def _rotation(p: Array) -> Rotation:
    if p.shape[-1] == EULER:
        return Rotation.from_euler(*np.moveaxis(p, -1, 0))
    if p.shape[-1] == QUATERNION:
        return Rotation.from_quaternion(p)
    return Rotation.nearest(p.reshape(*p.shape[:-1], 3, 3))


def run(step: Step, x: Any, p: Any) -> Array:
    """On NumPy arrays."""
    if step.kind == SMALL_D:
        j, m, k = np.moveaxis(x, -1, 0)
        return np.asarray(small_d(j, m, k, p, dtype=p.dtype, zero_outside=bool(step.option)))
    layout = step.layout
    if step.kind == SOURCE:
        return layout.point_source(p, dtype=p.dtype)
    if step.kind == WEIGH:
        factors = weights(step.key).reshape(layout.shape + (1,) * step.after) ** step.option
        return np.asarray(np.multiply(x, factors, dtype=x.dtype))
    x, out = contiguous(x, x.shape, x.dtype), np.empty(x.shape, x.dtype)
    if step.kind == GENERATE:
        layout._in(x.dtype).generate(x, step.first_axis(x), step.option, out)
    else:
        turn = _rotation(p) if step.option == 1 else _rotation(p).inverse()
        layout._fill(out, x, step.first_axis(x), turn._source, turn._inverted, None, None)
    return out
