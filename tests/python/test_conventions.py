"""wigner_rs against software that we did not write. Each row of docs/conventions.md has a test here."""

from fractions import Fraction

import ducc0
import healpy
import numpy as np
import pyshtools
import pytest
import quaternionic
import spherical
import sympy
import wigner_rs as w
import wigners
from scipy.spatial.transform import Rotation
from scipy.special import roots_legendre, sph_harm_y
from support import close
from sympy.physics.quantum.spin import Rotation as SympyRotation

ANGLES = PHI, THETA, PSI = 0.3, 1.1, 0.7


def random_alm(lmax):
    rng = np.random.default_rng(1)
    alm = rng.normal(size=(healpy.Alm.getsize(lmax), 2)) @ [1, 1j]
    alm[: lmax + 1].imag = 0
    return alm


@pytest.mark.parametrize("j", [Fraction(1, 2), 1, Fraction(3, 2), 2, Fraction(5, 2)])
def test_sympy_agrees(j):
    indices = [sympy.Rational(i - j) for i in range(int(2 * j) + 1)]
    theirs = [
        [complex(SympyRotation.D(sympy.Rational(j), m, k, *ANGLES).doit()) for k in indices] for m in indices
    ]
    close(w.big_d_matrix(j, *ANGLES), theirs, 2e-15)
    m = np.array(indices, dtype=float)
    close(w.big_d(j, m[:, None], m, *ANGLES), theirs, 2e-15)


def test_sympy_agrees_on_derivatives():
    theta, half = sympy.Symbol("theta"), sympy.Rational(1, 2)
    d = SympyRotation.d(5 * half, 3 * half, -half, theta).doit()
    for order in (1, 2):
        theirs = complex(d.diff(theta, order).subs(theta, THETA))
        close(w.small_d_derivative_matrix(2.5, THETA, order=order)[4, 2], theirs)


def test_wigners_agrees():
    for ours, theirs in zip(w.big_d_matrices(40, *ANGLES), wigners.wigner_D_array(40, *ANGLES), strict=True):
        close(ours, theirs)


def test_spherical_is_our_complex_conjugate():
    theirs = spherical.Wigner(40, ell_min=40).D(quaternionic.array.from_euler_angles(*ANGLES)).reshape(81, 81)
    close(w.big_d_matrix(40, *ANGLES).conj(), theirs)
    wxyz = np.array([0.5, -0.1, 0.7, 0.5])
    theirs = spherical.Wigner(5, ell_min=5).D(quaternionic.array(wxyz)).reshape(11, 11)
    close(w.big_d_from_quaternion(5, wxyz).conj(), theirs)


def test_ducc_and_healpy_agree_with_their_angles_reversed():
    alm = random_alm(100)
    ours = w.rotate_alm(alm, 100, phi=PHI, theta=THETA, psi=PSI)
    close(ours, ducc0.sht.rotate_alm(alm, 100, PSI, THETA, PHI), 1e-12)
    healpy.rotate_alm(alm, PSI, THETA, PHI)
    close(ours, alm, 1e-12)


def test_shtools_rotates_the_frame_which_is_our_inverse():
    lmax = 12
    ours = np.random.default_rng(2).normal(size=(lmax + 1) ** 2)

    def as_cilm(flat):
        cilm = np.zeros((2, lmax + 1, lmax + 1))
        for degree in range(lmax + 1):
            middle = degree * degree + degree
            cilm[0, degree, : degree + 1] = flat[middle : middle + degree + 1]
            cilm[1, degree, 1 : degree + 1] = flat[middle - degree : middle][::-1]
        return cilm

    theirs = pyshtools.rotate.SHRotateRealCoef(as_cilm(ours), np.array(ANGLES), pyshtools.rotate.djpi2(lmax))
    close(as_cilm(w.rotate_real_harmonics(ours, -PSI, -THETA, -PHI)), theirs)


def test_scipy_harmonics_are_the_conjugate_of_the_middle_column():
    m = np.arange(-60, 61)
    close(w.big_d(60, m, 0, *ANGLES).conj() * np.sqrt(121 / (4 * np.pi)), sph_harm_y(60, m, THETA, PHI))
    degrees = np.arange(3, 201)
    theirs = sph_harm_y(degrees, 3, THETA, 0).real
    close(w.small_d_range(200, 3, 0, THETA) * np.sqrt((2 * degrees + 1) / (4 * np.pi)), theirs)


def test_scipy_rotations_are_intrinsic_zyz():
    rotation = Rotation.from_euler("ZYZ", ANGLES)
    ours = w.big_d_matrix(3.5, *ANGLES)
    close(w.big_d_from_rotation(3.5, rotation), ours, 1e-14)
    close(w.big_d_from_rotation(3.5, rotation.as_matrix()), ours, 1e-14)
    close(w.big_d_from_quaternion(3.5, rotation.as_quat(scalar_first=True)), ours, 1e-14)
    close(w.real_d_matrix(1, *ANGLES), rotation.as_matrix()[np.ix_([1, 2, 0], [1, 2, 0])], 1e-15)
    many = Rotation.random(7, rng=3)
    of = w.big_d_from_rotation
    close(of(2.5, many * rotation), of(2.5, many) @ of(2.5, rotation), 1e-14)


def test_a_field_of_scipy_harmonics_moves_with_its_points():
    degrees, orders = np.array([(n, m) for n in range(9) for m in range(-n, n + 1)]).T
    rng = np.random.default_rng(4)
    point, before = Rotation.random(rng=rng).apply([0, 0, 1]), rng.normal(size=81)
    moved = Rotation.from_euler("ZYZ", ANGLES).apply(point)

    def harmonics(x, y, z):
        return sph_harm_y(degrees, orders, np.arccos(z), np.arctan2(y, x))

    def with_phase(x, y, z):
        values = sph_harm_y(degrees, abs(orders), np.arccos(z), np.arctan2(y, x))
        return np.where(orders < 0, values.imag, values.real) * np.where(orders == 0, 1, np.sqrt(2))

    close(w.rotate_harmonics(before, *ANGLES) @ harmonics(*moved), before @ harmonics(*point))
    after = w.rotate_real_harmonics(before, *ANGLES, basis="condon-shortley")
    close(after @ with_phase(*moved), before @ with_phase(*point))
    close(w.real_d_matrix(8, *ANGLES, basis="condon-shortley") @ before[64:], after[64:])


def test_gauss_legendre_matches_scipy():
    close(np.array(w.gauss_legendre(60)), np.array(roots_legendre(60)), 1e-14)
