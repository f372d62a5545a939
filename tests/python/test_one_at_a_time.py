"""Single values of d and D, and a few quantum numbers at many angles."""

import numpy as np
import pytest
import wigner_rs as w
from support import close


def test_single_values_are_entries_of_the_matrix():
    rng = np.random.default_rng(5)
    for twice in rng.integers(0, 100, 200):
        j, (row, column), angles = twice / 2, rng.integers(0, twice + 1, 2), rng.uniform(-50, 50, 3).tolist()
        d, big = w.small_d(j, row - j, column - j, angles[1]), w.big_d(j, row - j, column - j, *angles)
        assert (type(d), type(big)) == (np.float64, np.complex128)
        assert abs(d - w.small_d_matrix(j, angles[1], rounded=True)[row, column]) < 3e-15
        assert abs(big - w.big_d_matrix(j, *angles, rounded=True)[row, column]) < 3e-15


@pytest.mark.parametrize("events_first", [False, True])
def test_quantum_numbers_on_small_axes(events_first):
    phi, theta = np.random.default_rng(6).uniform(0, 3, (2, 5000, 1, 1))
    h, expected = np.array([-0.5, 0.5]), w.big_d_matrix(2.5, phi[:, 0, 0], theta[:, 0, 0], 0)[:, 2:4, 2:4]
    arrays = [
        np.reshape(each, (-1, *np.shape(each)[-2:])) for each in (h[:, None], h[None], phi, theta, expected)
    ]
    m, k, phi, theta, expected = arrays if events_first else [np.moveaxis(each, 0, -1) for each in arrays]
    close(w.big_d(2.5, m, k, phi, theta, 0), expected, 2e-15)
    out = np.zeros(expected.shape)
    assert w.small_d(2.5, m, k, theta, out=out) is out
    close(out, (expected * np.exp(1j * m * phi)).real, 2e-15)

    before, theta.flat[-1] = out.copy(), np.nan
    with pytest.raises(ValueError, match=r"NaN.*4999"):
        w.small_d(2.5, m, k, 2 * theta, out=out)
    assert (out == before).all()
