"""What the entries of an array are, and rotating the array as it is."""

from __future__ import annotations

import json
import warnings
from collections.abc import Sequence
from math import prod
from operator import index
from typing import TYPE_CHECKING, Any, Literal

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
    data_and_mask,
    doubles,
    empty,
    is_single,
    numbers,
    precision,
    read_only,
    result,
    samples,
)
from ._doubts import check_mesh, warn_of_amplification, warn_of_marks
from ._rotation import Rotation, RotationLike, as_rotation
from ._series import So3Series

if TYPE_CHECKING:
    from ._grid import SphereGrid


def _list(name: str, value: Numbers) -> Array:
    array = numbers(name, value)
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}, but must have one axis")
    return np.array(array, np.float64)


def _like_l(name: str, value: Numbers, shape: Shape) -> Array:
    array = numbers(name, value)
    if array.shape != shape:
        raise ValueError(f"{name} has shape {array.shape}, but must have {shape}, like l")
    return np.array(array, np.float64, order="C")


def _directions(value: ArrayLike) -> Array:
    array = numbers("directions", value)
    if array.shape[-1:] != (3,):
        raise ValueError(f"directions has shape {array.shape}, but must have (x, y, z) on its last axis")
    return doubles(array)


def _plain(argument: Any) -> Any:
    """An argument of a preset, as JSON can hold it."""
    return argument.tolist() if isinstance(argument, np.ndarray | np.generic) else float(argument)


def _before_points(name: str, array: Array, points: Shape, *, has_pairs: bool) -> Shape:
    """The axes of `array` before those that it shares with the directions."""
    others = array.shape[: array.ndim - len(points)]
    if (*others, *points) != array.shape:
        raise ValueError(
            f"{name} has shape {array.shape}, but must end in {points}, with one for each direction"
        )
    if has_pairs and others[-1:] != (2,):
        raise ValueError(
            f"{name} has shape {array.shape}, but a spin needs a complex layout, or else pairs: two real "
            f"maps on an axis of length 2 just before {points}"
        )
    return others


def _weights_for(values: Array, others: int, given: ArrayLike, masks: list[Any]) -> Array:
    """One for each point if the rows of `values` share them, and otherwise one for each value."""
    weights, own_mask = data_and_mask("weights", given)
    weights = numbers("weights", weights)
    try:
        for mask in masks if own_mask is None else [own_mask, *masks]:
            weights = np.where(mask, 0, weights)
        each = np.broadcast_to(weights, values.shape)
    except ValueError:
        raise ValueError(
            f"weights has shape {weights.shape}, which must broadcast to {values.shape}"
        ) from None
    are_shared = each.size and not any(each.strides[:others])
    return doubles(each[(0,) * others] if are_shared else each)


def require_layout(name: str, layout: object) -> Layout:
    if not isinstance(layout, Layout):
        raise TypeError(f"{name} must be a Layout, not {type(layout).__name__}")
    return layout


