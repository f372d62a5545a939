"""Scattered directions: evaluating, bases, weighted point sources and fits."""

import ducc0
import healpy
import numpy as np
import pytest
import wigner_rs as w
from dipy.core.sphere import Sphere
from dipy.reconst.shm import sf_to_sh
from numpy.testing import assert_array_equal
from samples import PRESETS, coefficients, noise, relative_error
from support import close
from wigner_rs import Layout, SphereGrid

SPECIAL = [[0, 0, 2], [-0.0, -0.0, -1], [1, 0, 0], [1, -1e-200, 0], [-1, 0, 1], [0, -1, 0], [1e-9, 1e-9, 1]]


def directions(count, seed=2):
    """The poles and the seam, and then random ones."""
    return np.vstack([SPECIAL, noise((count - len(SPECIAL), 3), seed=seed)])


def angles(vectors):
    x, y, z = (vectors + 0.0).T
    return np.arctan2(np.hypot(x, y), z), np.arctan2(y, x) + 2 * np.pi * (y < 0)


def one_at_a_time(layout, data, vectors):
    """The direct sum, which a direction for each vector takes."""
    return layout.evaluate(np.broadcast_to(data, (len(vectors), *data.shape)), vectors)


@pytest.mark.parametrize(("l_max", "m_max"), [(40, 40), (255, 255), (300, 3)])
def test_many_directions_are_as_accurate_as_few(l_max, m_max):
    layout, vectors = Layout.healpy(l_max, m_max), directions(30_000)
    alm = coefficients(layout)
    values = layout.evaluate(alm, vectors)
    assert relative_error(values[:100], one_at_a_time(layout, alm, vectors[:100])) < 2e-14
    where = np.stack(angles(vectors), axis=1)
    shared = {"spin": 0, "lmax": l_max, "mmax": m_max, "loc": where, "epsilon": 1e-12}
    assert relative_error(values, ducc0.sht.synthesis_general(alm=alm[None], **shared)[0]) < 1e-11
    assert relative_error(layout.evaluate(alm.astype("c8"), vectors), values) < 1e-6
    assert_array_equal(layout.evaluate(alm, vectors, threads=1), values)

    weights = noise(30_000)
    sums = layout.point_source(vectors, weights)
    assert relative_error(sums, ducc0.sht.adjoint_synthesis_general(map=weights[None], **shared)[0]) < 1e-11
    assert_array_equal(layout.point_source(vectors, weights, threads=1), sums)


def test_a_tolerance_is_met_on_random_draws():
    rng, vectors = np.random.default_rng(3), directions(20_000)
    for _ in range(40):
        l_max, tolerance = rng.integers(20, 100), 10 ** rng.uniform(-13, -2)
        # Often the top degree alone, which is the hardest.
        layout = Layout.real_harmonics(l_max, rng.choice([0, l_max]))
        data, weights = coefficients(layout), noise(len(vectors))
        assert (
            relative_error(
                layout.evaluate(data, vectors, tolerance=tolerance), layout.evaluate(data, vectors)
            )
            < tolerance
        )
        sums = layout.point_source(vectors, weights, tolerance=tolerance)
        assert relative_error(sums, layout.point_source(vectors, weights)) < tolerance


@pytest.mark.parametrize("count", [9, 5000])
@pytest.mark.parametrize(("spin", "l_max"), [(2, 20), (-1, 3), (0.5, 10.5), (-1.5, 1.5)])
def test_spin_fields_on_both_routes(count, spin, l_max):
    layout, vectors = Layout.complex_harmonics(l_max, l_max % 1), directions(count)
    harmonics = np.zeros((count, *layout.shape), complex)
    harmonics[:, layout.l >= abs(spin)] = w.spin_weighted_harmonics(spin, l_max, *angles(vectors))
    data, weights = coefficients(layout, (6,)), noise((2, count), complex)
    assert relative_error(layout.basis(vectors, spin=spin), harmonics) < 1e-13
    assert (
        relative_error(layout.evaluate(data[:, None], vectors[None], spin=spin), data @ harmonics.T) < 1e-13
    )
    assert (
        relative_error(layout.evaluate(data, vectors[:6], spin=spin), (data * harmonics[:6]).sum(1)) < 1e-13
    )
    for each in weights, weights.real:
        assert relative_error(layout.point_source(vectors, each, spin=spin), each @ harmonics.conj()) < 1e-13


def test_q_of_e20():
    layout = Layout.complex_harmonics(2, 2)
    close(layout.evaluate(-1.0 * (layout.m == 0), [1, 0, 0], spin=2), -((15 / 32 / np.pi) ** 0.5))


