"""HEALPix, reduced grids, pairs, winds and spectra: against healpy, ducc, pyshtools and closed forms."""

import pickle
import tracemalloc

import ducc0
import healpy
import numpy as np
import pyshtools
import pytest
import xarray
from numpy.testing import assert_array_equal
from samples import PRESETS, coefficients, noise, octahedral, relative_error
from support import close
from wigner_rs import Layout, SphereGrid

REAL_PRESETS = [layout for layout in PRESETS if layout._is_real or layout._is_field]


def sky(l_max, others=(), spin=0, seed=1):
    layout = Layout.healpy(l_max)
    return layout, coefficients(layout, others, seed) * (layout.l >= abs(spin))


@pytest.mark.parametrize(("nside", "nested"), [(1, False), (1, True), (6, False), (16, False), (16, True)])
def test_healpix_has_healpys_pixels_and_transforms(nside, nested):
    grid, l_max = SphereGrid.healpix(nside, nested), 3 * nside - 1
    pixels = np.arange(12 * nside**2)
    order = healpy.nest2ring(nside, pixels) if nested else pixels
    close(grid.directions, np.transpose(healpy.pix2vec(nside, pixels, nested)), 2e-15)
    close(grid.weights, np.full(grid.shape, np.pi / 3 / nside**2), 0, relative=1e-15)
    assert (grid.kind, pickle.loads(pickle.dumps(grid)).shape) == ("healpix", (12 * nside**2,))

    layout, teb = sky(l_max, (3,), spin=2)
    tqu = healpy.alm2map(teb, nside)
    assert relative_error(grid.synthesis(layout, teb[0]), tqu[0, order]) < 1e-13
    assert relative_error(grid.synthesis(layout, teb[1:], spin=2), tqu[1:, order]) < 1e-13
    maps = noise(tqu.shape)
    for iterations in 0, 1, None:
        expected = healpy.map2alm(maps, iter=3 if iterations is None else iterations)
        assert relative_error(grid.analysis(layout, maps[0, order], 0, iterations), expected[0]) < 1e-12
        assert relative_error(grid.analysis(layout, maps[1:, order], 2, iterations), expected[1:]) < 1e-12


def test_a_polarised_sky_to_its_spectra_smoothed_and_back():
    grid, layout, tqu = SphereGrid.healpix(32), Layout.healpy(95), noise((3, 12 * 32**2))
    teb = np.vstack([grid.analysis(layout, tqu[:1]), grid.analysis(layout, tqu[1:], spin=2)])
    spectra = layout.power(teb[[0, 1, 2, 0, 1, 0]], teb[[0, 1, 2, 1, 2, 2]]) / (2 * np.arange(96) + 1)
    assert relative_error(spectra, healpy.anafast(tqu)) < 1e-12
    beam = healpy.gauss_beam(0.1, 95, pol=True)
    smoothed = [grid.synthesis(layout, layout.filter(teb[:1], beam[:, 0]))]
    smoothed += [grid.synthesis(layout, layout.filter(teb[1:], beam[:, 1]), spin=2)]
    assert relative_error(np.vstack(smoothed), healpy.smoothing(tqu, fwhm=0.1)) < 1e-12


@pytest.mark.parametrize(("l_max", "iterations", "error"), [(128, 0, 3e-3), (128, 3, 3e-6), (191, 3, 0.15)])
def test_how_wrong_an_analysis_on_healpix_is(l_max, iterations, error):
    grid, (layout, alm) = SphereGrid.healpix(64), sky(l_max)
    found = grid.analysis(layout, grid.synthesis(layout, alm), iterations=iterations)
    assert error / 10 < relative_error(found, alm) < error


@pytest.mark.parametrize("spin", [0, 1, 3])
@pytest.mark.parametrize("lon0", [0, -180, np.linspace(0, 99, 48)])
@pytest.mark.parametrize("order", [1, -1])
def test_a_reduced_grid_is_duccs(spin, lon0, order):
    lat, counts = octahedral(24)
    counts[3] += 1
    grid = pickle.loads(pickle.dumps(SphereGrid.from_rings(lat[::order].round(5), counts, lon0)))
    layout, alm = sky(47, (1 + bool(spin),), spin)
    rings = {
        "theta": np.radians(90 - lat[::order]),
        "nphi": counts.astype("u8"),
        "phi0": np.radians(lon0 + 0.0 * lat),
        "ringstart": (counts.cumsum() - counts).astype("u8"),
        "lmax": 47,
        "spin": spin,
    }
    maps = ducc0.sht.synthesis(alm=alm, **rings)
    assert grid.kind == "gauss"
    assert relative_error(grid.synthesis(layout, alm, spin=spin), maps) < 1e-13
    weights = np.repeat(np.polynomial.legendre.leggauss(48)[1] * 2 * np.pi / counts, counts)
    close(grid.weights, weights, 1e-14)
    expected = ducc0.sht.adjoint_synthesis(map=maps * grid.weights, **rings)
    assert relative_error(grid.analysis(layout, maps, spin), expected) < 1e-13


