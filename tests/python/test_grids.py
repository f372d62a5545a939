"""SphereGrid, against ducc, pyshtools and sums of the harmonics."""

import pickle

import ducc0
import numpy as np
import pyshtools
import pytest
import wigner_rs as w
from numpy.testing import assert_array_equal
from samples import PRESETS, coefficients, noise, relative_error
from support import close
from wigner_rs import Layout, SphereGrid

DUCC = {"gauss": "GL", "midpoints": "F1", "poles": "CC", "driscoll-healy": "DH", "mcewen-wiaux": "MW"}


def fewest_rings(kind, degree):
    if kind == "driscoll-healy":
        return int(2 * degree + 2) // 2 * 2
    return int(
        np.ceil(degree + 1.5 if kind == "poles" else degree + 1 if kind == "mcewen-wiaux" else degree + 0.5)
    )


@pytest.mark.parametrize("kind", DUCC)
@pytest.mark.parametrize(
    ("l_max", "m_max", "spare"), [(0, 0, 0), (1, 1, 1), (37, 37, 0), (70, 70, 3), (90, 4, 0)]
)
def test_maps_are_duccs_and_come_back(kind, l_max, m_max, spare):
    layout = Layout.healpy(l_max, m_max)
    grid = SphereGrid((fewest_rings(kind, l_max) + spare, 2 * m_max + 1 + spare), kind, phi0=0.3)
    alm = coefficients(layout, (5,))
    maps = grid.synthesis(layout, alm)
    if l_max:
        rings, around = grid.shape
        shared = {"spin": 0, "lmax": l_max, "mmax": m_max, "geometry": DUCC[kind], "phi0": 0.3}
        expected = ducc0.sht.synthesis_2d(alm=alm[4:], ntheta=rings, nphi=around, **shared)
        assert relative_error(maps[4:], expected) < 1e-13
    assert relative_error(grid.analysis(layout, maps), alm) < 1e-14


@pytest.mark.parametrize("kind", DUCC)
@pytest.mark.parametrize(
    ("spin", "l_max"), [(0, 6), (1, 6), (-2, 41), (5, 5), (0.5, 0.5), (-0.5, 7.5), (1.5, 40.5)]
)
@pytest.mark.parametrize("spare", [0, 1])
def test_spin_fields_are_sums_of_their_harmonics(kind, spin, l_max, spare):
    layout = Layout.complex_harmonics(l_max, abs(spin))
    grid = SphereGrid((fewest_rings(kind, l_max) + spare, int(2 * l_max + 1) + spare), kind, phi0=-0.7)
    a = coefficients(layout)
    values = grid.synthesis(layout, a, spin=spin)
    expected = w.spin_weighted_harmonics(spin, l_max, grid.theta[:, None], grid.phi[::5]) @ a
    assert relative_error(values[:, ::5], expected) < 1e-13
    assert relative_error(grid.analysis(layout, values, spin=spin), a) < 1e-14


@pytest.mark.parametrize("layout", PRESETS, ids=repr)
@pytest.mark.parametrize("single", [False, True])
def test_every_preset_gives_its_own_function(layout, single):
    grid, data = SphereGrid((9, 18), "poles"), coefficients(layout, (3, 2))
    expected = layout.evaluate(data[:, :, None, None], grid.directions[None, None])
    given = data.astype(data.dtype.char.replace("d", "f").replace("D", "F")) if single else data
    # The coefficients on the middle axis.
    maps = grid.synthesis(layout, np.moveaxis(given, 1, -1), axis=1)
    assert maps.real.dtype == given.real.dtype
    assert relative_error(maps, expected) < (1e-6 if single else 1e-14)
    assert relative_error(grid.analysis(layout, maps), data) < (1e-5 if single else 1e-13)


def test_complex_and_real_values_in_either_basis():
    grid, real, both = SphereGrid((6, 11)), Layout.ambix(5), Layout.complex_harmonics(5)
    data = noise(36, complex)
    maps = grid.synthesis(real, data)
    close(maps, real.evaluate(data, grid.directions), 1e-13)
    close(grid.analysis(real, maps), data, 1e-13)
    close(grid.analysis(both, maps.real), real.convert(data.real, both), 1e-13)


