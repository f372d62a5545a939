"""Angles with units, and other numbers that are not plain floats."""

import pickle
from fractions import Fraction
from numbers import Number

import astropy.units as u
import numpy as np
import pint
import pytest
import quaternionic
import wigner_rs as w
from astropy.coordinates import Angle
from astropy.table import Column
from numpy.testing import assert_array_equal
from support import close

PINT = pint.UnitRegistry()
TAKING_AN_ANGLE = [
    lambda a: w.small_d(1, 0, 0, a),
    lambda a: w.big_d(1, 1, -1, a, a, a),
    lambda a: w.small_d_range(3, 1, 0, a),
    lambda a: w.small_d_matrix(1, a),
    lambda a: w.big_d_matrix(1, a, a, a),
    lambda a: w.small_d_matrices(1, a)[1],
    lambda a: w.big_d_matrices(1, a, a, a)[1],
    lambda a: w.real_d_matrix(1, a, a, a),
    lambda a: w.small_d_derivative_matrix(1, a),
    lambda a: w.big_d_derivative_matrices(1, a, a, a),
    lambda a: w.small_d_series([1, 2, 3], 0, 0, a),
    lambda a: w.small_d_moments([1], 2, 0, 0, [a]),
    lambda a: w.spin_weighted_harmonics(-2, 3, a, a),
    lambda a: w.rotate([1, 2], a, a, a),
    lambda a: w.rotate_alm([1, 2, 3], 1, phi=a, theta=a, psi=a),
    lambda a: w.rotate_harmonics([1, 2, 3, 4], a, a, a),
    lambda a: w.rotate_real_harmonics([1, 2, 3, 4], a, a, a),
    lambda a: w.Rotation.from_euler(a, a, a).to_matrix(),
    lambda a: w.Rotation.from_axis_angle([1, 2, 3], a).to_matrix(),
    lambda a: w.AxialProjector.on_mesh(0, [a]).points,
]


@pytest.mark.parametrize("call", TAKING_AN_ANGLE)
def test_every_angle_takes_a_unit(call):
    for angle in [60 * u.deg, Angle("4h"), 3600 * u.arcmin, np.float32(60) * u.deg, 60 * PINT.degree]:
        close(call(angle), call(np.pi / 3), 1e-14)
    for wrong in [1 * u.m, 1 * u.sr, 1 * u.percent, 1 * PINT.second, 1 * PINT.percent, 1 * PINT.steradian]:
        with pytest.raises(ValueError, match="must be an angle"):
            call(wrong)


def test_units_are_found_in_lists_and_columns():
    close(w.small_d(1, 0, 0, [[60 * u.deg, 0.5 * PINT.turn, 0]]), [[0.5, -1, 1]])
    close(w.small_d(1, 0, 0, Column([60, 180], unit="deg")), [0.5, -1])


def test_degrees():
    turn = w.Rotation.from_euler(90, 0, 0, degrees=True)
    close(turn.to_matrix()[0], [0, -1, 0], 1e-15)
    close(w.Rotation.from_euler(np.pi, 0.5, 0).to_euler(degrees=True), [180, 90 / np.pi, 0])
    about_z = w.Rotation.from_axis_angle([0, 0, 1], 90, degrees=True)
    close(about_z.to_matrix(), turn.to_matrix(), 1e-15)
    with pytest.raises(ValueError, match="a unit of its own"):
        w.Rotation.from_euler(90 * u.deg, 0, 0, degrees=True)


def test_long_doubles_keep_their_digits():
    angle, tolerance = np.longdouble(11) / 10, 4 * np.finfo(np.longdouble).eps
    exact = -np.sin(angle) / np.sqrt(np.longdouble(2))
    assert abs(w.small_d(1, 1, 0, angle, dtype=np.longdouble) - exact) < tolerance
    assert abs(w.small_d_matrix(1, [0, angle], dtype=np.longdouble)[1, 2, 1] - exact) < tolerance
    exact *= np.exp(-1j * angle)
    assert abs(w.big_d([1, 2], 1, 0, angle, angle, 0, dtype=np.clongdouble)[0] - exact) < tolerance
    assert abs(w.big_d_matrix(1, angle, angle, 0, out=np.empty((3, 3), "G"))[2, 1] - exact) < tolerance
    with pytest.raises(ValueError, match="finite"):
        w.small_d(1, 0, 0, np.inf, dtype=np.longdouble)


def test_fractions_are_real_and_masks_are_not_lost():
    turn = w.Rotation.from_euler(0, 0, 0)
    assert w.Layout.ambix(0).rotate([Fraction(1, 2)], turn).dtype == np.float64
    with pytest.raises(ValueError, match="masked"):
        w.Layout.ambix(1).rotate([np.ma.array([1, 2, 3, 4], mask=[0, 1, 0, 0])] * 2, turn)


def test_a_stack_with_a_mirror_keeps_its_signs():
    stack = w.Rotation.from_euler([5, 6], 1, 0) * w.Rotation.from_matrix([np.eye(3), -np.eye(3)])
    layout = w.Layout.spin(0.5, parity=1)
    for copy in [pickle.loads(pickle.dumps(stack)), eval(repr(stack), {"Rotation": w.Rotation})]:
        close(layout.matrix(copy), layout.matrix(stack), 1e-15)


def test_quaternionic_arrays_in_lists_and_transposed():
    layout, quaternions = w.Layout.spin(0.5), quaternionic.array(np.arange(12.0).reshape(3, 4))
    close(layout.matrix(list(quaternions)), layout.matrix(quaternions), 1e-15)
    with pytest.raises(ValueError, match="must end in"):
        layout.matrix(quaternions.T)


def test_sums_hold_at_the_ends_of_the_range():
    close(w.small_d_series(np.full(48, 1e290), 100, 0, 1.5), 2.1253e289, 0, relative=1e-4)
    close(w.small_d_moments([1e-305], 147, 100, 0, [1.5]), 1e-305 * w.small_d_range(147, 100, 0, 1.5))


def test_an_own_mesh_must_be_exact_for_the_highest_spin():
    nodes, weights = np.polynomial.legendre.leggauss(8)
    midpoints = (np.arange(100) + 0.5) * np.pi / 100
    for theta, given in [
        (np.arccos(nodes), 1.04 * weights),
        (midpoints, np.sin(midpoints) * np.pi / 100),
        (np.repeat([1.0, 2.0], 8), None),
    ]:
        with pytest.raises(ValueError, match=r"exact|not all different"):
            w.AxialProjector.on_mesh(2, theta, theta_weights=given, highest_spin=4)
    own = w.TriaxialProjector(1, 1, "d2")
    same = w.TriaxialProjector.on_mesh(1, own.phi, own.theta, own.psi, highest_spin=1, symmetry="d2")
    assert_array_equal(same.points, own.points)
    close(same.project(np.ones(len(own)))[0], [[1]])


def test_a_number_that_does_not_call_itself_real_is_still_an_angle():
    class Half(Number):
        def __float__(self):
            return 0.5

    close(w.small_d(1, 0, 0, Half()), np.cos(0.5))
