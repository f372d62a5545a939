"""Samples that would give a wrong answer get a warning or an error, and sound ones get neither."""

import netCDF4
import numpy as np
import pytest
import wigner_rs as w
import xarray
from samples import coefficients, noise, relative_error
from support import close
from wigner_rs import IllConditionedWarning, Layout, SphereGrid

pytestmark = pytest.mark.filterwarnings("error")

LAT, LON = np.linspace(-90, 90, 7), np.arange(0.0, 360, 30)
GRID, LAYOUT = SphereGrid.from_lat_lon(LAT, LON), Layout.real_harmonics(2)
DATA = coefficients(LAYOUT)
MAP = GRID.synthesis(LAYOUT, DATA)


def below(height, count):
    vectors = noise((4 * count, 3))
    return vectors[vectors[:, 2] < height * np.linalg.norm(vectors, axis=1)][:count]


def amplification(degree, directions, weights, smoothing=0):
    layout = Layout.real_harmonics(degree)
    rows = np.vstack(
        [
            layout.basis(directions) * np.sqrt(weights)[:, None],
            np.diag(np.sqrt(smoothing) * layout.l * (layout.l + 1)),
        ]
    )
    return np.sqrt(weights.sum() / (4 * np.pi)) / np.linalg.svd(rows, compute_uv=False)[-1]


# The first two are factored, and the last is iterated.
@pytest.mark.parametrize(
    ("layout", "count", "height", "smoothing"),
    [
        (Layout.shtools(8), 200, 0, 0),
        (Layout.healpy(8), 200, 0, 1e-10),
        (Layout.real_harmonics(24), 30_000, 0.95, 0),
    ],
)
def test_a_fit_over_a_hole_gives_its_amplification(layout, count, height, smoothing):
    directions, weights = below(height, count), 1 + noise(count) ** 2
    with pytest.warns(IllConditionedWarning, match="amplifies noise .* smoothing") as caught:
        layout.fit(1 + 0.01 * noise(count), directions, weights, smoothing)
    figure = caught[0].message.amplification
    close(figure, amplification(int(np.nanmax(layout.l)), directions, weights, smoothing), 0, relative=0.2)
    assert f"{figure:.3g}" in str(caught[0].message)
    assert caught[0].filename == __file__


def test_smoothing_cures_a_hole():
    found = Layout.shtools(8).fit(1 + 0.01 * noise(200), below(0, 200), smoothing=1e-3)
    close(found[0, 0, 0], 1, 0.05)


@pytest.mark.parametrize("tolerance", [1e-1, 1e-2, 1e-4, 1e-8])
@pytest.mark.parametrize(("degree", "hole"), [(20, 15), (30, 8), (40, 0)])
def test_a_fit_meets_its_tolerance_beside_a_hole(degree, hole, tolerance):
    layout, directions = Layout.real_harmonics(degree), below(np.cos(np.radians(hole)), 20_000)
    data = coefficients(layout)
    found = layout.fit(layout.evaluate(data, directions), directions, tolerance=tolerance)
    assert relative_error(found, data) < tolerance


def test_a_masked_cell_of_a_file_is_refused_or_left_out(tmp_path):
    with netCDF4.Dataset(tmp_path / "map.nc", "w") as dataset:
        dataset.createDimension("lat", len(LAT))
        dataset.createDimension("lon", len(LON))
        variable = dataset.createVariable("t", "f8", ("lat", "lon"), fill_value=-999.0)
        variable[:] = MAP
        close(GRID.analysis(LAYOUT, variable), DATA)
        variable[3, 4] = np.ma.masked
        for values in (variable, [variable, MAP], variable[:]):
            with pytest.raises(ValueError, match="values has masked elements"):
                GRID.analysis(LAYOUT, values)
            for weights in (None, 1 + abs(MAP)):
                found = LAYOUT.fit(values, GRID.directions, weights)
                close(found, np.broadcast_to(DATA, found.shape))


def test_a_fit_takes_any_mask_as_weights_of_0():
    hole = np.arange(MAP.size).reshape(MAP.shape) == 40
    spoilt = np.where(hole, 7.0, MAP)
    close(LAYOUT.fit(spoilt, GRID.directions, np.ma.array(np.ones(MAP.shape), mask=hole)), DATA)
    close(LAYOUT.fit(spoilt, np.ma.array(GRID.directions, mask=hole[..., None] & [True, False, False])), DATA)


@pytest.mark.parametrize("types", [["f4"], ["f8"], ["f4", "f8"], ["c16"]])
@pytest.mark.parametrize("mark", [-1.6375e30, 9.969209968386869e36, 1e20])
def test_a_mark_for_a_gap_is_named(mark, types):
    values = np.stack([MAP] * 1000)
    values[-1, 3, 4] = mark
    for dtype in types:
        values = values.astype(dtype)
    named = {"expected_warning": UserWarning, "match": f"holds {mark}".replace("+", r"\+")}
    # Float32 has no room for sums of the largest mark.
    if values.dtype != "f4" or abs(mark) < 1e25:
        with pytest.warns(**named):
            GRID.analysis(LAYOUT, values)
        with pytest.warns(**named):
            LAYOUT.fit(values, GRID.directions, np.ones(MAP.shape))
        with pytest.warns(**named):
            LAYOUT.point_source(GRID.directions, values)
    assert relative_error(LAYOUT.fit(values, GRID.directions, abs(values) < 1e10)[-1], DATA) < 1e-6


def test_large_values_are_no_marks():
    close(GRID.analysis(LAYOUT, 1e20 * MAP) / 1e20, DATA)


def test_the_coordinates_of_an_xarray_must_run_as_the_grids():
    labelled = xarray.DataArray(MAP, {"lat": LAT, "lon": LON})
    for same in (labelled, labelled.assign_coords(lat=90 - LAT), xarray.DataArray(MAP)):
        close(GRID.analysis(LAYOUT, same), DATA)
        close(LAYOUT.fit(same, GRID.directions), DATA)
    for opposite in (labelled[::-1], labelled[:, ::-1], labelled[::-1].rename(lat="y")):
        with pytest.raises(ValueError, match="opposite to the grid's order"):
            GRID.analysis(LAYOUT, opposite)
        with pytest.raises(ValueError, match="opposite to the grid's order"):
            LAYOUT.fit(opposite, GRID.directions)
    with pytest.raises(ValueError, match="own lat runs from -90 to 90"):
        SphereGrid(MAP.shape, "midpoints").analysis(LAYOUT, labelled)
    with pytest.raises(ValueError, match="own lon runs from -180 to 150"):
        GRID.analysis(LAYOUT, labelled.assign_coords(lon=LON - 180))


@pytest.mark.parametrize(
    "lon", [np.radians(LON), np.linspace(-np.pi, np.pi, 9), np.radians(LON[::-1], dtype="f4")]
)
def test_longitudes_in_radians(lon):
    with pytest.warns(UserWarning, match="looks like radians"):
        SphereGrid.from_lat_lon(LAT, lon)
    assert SphereGrid.from_lat_lon(LAT, np.arange(0, 6.3, 0.1)).kind == "poles"


def test_a_laue_group_is_told_its_cure():
    with pytest.raises(ValueError, match=r"^right has a reflection.* only its rotations"):
        w.big_d_moments(
            1, 2, w.Rotation.from_euler(0, 1, 0), right=w.Rotation.from_matrix([np.eye(3), -np.eye(3)])
        )