def test_topography_of_pyshtools():
    layout = Layout.shtools(60)
    cilm = coefficients(layout)
    theirs = pyshtools.SHCoeffs.from_array(cilm).expand(grid="DH2", extend=False)
    grid = SphereGrid.from_lat_lon(theirs.lats(), theirs.lons())
    assert grid.kind == "driscoll-healy"
    assert relative_error(grid.synthesis(layout, cilm), theirs.data) < 1e-13
    assert relative_error(grid.analysis(layout, theirs.data), cilm) < 1e-13


def test_polarisation_is_duccs():
    sky, both = Layout.healpy(20), Layout.complex_harmonics(20)
    eb = coefficients(sky, (2,)) * (sky.l >= 2)
    e, b = sky.convert(eb, both)
    q, u = ducc0.sht.synthesis_2d(alm=eb, spin=2, lmax=20, geometry="CC", ntheta=22, nphi=41)
    assert (
        relative_error(SphereGrid((22, 41), "poles").synthesis(both, -(e + 1j * b), spin=2), q + 1j * u)
        < 1e-13
    )


@pytest.mark.parametrize("kind", ["gauss", "poles"])
def test_a_round_trip_at_degree_1000(kind):
    layout, grid = Layout.healpy(1000), SphereGrid((1002, 2048), kind)
    alm = coefficients(layout)
    maps = grid.synthesis(layout, alm)
    found = grid.analysis(layout, maps)
    assert relative_error(found, alm) < 1e-13
    assert_array_equal(grid.synthesis(layout, alm, threads=1), maps)
    assert_array_equal(grid.analysis(layout, maps, threads=1), found)


def test_a_picture_gives_its_low_degrees_without_aliases():
    fine, coarse, grid = (
        Layout.real_harmonics(63),
        Layout.real_harmonics(8),
        SphereGrid((64, 128), "midpoints"),
    )
    data = coefficients(fine)
    assert relative_error(grid.analysis(coarse, grid.synthesis(fine, data)), data[:81]) < 1e-13


GAUSS = 90 - np.degrees(np.arccos(np.polynomial.legendre.leggauss(12)[0]))


@pytest.mark.parametrize("lat", [GAUSS, GAUSS.round(4), np.linspace(90, -90, 15), np.arange(-84, 90, 12)])
@pytest.mark.parametrize(
    "lon",
    [
        np.linspace(-180, 180, 22),
        np.arange(0.1, 360, 15),
        np.arange(350, -20, -10),
        np.arange(90, 450, 20) % 360,
    ],
)
def test_the_coordinates_of_files(lat, lon):
    grid = SphereGrid.from_lat_lon(lat.astype(np.float32), lon.astype(np.float32))
    close(90 - np.degrees(grid.theta), lat, 1e-4)
    close(np.exp(1j * grid.phi), np.exp(1j * np.radians(lon)), 1e-6)
    for layout, spin in [(Layout.shtools(8), 0), (Layout.complex_harmonics(7.5, 0.5), 0.5)]:
        data = coefficients(layout)
        maps = grid.synthesis(layout, data, spin=spin)
        if spin:
            expected = w.spin_weighted_harmonics(spin, 7.5, grid.theta[:, None], grid.phi) @ data
        else:
            expected = layout.evaluate(data, grid.directions)
        assert relative_error(maps, expected) < 1e-13
        assert (
            relative_error(pickle.loads(pickle.dumps(grid)).analysis(layout, maps, spin=spin), data) < 1e-13
        )


@pytest.mark.parametrize(
    "lon", [[7.0], [10, 190], np.arange(10, 50, 0.5), np.arange(0, 100, 7), np.arange(0, 360, 72)]
)
def test_any_latitudes_and_few_longitudes_serve_a_synthesis(lon):
    grid, layout = SphereGrid.from_lat_lon([12, 90, -33.3, 0, -90, 12], lon), Layout.healpy(20)
    alm = coefficients(layout)
    assert grid.kind is None
    assert relative_error(grid.synthesis(layout, alm), layout.evaluate(alm, grid.directions)) < 1e-13


@pytest.mark.parametrize("scale", [1e-290, 1e290])
def test_each_map_keeps_its_own_size_and_its_own_nan(scale):
    grid, layout = SphereGrid((101, 201), "midpoints"), Layout.real_harmonics(100)
    data = coefficients(layout)
    maps = grid.synthesis(layout, [data, scale * data, np.nan * data])
    assert np.isnan(maps[2]).all()
    assert relative_error(maps[1] / scale, maps[0]) < 1e-14
    assert relative_error(grid.analysis(layout, maps[:2])[1] / scale, data) < 1e-14


