"""What a released version pickled still opens, and gives the answers that were stored beside it."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import wigner_rs as w
from support import close


def answer(thing):
    if isinstance(thing, w.Layout):
        data = np.arange(1.0, np.prod(thing.shape) + 1).reshape(thing.shape)
        return thing.rotate(data, w.Rotation.from_euler(0.3, 1.1, 0.7))
    if isinstance(thing, w.Rotation):
        return thing.to_matrix()
    if isinstance(thing, w.SphereGrid):
        return thing.synthesis(w.Layout.real_harmonics(2), np.arange(9.0))
    if isinstance(thing, w.So3Series):
        return thing(w.Rotation.from_euler(0.3, [1.1, 2.0], 0.7))
    if isinstance(thing, w.Exact):
        return [float(thing), thing.sign, float(thing.square), len(str(thing))]
    return thing.theta if isinstance(thing, w.So3Transform) else thing.points


@pytest.mark.parametrize(("release", "count"), [("838c1a5", 16), ("7290530", 25), ("e6cc503", 41)])
def test_pickles_of_each_release(release, count):
    stored = pickle.loads(Path(__file__).with_name(f"written_by_{release}.pickle").read_bytes())
    assert len(stored) == count
    for name, (thing, expected) in stored.items():
        close(answer(thing), expected, 1e-13, name=name)
