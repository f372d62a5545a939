"""Series, moments and harmonics."""

import numpy as np
import pytest
import quaternionic
import spherical
import wigner_rs as w
from numpy.polynomial import legendre
from numpy.testing import assert_array_equal
from scipy.special import sph_harm_y
from support import close, noise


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
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
