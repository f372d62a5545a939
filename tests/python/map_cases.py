"""What the tests of maps in JAX and in PyTorch share: each transform, and its explicit matrix."""

from math import prod
from typing import NamedTuple

import numpy as np
import pytest
from samples import octahedral
from wigner_rs import Layout, SphereGrid


class Transform(NamedTuple):
    """A synthesis or an analysis, as a function from a real vector to a real vector."""

    is_analysis: bool
    grid: SphereGrid
    layout: Layout
    spin: float

    def _given(self):
        """The shape of the input, and whether it is complex."""
        is_complex = not self.layout._is_real and not (self.is_analysis and self.layout._is_field)
        own = self.grid.shape if self.is_analysis else self.layout.shape
        return (2,) * self.layout._takes_pairs(self.spin) + own, is_complex

    @property
    def length(self):
        shape, is_complex = self._given()
        return prod(shape) * (1 + is_complex)

    def call(self, module, xp, reals):
        shape, is_complex = self._given()
        given = reals[::2] + 1j * reals[1::2] if is_complex else reals
        function = module.analysis if self.is_analysis else module.synthesis
        result = function(self.grid, self.layout, given.reshape(shape), spin=self.spin).reshape(-1)
        return xp.concatenate([result.real, result.imag]) if "complex" in str(result.dtype) else result

    def matrix(self):
        """From the plain functions, a column at a time."""
        units = np.eye(self.length)
        if self.layout._is_field and not self.is_analysis:
            # They refuse the imaginary part of a real field's a_l0, which the frameworks ignore.
            units[1::2] *= np.resize(self.layout.m != 0, self.length // 2)[:, None]
        return np.array([self.call(SphereGrid, np, unit) for unit in units]).T


_FROM_THE_SOUTH = SphereGrid.from_lat_lon(np.linspace(-90, 90, 5), np.linspace(170, -190, 9))
_SETTINGS = {
    "gauss": (SphereGrid((4, 7), "gauss", 0.3), Layout.healpy(3, 2), 0),
    "midpoints": (SphereGrid((4, 8), "midpoints"), Layout.shtools(3, "unnorm"), 0),
    "poles-pairs": (SphereGrid((5, 7), "poles"), Layout.healpy(3), 2),
    "driscoll-healy-e3nn": (SphereGrid((6, 6), "driscoll-healy"), Layout.e3nn("0e + 1o + 2e"), 0),
    "mcewen-wiaux-half": (SphereGrid((3, 6), "mcewen-wiaux"), Layout.complex_harmonics(1.5, 0.5), -0.5),
    "repeated-longitude": (_FROM_THE_SOUTH, Layout.complex_harmonics(3), 0),
    "healpix-pairs": (SphereGrid.healpix(2, nested=True), Layout.real_harmonics(4), 1),
    "healpix": (SphereGrid.healpix(3), Layout.geomagnetic(5), 0),
    "reduced": (SphereGrid.from_rings(*octahedral(2)), Layout.ecmwf(3), 0),
}
each_transform = pytest.mark.parametrize(
    "transform",
    [
        pytest.param(Transform(is_analysis, *setting), id=f"{name}-{direction}")
        for name, setting in _SETTINGS.items()
        for is_analysis, direction in [(False, "synthesis"), (True, "analysis")]
    ],
)


def hessian_of_cubes(matrix, point):
    """That of the sum of the cubes of `matrix @ point`."""
    return 6 * matrix.T @ ((matrix @ point)[:, None] * matrix)


def convolution(module, grid, layout, maps, factors):
    """A loss that has all four functions in it."""
    filtered = module.filter(layout, module.analysis(grid, layout, maps), factors)
    return (module.synthesis(grid, layout, filtered) ** 3).sum() + module.power(layout, filtered).sum()