@pytest.mark.parametrize("kind", ["gauss", "midpoints", "poles", "driscoll-healy", "mcewen-wiaux"])
@pytest.mark.parametrize("rings", [9, 10])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_weights_integrate_polynomials(kind, rings, sign):
    lat = sign * (90 - np.degrees(SphereGrid((rings, 1), kind).theta))
    for grid in (
        SphereGrid.from_lat_lon(lat, np.arange(0, 361, 30)),
        SphereGrid.from_rings(lat, 9 + np.arange(rings)),
    ):
        z, x = grid.directions[..., 2], grid.directions[..., 0]
        integrals = [(grid.weights * f).sum() for f in (1, z**3, z**6, x**2 * z**4)]
        close(integrals, 4 * np.pi * np.array([1, 0, 1 / 7, 1 / 35]), 1e-14)
        layout = Layout.real_harmonics(3)
        data = coefficients(layout)
        close(grid.analysis(layout, grid.synthesis(layout, data)), data, 1e-14)


def test_a_named_kind_snaps_rounded_coordinates():
    exact = SphereGrid((48, 97))
    lat, lon = (90 - np.degrees(exact.theta)).round(2), np.degrees(exact.phi).round(1)
    grid = pickle.loads(pickle.dumps(SphereGrid.from_lat_lon(lat, lon, kind="gauss")))
    assert_array_equal(grid.directions, exact.directions)
    ones = xarray.DataArray(np.ones(grid.shape), {"lat": lat, "lon": lon})
    close(grid.analysis(Layout.shtools(0), ones)[0], [[1]], 1e-15)


@pytest.mark.parametrize(
    ("layout", "spin"),
    [(each, spin) for each in REAL_PRESETS for spin in (1, 2, 3) if spin <= each.l_max],
    ids=repr,
)
def test_every_real_preset_takes_pairs(layout, spin):
    grid, l_max = SphereGrid((9, 18), "poles", 0.2), layout.l_max
    pairs = coefficients(layout, (3, 2)) * ~(layout.l < spin)
    shared = {"lmax": l_max, "geometry": "CC", "phi0": 0.2}
    scalars = grid.synthesis(layout, pairs).reshape(6, 1, 9, 18)
    eb = np.reshape([ducc0.sht.analysis_2d(map=each, spin=0, **shared) for each in scalars], (3, 2, -1))
    expected = np.array(
        [ducc0.sht.synthesis_2d(alm=each, spin=spin, ntheta=9, nphi=18, **shared) for each in eb]
    )

    # The three functions on the last axis.
    data = np.moveaxis(pairs, 0, -1)
    assert relative_error(grid.synthesis(layout, data, 1, spin), expected) < 1e-13
    single = grid.synthesis(layout, pairs.astype("f4" if layout._is_real else "c8"), spin=spin)
    assert single.dtype == np.float32 and relative_error(single, expected) < 1e-6
    assert relative_error(grid.analysis(layout, np.moveaxis(expected, 0, -1), spin, axis=1), pairs) < 1e-12

    values = layout.evaluate(pairs[:, None, None], grid.directions[None, 1:-1], spin=spin)
    assert relative_error(np.moveaxis(values, 0, 1), expected[:, :, 1:-1]) < 1e-13
    gauss = SphereGrid((9, 18))
    maps = gauss.synthesis(layout, pairs, spin=spin)
    assert (
        relative_error(layout.point_source(gauss.directions, maps * gauss.weights, spin=spin), pairs) < 1e-12
    )
    if layout != Layout.healpy(5, 2):
        assert relative_error(layout.fit(maps, gauss, spin=spin), pairs) < 1e-11


@pytest.mark.parametrize("spin", [0, 2])
@pytest.mark.parametrize(
    "grid", [SphereGrid.healpix(32, nested=True), SphereGrid((80, 160), "midpoints")], ids=repr
)
def test_a_large_fit_on_a_grid_with_gaps(grid, spin):
    layout, alm = sky(66, (2,), spin)
    maps = np.ma.masked_where(noise((2, *grid.shape)) > 2.2, grid.synthesis(layout, alm, spin=spin))
    maps.data[maps.mask] = np.nan
    assert relative_error(layout.fit(maps, grid, grid.weights, spin=spin, tolerance=1e-9), alm) < 1e-9


def test_a_fit_on_a_grid_is_that_at_its_directions():
    grid, layout = SphereGrid.healpix(32), Layout.real_harmonics(65)
    values = noise(grid.shape)
    found, expected = (
        layout.fit(values, each, smoothing=1e-5, tolerance=1e-10) for each in (grid, grid.directions)
    )
    assert relative_error(found, expected) < 2e-10


