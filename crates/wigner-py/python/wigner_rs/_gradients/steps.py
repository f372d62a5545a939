"""The calls of the library that a framework treats as primitive."""

from typing import Any, NamedTuple

import numpy as np

from .._arrays import Array, Shape, contiguous
from .._grid import ANALYSIS_TRANSPOSE, SYNTHESIS
from .._rotation import EULER, Rotation
from .._values import small_d
from .map_tables import sides, transform_of
from .tables import has_scales, layout_of, scales

TURN, GENERATE, SOURCE, SMALL_D, MAP = "turn", "generate", "source", "small_d", "map"


class Step(NamedTuple):
    """One call on data x and parameters p, either of which may be None. Leading axes broadcast.

    The data and the results are entries over the sizes of their scales, so that T is unitary.

    kind      x        p           option   gives
    turn      data     rotations            T x
    generate  data                 0, 1, 2  G_x x, G_y x or G_z x
    source             directions           their point sources
    small_d   j, m, k  theta       0, 1     d; with 1, it is zero where |m| > j
    map       array                0 to 3   an operation of `_grid.py` on the last axes, with the scales kept
    """

    kind: str
    #: The layout's `_key`, or the key of a transform. It is text, so that compilers can keep and compare it.
    key: str = ""
    #: How many axes of the data come after the layout's.
    after: int = 0
    option: int = 0

    def first_axis(self, data: Any) -> int:
        return int(data.ndim) - self.after - len(layout_of(self.key).shape)


def _sides(step: Step) -> Any:
    """The shape of a map step's input and whether that is complex, and then the same of its result."""
    both = sides(step.key)
    return both if step.option in (SYNTHESIS, ANALYSIS_TRANSPOSE) else both[::-1]


def result_shape(step: Step, x: Any, p: Any) -> Shape:
    if step.kind == MAP:
        (given, _), (made, _) = _sides(step)
        return (*x.shape[: x.ndim - len(given)], *made)
    if step.kind == SOURCE:
        return (*p.shape[:-1], *layout_of(step.key).shape)
    return tuple((p if step.kind == SMALL_D else x).shape)


def is_complex(step: Step, is_given_complex: bool) -> bool:
    """Whether the result is. It has the precision of x, or else of p."""
    if step.kind == MAP:
        return bool(_sides(step)[1][1])
    return not layout_of(step.key)._is_real if step.kind == SOURCE else is_given_complex


def _run_on_grid(step: Step, x: Array, threads: int | None) -> Array:
    grid, layout, spin, iterations, _ = transform_of(step.key)
    (given, _), _ = _sides(step)
    to_maps, count = step.option in (SYNTHESIS, ANALYSIS_TRANSPOSE), int(layout.l_max) + 1
    first = x.ndim - len(layout.shape if to_maps else grid.shape)
    # The imaginary part of a real field's a_l0 counts for nothing, but an optimiser may have moved it.
    if to_maps and layout._is_field and x[..., :count].imag.any():
        x = x.copy()
        x[..., :count].imag = 0
    try:
        return grid._transform(step.option, layout, x, first, (spin, iterations, threads))
    except ValueError:
        # Compiled code cannot refuse values that are not finite, or too large. Those functions give NaN.
        is_usable = (abs(x) < np.finfo(x.dtype).max / 2**27).all(tuple(range(-len(given), 0)))
        kept = np.where(is_usable.reshape(is_usable.shape + (1,) * len(given)), x, 0)
        out = grid._transform(step.option, layout, kept, first, (spin, iterations, threads))
        out[~is_usable] = np.nan
        return out


def run(step: Step, x: Any, p: Any, threads: int | None = None) -> Array:
    """On NumPy arrays, of which p is finite and has no zero vector."""
    if step.kind == MAP:
        return _run_on_grid(step, contiguous(x, x.shape, x.dtype), threads)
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