GRID, SKY, MAP = SphereGrid((8, 16), "poles"), Layout.healpy(4), np.ones((8, 16))
LAT, LON = np.linspace(90, -90, 8), np.arange(16) * 22.5


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: GRID.analysis(Layout.healpy(7), MAP), "too coarse for degree 7.*at most degree 6.*fit"),
        (lambda: SphereGrid((9, 8)).analysis(SKY, np.ones((9, 8))), "at most degree 3"),
        (lambda: SphereGrid((9, 16), "driscoll-healy").analysis(SKY, np.ones((9, 16))), "at most degree 3"),
        (lambda: GRID.analysis(SKY, MAP.T), "transpose"),
        (lambda: GRID.analysis(SKY, MAP * np.nan), "NaN.*fit"),
        (lambda: GRID.analysis(SKY, MAP * 1j), "complex_harmonics"),
        (lambda: GRID.synthesis(SKY, np.ones(15), spin=2), "spin = 2 needs a complex layout"),
        (lambda: GRID.synthesis(Layout.spin(1), np.ones(3), spin=0.5), "j - spin must be an integer"),
        (lambda: SphereGrid.from_lat_lon(LAT * 0.9, LON).analysis(SKY, MAP), "no exact analysis.*fit"),
        (lambda: SphereGrid.from_lat_lon(LAT, LON / 2).analysis(SKY, MAP), "whole circle"),
        (lambda: SphereGrid.from_lat_lon(np.radians(LAT), np.radians(LON)), "radians.*degrees"),
        (lambda: SphereGrid.from_lat_lon(np.radians(90 - LAT), LON), "radians.*degrees"),
        (lambda: SphereGrid.from_lat_lon(90 - LAT, LON), "no latitude.*colatitudes"),
        (lambda: SphereGrid.from_lat_lon(LAT, [0, 10, 30]), "equally spaced"),
        (lambda: SphereGrid.from_lat_lon(LAT, [5, 5]), "must differ"),
        (lambda: SphereGrid.from_lat_lon([], LON), "at least one ring"),
        (lambda: SphereGrid.from_lat_lon(LAT, []), "at least one"),
        (lambda: SphereGrid.from_lat_lon(*np.meshgrid(LAT, LON)), "one axis"),
        (lambda: SphereGrid((1, 4), "poles"), "at least 2"),
        (lambda: SphereGrid((4, -4)), "numbers of rings"),
        (lambda: SphereGrid((4, 4), "healpix"), "driscoll-healy"),
        (lambda: SphereGrid((4, 4), phi0=np.nan), "phi0"),
    ],
)
def test_a_refusal_names_the_cure(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("spin", [0, 2, 0.5])
@pytest.mark.parametrize(
    ("kind", "rings"), [("driscoll-healy", 12), ("driscoll-healy", 13), ("mcewen-wiaux", 7)]
)
def test_a_kind_with_one_pole_may_have_the_other(kind, rings, spin, order):
    lat = (np.degrees(SphereGrid((rings, 12), kind).theta) - 90)[::order]
    grid = SphereGrid.from_lat_lon(lat, np.arange(0, 360, 30))
    layout = Layout.complex_harmonics(5 + spin % 1, l_min=spin)
    data = coefficients(layout)
    assert grid.kind == kind
    close(grid.theta, np.radians(90 - lat), 1e-15)
    values = w.spin_weighted_harmonics(spin, 5 + spin % 1, grid.theta[:, None], grid.phi) @ data
    close(grid.synthesis(layout, data, spin=spin), values)
    close(grid.analysis(layout, values, spin), data)


def test_latitudes_of_no_kind_are_told_the_nearest():
    lat = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(48)[0]))
    grid = SphereGrid.from_lat_lon(lat.round(3), np.arange(96) * 3.75)
    miss = f"{abs(lat.round(3) - lat).max():.1e}".replace("e-0", "e-")
    with pytest.raises(ValueError, match=f"nearest is gauss, which they miss by {miss} degrees"):
        grid.analysis(Layout.healpy(4), np.ones(grid.shape))


def test_fine_longitudes_in_float32():
    lon = 140 + np.arange(3601) / 3600
    close(SphereGrid.from_lat_lon([35], lon.astype("f4")).phi, np.radians(lon), 1e-14)
    lon[7] += 1e-4
    with pytest.raises(ValueError, match=r"lon\[7\]"):
        SphereGrid.from_lat_lon([35], lon.astype("f4"))
