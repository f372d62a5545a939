"""Maps on grids of latitudes and longitudes."""

from __future__ import annotations

from operator import index
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, Number, Shape, angle_array, numbers, read_only, samples
from ._doubts import check_coordinate, warn_of_marks, warn_of_radians
from ._layout import Layout, require_layout
from ._units import has_unit


def _degrees(name: str, value: ArrayLike) -> Array:
    array = np.degrees(angle_array(name, value)) if has_unit(value) else numbers(name, value)
    if array.ndim != 1:
        raise ValueError(
            f"{name} has shape {array.shape}, but must have one axis: give the coordinates, not a mesh"
        )
    return np.array(array, np.float64)


class SphereGrid:
    """Rings of latitude with equally spaced longitudes, and the transforms to and from maps on them.

    `shape` is (rings, longitudes). The rings run from north to south, and the longitudes from `phi0`
    radians. For degrees up to L, an analysis needs 2L + 1 longitudes, and this many rings N:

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
        _arguments: tuple[Any, ...]

    def __init__(
        self,
        shape: tuple[int, int],
        kind: Literal["gauss", "midpoints", "poles", "driscoll-healy", "mcewen-wiaux"] = "gauss",
        phi0: float = 0,
    ) -> None:
        lengths = tuple(map(index, shape)) if np.ndim(shape) == 1 else ()
        if len(lengths) != 2 or not 0 <= min(lengths) <= max(lengths) < 2**63:
            raise ValueError(
                f"shape = {shape!r} is not allowed: it must be the numbers of rings and of longitudes"
            )
        self._arguments = lengths, str(kind), float(angle_array("phi0", phi0))
        self._grid = _native.Grid(self._arguments)

    @classmethod
    def from_lat_lon(cls, lat: ArrayLike, lon: ArrayLike) -> SphereGrid:
        """From the coordinates of a file or a picture, in degrees and in the order of its rows and columns.

        Any latitudes serve for a synthesis. Those of one of the five kinds, from the north or from the
        south, serve for an analysis too; they may be rounded to 1e-4 degrees, and a kind with one pole may
        have the other one instead. The longitudes must be equally spaced. They may start anywhere, descend,
        cover a part of the circle, or repeat the first at the end.

        >>> SphereGrid.from_lat_lon(np.linspace(-90, 90, 181), np.linspace(-180, 180, 361)).kind
        'poles'
        """
        self = object.__new__(cls)
        self._arguments = _degrees("lat", lat), _degrees("lon", lon)
        self._grid = _native.Grid(tuple(each.tolist() for each in self._arguments))
        warn_of_radians(self._arguments[1])
        return self

    @property
    def kind(self) -> str | None:
        """The kind of the rings, or None if they are of no known kind."""
        return self._grid.kind()

    @property
    def theta(self) -> Array:
        """The angle of each ring from the north pole, in radians."""
        return read_only(self._grid.angles()[0])

    @property
    def phi(self) -> Array:
        """The longitudes, in radians."""
        return read_only(self._grid.angles()[1])

    @property
    def shape(self) -> Shape:
        """The numbers of rings and of longitudes."""
        return tuple(map(len, self._grid.angles()))

    @property
    def directions(self) -> Array:
        """The unit vector of each point, with the shape (rings, longitudes, 3)."""
        _native.check_size(24.0 * self.shape[0] * self.shape[1])
        return self._grid.directions().reshape(*self.shape, 3)

    def synthesis(
        self, layout: Layout, data: ArrayLike, axis: int = -1, spin: Number = 0, *, threads: int | None = None
    ) -> Array:
        """The map of each vector of coefficients along `axis`. The data's other axes come first.

        >>> SphereGrid((3, 2), "poles").synthesis(Layout.geomagnetic(1), [1, 0, 0])[:, 0].round(12) + 0
        array([ 1.,  0., -1.])
        """
        array = require_layout("layout", layout)._ready(layout._data(data))
        first = layout._first_axis(axis, array)
        maps = self._grid.synthesis(layout._in(array.dtype), array, first, (spin, None, threads))
        return maps.reshape(*array.shape[:first], *array.shape[first + len(layout.shape) :], *self.shape)

    def analysis(
        self, layout: Layout, values: ArrayLike, spin: Number = 0, *, threads: int | None = None
    ) -> Array:
        """The coefficients of each map on the last two axes. It undoes `synthesis` exactly.

        A grid that is too coarse for that, or of no known kind, is refused: `Layout.fit` takes any points.
        So is an xarray whose own coordinates run opposite to the grid's.

        >>> SphereGrid((8, 16), "midpoints").analysis(Layout.shtools(0), np.full((2, 8, 16), 5.0))[:, 0, 0, 0]
        array([5., 5.])
        """
        array = samples("values", values)
        if hasattr(values, "coords"):
            check_coordinate(values, -2, self.theta, is_grid=True)
            check_coordinate(values, -1, self.phi, is_grid=True)
        warn_of_marks("values", array)
        native = require_layout("layout", layout)._in(array.dtype)
        return self._grid.analysis(native, array, (spin, None, threads)).reshape(
            *array.shape[:-2], *layout.shape
        )

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        return SphereGrid if len(self._arguments) == 3 else SphereGrid.from_lat_lon, self._arguments

    def __repr__(self) -> str:
        constructor = "SphereGrid" if len(self._arguments) == 3 else "SphereGrid.from_lat_lon"
        return f"{constructor}({', '.join(map(repr, self._arguments))})"
