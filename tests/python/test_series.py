"""Sums of D at scattered rotations, against the matrices themselves and ducc."""

import pickle

import dask
import ducc0
import numpy as np
import pytest
import wigner_rs as w
from numpy.testing import assert_array_equal
from samples import coefficients, noise, relative_error
from scipy.spatial.transform import Rotation as SciPy
from support import close
from wigner_rs import Layout, Rotation, So3Series, big_d_moments


def spins(j_max):
    return np.arange(j_max % 1, j_max + 1)


def middle(matrix, k_max):
    margin = max(0, int(matrix.shape[-1] - 1 - 2 * k_max) // 2)
    return matrix[..., margin : matrix.shape[-1] - margin]


def matrices(j_max, k_max):
    return [middle(noise((int(2 * j + 1),) * 2, complex, int(j)), k_max) for j in spins(j_max)]


def joined(all_spins):
    return np.concatenate([matrix.ravel() for matrix in all_spins])


def stack(count, form):
    """The poles first. The angles go far outside their first turn."""
    angles = 8 * noise((3, count))
    angles[1, :5] = 0, np.pi, -np.pi, 2 * np.pi, 1e-9
    angles[:, 5] = 1e15, -3e13, 1e300
    rotations = Rotation.from_euler(*angles)
    return rotations if form == "euler" else Rotation.from_quaternion(rotations.to_quaternion())


def direct(rotations, j_max, k_max):
    """A row of D's entries for each rotation."""
    each = (middle(w.big_d_from_rotation(j, rotations), k_max) for j in spins(j_max))
    return np.hstack([matrix.reshape(len(rotations), -1) for matrix in each])


@pytest.mark.parametrize(
    ("j_max", "k_max"), [(0, 0), (0.5, 0.5), (9, 0), (20, 4), (12, 12), (7.5, 7.5), (13.5, 9.5), (11.5, 0.5)]
)
@pytest.mark.parametrize("count", [7, 6000])
@pytest.mark.parametrize("form", ["euler", "quaternion"])
def test_both_directions_are_sums_of_d(j_max, k_max, count, form):
    rotations, c = stack(count, form), matrices(j_max, k_max)
    rows = direct(rotations[:60], j_max, k_max)
    assert relative_error(So3Series(c)(rotations)[:60], rows @ joined(c)) < 2e-14
    assert relative_error(So3Series(c, real=True)(rotations)[:60], (rows @ joined(c)).real) < 2e-14
    values = noise(count, complex) * (np.arange(count) < 60)
    for each in values, values.real:
        assert (
            relative_error(joined(big_d_moments(each, j_max, rotations, k_max)), each[:60] @ rows.conj())
            < 2e-14
        )


@pytest.mark.parametrize(("j_max", "k_max"), [(128, 9), (64, 64)])
def test_full_accuracy_at_high_spin(j_max, k_max):
    rotations, c = stack(20_000, "quaternion"), matrices(j_max, k_max)
    f = So3Series(c, real=True)
    values = f(rotations)
    assert relative_error(values[:12], (direct(rotations[:12], j_max, k_max) @ joined(c)).real) < 1e-13
    assert_array_equal(f(rotations, threads=1), values)


def test_any_tolerance_is_met_and_leaves_them_adjoint():
    rng, rotations, values = np.random.default_rng(1), stack(8000, "euler"), noise(8000, complex)
    for _ in range(25):
        j_max, tolerance = rng.integers(8, 40) / 2, 10 ** rng.uniform(-13, -2)
        k_max = rng.choice(spins(j_max))
        c = matrices(j_max, k_max)
        f, g = (
            So3Series(c, tolerance=tolerance)(rotations),
            big_d_moments(values, j_max, rotations, k_max, tolerance=tolerance),
        )
        assert relative_error(f, So3Series(c)(rotations)) < tolerance
        assert relative_error(joined(g), joined(big_d_moments(values, j_max, rotations, k_max))) < tolerance
        assert abs(np.vdot(values, f) - np.vdot(joined(g), joined(c))) < 1e-12 * np.linalg.norm(
            f
        ) * np.linalg.norm(values)
    assert_array_equal(
        joined(big_d_moments(values, j_max, rotations, k_max, tolerance=tolerance, threads=1)), joined(g)
    )


def test_a_kept_grid_serves_a_few_rotations_unless_it_has_a_tolerance():
    rotations, c = stack(8000, "quaternion"), matrices(12, 3)
    exact, rough = So3Series(c), So3Series(c, tolerance=1e-4)
    assert_array_equal(exact(rotations)[:7], exact(rotations[:7]))
    summed = direct(rotations[:7], 12, 3) @ joined(c)
    assert relative_error(rough(rotations)[:7], summed) > 1e-9
    assert relative_error(rough(rotations[:7]), summed) < 2e-14


def test_a_beam_on_a_sky_is_duccs():
    sky_layout, beam_layout = Layout.healpy(40), Layout.healpy(40, 4)
    sky, beam = coefficients(sky_layout, (3,)), coefficients(beam_layout, (3,), seed=7)
    pointings = np.random.default_rng(2).uniform(0, [np.pi, 2 * np.pi, 2 * np.pi], (5000, 3))
    theirs = ducc0.totalconvolve.Interpolator(sky, beam, False, 40, 4, epsilon=1e-11).interpol(pointings)[0]
    theta, phi, psi = pointings.T
    f = sky_layout.correlation(beam, sky, beam_layout)
    assert (f.real, f.j_max, f.k_max) == (True, 40, 4)
    assert relative_error(f(Rotation.from_euler(phi, theta, psi)), theirs) < 1e-10


@pytest.mark.parametrize(
    "layout",
    [Layout.e3nn("2x1o + 2e"), Layout.complex_harmonics(2.5, 0.5), Layout.shtools(3, "ortho")],
    ids=repr,
)
def test_align_finds_the_maximum_of_the_correlation(layout):
    source, rotations = coefficients(layout, (2,)), stack(20_000, "quaternion")
    target = layout.rotate(source, rotations[9]) + 0.3 * coefficients(layout, (2,), seed=3)
    f = layout.correlation(source, target)
    close(f(rotations[8]), np.vdot(target, layout.rotate(source, rotations[8])), 1e-12)
    best, sampled = f(layout.align(source, target)).real, f(rotations).real.max()
    assert 0.95 * best < sampled <= best


def test_symmetry_is_the_mean_over_all_copies():
    cubic, twofold = SciPy.create_group("O"), SciPy.create_group("D2")
    rotations, values = SciPy.random(40, random_state=1), noise(40)
    copies = (big_d_moments(values, 8, s * rotations * g, 3) for s in twofold for g in cubic)
    found = big_d_moments(values, 8, rotations, 3, left=twofold, right=cubic)
    close(joined(found), sum(map(joined, copies)) / 96, 1e-13)


def test_workers_share_a_series_by_its_coefficients():
    f, rotations = So3Series(matrices(12, 3), real=True, tolerance=1e-9), stack(12_000, "euler")
    values = f(rotations)
    assert len(pickle.dumps(f)) < 2 * joined(f.matrices).nbytes
    tasks = [
        dask.delayed(f, traverse=False)(dask.delayed(rotations[first::2], traverse=False)) for first in (0, 1)
    ]
    shares = dask.compute(*tasks, scheduler="processes", num_workers=1)
    assert_array_equal(np.stack(shares, axis=1).ravel(), values)


def test_shapes_and_out():
    f, out = So3Series(matrices(2, 2)), np.empty((2, 3), complex)
    rotations = Rotation.from_euler([[0.1], [0.2]], [1, 2, 3], 0.5)
    assert f(rotations, out=out) is out
    close(f(rotations[1, 2]), out[1, 2])
    assert f(rotations[:0]).shape == (0, 3)
    assert not joined(big_d_moments(1, 2, rotations[:0])).any()
    assert_array_equal(joined(f.matrices), joined(matrices(2, 2)))


MANY = Rotation.from_euler(0, np.zeros(100_000), 0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: big_d_moments(1, 450, MANY), r"would take \d+.\d GiB.*tolerance = 1e-\d+ would fit"),
        (lambda: big_d_moments(1, 4, MANY[:3], right=SciPy.create_group("O")[:5]), "right is not closed"),
        (lambda: big_d_moments(1, 1.5, MANY[:3], left=SciPy.create_group("C2")), "left is not closed.*sign"),
        (lambda: big_d_moments(1, 4, MANY[:3], k_max=0.5), "k_max"),
        (lambda: big_d_moments([1, np.nan], 4, MANY[:2]), "NaN.*index 1"),
        (lambda: big_d_moments([1, 2], 4, MANY[:3]), r"shape \(2,\)"),
        (lambda: So3Series([np.eye(1), np.eye(3)])(-np.eye(3)), "reflection"),
        (lambda: So3Series([np.eye(1), np.ones((3, 2))]), "matrix 1 has shape"),
        (lambda: So3Series([np.eye(1) * np.inf]), "j = 0"),
        (lambda: So3Series([np.eye(1)], tolerance=2), "tolerance = 2.0"),
        (lambda: Layout.healpy(4).correlation(np.ones(9), np.ones(15)), "source has shape"),
    ],
)
def test_a_refusal_names_the_cure(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("seed", range(4))
def test_a_large_group_is_checked_in_any_order(seed):
    rng = np.random.default_rng(seed)
    angles = rng.permutation([(2 * np.pi * n / 500, flip, 0) for n in range(500) for flip in (0, np.pi)])
    sample = Rotation.from_euler(0.3, [1.1], 0.7)
    moments = w.big_d_moments(1, 2, sample, right=Rotation.from_euler(*angles.T))
    close(moments[1], np.zeros((3, 3)))
    close(moments[2], w.big_d_matrix(2, 0.3, 1.1, 0.7).conj() * [0, 0, 1, 0, 0])
    with pytest.raises(ValueError, match="right is not closed"):
        w.big_d_moments(1, 2, sample, right=Rotation.from_euler(*angles[1:].T))
