"""The public functions, which check shapes and choose the path. PyTorch's compiler must follow them."""

from typing import Any

from .._layout import Layout
from .._rotation import QUATERNION, _is_object, as_rotation
from . import operations, quaternions
from .framework import Framework
from .steps import SMALL_D, SOURCE, TURN, Step
from .tables import LARGEST_DEGREE


def _takes_tables(f: Framework, layout: Layout, array: Any) -> bool:
    return layout._l_max <= LARGEST_DEGREE or f.is_remote(array)


def _floating(f: Framework, *values: Any) -> list[Any]:
    """As arrays on one device. Plain numbers and integers take the widest type of the others."""
    xp = f.xp
    like = ([value for value in values if f.is_array(value)] or [None])[0]
    arrays = [f.array(value, None, like) for value in values]
    kinds = xp.float16, xp.bfloat16, xp.float32, xp.float64, xp.complex64, xp.complex128
    are_typed = [
        hasattr(value, "dtype") and array.dtype in kinds for value, array in zip(values, arrays, strict=True)
    ]
    widest = xp.float32 if any(are_typed) else f.array(1.0, None, None).dtype
    for array, is_typed in zip(arrays, are_typed, strict=True):
        widest = xp.promote_types(widest, array.real.dtype) if is_typed else widest
    return [
        array
        if is_typed
        else f.array(value, xp.promote_types(widest, xp.complex64) if f.is_complex(array) else widest, like)
        for value, array, is_typed in zip(values, arrays, are_typed, strict=True)
    ]


def _real(f: Framework, name: str, array: Any, ending: tuple[int, ...] = (), beside: Any = None) -> Any:
    """In single precision at least, and as wide as the array `beside` it."""
    if f.is_complex(array):
        raise TypeError(f"{name} is complex, but must be real")
    if ending and tuple(array.shape[-len(ending) :]) != ending:
        raise ValueError(f"{name} has shape {tuple(array.shape)}, but must end in {ending}")
    dtype = f.xp.promote_types(array.dtype, f.xp.float32)
    return f.array(array, dtype if beside is None else f.xp.promote_types(dtype, beside.real.dtype), array)


def _stacked(f: Framework, arrays: Any) -> Any:
    like = arrays[0] + arrays[1] + arrays[2]
    return f.xp.stack([f.xp.broadcast_to(f.array(each, like.dtype, like), like.shape) for each in arrays], -1)


def _with_rotations(
    f: Framework, data: Any, rotation: Any, quaternion: Any, euler: Any
) -> tuple[Any, Any, Any]:
    """The data; the rotations, as 3, 4 or 9 numbers on the last axis; and their mirrors, if known."""
    if (rotation is not None) + (quaternion is not None) + (euler is not None) != 1:
        raise TypeError(
            "give exactly one of rotation (3x3 matrices), quaternion=wxyz and euler=(phi, theta, psi)"
        )
    if quaternion is not None:
        data, p = _floating(f, data, quaternion)
        return data, _real(f, "quaternion", p, (QUATERNION,), data), None
    if euler is not None:
        if len(euler) != 3:
            raise ValueError(f"euler has {len(euler)} members, but must be (phi, theta, psi)")
        if tuple(getattr(euler, "shape", ()))[1:] == (3,):
            cure = "if each row is one rotation, pass tuple(euler.T)"
            f.warn(f"euler has the shape (3, 3), and its rows were read as phi, theta and psi: {cure}")
        data, *angles = _floating(f, data, *euler)
        return data, _real(f, "an angle", _stacked(f, angles), (), data), None
    if not f.is_array(rotation) and _is_object(rotation):
        stack = as_rotation(rotation)
        data, p = _floating(f, data, stack._numbers)
        return (
            data,
            _real(f, "rotation", p, (), data),
            None if stack._inverted is None else f.array(stack._inverted, None, p),
        )
    data, p = _floating(f, data, rotation)
    return data, _real(f, "rotation", p, (3, 3), data).reshape(*p.shape[:-2], 9), None


def _lined_up(f: Framework, layout: Layout, data: Any, axis: int, p: Any) -> tuple[Any, Any, int, list[int]]:
    """The data and p with as many other axes each, the layout's first axis, and the common other axes."""
    _require_linear(layout)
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
    if not (layout._is_real or f.is_complex(data)):
        data = f.array(data, f.xp.promote_types(data.dtype, f.xp.complex64), data)
    common = [b if a == 1 else a for a, b in zip(others, padded, strict=True)]
    return data, p.reshape(*padded, p.shape[-1]), first, common


def _require_linear(layout: Layout) -> None:
    if layout._preset in ("healpy", "ecmwf"):
        cure = "convert the a_lm to Layout.real_harmonics first"
        raise ValueError(f"{layout._preset}'s layout has no gradients: {cure}")


def _length(layout: Layout) -> int:
    length = 1
    for side in layout._shape:
        length *= side
    return length


def _harmless(f: Framework, p: Any) -> tuple[Any, Any]:
    """p, with ones for the items that are not finite and would be refused; and 1, or NaN for those."""
    is_finite = f.xp.isfinite(p).all(-1)
    return f.xp.where(is_finite[..., None], p, 1), f.array(
        f.xp.where(is_finite, 1.0, float("nan")), p.dtype, p
    )


