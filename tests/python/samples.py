"""Random data for the tests of samples on the sphere and on the rotations."""

import numpy as np
from wigner_rs import Layout

#: One of each preset that describes a single function.
PRESETS = [
    Layout.spin(2, descending=True),
    Layout.complex_harmonics(4, 1),
    Layout.real_harmonics(4, basis="condon-shortley"),
    Layout.healpy(5),
    Layout.healpy(5, 2),
    Layout.ecmwf(4),
    Layout.ambix(3),
    Layout.fuma(3),
    Layout.gaussian_splatting(3),
    Layout.shtools(4, "unnorm", -1),
    Layout.shtools(3, "schmidt", kind="complex"),
    Layout.geomagnetic(4),
    Layout.mrtrix(4),
    Layout.dipy(4),
    Layout.e3nn("0e + 1e + 2e + 3o"),
    Layout.pyscf([0, 1, 2]),
    Layout.molden([1, 3], orca=True),
    Layout.wannier90([1, 2]),
    Layout.stevens([2, 4]),
]


def noise(shape, kind=float, seed=0):
    re, im = np.random.default_rng(seed).normal(size=(2, *np.atleast_1d(shape)))
    return re + 1j * im if kind is complex else re


def coefficients(layout, others=(), seed=1):
    """Of a random function, with zeros in the unused entries."""
    data = noise((*others, *layout.shape), float if layout._is_real else complex, seed)
    if layout._preset in ("healpy", "ecmwf"):
        data.imag[..., layout.m == 0] = 0
    return np.where(np.isnan(layout.l), 0, data)


def relative_error(found, expected):
    assert np.shape(found) == np.shape(expected)
    return np.linalg.norm(np.ravel(found - expected)) / np.linalg.norm(np.ravel(expected))


def octahedral(n):
    """The latitudes and the counts of ECMWF's grid O`n`."""
    north = 20 + 4 * np.arange(n)
    return np.degrees(np.arcsin(np.polynomial.legendre.leggauss(2 * n)[0]))[::-1], np.append(
        north, north[::-1]
    )
