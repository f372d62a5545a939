"""From what NumPy users pass to the flat arrays that the native module takes."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import prod
from numbers import Number as AnyNumber
from numbers import Real as AnyReal
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _native
from ._units import in_radians

Array: TypeAlias = NDArray[Any]
Shape: TypeAlias = tuple[int, ...]
Number: TypeAlias = int | float | Fraction | np.integer[Any] | np.floating[Any]
Numbers: TypeAlias = ArrayLike | Fraction | Sequence[Fraction]
Method: TypeAlias = Literal["jacobi", "jacobi-plain", "jacobi-explicit", "wigner", "fourier"]
Basis: TypeAlias = Literal["no-condon-shortley", "condon-shortley"]
#: One float, or a contiguous float64 array.
Flat: TypeAlias = float | Array
#: Euler angles, or an array with the count of numbers in each of its rotations: 3, 4 or 9.
Rotations: TypeAlias = list[Flat] | tuple[Array, int]
#: The angles of one axis of a mesh, and their weights.
Axis: TypeAlias = tuple[list[float], list[float] | None]

REAL: tuple[np.dtype[Any], ...] = (np.dtype(np.float64), np.dtype(np.float32))
COMPLEX: tuple[np.dtype[Any], ...] = (np.dtype(np.complex128), np.dtype(np.complex64))


def _keeping_masks(value: Any) -> Any:
    """As an array. A file's variable shows its mask only when it is read, and NumPy drops masks in lists."""
    if not isinstance(value, list | tuple):
        return value if np.ma.is_masked(value) else np.asanyarray(value)
    if {*map(type, value)} <= {float, int, complex}:
        return np.asarray(value)
    items: list[Any] = [item if isinstance(item, AnyNumber) else _keeping_masks(item) for item in value]
    return np.ma.stack(items) if any(map(np.ma.is_masked, items)) else np.asarray(items)


def _advised(name: str, value: Any, error: Exception) -> Exception:
    """A tracer, or a tensor that needs a gradient, cannot become a NumPy array."""
    while isinstance(value, list | tuple) and value:
        value = value[0]
    if not any(kind.__module__.startswith(("jax", "torch")) for kind in type(value).__mro__):
        return error
    return TypeError(
        f"{name} is traced, needs a gradient or is not on the CPU: use wigner_rs.jax or wigner_rs.torch"
    )


def data_and_mask(name: str, value: Any) -> tuple[Array, Array | None]:
    """`value` as a plain array, and its mask if any element is masked."""
    try:
        array = _keeping_masks(value)
        if not np.ma.is_masked(array):
            return np.asarray(array), None
        return np.asarray(np.ma.getdata(array)), np.ma.getmaskarray(array)
    except (TypeError, RuntimeError) as error:
        raise _advised(name, value, error) from None


def numbers(name: str, value: Any, *, allow_complex: bool = False) -> Array:
    """`value` as a numeric array, without a copy if it is one."""
    kinds = "biufc" if allow_complex else "biuf"
    if type(value) is np.ndarray and value.dtype.kind in kinds:
        return value
    array, mask = data_and_mask(name, value)
    if mask is not None:
        raise ValueError(f"{name} has masked elements: fill or remove them first")
    if array.dtype == object and all(isinstance(item, AnyNumber) for item in array.flat):
        try:
            is_real = all(isinstance(item, AnyReal | Decimal) for item in array.flat)
            array = array.astype(np.complex128 if allow_complex and not is_real else np.float64)
        except OverflowError:
            raise ValueError(f"{name} is too large: it must fit a float64") from None
    if array.dtype.kind not in kinds:
        found = repr(value) if array.ndim == 0 else f"an array of {array.dtype}"
        raise TypeError(f"{name} must be {'numeric' if allow_complex else 'real'}, not {found}")
    return array


def real(name: str, value: Any) -> Flat:
    """Like `numbers`, but a plain number stays one, since that is several times faster."""
    if type(value) is int and abs(value) < 2**53:
        return float(value)
    return value if isinstance(value, float) else numbers(name, value)


def angle_array(name: str, value: Any) -> Array:
    """`numbers` in radians, from whatever unit they carry."""
    return numbers(name, in_radians(name, value))


