"""The calls of the library that a framework treats as primitive."""

from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array, Shape, contiguous
from .._rotation import EULER, Rotation
from .._values import small_d
from .tables import has_scales, layout_of, scales

TURN, GENERATE, SOURCE, SMALL_D = "turn", "generate", "source", "small_d"


class Step(NamedTuple):
    """One call on data x and parameters p, either of which may be None. Leading axes broadcast.

    The data and the results are entries over the sizes of their scales, so that T is unitary.

    kind      x        p           option   gives
    turn      data     rotations            T x
    generate  data                 0, 1, 2  G_x x, G_y x or G_z x
    source             directions           their point sources
    small_d   j, m, k  theta       0, 1     d; with 1, it is zero where |m| > j
    """

    kind: str
    #: The layout's `_key`. It is text, so that compilers can keep and compare it.
    key: str = ""
    #: How many axes of the data come after the layout's.
    after: int = 0
    option: int = 0

    def first_axis(self, data: Any) -> int:
        return int(data.ndim) - self.after - len(layout_of(self.key).shape)


def result_shape(step: Step, x: Any, p: Any) -> Shape:
    if step.kind == SOURCE:
        return (*p.shape[:-1], *layout_of(step.key).shape)
    return tuple((p if step.kind == SMALL_D else x).shape)


def gains_imaginary_part(step: Step) -> bool:
    """Whether the result is complex although p is real. Otherwise it has the type of p, or of data."""
    return step.kind == SOURCE and not layout_of(step.key)._is_real


def run(step: Step, x: Any, p: Any, threads: int | None = None) -> Array:
    """On NumPy arrays, of which p is finite and has no zero vector."""
    if step.kind == SMALL_D:
        j, m, k = np.moveaxis(x, -1, 0)
        return np.asarray(small_d(j, m, k, p, dtype=p.dtype, zero_outside=bool(step.option), threads=threads))
    layout = layout_of(step.key)
    sizes = scales(step.key).reshape(layout.shape + (1,) * step.after) if has_scales(step.key) else None
    if step.kind == SOURCE:
        out = layout.point_source(p, dtype=p.dtype, threads=threads)
    else:
        x = contiguous(x if sizes is None else np.multiply(x, sizes, dtype=x.dtype), x.shape, x.dtype)
        out = np.empty(x.shape, x.dtype)
    if step.kind == GENERATE:
        layout._in(x.dtype).generate(x, step.first_axis(x), step.option, out)
    elif step.kind == TURN:
        turn = Rotation.from_euler(*np.moveaxis(p, -1, 0)) if p.shape[-1] == EULER else Rotation._of(p)
        layout._fill(out, x, step.first_axis(x), turn._source, None, None, threads)
    return out if sizes is None else np.divide(out, sizes, out=out, dtype=out.dtype)
