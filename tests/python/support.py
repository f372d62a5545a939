"""What several tests share."""

import numpy as np
from numpy.testing import assert_allclose  # noqa: TID251


def close(ours, expected, tolerance=1e-13, *, relative=0, name=""):
    """Within the tolerances that are stated, and no others. NaN fails, and so does another shape."""
    assert np.shape(ours) == np.shape(expected), name
    assert_allclose(ours, expected, rtol=relative, atol=tolerance, equal_nan=False, err_msg=name)


def noise(*shape):
    return np.random.default_rng(shape).normal(size=(*shape, 2)) @ [1, 1j]
