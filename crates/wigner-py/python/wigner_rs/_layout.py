"""What the entries of an array are, and rotating the array as it is."""

from collections.abc import Sequence
from math import prod
from operator import index
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arrays import (
    COMPLEX,
    REAL,
    Array,
    Basis,
    Number,
    Numbers,
    Rotations,
    Shape,
    apart_from,
    contiguous,
    empty,
    is_single,
    numbers,
    result,
)
from ._rotation import Rotation, RotationLike, as_rotation


def _list(name: str, value: Numbers, length: int | None = None) -> Array:
    array = numbers(name, value)
    if array.ndim != 1 or length not in (None, len(array)):
        wanted = "one axis" if length is None else f"({length},), like l"
        raise ValueError(f"{name} has shape {array.shape}, but must have {wanted}")
    return np.array(array, np.float64)


class Layout:
    """What each entry of an array of coefficients is: degree, order, basis, scale and parity.

    Make one with a preset, or with `from_entries`.

    >>> left = Rotation.from_euler(np.pi / 2, 0, 0)
    >>> Layout.fuma(1).rotate([0.7071, 1, 0, 0], left).round(4) + 0  # W, X, Y, Z
    array([0.7071, 0.    , 1.    , 0.    ])
    """

    __module__ = "wigner_rs"
    __slots__ = ("_arguments", "_double", "_is_real", "_preset", "_shape", "_single")

    _preset: str
    _arguments: tuple[Any, ...]
    _double: _native.Layout
    _single: _native.Layout | None
    _is_real: bool
    _shape: Shape

    def __init__(self) -> None:
        raise TypeError("make a Layout with a preset such as Layout.ambix(3), or with Layout.from_entries")

    @classmethod
    def _of(cls, preset: str, *arguments: Any) -> "Layout":
        self = object.__new__(cls)
        self._preset, self._arguments = preset, arguments
        self._double, self._single = _native.Layout(preset, arguments, False), None
        self._is_real, self._shape = self._double.is_real(), tuple(self._double.shape())
        return self

    @classmethod
    def from_entries(
        cls,
        l: Numbers,  # noqa: E741
        m: Numbers,
        basis: Basis | Literal["complex"] = "complex",
        scale: ArrayLike | None = None,
        parity: ArrayLike | None = None,
    ) -> "Layout":
        """From the degree and order of each entry, in any order.

        An entry is its `scale` times the coefficient of the orthonormal harmonic. Its `parity`
        under inversion is 1 or -1, and (-1)^l by default. The second appearance of an (l, m)
        belongs to a second copy of that degree, and every copy must be complete.
        """
        if basis not in ("complex", "condon-shortley", "no-condon-shortley"):
            raise ValueError(f"basis = {basis!r}: it must be complex, condon-shortley or no-condon-shortley")
        degrees = _list("l", l)
        scales = None if scale is None else _list("scale", scale, len(degrees))
        signs = None if parity is None else _list("parity", parity, len(degrees))
        if signs is not None and (abs(signs) != 1).any():
            raise ValueError(f"parity = {signs[abs(signs) != 1][0]} is not allowed: it must be 1 or -1")
        parities = None if signs is None else signs.astype(int).tolist()
        return cls._of("from_entries", degrees, _list("m", m, len(degrees)), basis, scales, parities)

    @classmethod
    def spin(cls, j: Number, descending: bool = False) -> "Layout":
        """One state, with m = -j ... j. QuTiP's descend, and are columns: rotate them with axis=0."""
        return cls._of("spin", j, descending)

    @classmethod
    def complex_harmonics(cls, l_max: Number, l_min: Number = 0) -> "Layout":
        """l ascending, and within it m. Gravitational-wave modes start at l_min = 2."""
        return cls._of("complex_harmonics", l_max, l_min)

    @classmethod
    def real_harmonics(
        cls, l_max: Number, l_min: Number = 0, basis: Basis = "no-condon-shortley"
    ) -> "Layout":
        """l ascending, and within it m, with the sines at m < 0."""
        return cls._of("real_harmonics", l_max, l_min, basis)

    @classmethod
    def healpy(cls, l_max: Number, m_max: Number | None = None) -> "Layout":
        """A real field's a_lm. A result always has m_max = l_max. It has no matrix or generators."""
        return cls._of("healpy", l_max, m_max)

    @classmethod
    def ambix(cls, order: Number) -> "Layout":
        """Ambisonics in ACN order with SN3D scales. N3D signals rotate in the same way."""
        return cls._of("ambix", order)

    @classmethod
    def fuma(cls, order: Number) -> "Layout":
        """Furse-Malham ambisonics, up to order 3."""
        return cls._of("fuma", order)

    @classmethod
    def gaussian_splatting(cls, degree: Number, dc: bool = False) -> "Layout":
        """The colours of splats: from l = 1 as in f_rest, or with `dc` from l = 0."""
        return cls._of("gaussian_splatting", degree, dc)

    @classmethod
    def shtools(
        cls,
        l_max: Number,
        normalization: Literal["4pi", "schmidt", "ortho", "unnorm"] = "4pi",
        csphase: Literal[1, -1] = 1,
    ) -> "Layout":
        """The real cilm[cosine or sine, l, m] of SHTOOLS. Its unused entries are passed on."""
        if csphase not in (1, -1):
            raise ValueError(f"csphase = {csphase!r} is not allowed: it must be 1 or -1")
        return cls._of("shtools", l_max, normalization, csphase)

    @classmethod
    def geomagnetic(cls, l_max: Number) -> "Layout":
        """Gauss coefficients g10, g11, h11, g20, g21, h21, ... with Schmidt's normalisation."""
        return cls._of("geomagnetic", l_max)

    @classmethod
    def mrtrix(cls, l_max: Number) -> "Layout":
        """The even degrees of MRtrix 3."""
        return cls._of("mrtrix", l_max)

    @classmethod
    def dipy(
        cls, l_max: Number, basis: Literal["descoteaux07", "tournier07"] = "descoteaux07", legacy: bool = True
    ) -> "Layout":
        """The even degrees of dipy, in any of its four bases."""
        return cls._of("dipy", l_max, basis, legacy)

    @classmethod
    def e3nn(cls, irreps: object) -> "Layout":
        """Irreps such as "2x0e + 1x1o", or e3nn's own object. l = 1 turns by the 3x3 matrix itself."""
        return cls._of("e3nn", str(irreps))

    @classmethod
    def pyscf(cls, shells: Sequence[int] | Array) -> "Layout":
        """Spherical shells of these degrees, one for each contracted function: p is x, y, z."""
        return cls._of("pyscf", _list("shells", shells))

    @property
    def shape(self) -> Shape:
        """What it expects on the coefficient axis: one length, or three for `shtools`."""
        return self._shape

    def _in(self, dtype: np.dtype[Any]) -> _native.Layout:
        if dtype.char in "dD":
            return self._double
        if self._single is None:
            self._single = _native.Layout(self._preset, self._arguments, True)
        return self._single

    def _first_axis(self, axis: int, array: Array) -> int:
        first, last = index(axis), array.ndim - len(self._shape)
        if first < 0:
            first += last + 1
        if not 0 <= first <= last:
            raise ValueError(f"axis = {axis} does not fit data of shape {array.shape}, for {self.shape}")
        return first

    def rotate(
        self,
        data: ArrayLike,
        rotation: RotationLike,
        axis: int = -1,
        *,
        out: Array | None = None,
        threads: int | None = None,
    ) -> Array:
        """The coefficients of f(R^-1 x), from those of f(x) along `axis`.

        A stack of rotations lines up with the other axes from the left, and axes of length 1
        broadcast; data with no other axes gain the stack's in front. Of the three axes of `shtools`,
        `axis` names the first, or if negative the last. Single precision stays single. NaN stays
        within its own degree and row.
        """
        array, stack = numbers("data", data, allow_complex=True), as_rotation(rotation)
        # Small calls are mostly overhead, so the commonest kind is spared the rest.
        if out is None and array.dtype.char in ("fdFD" if self._is_real else "FD") and type(axis) is int:
            done = self._in(array.dtype).rotate_if_ready(array, axis, stack._source, stack._inverted, threads)
            if done is not None:
                return done
        first = self._first_axis(axis, array)
        types = REAL if self._is_real and array.dtype.kind != "c" else COMPLEX
        shape = tuple(self._double.rotated_shape(array.shape, first, stack.shape))
        if out is not None:
            out = result(shape, types, None, out)
            array = apart_from(out, array)
        elif array.flags.fnc and len(self._shape) == 1:
            # The transpose is row-major, and needs no copy.
            mirrored = stack._reversed(array.ndim - 1)
            return self.rotate(array.T, mirrored, array.ndim - 1 - first, threads=threads).T
        else:
            out = empty(shape, types[is_single(array)])
        self._fill(out, array, first, stack._source, stack._inverted, None, threads)
        return out

    def _fill(
        self,
        out: Array,
        array: Array,
        axis: int,
        source: Rotations,
        inverted: Array | None,
        screen: bool | None,
        threads: int | None,
    ) -> None:
        ready = contiguous(array, array.shape, out.dtype)
        self._in(out.dtype).rotate(ready, axis, source, inverted, out, screen, threads)

    def matrix(
        self,
        rotation: RotationLike,
        *,
        dtype: DTypeLike | None = None,
        out: Array | None = None,
        threads: int | None = None,
    ) -> Array:
        """T, with ``rotate(x) == T @ x`` for flattened x. A stack of rotations adds leading axes.

        A density matrix turns as ``T @ rho @ T.conj().T``.
        """
        stack, side = as_rotation(rotation), prod(self.shape)
        out = result((*stack.shape, side, side), REAL if self._is_real else COMPLEX, dtype, out)
        self._in(out.dtype).matrix(stack._source, stack._inverted, out, threads)
        return out

    def generators(self) -> Array:
        """G_x, G_y and G_z on the first axis: a small further turn t about a changes T by ``t * G_a @ T``."""
        return self._double.generators()

    def align(
        self, source: ArrayLike, target: ArrayLike, axis: int = -1, *, threads: int | None = None
    ) -> Rotation:
        """The rotation that brings `source` nearest to `target`, as functions on the sphere.

        Any other axes are channels of one object, and turn together. Of several equally good
        rotations, as a symmetric shape has, one is returned.
        """
        arrays = numbers("source", source, allow_complex=True), numbers("target", target, allow_complex=True)
        if arrays[0].shape != arrays[1].shape:
            raise ValueError(
                f"source has shape {arrays[0].shape} and target {arrays[1].shape}: they must agree"
            )
        is_real = self._is_real and not any(map(np.iscomplexobj, arrays))
        ready = [contiguous(array, array.shape, REAL[0] if is_real else COMPLEX[0]) for array in arrays]
        return Rotation._of(self._double.align(ready[0], ready[1], self._first_axis(axis, ready[0]), threads))

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return getattr(Layout, self._preset), self._arguments

    def __repr__(self) -> str:
        return f"Layout.{self._preset}({', '.join(map(repr, self._arguments))})"