def _turn(f: Framework, fixed: tuple[Layout, int, bool], data: Any, p: Any, is_mirror: Any) -> Any:
    layout, axis, inverse = fixed
    key, xp = layout._key, f.xp
    if p.shape[-1] == 9:
        p, is_mirror = quaternions.of_matrices(f, p.reshape(*p.shape[:-1], 3, 3))
    data, p, first, common = _lined_up(f, layout, data, axis, p)
    before, after = common[:first], common[first:]
    data = xp.broadcast_to(data, (*before, *layout._shape, *after))
    if _takes_tables(f, layout, data) and not (f.is_eager(data) and f.is_eager(p)):
        entries = data.reshape(*before, _length(layout), *after)
        return operations.turn(f, (key, layout._is_real, inverse), entries, first, p, is_mirror).reshape(
            data.shape
        )

    p = quaternions.inverted(f, p) if inverse else p
    p, factor = _harmless(f, quaternions.near_one(f, p, 1)[0] if p.shape[-1] == QUATERNION else p)
    beside = (*p.shape[:first], *(1,) * len(layout._shape), *p.shape[first:-1])
    wide = f.array(data, xp.promote_types(data.dtype, xp.float32), data)
    factor, own = f.array(factor, wide.real.dtype, data).reshape(beside), (*layout._shape, *(1,) * len(after))
    if is_mirror is not None:
        factor = factor * xp.where(
            is_mirror.reshape(beside), f.constant(factor, "parities", key).reshape(own), 1
        )
    if f.static("has_scales", key):
        sizes = f.constant(factor, "scales", key).reshape(own)
        wide, factor = wide / sizes, factor * sizes
    return f.array(f.apply(Step(TURN, key, len(after)), wide, p) * factor, data.dtype, data)


def rotate(
    f: Framework, layout: Layout, data: Any, rotations: tuple[Any, Any, Any], axis: int, inverse: bool
) -> Any:
    return f.fuse(_turn, (layout, axis, inverse), *_with_rotations(f, data, *rotations))


def matrix(f: Framework, layout: Layout, rotations: tuple[Any, Any, Any], inverse: bool) -> Any:
    given = [each for each in rotations if f.is_array(each) and each.dtype in (f.xp.float16, f.xp.bfloat16)]
    _, p, is_mirror = _with_rotations(f, 0, *rotations)
    side = _length(layout)
    columns = f.constant(p, "identity", side).reshape(*(1,) * (p.ndim - 1), *layout._shape, side)
    result = f.fuse(_turn, (layout, p.ndim - 1, inverse), columns, p, is_mirror).reshape(
        *p.shape[:-1], side, side
    )
    return f.array(result, given[0].dtype, p) if given and layout._is_real else result


def _basis(f: Framework, fixed: tuple[Layout], directions: Any) -> Any:
    (layout,), xp = fixed, f.xp
    if _takes_tables(f, layout, directions):
        return operations.basis(f, layout._key, directions)
    vectors, is_given = quaternions.near_one(f, directions, 1)
    vectors, factor = _harmless(f, vectors)
    sources = f.apply(Step(SOURCE, layout._key), None, vectors).reshape(*factor.shape, _length(layout))
    sizes, is_scalar = (f.constant(factor, name, layout._key).reshape(-1) for name in ("scales", "scalars"))
    return sources.conj() / sizes * xp.where(is_given[..., None], factor[..., None], is_scalar)


def basis(f: Framework, layout: Layout, directions: Any) -> Any:
    _require_linear(layout)
    (given,) = _floating(f, directions)
    rows = f.fuse(_basis, (layout,), _real(f, "directions", given, (3,)))
    return (f.array(rows, given.dtype, rows) if layout._is_real else rows).reshape(
        *given.shape[:-1], *layout._shape
    )


def evaluate(f: Framework, layout: Layout, data: Any, directions: Any, axis: int) -> Any:
    data, directions = _floating(f, data, directions)
    data, p, first, _ = _lined_up(f, layout, data, axis, _real(f, "directions", directions, (3,), data))
    entries = data.reshape(*data.shape[:first], _length(layout), *data.shape[first + len(layout._shape) :])
    rows = f.array(f.fuse(_basis, (layout,), p), data.dtype, data)
    return f.einsum("...n,...n->...", f.moveaxis(entries, first, -1), rows)


def small_d(f: Framework, numbers: tuple[Any, Any, Any], is_known: bool, theta: Any) -> Any:
    """Quantum numbers that are traced, or high, take the library."""
    (given,) = _floating(f, theta)
    angles = _real(f, "theta", given)
    key = f.static("key_of_orders", *numbers) if is_known else ""
    if key:
        return f.array(operations.small_d(f, key, angles), given.dtype, given)
    stacked = _stacked(f, [f.array(each, angles.dtype, angles) for each in numbers])
    shape = f.xp.broadcast_shapes(stacked.shape[:-1], angles.shape)
    angles, factor = _harmless(f, f.xp.broadcast_to(angles, shape)[..., None])
    values = f.apply(Step(SMALL_D), f.xp.broadcast_to(stacked, (*shape, 3)), angles[..., 0])
    return f.array(values * factor, given.dtype, given)


def rotation_to(f: Framework, directions: Any, start: Any) -> Any:
    given, start = _floating(f, directions, start)
    end = _real(f, "directions", given, (3,))
    turns = f.fuse(quaternions.between, (), f.array(_real(f, "start", start, (3,)), end.dtype, end), end)
    return f.array(turns, given.dtype, given)