def angle(name: str, value: Any) -> Flat:
    """`real` in radians, from whatever unit it carries."""
    return value if type(value) is float else real(name, in_radians(name, value))


def common_shape(*values: Flat) -> Shape:
    shape: Shape = ()
    for value in values:
        if not isinstance(value, float) and value.shape != shape:
            shape = np.broadcast_shapes(shape, value.shape) if shape else value.shape
    return shape


def contiguous(array: Any, shape: Shape, dtype: DTypeLike) -> Array:
    """`array` as the native module can read it, without a copy if it already can."""
    if getattr(array, "shape", None) != shape:
        array = np.broadcast_to(array, shape)
    ready: Array = np.asarray(array, dtype, order="C")
    return ready if ready.flags.aligned else ready.copy()


def flat(shape: Shape, *values: Flat) -> list[Flat]:
    """Each value, broadcast to `shape`."""
    if not shape:
        return [*map(float, values)]
    return [contiguous(value, shape, np.float64) for value in values]


def is_single(array: Array) -> bool:
    """Whether it is float32 or complex64, in either byte order."""
    return array.dtype.char in "fF"


def euler(phi: ArrayLike, theta: ArrayLike, psi: ArrayLike) -> tuple[Flat, Flat, Flat]:
    return angle("phi", phi), angle("theta", theta), angle("psi", psi)


def precision(types: tuple[np.dtype[Any], ...], dtype: DTypeLike | None) -> np.dtype[Any]:
    """The one of `types`, which is REAL or COMPLEX, that `dtype` asks for."""
    if dtype is None:
        return types[0]
    wanted = np.dtype(dtype).newbyteorder("=")
    for choice, as_real in zip(types, REAL, strict=True):
        if wanted in (choice, as_real):
            return choice
    raise TypeError(f"dtype {wanted} is not supported: it must be {types[0]} or {types[1]}")


def empty(shape: Shape, dtype: np.dtype[Any]) -> Array:
    """A new array, within the size limit."""
    _native.check_size(prod(shape) * dtype.itemsize)
    return np.empty(shape, dtype)


def apart_from(out: Array, array: Array) -> Array:
    """`array`, or a copy if writing to `out` could change it."""
    # NumPy sees no overlap in an empty array, but it would be borrowed twice all the same.
    return array.copy() if not array.size or np.may_share_memory(array, out) else array


def result(
    shape: Shape, types: tuple[np.dtype[Any], ...], dtype: DTypeLike | None, out: Array | None
) -> Array:
    """A new array within the size limit, or `out` if it can be filled where it is."""
    if out is None:
        return empty(shape, precision(types, dtype))
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    allowed = types if dtype is None else (precision(types, dtype),)
    if out.dtype not in allowed:
        raise TypeError(f"out has dtype {out.dtype}, but must have {' or '.join(map(str, allowed))}")
    if out.shape != shape:
        raise ValueError(f"out has shape {out.shape}, but must have {shape}")
    if not (out.flags.c_contiguous and out.flags.aligned and out.flags.writeable):
        raise ValueError("out must be C-contiguous, aligned and writable, since it is filled in place")
    return out


def joined_length(j_max: Number) -> int:
    """The length that holds the matrices of every spin up to j_max, end to end.

    One large array takes far fewer page faults than many small ones.
    """
    side = _native.dimension(j_max)
    return side * (side + 1) * (side + 2) // 6


def doubles(array: Array) -> Array:
    """`array` as float64 or complex128, as the native module can read it."""
    _native.check_size(8 * array.size)
    return contiguous(array, array.shape, COMPLEX[0] if np.iscomplexobj(array) else REAL[0])


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def samples(name: str, value: ArrayLike, dtype: DTypeLike | None = None) -> Array:
    """Real or complex values as the native module can read them. Single precision stays single."""
    array = numbers(name, value, allow_complex=True)
    single = is_single(array) if dtype is None else precision(COMPLEX, dtype) == COMPLEX[1]
    wanted = (COMPLEX if np.iscomplexobj(array) else REAL)[single]
    _native.check_size(array.size * wanted.itemsize)
    return contiguous(array, array.shape, wanted)
