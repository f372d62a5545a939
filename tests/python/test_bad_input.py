"""Bad input raises ValueError or TypeError, and never a panic."""

import itertools
import math
import tracemalloc
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
import wigner_rs as w
from support import close


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: w.small_d(2, 3, 0, 1), "m = 3 .* j = 2"),
        (lambda: w.small_d([2, 2.5], 0, 0, 1), "m = 0 .* j = 5/2"),
        (lambda: w.small_d(0.3, 0, 0, 1), "0.3 is not a quantum number"),
        (lambda: w.small_d_matrix(Fraction(1, 3), 1), '"1/3" is not a quantum number'),
        (lambda: w.small_d_matrix(-1, 1), "j = -1 is negative"),
        (lambda: w.small_d_matrix(10**400, 1), "limit of 10000000"),
        (lambda: w.small_d(1, 0, 0, np.inf), "theta = inf"),
        (lambda: w.small_d(1, 0, 0, 1e39, dtype="float32"), "1e39 is too large"),
        (lambda: w.small_d(1, 0, 0, np.ma.array([1, 2], mask=[0, 1])), "masked"),
        (lambda: w.small_d(1, 0, 0, 1, method="jacoby"), "jacoby"),
        (lambda: w.small_d(3000, 0, 0, 1, method="wigner"), "cannot represent"),
        (lambda: w.small_d(2001, 0, 0, 1, method="fourier"), "limit of 2000"),
        (lambda: w.small_d(1, [0, 1], [0, 1, 1], 1), "broadcast"),
        (lambda: w.small_d_matrix(1, 1, threads=0), "threads = 0"),
        (lambda: w.big_d_from_quaternion(1, [0, 0, 0, 0]), "must not be zero"),
        (lambda: w.big_d_from_quaternion(1, [1, 0, 0]), "length 4"),
        (lambda: w.big_d_from_rotation(1, -np.eye(3)), "reflection"),
        (lambda: w.real_d_matrix(0.5, 1, 2, 3), "must be an integer"),
        (lambda: w.real_d_matrix(1, 1, 2, 3, basis="acn"), "acn.*condon-shortley"),
        (lambda: w.rotate([], 1, 2, 3), "last axis"),
        (lambda: w.rotate([1, np.nan], 1, 2, 3), "NaN.*finite"),
        (lambda: w.rotate_alm(np.ones(7), 2, phi=1, theta=2, psi=3), "7 elements.*6"),
        (lambda: w.rotate_alm([1j, 0, 0], 1, phi=1, theta=2, psi=3), "real field"),
        (lambda: w.rotate_harmonics(np.ones(5), 1, 2, 3), "5 elements"),
        (lambda: w.gauss_legendre(0), "n = 0"),
        (lambda: w.project(np.ones(2), 4, highest_spin=4), r"\(2,\).*\(5,\)"),
    ],
)
def test_a_wrong_value_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("bad", ["1", None, 1j, [1, "a"], {}])
def test_a_wrong_type_is_a_type_error(bad):
    for call in (
        lambda: w.small_d(bad, 0, 0, 1),
        lambda: w.small_d_matrix(bad, 1),
        lambda: w.big_d_matrix(1, 1, bad, 1),
    ):
        with pytest.raises(TypeError):
            call()


def test_an_oversized_request_raises_before_it_allocates():
    many = np.broadcast_to(1.0, (10**6, 10**6))
    tracemalloc.start()
    for call in (
        lambda: w.small_d_matrix(30_000, 1.0),
        lambda: w.small_d_matrices(10**7, 1.0),
        lambda: w.big_d_matrix(1, many, 0, 0),
        lambda: w.small_d(1, 0, 0, many),
        lambda: w.small_d_range(10**7, 0, 0, many[0]),
        lambda: w.rotate(many, 1, 2, 3),
        lambda: w.cross_check(10**6, 1.0),
        lambda: w.project_triaxial(np.cos, 5000, highest_spin=5000),
    ):
        with pytest.raises(ValueError, match="16 GiB"):
            call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


ODD = [
    0,
    1,
    0.5,
    -1,
    np.nan,
    1e300,
    10**30,
    None,
    "x",
    [],
    [[1]],
    [1, 2, 3, 4],
    np.eye(3),
    np.empty((0, 4)),
    1j,
]


