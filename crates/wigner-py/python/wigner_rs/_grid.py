"""Maps on rings of latitude."""

from __future__ import annotations

import json
from math import prod
from operator import index
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import (
    COMPLEX,
    REAL,
    Array,
    Number,
    Shape,
    angle_array,
    apart_from,
    contiguous,
    empty,
    is_single,
    numbers,
    read_only,
    result,
    samples,
)
from ._doubts import check_grid, warn_of_marks, warn_of_radians
from ._layout import Layout, require_layout
from ._units import has_unit

Kind: TypeAlias = Literal["gauss", "midpoints", "poles", "driscoll-healy", "mcewen-wiaux"]

#: The native grid's numbers for what it can do.
SYNTHESIS, ANALYSIS, SYNTHESIS_TRANSPOSE, ANALYSIS_TRANSPOSE = range(4)


def _count(name: str, value: Any) -> int:
    number = index(value)
    if not 0 <= number < 2**63:
        raise ValueError(f"{name} = {number} is not allowed: it must be a count")
    return number


def _degrees(name: str, value: ArrayLike) -> Array:
    array = np.degrees(angle_array(name, value)) if has_unit(value) else numbers(name, value)
    if array.ndim != 1:
        raise ValueError(
            f"{name} has shape {array.shape}, but must have one axis: give the coordinates, not a mesh"
        )
    return np.array(array, np.float64)


