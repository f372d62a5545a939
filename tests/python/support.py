"""What several tests share."""

import numpy as np
from numpy.testing import assert_allclose


def close(ours, expected, tolerance=1e-13):
    assert np.shape(ours) == np.shape(expected)
    assert_allclose(ours, expected, rtol=0, atol=tolerance, equal_nan=False)


def noise(*shape):
    return np.random.default_rng(shape).normal(size=(*shape, 2)) @ [1, 1j]