@pytest.mark.parametrize("layout", PRESETS, ids=repr)
def test_every_preset(layout):
    vectors, data = directions(60_000), coefficients(layout, (2,))
    values = layout.evaluate(data[:, None], vectors[None])
    if layout._preset not in ("healpy", "ecmwf"):
        assert (
            relative_error(data.reshape(2, -1) @ layout.basis(vectors[:50]).reshape(50, -1).T, values[:, :50])
            < 1e-14
        )
    for count in 10, len(vectors):
        weights = noise((2, count))
        expected = np.tensordot(weights, layout.point_source(vectors[:count]), 1)
        assert relative_error(layout.point_source(vectors[:count], weights), expected) < 1e-13
    assert relative_error(layout.fit(values[:, :200], vectors[:200]), data) < 1e-12
    single = layout.fit(values[:, :200].astype("c8" if np.iscomplexobj(values) else "f4"), vectors[:200])
    assert single.real.dtype == np.float32
    assert relative_error(single, data) < 1e-5


def test_orders_that_are_left_out_cost_nothing():
    layout, vectors = Layout.healpy(100_000, 0), directions(64)
    a = noise(100_001) / (1 + layout.l)
    expected = w.small_d_series(a * np.sqrt((2 * layout.l + 1) / 4 / np.pi), 0, 0, angles(vectors)[0])
    close(layout.evaluate(a, vectors), expected, 1e-11)


@pytest.mark.parametrize(
    ("layout", "spin"),
    [(Layout.shtools(6), 0), (Layout.complex_harmonics(5), 0), (Layout.complex_harmonics(4.5, 0.5), 0.5)],
)
@pytest.mark.parametrize("rows", [3, 700])
def test_a_fit_is_the_weighted_least_squares_solution(layout, spin, rows):
    vectors, values, weights = directions(150), noise((rows, 150), complex), noise(150, seed=5) ** 2
    weights[::7], values[:, ::7] = 0, np.nan
    design = layout.basis(vectors, spin=spin).reshape(150, -1)[weights > 0] * np.sqrt(
        weights[weights > 0, None]
    )
    expected = np.linalg.lstsq(design, (values * np.sqrt(weights))[:, weights > 0].T)[0].T
    assert relative_error(layout.fit(values, vectors, weights, spin=spin).reshape(rows, -1), expected) < 1e-12


@pytest.mark.parametrize(("degree", "count"), [(3, 50), (65, 18_000)])
@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_a_fit_takes_values_and_weights_whose_products_are_out_of_range(degree, count, size):
    layout, vectors, weights = Layout.real_harmonics(degree), directions(count), 3 + noise(count) % 1
    data = coefficients(layout)
    found = layout.fit(size * layout.evaluate(data, vectors), vectors, size * weights, tolerance=1e-6)
    assert relative_error(found / size, data) < 1e-6


@pytest.mark.parametrize(("dtype", "size"), [("f4", 1e35), ("f8", 1e305)])
def test_huge_coefficients_do_not_overflow_on_a_grid(dtype, size):
    layout, vectors = Layout.real_harmonics(70), directions(30_000)
    found = layout.evaluate(np.full(layout.shape, size, dtype), vectors)
    assert (
        relative_error(found[:50] / size, one_at_a_time(layout, np.ones(layout.shape), vectors[:50])) < 1e-5
    )


@pytest.mark.parametrize(("dtype", "size"), [("c8", 3e38), ("c16", 1e308)])
def test_coefficients_whose_sums_would_overflow_are_refused(dtype, size):
    layout = Layout.complex_harmonics(20)
    data = np.full(layout.shape, size, dtype)
    with pytest.raises(ValueError, match=r"too large.*scale the input down"):
        SphereGrid((21, 42)).synthesis(layout, data)
    with pytest.raises(ValueError, match=r"too large.*scale the input down"):
        layout.evaluate(data, directions(30), spin=2)


def test_a_huge_number_in_an_unused_entry_is_no_overflow():
    data = np.array([[[2, 1e308], [0, 0]], [[1e308, 1e308], [1e308, 0]]])
    close(SphereGrid((2, 4)).synthesis(Layout.shtools(1), data), np.full((2, 4), 2))


def test_one_weight_serves_all_point_sources():
    layout, vectors = Layout.ambix(2), directions(30)
    close(layout.point_source(vectors, 2), 2 * layout.point_source(vectors).sum(axis=0), 1e-13)