class SphereGrid:
    """Rings of latitude with equally spaced longitudes, and the transforms to and from maps on them.

    The constructor makes a rectangular grid. `healpix` and `from_rings` make grids whose rings differ.
    A grid keeps the plans of its last four transforms, up to 512 MiB in each precision, so use it again.

    With a `spin`, a layout of real fields takes pairs: E and B on an axis of length 2 just before the
    layout's, and two real maps on one just before the grid's. At spin 2 those are Q and U, as in healpy.

    :param shape: the numbers of rings and of longitudes. The rings run from north to south.
    :param kind: where the rings lie.
    :param phi0: the first longitude, in radians.

    For degrees up to L, an analysis needs 2L + 1 longitudes, and this many rings N:

    "gauss"
        L + 1, at the Gauss-Legendre nodes in cos(theta).
    "midpoints"
        L + 1, at theta = pi (i + 1/2) / N. A picture has such rows, and `phi0` at half a pixel.
    "poles"
        L + 2, at theta = pi i / (N - 1). So are pyshtools' extended Driscoll-Healy grids.
    "driscoll-healy"
        2L + 2, at theta = pi i / N.
    "mcewen-wiaux"
        L + 1, at theta = pi (2i + 1) / (2N - 1).

    >>> grid, layout = SphereGrid((4, 8), "gauss"), Layout.shtools(1)
    >>> cilm = grid.analysis(layout, 2 + 3 * grid.directions[..., 2])
    >>> cilm[0, :, 0].round(3)
    array([2.   , 1.732])
    >>> grid.synthesis(layout, cilm).shape
    (4, 8)
    """

    __module__ = "wigner_rs"

    # At run time, these types would be looked up in `__module__`, which lacks them.
    if TYPE_CHECKING:
        #: The public constructor and its arguments, by which the grid pickles.
        _constructor: str
        _arguments: tuple[Any, ...]
        #: Those as text, for `_gradients`.
        _key: str
        _kind: str | None
        _shape: Shape

    def __init__(self, shape: tuple[int, int], kind: Kind = "gauss", phi0: float = 0) -> None:
        lengths = tuple(map(index, shape)) if np.ndim(shape) == 1 else ()
        if len(lengths) != 2 or not 0 <= min(lengths) <= max(lengths) < 2**63:
            raise ValueError(
                f"shape = {shape!r} is not allowed: it must be the numbers of rings and of longitudes"
            )
        self._set_up("", lengths, str(kind), float(angle_array("phi0", phi0)))

    def _set_up(self, constructor: str, *arguments: Any) -> SphereGrid:
        self._constructor, self._arguments = constructor, arguments
        plain = [each.tolist() if isinstance(each, np.ndarray) else each for each in arguments]
        self._key = json.dumps([constructor, *plain])
        lacks_kind = constructor == "from_lat_lon" and len(arguments) == 2
        self._grid = _native.Grid((*plain, None) if lacks_kind else tuple(plain))
        self._kind, shape = self._grid.kind_and_shape()
        self._shape = tuple(shape)
        return self

    @classmethod
    def from_lat_lon(cls, lat: ArrayLike, lon: ArrayLike, kind: Kind | None = None) -> SphereGrid:
        """From the coordinates of a file or a picture, in degrees and in the order of its rows and columns.

        Any latitudes serve for a synthesis. Those of one of the five kinds, from the north or from the
        south, serve for an analysis too; they may be rounded to 1e-4 degrees, and a kind with one pole may
        have the other one instead. The longitudes must be equally spaced. They may start anywhere, descend,
        cover a part of the circle, or repeat the first at the end.

        :param lat: the latitude of each row.
        :param lon: the longitude of each column.
        :param kind: the kind that the rings are known to have. Coordinates may then miss it by a tenth of
            a step, and are snapped to it.

        >>> SphereGrid.from_lat_lon(np.linspace(-90, 90, 181), np.linspace(-180, 180, 361)).kind
        'poles'
        """
        coordinates = _degrees("lat", lat), _degrees("lon", lon)
        self = object.__new__(cls)._set_up(
            "from_lat_lon", *coordinates, *([] if kind is None else [str(kind)])
        )
        warn_of_radians(coordinates[1])
        return self

    @classmethod
    def from_rings(cls, lat: ArrayLike, counts: ArrayLike, lon0: ArrayLike = 0) -> SphereGrid:
        """Rings of any lengths, as in ECMWF's reduced Gauss grids. A map has one ring after another.

        :param lat: the latitude of each ring in degrees, as for `from_lat_lon`.
        :param counts: the number of points on each ring, which go round the whole circle.
        :param lon0: the first longitude in degrees: one for all rings, or one for each.

        >>> grid = SphereGrid.from_rings(np.degrees(np.arcsin([3**-0.5, -(3**-0.5)])), [20, 20])
        >>> grid.kind, grid.shape
        ('gauss', (40,))
        """
        lengths = numbers("counts", counts)
        if lengths.ndim != 1 or not np.all(
            (lengths >= 0) & (lengths < 2**53) & (lengths == np.round(lengths))
        ):
            raise ValueError(f"counts = {counts!r} is not allowed: it must be a whole number for each ring")
        first = _degrees("lon0", lon0 if np.ndim(lon0) else np.reshape(lon0, 1))
        return object.__new__(cls)._set_up(
            "from_rings", _degrees("lat", lat), lengths.astype(np.int64), first
        )

    @classmethod
    def healpix(cls, nside: int, nested: bool = False) -> SphereGrid:
        """The 12 nside**2 pixels of HEALPix.

        :param nside: any whole number from 1 up.
        :param nested: whether maps are in NESTED order and not in RING order. That needs a power of two.

        >>> SphereGrid.healpix(4).shape
        (192,)
        """
        return object.__new__(cls)._set_up("healpix", _count("nside", nside), bool(nested))

    @property
    def kind(self) -> str | None:
        """The kind of the rings, or "healpix", or None if they are of no known kind."""
        return "healpix" if self._constructor == "healpix" else self._kind

    @property
    def theta(self) -> Array:
        """The angle of each ring from the north pole, in radians."""
        return read_only(self._grid.angles()[0])

    @property
    def phi(self) -> Array:
        """The longitudes in radians. If the rings differ, they are those of the first of the longest."""
        return read_only(self._grid.angles()[1])

    @property
    def shape(self) -> Shape:
        """That of a map: the numbers of rings and of longitudes, or if the rings may differ, of points."""
        return self._shape

    @property
    def directions(self) -> Array:
        """The unit vector of each point, on one more axis than a map has."""
        _native.check_size(24.0 * prod(self._shape))
        return self._grid.directions().reshape(*self._shape, 3)

    @property
    def weights(self) -> Array:
        """The quadrature weight of each point. They add up to 4 pi. A grid with no analysis has none."""
        return self._grid.weights().reshape(self._shape)

    def _transform(
        self,
        operation: int,
        layout: Layout,
        array: Array,
        first: int,
        sampling: tuple[Number, int | None, int | None],
        out: Array | None = None,
    ) -> Array:
        """`array` is ready for the native module. `sampling` is the spin, the iterations and the threads."""
        spin, iterations, threads = sampling
        is_complex = array.dtype.kind == "c"
        if operation in (SYNTHESIS, ANALYSIS_TRANSPOSE):
            given, made, is_complex = layout._shape, self._shape, is_complex and not layout._is_field
        else:
            given, made, is_complex = self._shape, layout._shape, is_complex or not layout._is_real
        before, after = array.shape[:first], array.shape[first + len(given) :]
        pair = before[-1:] if layout._takes_pairs(spin) else ()
        shape, types = (*before[: first - len(pair)], *after, *pair, *made), COMPLEX if is_complex else REAL
        if out is None and operation == ANALYSIS and prod(shape) > 2**26:
            # A grid that is too coarse is a better reason to refuse than the size of the result.
            nothing = np.empty((0, *shape), types[is_single(array)])
            self._transform(operation, layout, array[None][:0], first + 1, sampling, nothing)
        if out is None:
            out = empty(shape, types[is_single(array)])
        else:
            out = result(shape, types, None, out)
            wanted = (COMPLEX if array.dtype.kind == "c" else REAL)[is_single(out)]
            array = apart_from(out, contiguous(array, array.shape, wanted))
        which = operation, None if iterations is None else _count("iterations", iterations)
        self._grid.transform(which, layout._in(out.dtype), array, first, out, (spin, None, threads))
        return out

    def synthesis(
        self,
        layout: Layout,
        data: ArrayLike,
        axis: int = -1,
        spin: Number = 0,
        out: Array | None = None,
        *,
        threads: int | None = None,
    ) -> Array:
        """The map of each vector of coefficients. The data's other axes come first.

        :param layout: what the entries of a vector are.
        :param data: the coefficients.
        :param axis: the axis of `data` along which they run.
        :param spin: the spin weight of the field.
        :param out: an array to fill and return.
        :param threads: the most threads to use, or None for all.

        >>> SphereGrid((3, 2), "poles").synthesis(Layout.geomagnetic(1), [1, 0, 0])[:, 0].round(12) + 0
        array([ 1.,  0., -1.])
        """
        array = require_layout("layout", layout)._ready(layout._data(data))
        return self._transform(
            SYNTHESIS, layout, array, layout._first_axis(axis, array), (spin, None, threads), out
        )

    def _maps(self, name: str, values: ArrayLike, axis: int | None) -> tuple[Array, int]:
        """As the native module can read them, and the first of the grid's axes."""
        array = samples(name, values)
        first = max(array.ndim - len(self._shape), 0) if axis is None else index(axis)
        if not -array.ndim <= first <= array.ndim:
            raise ValueError(f"axis = {axis} does not fit {name} of shape {array.shape}")
        first += array.ndim if first < 0 else 0
        self._check_coordinates(values, first)
        return array, first

    def _check_coordinates(self, values: object, first: int) -> None:
        if hasattr(values, "coords") and len(self._shape) == 2:
            is_snapped = len(self._arguments) == 3 and self._constructor == "from_lat_lon"
            given = (
                [np.radians(90 - self._arguments[0]), np.radians(self._arguments[1])] if is_snapped else []
            )
            check_grid(values, first, given or [self.theta, self.phi], is_grid=True)

    def analysis(
        self,
        layout: Layout,
        values: ArrayLike,
        spin: Number = 0,
        iterations: int | None = None,
        axis: int | None = None,
        out: Array | None = None,
        *,
        threads: int | None = None,
    ) -> Array:
        """The coefficients of each map. The other axes come first.

        On a rectangular grid it undoes `synthesis` exactly. HEALPix has no exact rule: with 3 iterations, a
        white spectrum is right to about 1e-6 up to l_max = 2 nside, and only to 0.1 at the limit of
        3 nside - 1. Rings shorter than 2 m_max + 1 make a reduced grid inexact too.

        A grid that is too coarse, or of no known kind, is refused: `Layout.fit` takes any points. So is an
        xarray whose own coordinates are not the grid's.

        :param layout: what the entries of the result are.
        :param values: the maps.
        :param spin: the spin weight of the field.
        :param iterations: how often to add the analysis of what the synthesis leaves over. None means 3 on
            HEALPix, as in healpy, and otherwise 0.
        :param axis: where the grid's axes begin, as 0 for a picture (H, W, 3). By default they are the last.
        :param out: an array to fill and return.
        :param threads: the most threads to use, or None for all.

        >>> SphereGrid((8, 16), "midpoints").analysis(Layout.shtools(0), np.full((2, 8, 16), 5.0))[:, 0, 0, 0]
        array([5., 5.])
        """
        array, first = self._maps("values", values, axis)
        warn_of_marks("values", array)
        return self._transform(
            ANALYSIS, require_layout("layout", layout), array, first, (spin, iterations, threads), out
        )

    def _wind(
        self, layout: Layout, arrays: list[Array], axis: int, radius: float, threads: int | None
    ) -> tuple[Array, Array]:
        first = layout._first_axis(axis, arrays[0])
        vorticity = arrays[1] if len(arrays) == 2 else None
        east, north = self._grid.wind(
            layout._in(arrays[0].dtype), arrays[0], vorticity, first, radius, threads
        )
        shape = (*arrays[0].shape[:first], *arrays[0].shape[first + len(layout.shape) :], *self._shape)
        return east.reshape(shape), north.reshape(shape)

    def gradient(
        self,
        layout: Layout,
        data: ArrayLike,
        axis: int = -1,
        radius: float = 1,
        *,
        threads: int | None = None,
    ) -> tuple[Array, Array]:
        """The maps of the eastward and the northward slope of each function.

        :param layout: a layout of real fields.
        :param data: the coefficients.
        :param axis: the axis of `data` along which they run.
        :param radius: that of the sphere, in the unit of length that the slopes are to have.
        :param threads: the most threads to use, or None for all.

        >>> east, north = SphereGrid((1, 1)).gradient(Layout.geomagnetic(1), [1, 0, 0], radius=2)
        >>> north.round(12)  # of the function z, on the equator
        array([[0.5]])
        """
        return self._wind(
            layout, [require_layout("layout", layout)._ready(layout._data(data))], axis, radius, threads
        )

    def flow(
        self,
        layout: Layout,
        divergence: ArrayLike,
        vorticity: ArrayLike,
        axis: int = -1,
        radius: float = 1,
        *,
        threads: int | None = None,
    ) -> tuple[Array, Array]:
        """The eastward and the northward wind that has this divergence and this vorticity.

        :param layout: a layout of real fields.
        :param divergence: its coefficients. The degree 0 belongs to no wind, and is ignored.
        :param vorticity: the same, in an array of the same shape.
        :param axis: the axis along which the coefficients run.
        :param radius: that of the sphere.
        :param threads: the most threads to use, or None for all.

        >>> east, north = SphereGrid((1, 1)).flow(Layout.geomagnetic(1), [0, 0, 0], [2, 0, 0])
        >>> east.round(12)  # a solid rotation, on the equator
        array([[1.]])
        """
        arrays = require_layout("layout", layout)._both("divergence", divergence, "vorticity", vorticity)
        return self._wind(layout, arrays, axis, radius, threads)

    def divergence_and_vorticity(
        self,
        layout: Layout,
        east: ArrayLike,
        north: ArrayLike,
        radius: float = 1,
        *,
        threads: int | None = None,
    ) -> tuple[Array, Array]:
        """The coefficients of the divergence and of the vorticity of a wind. It undoes `flow`.

        :param layout: a layout of real fields.
        :param east: the maps of the eastward wind, as for `analysis`.
        :param north: those of the northward wind.
        :param radius: that of the sphere.
        :param threads: the most threads to use, or None for all.

        >>> grid = SphereGrid((2, 3))
        >>> east = np.sin(grid.theta)[:, None] * np.ones(3)  # a solid rotation
        >>> grid.divergence_and_vorticity(Layout.geomagnetic(1), east, 0 * east)[1].round(12) + 0
        array([2., 0., 0.])
        """
        (u, first), (v, _) = self._maps("east", east, None), self._maps("north", north, None)
        if u.shape != v.shape:
            raise ValueError(f"east has shape {u.shape} and north {v.shape}: they must agree")
        dtype = np.result_type(u, v)
        if dtype.kind == "c":
            raise TypeError("east and north must be real, not complex")
        warn_of_marks("east", u)
        warn_of_marks("north", v)
        native = require_layout("layout", layout)._in(dtype)
        u, v = contiguous(u, u.shape, dtype), contiguous(v, v.shape, dtype)
        divergence, vorticity = self._grid.divergence_and_vorticity(native, u, v, radius, threads)
        shape = (*u.shape[:first], *layout.shape)
        return divergence.reshape(shape), vorticity.reshape(shape)

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return getattr(SphereGrid, self._constructor, SphereGrid), self._arguments

    def __repr__(self) -> str:
        constructor = f"SphereGrid.{self._constructor}".rstrip(".")
        return f"{constructor}({', '.join(map(repr, self._arguments))})"
