"""Aligning shapes that are nearly symmetric, and so have many peaks of almost the same height."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation as Groups
from wigner_rs import Layout, Rotation


def assert_found(layout, shape, turn):
    target = layout.rotate(shape, turn)
    assert_allclose(layout.rotate(shape, layout.align(shape, target)), target, atol=1e-7 * abs(shape).max())


def test_a_state_near_its_highest_weight():
    state = np.zeros(41)
    state[[40, 37]] = 1, 0.05
    assert_found(Layout.spin(20), state, Rotation.from_euler(3, 2, 1))


@pytest.mark.parametrize(("group", "degree"), [("I", 6), ("O", 4), ("O", 6), ("D6", 6)])
@pytest.mark.parametrize("distortion", [0.1, 0.001])
def test_distorted_crystals(group, degree, distortion):
    random, layout = np.random.default_rng(degree), Layout.real_harmonics(degree, degree)
    for _ in range(20):
        symmetric = layout.rotate(random.normal(size=layout.shape), Groups.create_group(group)).mean(0)
        noise = random.normal(size=layout.shape)
        shape = symmetric / np.linalg.norm(symmetric) + distortion * noise / np.linalg.norm(noise)
        assert_found(layout, shape, Rotation.from_quaternion(random.normal(size=4)))


def test_single_fibres():
    random, layout = np.random.default_rng(8), Layout.mrtrix(8)
    for _ in range(30):
        fibre = layout.point_source(random.normal(size=3)) + 0.01 * random.normal(size=45)
        assert_found(layout, fibre, Rotation.from_quaternion(random.normal(size=4)))


def test_many_channels():
    assert_found(
        Layout.mrtrix(8), np.random.default_rng(1).normal(size=(10_000, 45)), Rotation.from_euler(3, 2, 1)
    )
