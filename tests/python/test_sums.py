"""Series, harmonics, the transform on SO(3), and aligning."""

import pickle

import numpy as np
import pytest
import quaternionic
import spherical
import wigner_rs as w
from numpy.polynomial import legendre
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.transform import Rotation as SciPyRotation
from scipy.special import sph_harm_y
from wigner_rs import Layout, Rotation


def close(ours, expected, tolerance=1e-13):
    assert np.shape(ours) == np.shape(expected)
    assert_allclose(ours, expected, rtol=0, atol=tolerance, equal_nan=False)


def noise(*shape):
    return np.random.default_rng(shape).normal(size=(*shape, 2)) @ [1, 1j]


def joined(matrices):
    return np.concatenate([matrix.ravel() for matrix in matrices])


def random_matrices(j_max):
    return [noise(side, side) for side in range(int(2 * j_max) % 2 + 1, int(2 * j_max) + 2, 2)]


def test_series_and_moments_have_the_shapes_of_their_arguments():
    c, v, theta = noise(2, 3, 29), noise(5, 4, 6), np.linspace(-1, 7, 24).reshape(4, 6)
    d = w.small_d_range(30.5, 2.5, -0.5, theta, rounded=True)
    close(w.small_d_series(c, 2.5, -0.5, theta), np.tensordot(c, d, (-1, -1)))
    close(w.small_d_moments(v, 30.5, 2.5, -0.5, theta), np.tensordot(v, d))
    close(w.small_d_series(c.real[0, 0], 0, 0, 0.3), legendre.legval(np.cos(0.3), c.real[0, 0]))
    assert w.small_d_series(c.real, 0, 0, []).shape == (2, 3, 0)
    assert_array_equal(w.small_d_moments([], 1, 0, 0, []), [0.0, 0.0], strict=True)


@pytest.mark.parametrize("k", [2, -2])
def test_a_long_series_of_ones_is_within_2e_11(k):
    theta = np.concatenate([np.linspace(0, np.pi, 300), np.geomspace(1e-7, 0.1, 100)])
    theta = np.concatenate([theta, np.pi - theta])
    exact = w.small_d_range(3000, 2, k, theta, rounded=True).astype(np.longdouble).sum(axis=1)
    close(w.small_d_series(np.ones(2999), 2, k, theta), exact, 2e-11)


@pytest.mark.parametrize("s", [-2, 0, 1, 3])
def test_harmonics_agree_with_spherical(s):
    theta, phi = np.linspace(0, np.pi, 37), np.linspace(-7, 7, 37)
    points = quaternionic.array.from_spherical_coordinates(theta, phi)
    close(
        w.spin_weighted_harmonics(s, 60, theta, phi),
        spherical.Wigner(60, ell_min=abs(s)).sYlm(s, points),
        3e-13,
    )


def test_harmonics_agree_with_scipy():
    degrees, orders = np.array([(n, m) for n in range(201) for m in range(-n, n + 1)]).T
    theta = np.array([[0.01], [1.1], [2.9]])
    theirs = sph_harm_y(degrees, orders, theta[..., None], np.array([[0.7], [-2.0]]))
    close(w.spin_weighted_harmonics(0, 200, theta, [0.7, -2.0]), theirs, 3e-12)


@pytest.mark.parametrize("j_max", [0, 0.5, 3, 9.5])
def test_synthesis_is_the_sum_of_d_and_the_weights_integrate(j_max):
    so3, matrices = pickle.loads(pickle.dumps(w.So3Transform(j_max))), random_matrices(j_max)
    functions = w.big_d_matrices(j_max, *np.ix_(so3.phi, so3.theta, so3.psi))
    expected = sum(np.tensordot(d, c) for d, c in zip(functions, matrices, strict=True))
    close(so3.synthesis(matrices), expected)
    close(so3.synthesis(matrices, real=True), expected.real)
    close(joined(so3.analysis(expected)), joined(matrices))
    close(joined(so3.analysis(expected.real)), joined(so3.analysis(expected.real + 0j)))
    parseval = sum(8 * np.pi**2 / len(c) * (abs(c) ** 2).sum() for c in matrices)
    close((abs(expected) ** 2 * so3.weights[:, None]).sum() / parseval, 1.0)


@pytest.mark.parametrize("j_max", [64, 127.5, 256])
def test_a_round_trip_is_within_2e_14(j_max):
    so3, matrices = w.So3Transform(j_max), random_matrices(j_max)
    error = joined(so3.analysis(so3.synthesis(matrices))) - joined(matrices)
    assert np.linalg.norm(error) < 2e-14 * np.linalg.norm(joined(matrices))


def angle_between(a, b):
    return 2 * np.linalg.norm((a * b.inverse()).to_quaternion()[1:])


