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


@pytest.mark.parametrize(
    ("m", "k", "j_min"), [(0, 2, 0), (2, -2, 1), (0, 0, 3), (1.5, -2.5, 0.5), (0.5, 0.5, 2.5)]
)
def test_lists_may_start_at_any_spin(m, k, j_min):
    theta, spins = np.linspace(0, 3, 5), j_min + np.arange(6)
    table = np.array([w.small_d(j, m, k, theta) if j >= max(abs(m), abs(k)) else 0 * theta for j in spins])
    c, v, out = np.arange(12.0).reshape(2, 6), np.arange(10.0).reshape(2, 5), np.empty((2, 6))
    close(w.small_d_series(c, m, k, theta, j_min=j_min), c @ table)
    close(w.small_d_series(c[:, :1], m, k, theta, j_min=j_min), c[:, :1] @ table[:1])
    assert w.small_d_moments(v, spins[-1], m, k, theta, j_min=j_min, out=out) is out
    close(out, v @ table.T)


def test_rayleighs_polarisation_from_a_column_that_starts_at_0():
    close(w.small_d_series([0, 0, -np.sqrt(6) / 2], 0, 2, np.pi / 2, j_min=0), -0.75, 1e-15)
    for j_min in (-1, 0.5, np.nan, np.inf):
        with pytest.raises(ValueError, match=f"j_min = {j_min} is not allowed"):
            w.small_d_series([1, 2], 0, 2, 0.3, j_min=j_min)
    with pytest.raises(ValueError, match="must not be above j_max = 2"):
        w.small_d_moments([1], 2, 0, 0, [0.3], j_min=3)
