"""The public functions, which check shapes and choose the path. PyTorch's compiler must follow them."""

from typing import Any

import numpy as np

from .._grid import ANALYSIS, SYNTHESIS, SphereGrid
from .._layout import Layout
from .._rotation import QUATERNION, _is_object, as_rotation
from . import maps, operations, quaternions
from .framework import Framework, with_an_axis
from .steps import MAP, SMALL_D, SOURCE, TURN, Step
from .tables import LARGEST_DEGREE


def _takes_tables(f: Framework, layout: Layout, array: Any) -> bool:
    return layout._l_max <= LARGEST_DEGREE or f.is_remote(array)


def _floating(f: Framework, *values: Any) -> list[Any]:
    """As arrays on one device. Plain numbers and integers take the widest type of the others.

    So does whatever comes from the host to another device, which might have no float64.
    """
    xp, given = f.xp, [f.joined(value) for value in values]
    like = ([value for value in given if f.is_array(value)] or [None])[0]
    is_remote = like is not None and f.is_remote(like)
    arrays = [f.array(value, None, None) for value in given]
    kinds = xp.float16, xp.bfloat16, xp.float32, xp.float64, xp.complex64, xp.complex128
    are_typed = [
        (f.is_array(value) if is_remote else hasattr(value, "dtype")) and array.dtype in kinds
        for value, array in zip(given, arrays, strict=True)
    ]
    widest = xp.float32 if any(are_typed) else f.array(1.0, None, None).dtype
    for array, is_typed in zip(arrays, are_typed, strict=True):
        widest = xp.promote_types(widest, array.real.dtype) if is_typed else widest
    return [
        array
        if is_typed
        else f.array(value, xp.promote_types(widest, xp.complex64) if f.is_complex(array) else widest, like)
        for value, array, is_typed in zip(given, arrays, are_typed, strict=True)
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
    rank = max([each.ndim for each in arrays])
    a, b, c = [each.reshape((*(1,) * (rank - each.ndim), *each.shape)) for each in arrays]
    zeros = f.xp.zeros_like(a + b + c)
    return f.xp.stack([zeros + a, zeros + b, zeros + c], -1)


def _with_rotations(
    f: Framework, layout: Layout, data: Any, rotation: Any, quaternion: Any, euler: Any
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
        _refuse_mirrors(f, layout, stack._inverted is not None and bool(stack._inverted.any()))
        data, p = _floating(f, data, stack._numbers)
        return (
            data,
            _real(f, "rotation", p, (), data),
            None if stack._inverted is None else f.array(stack._inverted, None, p),
        )
    data, p = _floating(f, data, rotation)
    p = _real(f, "rotation", p, (3, 3), data)
    if not f.static("takes_mirrors", layout._key) and (matrices := f.known(rotation)) is not None:
        size = abs(matrices).max((-2, -1))
        _refuse_mirrors(f, layout, bool((np.linalg.det(matrices) < -1e-5 * size**3).any()))
    return data, p.reshape(*p.shape[:-2], 9), None


def _refuse_mirrors(f: Framework, layout: Layout, has_mirrors: bool) -> None:
    if has_mirrors and not f.static("takes_mirrors", layout._key):
        raise ValueError(
            "a half-integer spin has no parity, so a mirror cannot turn it: give the layout a parity"
        )


def _first_axis(layout: Layout, data: Any, axis: int) -> int:
    rank = len(layout._shape)
    first = axis if axis >= 0 else axis + data.ndim - rank + 1
    if first < 0 or tuple(data.shape[first : first + rank]) != layout._shape:
        raise ValueError(
            f"the data have shape {tuple(data.shape)}, but need {layout._shape} at axis = {axis}"
        )
    return int(first)


def _in_basis_type(f: Framework, layout: Layout, data: Any) -> Any:
    if layout._is_real or f.is_complex(data):
        return data
    return f.array(data, f.xp.promote_types(data.dtype, f.xp.complex64), data)


def _lined_up(f: Framework, layout: Layout, data: Any, axis: int, p: Any) -> tuple[Any, Any, int]:
    """The data and p with as many other axes each, and the layout's first axis."""
    _require_linear(layout)
    rank, first = len(layout._shape), _first_axis(layout, data, axis)
    if data.ndim == rank:
        first = p.ndim - 1
        data = data.reshape((1,) * first + layout._shape)
    others, stack = (*data.shape[:first], *data.shape[first + rank :]), tuple(p.shape[:-1])
    padded = stack + (1,) * (len(others) - len(stack))
    if len(stack) > len(others) or any(
        a != b and a != 1 and b != 1 for a, b in zip(others, padded, strict=True)
    ):
        raise ValueError(f"a stack of shape {stack} does not line up with the data's other axes, {others}")
    return _in_basis_type(f, layout, data), p.reshape(*padded, p.shape[-1]), first


def _axes(before: int, own: int, after: int = 0) -> list[int | None]:
    """For `by_shares`: those of an array that has its `own` between others."""
    return [*range(before), *[None] * own, *range(before, before + after)]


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
    data, p, first = _lined_up(f, layout, data, axis, p)
    arrays = [data, p] if is_mirror is None else [data, p, is_mirror.reshape(p.shape[:-1])]
    own = _axes(first, len(layout._shape), p.ndim - 1 - first)
    axes = [own, _axes(p.ndim - 1, 1), _axes(p.ndim - 1, 0)][: len(arrays)]
    calls = not _takes_tables(f, layout, data)

    def of_share(*shares: Any) -> Any:
        # An axis that is not needed would cost XLA transposes.
        if p.ndim > 1:
            return _turn_share(f, (layout, first, inverse), *shares)
        return with_an_axis(lambda *each: _turn_share(f, (layout, first + 1, inverse), *each), *shares)

    return f.by_shares(of_share, arrays, [*axes, own], calls)


def _turn_share(
    f: Framework, fixed: tuple[Layout, int, bool], data: Any, p: Any, is_mirror: Any = None
) -> Any:
    layout, first, inverse = fixed
    key, xp = layout._key, f.xp
    if p.shape[-1] == 9:
        p, is_mirror = quaternions.of_matrices(f, p.reshape(*p.shape[:-1], 3, 3))
    others = (*data.shape[:first], *data.shape[first + len(layout._shape) :])
    common = [b if a == 1 else a for a, b in zip(others, p.shape[:-1], strict=True)]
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
    factor = f.array(factor, wide.real.dtype, data).reshape(beside)
    own = (*(1,) * first, *layout._shape, *(1,) * len(after))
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
    return f.fuse(_turn, (layout, axis, inverse), *_with_rotations(f, layout, data, *rotations))


def matrix(f: Framework, layout: Layout, rotations: tuple[Any, Any, Any], inverse: bool) -> Any:
    given = [each for each in rotations if f.is_array(each) and each.dtype in (f.xp.float16, f.xp.bfloat16)]
    _, p, is_mirror = _with_rotations(f, layout, 0, *rotations)
    side = _length(layout)
    columns = f.constant(p, "identity", side).reshape(*(1,) * (p.ndim - 1), *layout._shape, side)
    result = f.fuse(_turn, (layout, p.ndim - 1, inverse), columns, p, is_mirror).reshape(
        *p.shape[:-1], side, side
    )
    return f.array(result, given[0].dtype, p) if given and layout._is_real else result


def _basis(f: Framework, fixed: tuple[Layout], directions: Any) -> Any:
    (layout,), axes = fixed, _axes(directions.ndim - 1, 1)
    calls = not _takes_tables(f, layout, directions)

    def of_share(share: Any) -> Any:
        return with_an_axis(lambda each: _basis_share(f, layout, each), share)

    return f.by_shares(of_share, [directions], [axes, axes], calls)


def _basis_share(f: Framework, layout: Layout, directions: Any) -> Any:
    if _takes_tables(f, layout, directions):
        return operations.basis(f, layout._key, layout._l_max, directions)
    vectors, is_given = quaternions.near_one(f, directions, 1)
    vectors, factor = _harmless(f, vectors)
    sources = f.apply(Step(SOURCE, layout._key), None, vectors).reshape(*factor.shape, _length(layout))
    own = (*(1,) * factor.ndim, -1)
    sizes, is_scalar = (f.constant(factor, name, layout._key).reshape(own) for name in ("scales", "scalars"))
    return sources.conj() / sizes * f.xp.where(is_given[..., None], factor[..., None], is_scalar)


def _basis_with_spin(f: Framework, fixed: tuple[Layout, Any], directions: Any) -> Any:
    """The basis is the conjugate of a point source over the squared scales. That is the pole's, rotated."""
    (layout, spin), (phi, theta, is_given) = fixed, quaternions.angles_of(f, directions[None])
    source = f.constant(phi, "source_on_pole", layout._key, spin)
    sources = _turn(f, (layout, -1, False), source, f.xp.stack([phi, theta, f.xp.zeros_like(phi)], -1), None)
    sizes = f.constant(phi, "scales", layout._key).reshape(*(1,) * phi.ndim, -1)
    return (sources.reshape(*phi.shape, _length(layout)).conj() / sizes / sizes * is_given[..., None])[0]


def basis(f: Framework, layout: Layout, directions: Any, spin: Any) -> Any:
    _require_linear(layout)
    (given,) = _floating(f, directions)
    vectors = _real(f, "directions", given, (3,))
    rows = f.fuse(_basis_with_spin, (layout, spin), vectors) if spin else f.fuse(_basis, (layout,), vectors)
    return (f.array(rows, given.dtype, rows) if layout._is_real else rows).reshape(
        *given.shape[:-1], *layout._shape
    )


def evaluate(f: Framework, layout: Layout, data: Any, directions: Any, axis: int) -> Any:
    data, directions = _floating(f, data, directions)
    data, p, first = _lined_up(f, layout, data, axis, _real(f, "directions", directions, (3,), data))
    entries = data.reshape(*data.shape[:first], _length(layout), *data.shape[first + len(layout._shape) :])
    rows, own = f.array(f.fuse(_basis, (layout,), p), data.dtype, data), _axes(p.ndim - 1, 1)
    arrays = [f.moveaxis(entries, first, -1), rows]
    return f.by_shares(lambda a, b: f.einsum("...n,...n->...", a, b), arrays, [own, own, own[:-1]], False)


def small_d(f: Framework, numbers: tuple[Any, Any, Any], is_known: bool, theta: Any, cos_theta: Any) -> Any:
    """Quantum numbers that are traced, or high, take the library."""
    if (theta is None) == (cos_theta is None):
        raise TypeError("give exactly one of theta and cos_theta")
    (given,) = _floating(f, cos_theta if theta is None else theta)
    angles = _real(f, "theta", given)
    key = f.static("key_of_orders", *numbers) if is_known else ""
    if key:
        return f.array(operations.small_d(f, key, theta is None, angles), given.dtype, given)
    stacked = _stacked(f, [f.array(f.joined(each), angles.dtype, angles) for each in numbers])
    rank = max(stacked.ndim - 1, angles.ndim)
    arrays = [stacked.reshape(*(1,) * (rank + 1 - stacked.ndim), *stacked.shape)]
    arrays.append(
        (f.xp.arccos(angles) if theta is None else angles).reshape(
            (*(1,) * (rank - angles.ndim), *angles.shape)
        )
    )

    def of_share(stacked: Any, angles: Any) -> Any:
        shape = f.xp.broadcast_shapes(stacked.shape[:-1], angles.shape)
        angles, factor = _harmless(f, f.xp.broadcast_to(angles, shape)[..., None])
        return f.apply(Step(SMALL_D), f.xp.broadcast_to(stacked, (*shape, 3)), angles[..., 0]) * factor

    return f.array(
        f.by_shares(of_share, arrays, [_axes(rank, 1), _axes(rank, 0), _axes(rank, 0)], True),
        given.dtype,
        given,
    )


def rotation_to(f: Framework, directions: Any, start: Any) -> Any:
    if isinstance(start, tuple) and all([type(each) in (int, float) for each in start]):
        # As a constant, it is copied to the device only once.
        (given,) = _floating(f, directions)
        start = f.constant(_real(f, "directions", given), "literal", start)
    else:
        given, start = _floating(f, directions, start)
    end = _real(f, "directions", given, (3,))
    start = f.array(_real(f, "start", start, (3,)), end.dtype, end)
    return f.array(f.fuse(quaternions.between, (), start, end), given.dtype, given)


def _last(f: Framework, array: Any, first: int, rank: int) -> Any:
    """With so many axes from `first` on moved to the end."""
    for _ in range(rank if first + rank < array.ndim else 0):
        array = f.moveaxis(array, first, -1)
    return array


def _transform(f: Framework, fixed: tuple[int, str], array: Any) -> Any:
    (operation, key), given = fixed, array
    (entries, _), (points, _) = f.static("sides", key)
    own, made = (entries, points) if operation == SYNTHESIS else (points, entries)
    array = f.array(array, f.xp.promote_types(array.dtype, f.xp.float32), array)

    def of_share(share: Any) -> Any:
        if f.is_remote(share):
            return maps.transform(f, key, operation, share)
        return f.apply(Step(MAP, key, 0, operation), share, None)

    others = array.ndim - len(own)
    result = f.by_shares(of_share, [array], [_axes(others, len(own)), _axes(others, len(made))], True)
    return result if f.is_complex(given) or f.is_complex(result) else f.array(result, given.dtype, given)


def _pair_axes(layout: Layout, spin: Any, array: Any, first: int) -> int:
    """1 if the array holds pairs, on the axis before `first`, and otherwise 0."""
    if spin == 0 or not (layout._is_real or layout._is_field):
        return 0
    if first == 0 or array.shape[first - 1] != 2:
        raise ValueError(
            f"spin = {spin} needs a complex layout, or else pairs on an axis of length 2 just before "
            f"those of the layout or the grid, but the shape is {tuple(array.shape)}"
        )
    return 1


def synthesis(f: Framework, grid: SphereGrid, layout: Layout, data: Any, axis: int, spin: Any) -> Any:
    data = _in_basis_type(f, layout, _floating(f, data)[0])
    first = _first_axis(layout, data, axis)
    pair = _pair_axes(layout, spin, data, first)
    key = f.static("key_of_transform", SYNTHESIS, grid._key, layout._key, spin, 0, f.is_complex(data))
    return f.fuse(_transform, (SYNTHESIS, key), _last(f, data, first - pair, pair + len(layout._shape)))


def analysis(
    f: Framework, grid: SphereGrid, layout: Layout, values: Any, spin: Any, iterations: int | None
) -> Any:
    (values,) = _floating(f, values)
    first = values.ndim - len(grid._shape)
    if first < 0 or tuple(values.shape[first:]) != grid._shape:
        raise ValueError(
            f"the values have shape {tuple(values.shape)}, but must end in the grid's, {grid._shape}"
        )
    _pair_axes(layout, spin, values, first)
    values = values if layout._is_field else _in_basis_type(f, layout, values)
    key = f.static(
        "key_of_transform", ANALYSIS, grid._key, layout._key, spin, iterations, f.is_complex(values)
    )
    return f.fuse(_transform, (ANALYSIS, key), values)


def power(f: Framework, layout: Layout, data: Any, other: Any, axis: int) -> Any:
    data, other = _floating(f, data, other) if other is not None else _floating(f, data) * 2
    if data.shape != other.shape:
        raise ValueError(
            f"data has shape {tuple(data.shape)} and other {tuple(other.shape)}: they must agree"
        )
    first, rank = _first_axis(layout, data, axis), len(layout._shape)
    dtype = f.xp.promote_types(data.dtype, other.dtype)
    arrays = [
        _last(f, f.array(each, f.xp.promote_types(dtype, f.xp.float32), each), first, rank)
        for each in (data, other)
    ]
    own = _axes(data.ndim - rank, rank)
    sums = f.by_shares(
        lambda a, b: maps.power(f, layout._key, rank, a, b),
        arrays,
        [own, own, _axes(data.ndim - rank, 1)],
        False,
    )
    return sums if f.is_complex(data) or f.is_complex(other) else f.array(sums, dtype, sums)


def filter(f: Framework, layout: Layout, data: Any, factors: Any, axis: int) -> Any:
    data, factors = _floating(f, data, factors)
    first, rank, count = _first_axis(layout, data, axis), len(layout._shape), int(layout._l_max) + 1
    factors, others = f.array(_real(f, "factors", factors), data.real.dtype, data), data.ndim - rank
    if factors.ndim == 0 or factors.shape[-1] < count or factors.ndim - 1 > others:
        raise ValueError(
            f"factors has shape {tuple(factors.shape)}, but needs {count} on its last axis, one for each "
            f"degree from 0, after at most {others} that broadcast against the data's other axes"
        )
    factors = factors.reshape(*(1,) * (others + 1 - factors.ndim), *factors.shape)

    def of_share(data: Any, factors: Any) -> Any:
        padded = f.xp.concatenate([f.xp.ones_like(factors[..., :1]), factors], -1)
        by_entry = maps.taken(f, padded, f.constant(factors, "degrees_of_entries", layout._key))
        return data * _last(f, by_entry, first, others - first)

    own = _axes(first, rank, others - first)
    return f.by_shares(of_share, [data, factors], [own, _axes(others, 1), own], False)