@pytest.mark.parametrize(
    "call",
    [
        lambda a, b: w.small_d(a, b, b, a),
        lambda a, b: w.big_d(1, a, 0, b, a, b),
        lambda a, b: w.small_d_range(a, b, b, b),
        w.small_d_matrix,
        w.small_d_matrices,
        w.small_d_derivative_matrix,
        w.big_d_from_quaternion,
        w.big_d_from_rotation,
        w.cross_check,
        lambda a, b: w.big_d_matrices(a, b, b, 1),
        lambda a, b: w.real_d_matrix(a, b, b, 1),
        lambda a, b: w.rotate(a, b, 1, 1),
        lambda a, b: w.rotate_alm(a, b, phi=1, theta=1, psi=1),
        lambda a, b: w.rotate_real_harmonics(a, b, 1, 1),
        lambda a, b: w.project(a, b, highest_spin=b),
        lambda a, b: w.project_triaxial(a, b, highest_spin=1),
        lambda a, b: w.gauss_legendre(a),
        lambda a, b: w.small_d_matrix(1, a, threads=b),
    ],
)
def test_odd_arguments_give_finite_numbers_or_a_plain_error(call):
    for a, b in itertools.product(ODD, repeat=2):
        try:
            outcome = call(a, b)
        except (ValueError, TypeError):
            continue
        parts = outcome if isinstance(outcome, list | tuple) else [getattr(outcome, "max_error", outcome)]
        assert all(np.isfinite(part).all() for part in parts), (a, b)


@pytest.mark.parametrize("theta", [1.0, [1.0, 2.0, 3.0]])
@pytest.mark.parametrize(
    ("rotate", "length", "fault"),
    [
        (w.rotate, 3, complex(0, np.inf)),
        (w.rotate_harmonics, 4, complex(np.nan)),
        (w.rotate_real_harmonics, 4, 1e308),
        (partial(w.rotate_alm, lmax=1), 3, complex(np.nan)),
        (partial(w.rotate_alm, lmax=1), 3, 1j),
    ],
)
def test_a_bad_last_row_leaves_out_untouched(rotate, length, fault, theta):
    rows = np.ones((3, length), type(fault))
    rows[-1, 0] = fault
    out = np.full_like(rows, 7)
    with pytest.raises(ValueError, match=r"coefficient|imaginary part"):
        rotate(rows, phi=0.3, theta=theta, psi=0.7, out=out)
    assert (out == 7).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", ["wigner", "jacobi-explicit"])
@pytest.mark.parametrize(
    "function", [w.small_d, lambda j, m, k, theta, method: w.big_d(j, m, k, 0.3, theta, 0.7, method=method)]
)
def test_a_sum_warns_when_it_cancels_most_digits(function, method):
    # The terms of d^40_00(pi/2) are C(80, 40) / C(40, 20) = 7.8e11 times their sum.
    for j, theta in [(40, [0.01, np.pi / 2]), ([2, 40], np.pi / 2)]:
        with pytest.warns(RuntimeWarning, match="lost 12 of 16 digits") as caught:
            function(j, 0, 0, theta, method=method)
        assert [warning.filename for warning in caught] == [__file__]
    function(10, 0, 0, np.pi / 2, method=method)
    function(40, 0, 0, np.pi / 2, method="jacobi")


def test_a_pose_is_checked_whole():
    for_row_vectors = np.array([[0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 1, 0], [5, 6, 7, 1.0]])
    with pytest.raises(ValueError, match=r"must end in the row \(0, 0, 0, 1\).*transpose.*index 1"):
        w.Rotation.nearest([np.eye(4), for_row_vectors])
    pose = for_row_vectors.T
    for matrix in (pose, pose[:3]):
        close(w.Rotation.nearest(matrix).to_matrix(), pose[:3, :3], 1e-15)
    pose[0, 3] = np.nan
    with pytest.raises(ValueError, match="finite"):
        w.Rotation.nearest(pose[:3])


@pytest.mark.parametrize(("dtype", "limit"), [("f4", 28), ("f8", 150)])
def test_unnormalized_coefficients_name_their_true_limit(dtype, limit):
    """The smallest scale is sqrt((2l + 1) / (2 pi (2l)!)), which must be a normal number."""

    def rotated(l_max):
        return w.Layout.shtools(l_max, "unnorm").rotate(np.zeros((2, l_max + 1, l_max + 1), dtype), np.eye(3))

    def log_of_scale(n):
        return (math.log((2 * n + 1) / (2 * math.pi)) - math.lgamma(2 * n + 1)) / 2

    assert log_of_scale(limit) > math.log(np.finfo(dtype).tiny) > log_of_scale(limit + 1)
    assert not rotated(limit).any()
    for l_max in (limit + 1, limit + 12):
        with pytest.raises(ValueError, match=f"{l_max} is past the limit of {limit} "):
            rotated(l_max)