def test_each_row_may_have_its_own_weights():
    layout, vectors, values = Layout.ambix(2), directions(30), noise((2, 30))
    weights = noise((2, 30), seed=4) ** 2
    expected = [layout.fit(row, vectors, own) for row, own in zip(values, weights, strict=True)]
    assert_array_equal(layout.fit(values, vectors, weights), expected)


def test_smoothing_is_dipys():
    layout, vectors, values = Layout.dipy(8), noise((30, 3)), noise((100, 30))
    sphere = Sphere(xyz=vectors / np.linalg.norm(vectors, axis=1, keepdims=True))
    expected = sf_to_sh(values, sphere, sh_order_max=8, smooth=0.006, legacy=True)
    assert relative_error(layout.fit(values, vectors, smoothing=0.006), expected) < 1e-12
    degrees = np.arange(9)
    assert (
        relative_error(
            layout.fit(values, vectors, smoothing=0.006 * (degrees * (degrees + 1)) ** 2), expected
        )
        < 1e-12
    )


def test_a_hemisphere_keeps_the_digits_that_it_can():
    layout, vectors = Layout.real_harmonics(10), noise((3000, 3))
    vectors[:, 2] = abs(vectors[:, 2])
    data = coefficients(layout)
    assert relative_error(layout.fit(layout.evaluate(data, vectors), vectors), data) < 1e-7


@pytest.mark.parametrize("tolerance", [1e-3, 1e-8, None])
def test_a_large_fit_meets_its_tolerance(tolerance):
    layout, vectors = Layout.healpy(70), directions(20_000)
    alm = coefficients(layout)
    found = layout.fit(layout.evaluate(alm, vectors), vectors, tolerance=tolerance)
    assert relative_error(found, alm) < (tolerance or 1e-13)


def test_healpix_with_a_mask_spin_and_smoothing():
    layout, vectors = Layout.complex_harmonics(48, 2), np.transpose(healpy.pix2vec(32, np.arange(12 * 32**2)))
    weights = 1.0 * (abs(vectors[:, 2]) > 0.05)
    values = np.where(weights, noise(len(vectors), complex), np.nan)
    a = layout.fit(values, vectors, weights, smoothing=1e-5, spin=2)
    # The gradient of what is minimised is zero.
    misfit = np.nan_to_num(values) - layout.evaluate(a, vectors, spin=2)
    pull = layout.point_source(vectors, weights * misfit, spin=2)
    assert relative_error(pull, 1e-5 * (layout.l * (layout.l + 1)) ** 2 * a) < 1e-11


def fit_of_zeros(degree, vectors, **keywords):
    return Layout.healpy(degree).fit(np.zeros(vectors.shape[:-1]), vectors, **keywords)


