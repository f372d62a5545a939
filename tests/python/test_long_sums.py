"""Sums of very many terms of one sign keep their digits, wherever the points lie."""

import math

import numpy as np
import pytest
import wigner_rs as w
from samples import noise, relative_error
from wigner_rs import Layout, Rotation

UNITS = {"f4": 2.0**-24, "f8": 2.0**-53}


def repeated(distinct, count, width):
    """A few vectors, how often each is drawn, and the draws. A sum over those is a short one."""
    few = noise((distinct, width), seed=distinct)
    choices = np.random.default_rng(count).integers(distinct, size=count)
    return few, np.bincount(choices, minlength=distinct), few[choices]


@pytest.mark.parametrize("dtype", UNITS)
@pytest.mark.parametrize("distinct", [1, 7, 3000])
@pytest.mark.parametrize(
    ("degree", "count", "spin"), [(0, 10**6, 0), (3, 60_000, 0), (3, 10**6, 0), (20, 300_000, 2)]
)
def test_point_sources(degree, count, spin, distinct, dtype):
    layout = Layout.complex_harmonics(degree) if spin else Layout.real_harmonics(degree)
    few, counts, many = repeated(distinct, count, 3)
    weight = np.array(0.1, dtype)
    expected = float(weight) * (counts.astype(np.longdouble) @ layout.point_source(few, spin=spin))
    weights = np.full(count, weight)
    assert relative_error(layout.point_source(many, weights, spin=spin), expected) < 100 * UNITS[dtype]
    assert relative_error(layout.point_source(many, weights, spin=spin, tolerance=1e-5), expected) < 1e-5


@pytest.mark.parametrize(("j_max", "k_max"), [(2, 2), (4.5, 1.5), (9, 9)])
def test_moments_of_rotations(j_max, k_max):
    few, counts, many = repeated(3, 200_000, 4)
    found = w.big_d_moments(0.1, j_max, Rotation.from_quaternion(many), k_max)[-1]
    whole = np.tensordot(0.1 * counts, w.big_d_from_quaternion(j_max, few).conj(), 1)
    first = int(j_max - k_max)
    assert relative_error(found, whole[:, first : first + found.shape[1]]) < 100 * UNITS["f8"]


def test_moments_of_angles():
    count = 4_000_000
    found = w.small_d_moments(np.full(count, 0.1), 1, 0, 0, np.full(count, 0.7))
    assert relative_error(found, 0.1 * count * np.array([1, math.cos(0.7)])) < 100 * UNITS["f8"]