@pytest.mark.parametrize("theta", [0, 1e-9, 0.02, 1.1, np.pi - 1e-7, np.pi])
@pytest.mark.parametrize(
    "layout",
    [Layout.ambix(2), Layout.complex_harmonics(12), Layout.dipy(6), Layout.e3nn("2x1o"), Layout.spin(3.5)],
    ids=repr,
)
def test_align_recovers_a_rotation(layout, theta):
    source, rotation = noise(*layout.shape), Rotation.from_euler(4.0, theta, -0.7)
    source = source.real if "ambix" in repr(layout) else source
    found = layout.align(source, layout.rotate(source, rotation))
    assert angle_between(found, rotation) < 1e-10
    close(layout.rotate(source, found), layout.rotate(source, rotation), 1e-9)


def test_align_takes_sky_maps_past_the_degrees_of_its_search():
    layout, rotation = Layout.healpy(300), Rotation.from_euler(0.3, 2.0, 0.7)
    alm = noise(*layout.shape)
    alm[:301].imag = 0
    assert angle_between(layout.align(alm, 3 * layout.rotate(alm, rotation)), rotation) < 1e-10


def test_align_takes_channels_and_a_dominant_dipole():
    layout, rotation = Layout.gaussian_splatting(1), Rotation.from_euler(0.3, 2.0, 0.7)
    colours = noise(3, 3).real
    assert angle_between(layout.align(colours, layout.rotate(colours, rotation, 0), 0), rotation) < 1e-10
    layout, field = Layout.geomagnetic(8), noise(80).real * np.where(np.arange(80) < 3, 1, 1e-3)
    assert angle_between(layout.align(field, layout.rotate(field, rotation)), rotation) < 1e-10


@pytest.mark.parametrize("seed", range(5))
def test_align_does_at_least_as_well_as_the_truth_in_noise(seed):
    rng, layout = np.random.default_rng(seed), Layout.real_harmonics(10)
    source, rotation = rng.normal(size=121), Rotation.from_quaternion(rng.normal(size=4))
    target = layout.rotate(source, rotation) + rng.normal(size=121)
    found = layout.align(source, target)
    assert angle_between(found, rotation) < 0.15
    distances = [np.linalg.norm(layout.rotate(source, each) - target) for each in (found, rotation)]
    assert distances[0] <= distances[1]


@pytest.mark.parametrize("group", ["O", "I", "C3", "axial"])
def test_align_finds_one_of_the_rotations_of_a_symmetric_shape(group):
    layout, shape = Layout.real_harmonics(10), noise(121).real
    if group == "axial":
        shape *= np.isin(np.arange(121), [n * n + n for n in range(11)])
    else:
        shape = layout.rotate(shape, SciPyRotation.create_group(group)).mean(axis=0)
    target = layout.rotate(shape, Rotation.from_euler(0.3, 1.1, 0.7))
    close(layout.rotate(shape, layout.align(shape, target)), target, 1e-10)


def with_nan(shape, index):
    values = np.ones(shape)
    values[index] = np.nan
    return values


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: w.small_d_series([], 0, 0, 1.0), "0 coefficients"),
        (lambda: w.small_d_series([1, np.nan], 0, 0, 1.0), "NaN.*index 1"),
        (lambda: w.small_d_series([1], 0.5, 0, 1.0), "half-integers"),
        (lambda: w.small_d_moments([1, 2], 3, 0, 0, [1, 2, 3]), r"\(2,\).*\(3,\)"),
        (lambda: w.small_d_moments([1], 1, 2, 0, [1]), "m = 2"),
        (lambda: w.spin_weighted_harmonics(3, 2, 1, 1), "s = 3"),
        (lambda: w.spin_weighted_harmonics(0, 2, 1, [1, np.inf]), "phi = inf.*index 1"),
        (lambda: w.spin_weighted_harmonics(0, 10**6, 1, 1), "16 GiB"),
        (lambda: w.gauss_legendre(10**7 + 1), "limit of 10000000"),
        (lambda: w.So3Transform(2000), "limit of 1024"),
        (lambda: w.So3Transform(1).synthesis([np.eye(1)]), "1 matrices.*2"),
        (lambda: w.So3Transform(1).synthesis([np.eye(1), np.eye(2)]), r"\(2, 2\).*\(3, 3\)"),
        (lambda: w.So3Transform(1).synthesis([np.eye(1), with_nan((3, 3), 0)]), "j = 1.*NaN"),
        (lambda: w.So3Transform(1).analysis(np.ones((2, 3, 3))), r"\(2, 3, 3\).*\(3, 2, 3\)"),
        (lambda: w.So3Transform(1).analysis(with_nan((3, 2, 3), (2, 1, 0))), r"NaN.*\[2, 1, 0\]"),
        (lambda: Layout.ambix(0).align([1], [1]), "fix no rotation"),
        (lambda: Layout.ambix(1).align([1, 0, 0, 0], [1, 0, 1, 0]), "fix no rotation"),
        (lambda: Layout.ambix(1).align([1, 0, 1, 0], [1, 0, np.nan, 0]), "target = NaN.*index 2"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
