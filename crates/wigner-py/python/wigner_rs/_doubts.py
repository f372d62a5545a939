"""Samples that can be computed with, but are probably not what their user means."""

import warnings
from typing import Any

import numpy as np

from ._arrays import Array

#: What programs write for a missing value.
_MARKS = {
    -1.6375e30: "healpy's mark for an unseen pixel",
    9.969209968386869e36: "the default fill value of NetCDF",
    1e20: "the fill value of NumPy's masked arrays and of climate models",
}
#: So many numbers stay in cache between the search for their least and that for their largest.
_CHUNK = 1 << 16
#: A fit that amplifies noise more than this gets a warning.
_MOST_AMPLIFICATION = 100
#: Coordinates that are this near, in radians, agree. That allows for two decimals of a degree.
_SAME_ANGLE = 1e-4


class IllConditionedWarning(UserWarning):
    """The points of a fit determine it so weakly that noise in the values is amplified over 100 times.

    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", IllConditionedWarning)
    ...     _ = Layout.real_harmonics(1).fit([1, 1, 1, 1], [[0, 0, 1], [1, 0, 20], [0, 1, 20], [-1, -1, 20]])
    >>> caught[0].message.amplification > 100
    True
    """

    __module__ = "wigner_rs"

    #: How many times, as 1 over the least singular value of the problem.
    amplification = float("nan")


def warn_of_amplification(amplification: float) -> None:
    if amplification > _MOST_AMPLIFICATION:
        warning = IllConditionedWarning(
            f"this fit amplifies noise in the values up to {amplification:.3g} times, since the points leave "
            "gaps that are wide for its degree: give more smoothing, or lower the degree"
        )
        warning.amplification = amplification
        warnings.warn(warning, stacklevel=3)


def warn_of_marks(name: str, values: Array, weights: Array | None = None) -> None:
    """`values` is contiguous. Its rows share `weights` if those are fewer, and a weight of 0 hides a mark."""
    reals = values.reshape(-1).view(values.real.dtype)
    for start in range(0, reals.size, _CHUNK):
        chunk = reals[start : start + _CHUNK]
        if chunk.min() > -1e19 and chunk.max() < 1e19:
            continue
        for mark, meaning in _MARKS.items():
            places = start + np.flatnonzero((chunk == mark) | (chunk == np.float32(mark)))
            places //= reals.size // values.size
            if places.size and (weights is None or np.any(weights.flat[places % weights.size] > 0)):
                cure = "if it marks a gap, give it the weight 0 in Layout.fit"
                warnings.warn(f"{name} holds {mark}, {meaning}, and it was used: {cure}", stacklevel=3)
                return


def warn_of_radians(lon: Array) -> None:
    """As degrees, a whole turn in radians is a strip that just happens to be 2 pi wide."""
    span = abs(lon[-1] - lon[0])
    if len(lon) > 2 and any(abs(turn - 2 * np.pi) < 1e-3 for turn in (span, span + span / (len(lon) - 1))):
        reading = "which looks like radians, but was read as degrees: if so, pass np.degrees(lon)"
        warnings.warn(f"lon runs from {lon[0]:g} to {lon[-1]:g}, {reading}", stacklevel=3)


def _own_coordinate(values: Any, axis: int) -> tuple[str, Array] | None:
    """The name and the numbers that label an axis of an xarray."""
    if axis >= len(getattr(values, "dims", ())) or values.dims[axis] not in values.coords:
        return None
    name = values.dims[axis]
    numbers = np.asarray(values.coords[name])
    return (str(name), numbers.astype(np.float64)) if numbers.dtype.kind in "iuf" else None


def _agrees(coordinate: Array, angles: Array, is_theta: bool) -> bool:
    """In degrees or radians. Theta may also be given as a latitude."""
    readings = [np.radians(coordinate), coordinate]
    readings += [np.pi / 2 - reading for reading in readings if is_theta]
    misses = ((reading - angles + np.pi) % (2 * np.pi) - np.pi for reading in readings)
    return any(np.all(abs(miss) < _SAME_ANGLE) for miss in misses)


def check_grid(values: Any, first: int, theta_and_phi: list[Array], *, is_grid: bool) -> None:
    """Refuses an xarray whose coordinates, from the axis `first` on, run against these angles.

    If the angles are a grid's, it also refuses a latitude or a longitude that differs in any other way.
    """
    for axis, angles in enumerate(theta_and_phi, first):
        own, is_theta = _own_coordinate(values, axis), axis == first
        if own is None or own[1].shape != angles.shape or _agrees(own[1], angles, is_theta):
            continue
        name, numbers = own
        is_named = is_grid and name.lower().startswith("lat" if is_theta else "lon")
        is_upside_down = is_named and is_theta and (numbers[-1] - numbers[0]) * (angles[-1] - angles[0]) > 0
        found = f"the map's own {name} runs from {numbers[0]:g} to {numbers[-1]:g}"
        cure = "make the grid from the map's coordinates, with SphereGrid.from_lat_lon"
        if is_upside_down or _agrees(numbers[::-1], angles, is_theta):
            raise ValueError(f"{found}, which is opposite to the grid's order: {cure}")
        if is_named:
            raise ValueError(f"{found}, but the grid's differs: {cure}")


def check_mesh(values: Any, directions: Array) -> None:
    """The same for directions that may be those of a grid."""
    if hasattr(values, "coords") and directions.ndim == 3 and directions.size:
        x, y, z = directions[:, 0].T
        theta = np.arctan2(np.hypot(x, y), z)
        x, y, _ = directions[len(directions) // 2].T
        check_grid(values, np.ndim(values) - 2, [theta, np.arctan2(y, x)], is_grid=False)
