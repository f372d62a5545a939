"""The transform on SO(3)."""

import pickle

import numpy as np
import pytest
import wigner_rs as w
from support import close, noise


def joined(matrices):
    return np.concatenate([matrix.ravel() for matrix in matrices])


def random_matrices(j_max):
    return [noise(side, side) for side in range(int(2 * j_max) % 2 + 1, int(2 * j_max) + 2, 2)]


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


def with_nan(shape, index):
    values = np.ones(shape)
    values[index] = np.nan
    return values


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: w.So3Transform(2000), "limit of 1024"),
        (lambda: w.So3Transform(1).synthesis([np.eye(1)]), "1 matrices.*2"),
        (lambda: w.So3Transform(1).synthesis([np.eye(1), np.eye(2)]), r"\(2, 2\).*\(3, 3\)"),
        (lambda: w.So3Transform(1).synthesis([np.eye(1), with_nan((3, 3), 0)]), "j = 1.*NaN"),
        (lambda: w.So3Transform(1).analysis(np.ones((2, 3, 3))), r"\(2, 3, 3\).*\(3, 2, 3\)"),
        (lambda: w.So3Transform(1).analysis(with_nan((3, 2, 3), (2, 1, 0))), r"NaN.*\[2, 1, 0\]"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