POINTS, CAP = directions(100), noise((30_000, 3)) * [1, 1, 0] + [0, 0, 1]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fit_of_zeros(10, POINTS), "too few points: 100.*121 unknowns.*smoothing"),
        (lambda: fit_of_zeros(2, POINTS[7:] * [1, 1, 0]), "do not determine.*smoothing"),
        # Only sin(l phi) at the top degree is left open.
        (lambda: fit_of_zeros(8, SphereGrid((20, 16)).directions), "do not determine.*smoothing"),
        (lambda: fit_of_zeros(66, SphereGrid((80, 132)).directions), "do not determine.*smoothing"),
        (
            lambda: fit_of_zeros(66, SphereGrid((80, 132), phi0=1).directions, tolerance=0.01),
            "do not determine",
        ),
        (lambda: fit_of_zeros(66, CAP, tolerance=0.01), "(not converged|do not determine).*smoothing"),
        (lambda: fit_of_zeros(2, POINTS, weights=-np.ones(100)), "weight = -1.0.*not negative"),
        (lambda: fit_of_zeros(2, POINTS, weights=np.ones(99)), "must broadcast"),
        (lambda: fit_of_zeros(2, POINTS, smoothing=[1, 2]), "each degree"),
        (lambda: fit_of_zeros(2, POINTS, smoothing=np.nan), "smoothing = NaN"),
        (lambda: fit_of_zeros(2, POINTS, tolerance=0), "tolerance = 0.0"),
        (lambda: Layout.ambix(1).fit(np.r_[1, np.nan, np.ones(98)], POINTS), "point 1.*NaN.*weight is 0"),
        (lambda: Layout.ambix(1).fit(np.ones((100, 2)), POINTS), r"must end in \(100,\)"),
        (lambda: Layout.healpy(1).basis(POINTS), "no basis.*real_harmonics"),
        (lambda: Layout.healpy(1).point_source(POINTS, 1j * np.ones(100)), "complex_harmonics"),
        (lambda: Layout.spin(1).basis(POINTS, spin=2), "spin = 2"),
    ],
)
def test_a_refusal_names_the_cure(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_points_without_weight_need_no_direction():
    layout, vectors = Layout.real_harmonics(3), directions(60)
    data = coefficients(layout)
    values, weights = layout.evaluate(data, vectors), np.r_[0, 0, np.ones(58)]
    expected = weights @ layout.point_source(vectors)
    vectors[:2] = [[np.nan, 0, 1], [0, 0, 0]]
    close(layout.fit(values, vectors, weights), data)
    close(layout.point_source(vectors, weights), expected)
    rows = [weights, np.r_[0, np.ones(59)]]
    with pytest.raises(ValueError, match="direction 1 is"):
        layout.fit([values, values], vectors, rows)
    with pytest.raises(ValueError, match="direction 1 is"):
        layout.point_source(vectors, rows)


def test_weights_may_round_below_zero():
    lat, layout = np.linspace(-90, 90, 9, dtype="f4"), Layout.real_harmonics(3)
    grid, data, weights = (
        SphereGrid.from_lat_lon(lat, np.arange(0, 360, 40)),
        coefficients(layout),
        np.cos(np.radians(lat)),
    )
    assert weights[0] < 0
    close(layout.fit(grid.synthesis(layout, data), grid.directions, weights[:, None]), data)
    with pytest.raises(ValueError, match=r"a weight = -0\.001"):
        layout.fit(grid.synthesis(layout, data), grid.directions, np.r_[-1e-3, np.ones(8)])


def test_rows_with_weights_alike_are_fitted_as_each_alone():
    layout, vectors, values = Layout.real_harmonics(2), directions(20), noise((200, 20))
    weights = (noise((3, 20), seed=5) ** 2)[np.random.default_rng(0).choice(3, 200, p=[0.8, 0.19, 0.01])]
    design = layout.basis(vectors)
    expected = [
        np.linalg.lstsq(design * root[:, None], row * root, None)[0]
        for row, root in zip(values, weights**0.5, strict=True)
    ]
    close(layout.fit(values, vectors, weights), expected, 1e-12)


@pytest.mark.parametrize("seed", range(24))
def test_values_with_a_spin_in_any_arrangement(seed):
    rng = np.random.default_rng(seed)
    spin = rng.choice([-2, -0.5, 1, 1.5, 2])
    degrees = abs(spin) + np.sort(rng.choice(14, rng.integers(1, 6), replace=False))
    j, m = np.array([(j, m) for j in degrees for m in np.arange(-j, j + 1)]).T
    scale = rng.uniform(0.5, 2, len(j))
    layout = Layout.from_entries(j, m, "complex", scale)
    groups, rows, count, channels = (
        rng.choice(sizes) for sizes in ([1, 3], [1, 2, 9, 300], [1, 5, 70], [1, 2])
    )
    dtype, tolerance = [("c16", 1e-14), ("c8", 5e-6)][seed % 2]
    data = noise((groups, rows, 1, len(j), channels), complex).astype(dtype)
    vectors = rng.permutation(directions(groups * count + 7))[7:].reshape(groups, 1, count, 3)
    harmonics = w.spin_weighted_harmonics(spin, degrees[-1], *angles(vectors.reshape(-1, 3)))
    design = (harmonics[:, (j * j - spin * spin + j + m).astype(int)] / scale).reshape(groups, 1, count, -1)
    found = layout.evaluate(
        data, vectors * 10.0 ** rng.choice([0, -100, 300] if dtype == "c16" else [0]), axis=3, spin=spin
    )
    assert relative_error(found, design @ data[:, :, 0]) < tolerance


def test_one_high_degree_with_a_spin_needs_no_lower_ones():
    layout = Layout.spin(3000)
    data = coefficients(layout)
    expected = np.sqrt(6001 / (4 * np.pi)) * w.small_d(3000, layout.m, -2, np.pi / 4) @ data
    close(layout.evaluate(data, [1, 0, 1], spin=2), expected, 1e-10)


def test_hopeless_sizes_are_refused_for_their_own_reason():
    # Either result would be past the limit on memory.
    with pytest.raises(ValueError, match="too few points: 10 "):
        Layout.real_harmonics(5000).fit(np.ones((100, 10)), directions(10))
    with pytest.raises(ValueError, match="too coarse for degree 30000"):
        SphereGrid((4, 8)).analysis(Layout.healpy(30000), np.ones((3, 4, 8)))