@pytest.mark.parametrize(
    "layout", [Layout.healpy(3), Layout.ecmwf(3), Layout.shtools(3), Layout.e3nn("0e+1o+2e+3o")], ids=repr
)
@pytest.mark.parametrize(("dtype", "tolerance"), [("f8", 2e-14), ("f4", 1e-5)])
def test_winds_in_closed_form(layout, dtype, tolerance):
    """The gradient of x z^2 and a solid rotation about a tilted axis, at radius 3, with both poles."""
    grid, axis = SphereGrid((7, 12), "poles", 0.3), np.array([0.2, -0.4, 1])
    r = grid.directions
    x, _, z = np.moveaxis(r, -1, 0)
    east = np.stack([-np.sin(grid.phi), np.cos(grid.phi), 0 * grid.phi], -1)
    frame = np.stack([east + 0 * r, np.cross(r, east)])
    slope = (frame * np.stack([z * z, 0 * z, 2 * x * z], -1)).sum(-1) / 3
    wind = slope + (frame * np.cross(axis, r)).sum(-1)

    gradient = grid.gradient(layout, grid.analysis(layout, (x * z * z).astype(dtype)), radius=3)
    close(gradient, slope, tolerance)
    parts = grid.divergence_and_vorticity(layout, *wind.astype(dtype), radius=3)
    close(grid.synthesis(layout, parts), [(2 * x - 12 * x * z * z) / 9, 2 * r @ axis / 3], tolerance)
    back = grid.flow(layout, *parts, radius=3)
    close(back, wind, tolerance)
    assert gradient[0].dtype == back[1].dtype == parts[0].real.dtype == dtype


def test_a_gradient_is_that_of_pyshtools():
    layout = Layout.shtools(20)
    cilm = coefficients(layout, (2,))
    south, east = pyshtools.expand.MakeGradientDH(cilm[1], sampling=2, radius=1)
    found = SphereGrid(east.shape, "driscoll-healy").gradient(layout, np.moveaxis(cilm, 0, -1), axis=0)
    # pyshtools leaves the pole out.
    assert relative_error(np.array(found)[:, 1, 1:], np.array([east, -south])[:, 1:]) < 1e-13


@pytest.mark.parametrize("layout", PRESETS, ids=repr)
@pytest.mark.parametrize("others", [(1, 1), (9, 1), (2, 3)])
def test_power_and_filter_go_degree_by_degree(layout, others):
    grid, degrees = SphereGrid((8, 16)), np.arange(layout.l_max + 1)
    a, b = (coefficients(layout, others, seed) for seed in (1, 2))
    parts = np.stack([grid.synthesis(layout, a * (layout.l == degree)) for degree in degrees], 2)
    expected = (parts * grid.synthesis(layout, b)[:, :, None].conj() * grid.weights).real.sum((-2, -1))

    a, b = (np.moveaxis(np.where(np.isnan(layout.l), np.nan, each), 1, -1) for each in (a, b))
    assert relative_error(layout.power(a, b, axis=1), expected) < 1e-14
    assert_array_equal(layout.power(a, axis=1), layout.power(a, a.copy(), axis=1))
    factors, kept = noise(len(degrees) + 2), np.where(np.isnan(a), 7, a)
    by_entry = np.where(np.isnan(layout.l), 1, factors[np.nan_to_num(layout.l).astype(int)])
    assert_array_equal(layout.filter(kept, factors, axis=1), kept * by_entry[..., None])


def test_spectra_of_the_peers_of_copies_and_of_half_integers():
    cilm = coefficients(Layout.shtools(9))
    close(Layout.shtools(9).power(cilm) / (4 * np.pi), pyshtools.spectralanalysis.spectrum(cilm), 1e-13)
    close(Layout.e3nn("2x0e + 2e + 2o").power(np.arange(12.0)), [1, 0, 90 + 415], 0)
    half = Layout.complex_harmonics(1.5, 0.5)
    close(half.power(half.filter(np.full(6, 1j), [2, 3])), [8, 36], 0)
    assert half.filter(np.ones(6, "c8"), [2, 3]).dtype == np.complex64
    assert (half.l_max, Layout.mrtrix(8).l_max, type(Layout.mrtrix(8).l_max)) == (1.5, 8, int)


