"""wigner_rs.jax on two devices, with a mesh's axes explicit or automatic. test_jax.py runs it."""

import jax
import numpy as np
import wigner_rs.jax as wj
from gradient_cases import assert_near
from jax.sharding import AxisType, NamedSharding, PartitionSpec
from map_cases import convolution
from wigner_rs import Layout, SphereGrid
from wigner_rs._gradients import steps

BATCH = 6
random, run, lengths = np.random.default_rng(0), steps.run, set()


def counted(step, x, p):
    lengths.update(len(each) for each in (x, p) if each is not None)
    return run(step, x, p)


def cases():
    """Functions, with their shared arguments."""
    q, grid = random.normal(size=(BATCH, 4)), SphereGrid((4, 8))
    for layout in Layout.ambix(1), Layout.ambix(13):
        x = random.normal(size=(BATCH, *layout.shape))
        yield lambda q, a=layout: wj.matrix(a, quaternion=q), q
        yield lambda q, a=layout, x=x: wj.rotate(a, x[0], quaternion=q), q
        yield lambda x, a=layout: wj.rotate(a, x, quaternion=q[0]), x
        yield lambda p, a=layout, x=x: wj.evaluate(a, x, p), q[:, 1:]
        yield lambda t, a=layout: wj.small_d(a.l_max, 1, 0, t), q
    yield wj.rotation_to, q[:, 1:]
    maps = random.normal(size=(BATCH, *grid.shape))
    yield lambda maps: convolution(wj, grid, Layout.healpy(3), maps, q[0]), maps


jax.config.update("jax_disable_most_optimizations", True)
steps.run = counted
for number, (function, argument) in enumerate(cases()):

    def both(argument, function=function):
        return function(argument), jax.grad(lambda x: (function(x) ** 3).sum())(argument)

    expected = jax.block_until_ready(jax.jit(both)(argument))
    for kind in AxisType.Explicit, AxisType.Auto:
        mesh = jax.make_mesh((2,), ("batch",), axis_types=(kind,))
        lengths.clear()
        with jax.set_mesh(mesh):
            found = jax.jit(both)(jax.device_put(argument, NamedSharding(mesh, PartitionSpec("batch"))))
        for ours, theirs in zip(found, expected, strict=True):
            assert_near(ours, theirs, 1e-13)
        assert BATCH not in lengths, f"the library was given the whole batch in case {number}, {kind}"
