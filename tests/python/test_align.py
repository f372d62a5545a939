"""Aligning shapes that are nearly symmetric, and so have many peaks of almost the same height."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as Groups
from support import close, noise
from wigner_rs import Layout, Rotation


def assert_found(layout, shape, turn):
    target = layout.rotate(shape, turn)
    close(layout.rotate(shape, layout.align(shape, target)), target, 1e-7 * abs(shape).max())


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
        shape = layout.rotate(shape, Groups.create_group(group)).mean(axis=0)
    target = layout.rotate(shape, Rotation.from_euler(0.3, 1.1, 0.7))
    close(layout.rotate(shape, layout.align(shape, target)), target, 1e-10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Layout.ambix(0).align([1], [1]), "fix no rotation"),
        (lambda: Layout.ambix(1).align([1, 0, 0, 0], [1, 0, 1, 0]), "fix no rotation"),
        (lambda: Layout.ambix(1).align([1, 0, 1, 0], [1, 0, np.nan, 0]), "target = NaN.*index 2"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_align_screens_data_as_rotate_does():
    layout, turn = Layout.shtools(3), Rotation.from_euler(0.3, 1.1, 0.7)
    source = np.where(np.isnan(layout.l), np.nan, noise(2, *layout.shape).real)
    target = layout.rotate(source, turn)
    close(layout.align(source, target).to_matrix(), turn.to_matrix())
    target[1, 1, 2, 1] = np.nan
    with pytest.raises(ValueError, match=r"target = NaN.*index \[1, 1, 2, 1\]"):
        layout.align(source, target)

    layout, alm = Layout.healpy(3), noise(10)
    real_field = np.where(layout.m == 0, alm.real, alm)
    for call in (
        lambda: layout.align(alm, real_field),
        lambda: layout.align(real_field, alm),
        lambda: layout.rotate(alm, turn),
        lambda: layout.evaluate(alm, [0, 0, 1]),
        lambda: layout.convert(alm, Layout.real_harmonics(3)),
    ):
        with pytest.raises(ValueError, match="l = 0, m = 0 has the imaginary part"):
            call()
