"""The public functions, which check shapes and call steps. PyTorch's compiler must be able to follow them."""

from __future__ import annotations

from typing import Any

from .._layout import Layout
from .rules import Framework
from .steps import SMALL_D, SOURCE, TURN, WEIGH, Step


def _floating(f: Framework, value: Any) -> Any:
    array = f.array(value, None)
    is_wide = array.dtype in (f.xp.float32, f.xp.float64, f.xp.complex64, f.xp.complex128)
    return array if is_wide else f.array(array, f.array(1.0, None).dtype)


def _real(f: Framework, name: str, value: Any, ending: tuple[int, ...] = ()) -> Any:
    array = _floating(f, value)
    if f.is_complex(array):
        raise TypeError(f"{name} is complex, but must be real")
    if ending and tuple(array.shape[-len(ending) :]) != ending:
        raise ValueError(f"{name} has shape {tuple(array.shape)}, but must end in {ending}")
    return array


def _rotations(f: Framework, rotation: Any, quaternion: Any, euler: Any) -> Any:
    """With the numbers of each on the last axis."""
    if (rotation is not None) + (quaternion is not None) + (euler is not None) != 1:
        raise TypeError(
            "give exactly one of rotation (3x3 matrices), quaternion=wxyz and euler=(phi, theta, psi)"
        )
    if rotation is not None:
        matrices = _real(f, "rotation", rotation, (3, 3))
        return matrices.reshape(*matrices.shape[:-2], 9)
    if quaternion is not None:
        return _real(f, "quaternion", quaternion, (4,))
    if len(euler) != 3:
        raise ValueError(f"euler has {len(euler)} members, but must be (phi, theta, psi)")
    return _stacked(f, "an angle", euler)


def _stacked(f: Framework, name: str, values: Any) -> Any:
    """Three numbers or arrays on a last axis, in the widest of their types."""
    a, b, c = [_real(f, name, value) for value in values]
    like = a + b + c
    return f.xp.stack([f.xp.broadcast_to(f.array(value, like.dtype), like.shape) for value in values], -1)


def _data(f: Framework, layout: Layout, data: Any) -> Any:
    if layout._preset in ("healpy", "ecmwf"):
        cure = "convert the a_lm to Layout.real_harmonics first"
        raise ValueError(f"{layout._preset}'s layout has no gradients: {cure}")
    array = _floating(f, data)
    return array if layout._is_real or f.is_complex(array) else array + 0j


def _lined_up(layout: Layout, data: Any, axis: int, p: Any) -> tuple[Any, Any, int, list[int]]:
    """The data and p with as many other axes each, the layout's first axis, and the common other axes."""
    rank = len(layout._shape)
    first = axis if axis >= 0 else axis + data.ndim - rank + 1
    if first < 0 or tuple(data.shape[first : first + rank]) != layout._shape:
        raise ValueError(
            f"the data have shape {tuple(data.shape)}, but need {layout._shape} at axis = {axis}"
        )
    if data.ndim == rank:
        first = p.ndim - 1
        data = data.reshape((1,) * first + layout._shape)
    others, stack = (*data.shape[:first], *data.shape[first + rank :]), tuple(p.shape[:-1])
    padded = stack + (1,) * (len(others) - len(stack))
    if len(stack) > len(others) or any(
        a != b and a != 1 and b != 1 for a, b in zip(others, padded, strict=True)
    ):
        raise ValueError(f"a stack of shape {stack} does not line up with the data's other axes, {others}")
    common = [b if a == 1 else a for a, b in zip(others, padded, strict=True)]
    return data, p.reshape(*padded, p.shape[-1]), first, common


def _turned(f: Framework, layout: Layout, data: Any, p: Any, axis: int) -> Any:
    data, p, first, common = _lined_up(layout, _data(f, layout, data), axis, p)
    whole = f.xp.broadcast_to(data, (*common[:first], *layout._shape, *common[first:]))
    return f.apply(Step(TURN, layout._key, len(common) - first, 1), whole, p)


def rotate(
    f: Framework, layout: Layout, data: Any, rotation: Any, axis: int, quaternion: Any, euler: Any
) -> Any:
    return _turned(f, layout, data, _rotations(f, rotation, quaternion, euler), axis)


def _length(layout: Layout) -> int:
    length = 1
    for side in layout._shape:
        length *= side
    return length


def matrix(f: Framework, layout: Layout, rotation: Any, quaternion: Any, euler: Any) -> Any:
    p, side = _rotations(f, rotation, quaternion, euler), _length(layout)
    columns = f.xp.eye(side, dtype=p.dtype).reshape(*(1,) * (p.ndim - 1), *layout._shape, side)
    return _turned(f, layout, columns, p, p.ndim - 1).reshape(*p.shape[:-1], side, side)


def evaluate(f: Framework, layout: Layout, data: Any, directions: Any, axis: int) -> Any:
    data, p, first, _ = _lined_up(
        layout, _data(f, layout, data), axis, _real(f, "directions", directions, (3,))
    )
    sources = f.apply(Step(SOURCE, layout._key, 0, 0), None, f.array(p, data.real.dtype))
    harmonics = f.array(f.apply(Step(WEIGH, layout._key, 0, 1), sources, None).conj(), data.dtype)
    side, rest = _length(layout), data.shape[first + len(layout._shape) :]
    entries = f.xp.moveaxis(data.reshape(*data.shape[:first], side, *rest), first, -1)
    return f.xp.einsum("...n,...n->...", entries, harmonics.reshape(*p.shape[:-1], side))


def small_d(f: Framework, j: Any, m: Any, k: Any, theta: Any) -> Any:
    angles = _real(f, "theta", theta)
    numbers = f.array(_stacked(f, "a quantum number", (j, m, k)), angles.dtype)
    shape = f.xp.broadcast_shapes(numbers.shape[:-1], angles.shape)
    return f.apply(
        Step(SMALL_D, "", 0, 0), f.xp.broadcast_to(numbers, (*shape, 3)), f.xp.broadcast_to(angles, shape)
    )