@pytest.mark.parametrize(
    "grid", [SphereGrid((8, 16), "midpoints"), SphereGrid.healpix(4, nested=True)], ids=repr
)
def test_axis_and_out(grid):
    layout, pictures = Layout.ambix(3), noise((2, *grid.shape, 3))
    expected = grid.analysis(layout, np.moveaxis(pictures, -1, 1))
    out = np.full((2, 3, 16), np.nan)
    assert grid.analysis(layout, pictures, axis=1, out=out) is out
    assert_array_equal(out, expected)
    assert_array_equal(grid.analysis(layout, pictures[1], axis=-1 - len(grid.shape)), expected[1])
    maps = np.full((2, 3, *grid.shape), np.nan, "f4")
    assert grid.synthesis(layout, out, out=maps) is maps
    close(maps, grid.synthesis(layout, out), 1e-5)


def test_out_spares_the_result():
    grid, (layout, alm) = SphereGrid.healpix(64), sky(100)
    out = grid.synthesis(layout, alm)
    tracemalloc.start()
    grid.synthesis(layout, alm, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < out.nbytes / 10


PIXELS, GRID, SKY = SphereGrid.healpix(2), SphereGrid((8, 16)), Layout.healpy(4)
LAT, COUNTS = octahedral(4)
MAP, ALM = np.ones((8, 16)), np.ones(15)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: PIXELS.analysis(SKY, np.ones(50)), "50 pixels fit no nside"),
        (lambda: PIXELS.analysis(SKY, np.ones(192)), "make the grid with nside = 4"),
        (lambda: PIXELS.analysis(Layout.healpy(6), np.ones(48)), "nside = 2 allows at most degree 5"),
        (lambda: SphereGrid.healpix(6, nested=True), "power of two.*RING"),
        (lambda: SphereGrid.healpix(0), "nside = 0"),
        (lambda: SphereGrid.healpix(-1), "nside = -1"),
        (lambda: SphereGrid.from_rings(LAT, COUNTS[1:]), "7 counts for 8 latitudes"),
        (lambda: SphereGrid.from_rings(LAT, COUNTS + 0.5), "whole number"),
        (lambda: SphereGrid.from_rings(LAT, 0 * COUNTS), "0 longitudes"),
        (lambda: SphereGrid.from_rings(LAT, COUNTS, [0, 1]), "lon0 has 2 numbers"),
        (lambda: SphereGrid.from_rings(LAT, COUNTS, np.nan), "lon0"),
        (lambda: SphereGrid.from_rings(np.radians(LAT), COUNTS), "radians"),
        (
            lambda: SphereGrid.from_rings(LAT, COUNTS).analysis(Layout.healpy(8), np.ones(208)),
            "at most degree 7",
        ),
        (lambda: SphereGrid.from_rings(LAT * 0.9, COUNTS).weights, "no exact analysis"),
        (lambda: SphereGrid.from_lat_lon(LAT, [0, 180], kind="poles"), "not of the kind poles: they miss"),
        (lambda: GRID.analysis(SKY, np.ones((8, 16, 3))), "axis = 0 would fit"),
        (lambda: GRID.analysis(SKY, MAP, axis=5), "axis = 5"),
        (lambda: GRID.analysis(SKY, MAP, iterations=-1), "iterations = -1"),
        (lambda: GRID.analysis(SKY, MAP, out=np.ones(14, complex)), "out has shape"),
        (lambda: GRID.analysis(SKY, [MAP] * 3, spin=2), "axis of length 2"),
        (lambda: GRID.synthesis(SKY, [ALM] * 4, spin=2), "axis of length 2"),
        (lambda: SKY.evaluate(ALM, [0, 1, 1], spin=2), "axis of length 2"),
        (lambda: SKY.fit([MAP] * 4, GRID, spin=2), "axis of length 2"),
        (lambda: SKY.point_source(GRID.directions, MAP, spin=2), "axis of length 2"),
        (lambda: SKY.fit([MAP] * 2, GRID, [MAP, 2 * MAP], spin=2), "one weight for both"),
        (lambda: Layout.healpy(4, 2).fit([MAP] * 2, GRID, spin=2), "m_max = 2"),
        (lambda: GRID.analysis(Layout.ambix(2), [1j * MAP] * 2, spin=2), "complex_harmonics"),
        (lambda: SKY.filter(ALM, np.ones(4)), "4 factors, but the layout needs 5"),
        (lambda: SKY.filter(ALM, np.full(5, np.nan)), "a factor"),
        (lambda: SKY.filter(ALM, np.ones((2, 5))), "one axis"),
        (lambda: SKY.power(ALM, [ALM]), "must agree"),
        (lambda: GRID.gradient(SKY, ALM, radius=0), "radius = 0"),
        (lambda: GRID.gradient(Layout.spin(1), np.ones(3)), "real_harmonics or healpy"),
        (lambda: GRID.divergence_and_vorticity(SKY, MAP, MAP[1:]), "must agree"),
    ],
)
def test_a_refusal_names_the_cure(call, words):
    with pytest.raises(ValueError, match=words):
        call()