class Layout:
    """What each entry of an array of coefficients is: degree, order, basis, scale and parity.

    Make one with a preset, or with `from_entries`. Layouts compare and hash by value.

    >>> left = Rotation.from_euler(np.pi / 2, 0, 0)
    >>> Layout.fuma(1).rotate([0.7071, 1, 0, 0], left).round(4) + 0  # W, X, Y, Z
    array([0.7071, 0.    , 1.    , 0.    ])
    """

    __module__ = "wigner_rs"
    __slots__ = ("_arguments", "_double", "_is_real", "_key", "_l_max", "_preset", "_shape", "_single")

    # At run time, these types would be looked up in `__module__`, which lacks them.
    if TYPE_CHECKING:
        _preset: str
        _arguments: tuple[Any, ...]
        _double: _native.Layout
        _single: _native.Layout | None
        _is_real: bool
        #: The preset and its arguments as text, for `_gradients`.
        _key: str
        _l_max: float
        _shape: Shape

    def __init__(self) -> None:
        raise TypeError("make a Layout with a preset such as Layout.ambix(3), or with Layout.from_entries")

    @classmethod
    def _of(cls, preset: str, *arguments: object) -> Layout:
        """From the name and the arguments of the public constructor, by which the layout pickles."""
        self = object.__new__(cls)
        self._preset = preset
        self._arguments = arguments
        self._double = _native.Layout(preset, arguments, single=False)
        self._single = None
        self._is_real = self._double.is_real()
        self._shape = tuple(self._double.shape())
        self._key = json.dumps([preset, *arguments], default=_plain)
        self._l_max = self._double.l_max()
        return self

    @classmethod
    def from_entries(
        cls,
        l: Numbers,  # noqa: E741
        m: Numbers,
        basis: Basis | Literal["complex"] = "complex",
        scale: ArrayLike | None = None,
        parity: ArrayLike | None = None,
        unused: ArrayLike | None = None,
    ) -> Layout:
        """From the degree and order of each entry, in any order.

        An entry is its `scale` times the coefficient of the orthonormal harmonic. Its `parity`
        under inversion is 1 or -1, and (-1)^l by default. The second appearance of an (l, m)
        belongs to a second copy of that degree, and every copy must be complete.

        The layout has the shape of `l`. Entries where `unused` is true are padding, and are passed on.

        >>> xyz = Layout.from_entries([1, 1, 1], [1, -1, 0], "no-condon-shortley")
        >>> xyz.convert([1, 2, 3], Layout.real_harmonics(1, l_min=1))
        array([2., 3., 1.])
        """
        if basis not in ("complex", "condon-shortley", "no-condon-shortley"):
            raise ValueError(f"basis = {basis!r}: it must be complex, condon-shortley or no-condon-shortley")
        shape = numbers("l", l).shape
        if not shape:
            raise ValueError("l has shape (), but must have one axis or more")
        degrees, orders = _like_l("l", l, shape), _like_l("m", m, shape)
        padding = np.zeros(shape, bool) if unused is None else _like_l("unused", unused, shape) != 0
        scales = None if scale is None else _like_l("scale", scale, shape)
        signs = None if parity is None else np.where(padding, 1, _like_l("parity", parity, shape))
        if signs is not None and (abs(signs) != 1).any():
            raise ValueError(f"parity = {signs[abs(signs) != 1][0]} is not allowed: it must be 1 or -1")
        parities = None if signs is None else signs.astype(np.int8)
        return cls._of("from_entries", degrees, orders, basis, scales, parities, padding)

    @classmethod
    def spin(cls, j: Number, descending: bool = False, parity: Literal[1, -1] | None = None) -> Layout:
        """One state, with m = -j ... j. QuTiP's descend, and are columns: rotate them with axis=0.

        A half-integer spin takes mirrors only with a `parity`.

        >>> Layout.spin(1.5).m
        array([-1.5, -0.5,  0.5,  1.5])
        """
        return cls._of("spin", j, descending, parity)

    @classmethod
    def complex_harmonics(cls, l_max: Number, l_min: Number = 0) -> Layout:
        """l ascending, and within it m. Gravitational-wave modes start at l_min = 2.

        A mirror acts as on a scalar field, which is wrong for those modes. Invert each degree of them
        by ``(-1) ** l * h[..., ::-1].conj()``, and then turn them by the proper rotation -R.

        >>> Layout.complex_harmonics(1).m
        array([ 0., -1.,  0.,  1.])
        """
        return cls._of("complex_harmonics", l_max, l_min)

    @classmethod
    def real_harmonics(cls, l_max: Number, l_min: Number = 0, basis: Basis = "no-condon-shortley") -> Layout:
        """l ascending, and within it m, with the sines at m < 0.

        >>> Layout.real_harmonics(1).l
        array([0., 1., 1., 1.])
        """
        return cls._of("real_harmonics", l_max, l_min, basis)

    @classmethod
    def healpy(cls, l_max: Number, m_max: Number | None = None) -> Layout:
        """A real field's a_lm. A result always has m_max = l_max. It has no matrix or generators.

        A mirror acts as on a scalar field, which is right for T and E. B needs one more sign:
        ``-layout.rotate(b, mirror)``.

        >>> Layout.healpy(2).l
        array([0., 1., 2., 1., 2., 2.])
        """
        return cls._of("healpy", l_max, m_max)

    @classmethod
    def ecmwf(cls, truncation: Number) -> Layout:
        """A spectral field from a GRIB file: pass its values as ``values.view(complex)``.

        The order is healpy's, but each entry is healpy's over sqrt(4 pi) (-1)^m, so the first is the mean.

        >>> Layout.ecmwf(1).evaluate([280, 0, 0], [[0, 0, 1]]).round(10)
        array([280.])
        """
        return cls._of("ecmwf", truncation)

    @classmethod
    def ambix(cls, order: Number, normalization: Literal["sn3d", "n3d"] = "sn3d") -> Layout:
        """Ambisonics in ACN order.

        >>> Layout.ambix(1).point_source([1, 0, 0]).round(12) + 0  # W, Y, Z, X
        array([1., 0., 0., 1.])
        """
        return cls._of("ambix", order, normalization)

    @classmethod
    def fuma(cls, order: Number) -> Layout:
        """Furse-Malham ambisonics, up to order 3.

        >>> Layout.fuma(1).point_source([1, 0, 0]).round(4) + 0  # W, X, Y, Z
        array([0.7071, 1.    , 0.    , 0.    ])
        """
        return cls._of("fuma", order)

    @classmethod
    def gaussian_splatting(cls, degree: Number, dc: bool = False) -> Layout:
        """The colours of splats: from l = 1 as in f_rest, or with `dc` from l = 0.

        A .ply file holds them as (N, 3, 15), and the trainer as (N, 15, 3), which needs axis=1.

        >>> Layout.gaussian_splatting(3).shape
        (15,)
        """
        return cls._of("gaussian_splatting", degree, dc)

    @classmethod
    def shtools(
        cls,
        l_max: Number,
        normalization: Literal["4pi", "schmidt", "ortho", "unnorm"] = "4pi",
        csphase: Literal[1, -1] = 1,
        kind: Literal["real", "complex"] = "real",
    ) -> Layout:
        """SHTOOLS' real cilm[cosine or sine, l, m], or its complex cilm[m >= 0 or m < 0, l, abs(m)].

        Unused entries are passed on.

        >>> Layout.shtools(10).shape
        (2, 11, 11)
        """
        return cls._of("shtools", l_max, normalization, csphase, kind)

    @classmethod
    def geomagnetic(cls, l_max: Number) -> Layout:
        """Gauss coefficients g10, g11, h11, g20, g21, h21, ... with Schmidt's normalisation.

        >>> Layout.geomagnetic(1).m
        array([ 0.,  1., -1.])
        """
        return cls._of("geomagnetic", l_max)

    @classmethod
    def mrtrix(cls, l_max: Number) -> Layout:
        """The even degrees of MRtrix 3.

        >>> Layout.mrtrix(8).shape
        (45,)
        """
        return cls._of("mrtrix", l_max)

    @classmethod
    def dipy(
        cls, l_max: Number, basis: Literal["descoteaux07", "tournier07"] = "descoteaux07", legacy: bool = True
    ) -> Layout:
        """The even degrees of dipy, in any of its four bases.

        >>> Layout.dipy(2).l
        array([0., 2., 2., 2., 2., 2.])
        """
        return cls._of("dipy", l_max, basis, legacy)

    @classmethod
    def e3nn(cls, irreps: object) -> Layout:
        """Irreps such as "2x0e + 1x1o", or e3nn's own object. l = 1 turns by the 3x3 matrix itself.

        >>> Layout.e3nn("2x0e + 1x1o").l
        array([0., 0., 1., 1., 1.])
        """
        return cls._of("e3nn", str(irreps))

    @classmethod
    def pyscf(cls, shells: Sequence[int] | Array) -> Layout:
        """Spherical shells of these degrees, one for each contracted function: p is x, y, z.

        >>> Layout.pyscf([0, 1]).m
        array([ 0.,  1., -1.,  0.])
        """
        return cls._of("pyscf", _list("shells", shells))

    @classmethod
    def molden(cls, shells: Sequence[int] | Array, orca: bool = False) -> Layout:
        """Pure shells of a Molden file: m = 0, 1, -1, 2, -2, ..., but p is x, y, z. Not Cartesian shells.

        A file from ORCA needs `orca`: it has the other sign at abs(m) = 3 and 4, and does not say so.

        >>> Layout.molden([2]).m
        array([ 0.,  1., -1.,  2., -2.])
        """
        return cls._of("molden", _list("shells", shells), orca)

    @classmethod
    def wannier90(cls, shells: Sequence[int] | Array) -> Layout:
        """Wannier90's projections of these degrees: m = 0, 1, -1, 2, -2, ..., so p is z, x, y.

        >>> Layout.wannier90([1]).m
        array([ 0.,  1., -1.])
        """
        return cls._of("wannier90", _list("shells", shells))

    @classmethod
    def stevens(cls, ranks: Sequence[int] | Array) -> Layout:
        """Stevens' crystal-field parameters B_k^q of these ranks, up to 6, for q = -k ... k.

        >>> Layout.stevens([2, 4]).shape
        (14,)
        """
        return cls._of("stevens", _list("ranks", ranks))

    @property
    def shape(self) -> Shape:
        """What it expects on the coefficient axis: most have one length, and `shtools` three."""
        return self._shape

    @property
    def l_max(self) -> int | float:
        """The largest degree: an int, or a float if it is a half-integer."""
        return int(self._l_max) if self._l_max.is_integer() else self._l_max

    @property
    def _is_field(self) -> bool:
        """Whether it holds a real field's complex coefficients, for m >= 0."""
        return self._preset in ("healpy", "ecmwf")

    def _takes_pairs(self, spin: Number) -> bool:
        return (self._is_real or self._is_field) and (
            spin != 0 if type(spin) is int else bool(np.any(spin != 0))
        )

    @property
    def l(self) -> Array:  # noqa: E743
        """The degree of each entry, or NaN where it is unused."""
        return read_only(self._double.entries()[0])

    @property
    def m(self) -> Array:
        """The order of each entry, or NaN where it is unused. In a real basis the sines have m < 0."""
        return read_only(self._double.entries()[1])

    def _data(self, data: ArrayLike) -> Array:
        array = numbers("data", data, allow_complex=True)
        if self._preset == "shtools" and self._is_real and array.dtype.kind == "c":
            message = 'complex data are read as cosines and sines: for a complex cilm give kind="complex"'
            warnings.warn(message, stacklevel=3)
        return array

    def _types(self, array: Array) -> tuple[np.dtype[Any], ...]:
        """Those that the result for `array` may have: double, and single."""
        return REAL if self._is_real and array.dtype.kind != "c" else COMPLEX

    def _ready(self, array: Array) -> Array:
        types = self._types(array)
        _native.check_size(array.size * types[is_single(array)].itemsize)
        return contiguous(array, array.shape, types[is_single(array)])

    def _both(self, name: str, data: ArrayLike, other_name: str, other: ArrayLike) -> list[Array]:
        """Two arrays of one shape, ready for the native module in one type."""
        arrays = [
            self._ready(numbers(*each, allow_complex=True)) for each in [(name, data), (other_name, other)]
        ]
        if arrays[0].shape != arrays[1].shape:
            raise ValueError(
                f"{name} has shape {arrays[0].shape} and {other_name} {arrays[1].shape}: they must agree"
            )
        return [contiguous(array, array.shape, np.result_type(*arrays)) for array in arrays]

    def _in(self, dtype: np.dtype[Any]) -> _native.Layout:
        if dtype.char in "dD":
            return self._double
        if self._single is None:
            self._single = _native.Layout(self._preset, self._arguments, single=True)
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

        >>> quarter = Rotation.from_axis_angle([0, 0, 1], 90, degrees=True)
        >>> Layout.e3nn("1o").rotate([1, 2, 3], quarter).round(12)
        array([-2.,  1.,  3.])
        """
        array, stack = self._data(data), as_rotation(rotation)
        # Small calls are mostly overhead, so the commonest kind is spared the rest.
        if out is None and array.dtype.char in ("fdFD" if self._is_real else "FD") and type(axis) is int:
            done = self._in(array.dtype).rotate_if_ready(array, axis, stack._source, stack._inverted, threads)
            if done is not None:
                return done
        first = self._first_axis(axis, array)
        types = self._types(array)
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
        check_first: bool | None,
        threads: int | None,
    ) -> None:
        ready = contiguous(array, array.shape, out.dtype)
        self._in(out.dtype).rotate(ready, axis, source, inverted, out, check_first, threads)

    def convert(self, data: ArrayLike, to: Layout, axis: int = -1, truncate: bool = False) -> Array:
        """The coefficients of the same functions in the layout `to`.

        Copies of a degree and parity are matched in order, and what this layout lacks is zero. A degree that
        `to` lacks is refused, unless `truncate`. One that it has only with the other parity is always
        refused, since mirrors would turn it differently. Into `healpy`, the function must be real
        to rounding.

        >>> Layout.fuma(1).convert([0.5**0.5, 1, 2, 3], Layout.ambix(1)).round(12)
        array([1., 2., 3., 1.])
        """
        require_layout("to", to)
        array = self._ready(self._data(data))
        return self._in(array.dtype).convert(
            array, self._first_axis(axis, array), to._in(array.dtype), truncate
        )

    def power(self, data: ArrayLike, other: ArrayLike | None = None, axis: int = -1) -> Array:
        """For each degree from 0 to `l_max`, the sum over m of Re(a conj b) in orthonormal coefficients.

        The degrees are the last axis of the result. The copies of a degree are added up, and a half-integer j
        stands at floor(j). healpy's C_l is this power over 2l + 1, and pyshtools' spectrum is it over 4 pi.

        :param data: the coefficients a.
        :param other: the coefficients b of a cross spectrum, in the same shape. By default they are a.
        :param axis: the axis along which they run.

        >>> Layout.real_harmonics(1).power([3, 1, 2, 2])
        array([9., 9.])
        """
        a, b = (
            [self._ready(self._data(data))] * 2 if other is None else self._both("data", data, "other", other)
        )
        first = self._first_axis(axis, a)
        power = self._in(a.dtype).power(a, b, first)
        return power.reshape(*a.shape[:first], *a.shape[first + len(self._shape) :], int(self._l_max) + 1)

    def filter(self, data: ArrayLike, factors: ArrayLike, axis: int = -1) -> Array:
        """The data with each degree l multiplied by ``factors[l]``, as a beam or a smoothing does.

        :param data: the coefficients. The result keeps their precision, and their unused entries.
        :param factors: a real number for each degree from 0 on. A half-integer j takes that at floor(j).
        :param axis: the axis along which the coefficients run.

        >>> Layout.real_harmonics(1).filter([3, 2, 4, 4], [1, 0.5])
        array([3., 1., 2., 2.])
        """
        array = self._ready(self._data(data))
        ready = _list("factors", factors).astype(REAL[is_single(array)])
        return self._in(array.dtype).filter(array, ready, self._first_axis(axis, array))

    def evaluate(
        self,
        data: ArrayLike,
        directions: ArrayLike,
        axis: int = -1,
        *,
        spin: Number = 0,
        tolerance: float | None = None,
        threads: int | None = None,
    ) -> Array:
        """The functions' values in `directions`, which are vectors on the last axis, of any length but 0.

        Directions line up with the data as a stack of rotations does: (N, 15, 3) with axis=1 at (N, 3)
        gives (N, 3), and (V, 1, 45) at (1, D, 3) gives (V, D). Many directions at high degree are
        interpolated from a grid, which is quicker with a `tolerance`. With a spin, a layout of real fields
        takes pairs as on a `SphereGrid`; their axis does not line up, and comes first in the result.

        >>> Layout.geomagnetic(1).evaluate([3, 4, 0], [[0, 0, 2], [1, 0, 0]]).round(12)
        array([3., 4.])
        """
        array = self._ready(self._data(data))
        first = self._first_axis(axis, array)
        return self._in(array.dtype).evaluate(
            array, first, _directions(directions), (spin, tolerance, threads)
        )

    def basis(
        self,
        directions: ArrayLike,
        spin: Number = 0,
        *,
        dtype: DTypeLike | None = None,
        threads: int | None = None,
    ) -> Array:
        """The function that each entry stands for, in each direction: the design matrix of a fit.

        ``basis(directions) @ data`` is ``evaluate(data, directions)``. Unused entries get 0. `healpy` and
        `ecmwf` have no basis, since their values are not linear in their complex entries.

        >>> Layout.geomagnetic(1).basis([3, 0, 4]).round(12) + 0  # z, x and y
        array([0.8, 0.6, 0. ])
        """
        vectors = _directions(directions)
        rows = _native.basis(self._in(precision(COMPLEX, dtype)), vectors, (spin, None, threads))
        return rows.reshape(*vectors.shape[:-1], *self.shape)

    def point_source(
        self,
        directions: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        spin: Number = 0,
        tolerance: float | None = None,
        dtype: DTypeLike | None = None,
        threads: int | None = None,
    ) -> Array:
        """The coefficients of a delta function in each direction: an ambisonic encoder, a distant light.

        With `weights` of shape (..., P) for P directions, it gives their weighted sums, and never holds
        a row for each direction. This is not the design matrix of a fit, which is `basis`: it has
        the layout's scales where that has their reciprocals, and the conjugate harmonics.

        >>> Layout.ambix(1).point_source([0, 1, 0]).round(12) + 0  # from the left
        array([1., 1., 0., 0.])
        >>> Layout.ambix(1).point_source([[0, 1, 0], [0, 0, 1]], weights=[2, 3]).round(12) + 0
        array([5., 2., 3., 0.])
        """
        vectors, sampling = _directions(directions), (spin, tolerance, threads)
        if weights is None:
            out = result((*vectors.shape[:-1], *self.shape), REAL if self._is_real else COMPLEX, dtype, None)
            self._in(out.dtype).point_source(vectors, out, sampling)
            return out
        array = samples("weights", weights, dtype)
        if not array.shape:
            array = np.full(vectors.shape[:-1], array)
        others = _before_points("weights", array, vectors.shape[:-1], has_pairs=self._takes_pairs(spin))
        warn_of_marks("weights", array)
        rows = array.reshape(prod(others), vectors.size // 3)
        sums = _native.weighted_point_source(self._in(array.dtype), vectors, rows, sampling)
        return sums.reshape(*others, *self.shape)

    def fit(
        self,
        values: ArrayLike,
        directions: ArrayLike | SphereGrid,
        weights: ArrayLike | None = None,
        smoothing: ArrayLike = 0,
        spin: Number = 0,
        tolerance: float | None = None,
        *,
        threads: int | None = None,
    ) -> Array:
        """The coefficients whose function f comes nearest to `values` (..., P) in `directions` (P, 3).

        It minimises the sum of ``weights * abs(f - values)**2``, plus `smoothing` times the sum of
        ``(l * (l + 1))**2 * abs(a_lm)**2`` in orthonormal coefficients. An array for `smoothing` is the
        whole penalty on each degree, from 0 up. `weights` broadcast against the values. A point whose weight
        is 0 is ignored, even if its value or its direction is NaN, and so is one that is masked. The points
        may have several axes. A `SphereGrid` may stand for its directions, and a large fit is then quicker.
        With a spin, a layout of real fields takes pairs as on a grid.

        It raises if the points do not determine the answer, or if a large fit does not converge. If they
        leave such gaps that noise is amplified over 100 times, it gives an `IllConditionedWarning`.

        >>> directions = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, -1]])
        >>> Layout.shtools(1).fit(2 + 3 * directions[:, 2], directions)[0, :, 0].round(3)
        array([2.   , 1.732])
        """
        from ._grid import SphereGrid  # That module stands on this one.

        array, missing = data_and_mask("values", values)
        array, has_pairs, masks = samples("values", array), self._takes_pairs(spin), []
        points: Array | _native.Grid
        if isinstance(directions, SphereGrid):
            points, others = (
                directions._grid,
                _before_points("values", array, directions.shape, has_pairs=has_pairs),
            )
            directions._check_coordinates(values, len(others))
        else:
            vectors, lacking = data_and_mask("directions", directions)
            points = _directions(vectors)
            others = _before_points("values", array, points.shape[:-1], has_pairs=has_pairs)
            check_mesh(values, points)
            masks += [] if lacking is None else [lacking.any(axis=-1)]
        if missing is not None:
            masks.append(missing.any(axis=len(others) - 1, keepdims=True) if has_pairs else missing)
        ready = None
        if masks or weights is not None:
            ready = _weights_for(array, len(others), 1 if weights is None else weights, masks)
        warn_of_marks("values", array, ready)
        penalties = numbers("smoothing", smoothing).astype(np.float64)
        if penalties.ndim > 1:
            raise ValueError(
                f"smoothing has shape {penalties.shape}, but must be a number or one for each degree"
            )
        native, sampling = self._in(array.dtype), (spin, tolerance, threads)
        found, amplification = _native.fit(native, array, points, ready, penalties.tolist(), sampling)
        warn_of_amplification(amplification)
        return found.reshape(*others, *self.shape)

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

        >>> Layout.e3nn("1e").matrix(np.diag([1, 1, -1])).diagonal().round(12)  # an axial vector
        array([-1., -1.,  1.])
        """
        stack, side = as_rotation(rotation), prod(self.shape)
        out = result((*stack.shape, side, side), REAL if self._is_real else COMPLEX, dtype, out)
        self._in(out.dtype).matrix(stack._source, stack._inverted, out, threads)
        return out

    def generators(self) -> Array:
        """G_x, G_y and G_z on the first axis: a small further turn t about a changes T by ``t * G_a @ T``.

        >>> (1j * Layout.spin(0.5).generators()[2]).diagonal().real  # J_z
        array([-0.5,  0.5])
        """
        return self._double.generators()

    def align(
        self, source: ArrayLike, target: ArrayLike, axis: int = -1, *, threads: int | None = None
    ) -> Rotation:
        """The rotation that brings `source` nearest to `target`, as functions on the sphere.

        Any other axes are channels of one object, and turn together. Of several equally good
        rotations, as a symmetric shape has, one is returned.

        >>> layout, shape = Layout.real_harmonics(2), np.arange(9.0)
        >>> turned = layout.rotate(shape, Rotation.from_euler(0.3, 1.1, 0.7))
        >>> layout.align(shape, turned).to_euler().round(6)
        array([0.3, 1.1, 0.7])
        """
        arrays = numbers("source", source, allow_complex=True), numbers("target", target, allow_complex=True)
        if arrays[0].shape != arrays[1].shape:
            raise ValueError(
                f"source has shape {arrays[0].shape} and target {arrays[1].shape}: they must agree"
            )
        is_real = self._is_real and not any(map(np.iscomplexobj, arrays))
        ready = [contiguous(array, array.shape, REAL[0] if is_real else COMPLEX[0]) for array in arrays]
        return Rotation._of(self._double.align(ready[0], ready[1], self._first_axis(axis, ready[0]), threads))

    def correlation(
        self,
        source: ArrayLike,
        target: ArrayLike,
        source_layout: Layout | None = None,
        axis: int = -1,
        tolerance: float | None = None,
        *,
        threads: int | None = None,
    ) -> So3Series:
        """The function ``f(R) = <target, rotate(source, R)>``: a telescope's beam on the sky.

        The inner product is that of functions on the sphere, and is summed over the other axes, such as
        T, E and B. `align` finds the maximum of its real part. The source may have a layout of its own:
        a beam with low orders only, as in ``Layout.healpy(l_max, 4)``, is much cheaper. The series is
        real if both are real functions.

        >>> up = [0, 0, 1, 0]
        >>> f = Layout.real_harmonics(1).correlation(up, up)
        >>> f(Rotation.from_euler(0, [0, np.pi / 3], 0)).round(12)
        array([1. , 0.5])
        """
        other = self if source_layout is None else require_layout("source_layout", source_layout)
        ours, theirs = (
            contiguous(array, array.shape, layout._types(array)[0])
            for layout, array in [(other, other._data(source)), (self, self._data(target))]
        )
        first = self._first_axis(axis, theirs)
        expected = (*theirs.shape[:first], *other.shape, *theirs.shape[first + len(self.shape) :])
        if ours.shape != expected:
            raise ValueError(f"source has shape {ours.shape}, but for this target must have {expected}")
        native = _native.correlation(
            other._double, ours, self._double, theirs, first, (0, tolerance, threads)
        )
        return So3Series._of(native, tolerance)

    def __eq__(self, other: object) -> bool:
        return self._double.equals(other._double) if isinstance(other, Layout) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._shape, self._is_real, self._l_max))

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return getattr(Layout, self._preset), self._arguments

    def __repr__(self) -> str:
        return f"Layout.{self._preset}({', '.join(map(repr, self._arguments))})"
