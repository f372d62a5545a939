"""wigner_rs.jax, against the plain functions and finite differences."""

import doctest
import os
import runpy
import subprocess
import sys
from pathlib import Path

import jax
import jax.export
import jax.numpy as jnp
import numpy as np
import pytest
import wigner_rs.jax as wj
from gradient_cases import LAYOUTS, assert_near, cases, differences, noise, on_both_paths
from jax.test_util import check_grads
from samples import PRESETS, coefficients
from scipy.spatial.transform import Rotation as SciPy
from support import close
from wigner_rs import Layout, Rotation, small_d

# Three cases of three angles each look like a table.
pytestmark = pytest.mark.filterwarnings("ignore:euler has the shape")
each_case = pytest.mark.parametrize(
    ("call", "arguments", "expected"), [pytest.param(*rest, id=name) for name, *rest in cases(wj)]
)


@pytest.fixture(autouse=True)
def doubles():
    before = jax.config.jax_enable_x64
    jax.config.update("jax_enable_x64", True)
    # Compiling is nearly all of these tests' time.
    jax.config.update("jax_disable_most_optimizations", True)
    yield
    jax.config.update("jax_enable_x64", before)
    jax.config.update("jax_disable_most_optimizations", False)


@each_case
def test_values_and_derivatives(call, arguments, expected):
    compiled = jax.jit(call)
    close(compiled(*arguments), expected, 1e-14)
    check_grads(compiled, arguments, order=1, eps=1e-5)


@pytest.mark.parametrize(
    "name", ["rotate-fuma-rotation", "rotate-half-quaternion", "evaluate-cilm", "small_d"]
)
def test_second_derivatives(name):
    call, arguments = next((call, arguments) for own, call, arguments, _ in cases(wj) if own == name)
    slopes = jax.jit(jax.grad(lambda *a: jax.numpy.sin(call(*a).real).sum(), range(len(arguments))))
    check_grads(slopes, arguments, order=1, eps=1e-5)


@each_case
def test_vmap_in_single_precision(call, arguments, expected):
    *fixed, last = (each.astype("c8" if np.iscomplexobj(each) else "f4") for each in arguments)
    found = jax.jit(jax.vmap(lambda p: call(*fixed, p), in_axes=-1))(np.stack([last, last], -1))
    assert found.real.dtype == np.float32
    close(found, [expected] * 2, 2e-5)


def test_the_slopes_at_the_identity():
    def first(w):
        return wj.rotate(Layout.e3nn("1x2e"), np.arange(5.0), quaternion=jax.numpy.append(1, w / 2))[0]

    for jacobian in (jax.jacfwd, jax.jacrev):
        close(jax.jit(jacobian(first))(np.zeros(3)), [1, 8, -3], 0, relative=32 * np.finfo(float).eps)


def test_bad_input():
    fuma = LAYOUTS["fuma"]
    with pytest.raises(ValueError, match=r"need \(9,\)"):
        jax.eval_shape(lambda x: wj.rotate(fuma, x, np.eye(3)), np.ones(8))
    with pytest.raises(ValueError, match="does not line up"):
        wj.evaluate(fuma, np.ones((2, 9)), np.ones((3, 3)))
    with pytest.raises(ValueError, match="quaternion"):
        wj.matrix(fuma, quaternion=np.zeros(3))
    with pytest.warns(UserWarning, match=r"tuple\(euler.T\)"):
        wj.matrix(fuma, euler=np.eye(3))
    for plain in [lambda t: small_d(1, 0, 0, t), lambda t: fuma.matrix(t * np.eye(3))]:
        with pytest.raises(TypeError, match=r"wigner_rs\.jax"):
            jax.jit(plain)(1.0)


def test_the_example_recovers_a_pose():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/fit_pose.py"))
    close(example["fit"]().to_matrix(), example["TRUTH"].to_matrix(), 1e-4)


@pytest.mark.parametrize(
    ("call", "points", "plain"), [pytest.param(*rest, id=name) for name, *rest in on_both_paths(wj)]
)
def test_every_transform_on_both_paths(call, points, plain):
    def slope(p):
        return jax.grad(lambda p: call(p)[1])(p)

    values, forward, backward = jax.jit(jax.vmap(lambda p: (call(p), jax.jacfwd(call)(p), slope(p))))(points)
    assert_near(values, np.array([*map(plain, points)]), 1e-13)
    expected = np.array([differences(plain, point) for point in points])
    assert_near(forward, expected, 1e-8)
    assert_near(backward, expected[:, 1], 1e-8)
    if points.ndim == 2:
        second = differences(lambda p: differences(plain, p, 3e-4)[1], points[0], 3e-4)
        assert_near(jax.jit(jax.jacfwd(slope))(points[0]), second, 1e-6)


@pytest.mark.parametrize(
    "layout", [each for each in PRESETS if each._preset not in ("healpy", "ecmwf")], ids=repr
)
def test_every_preset(layout):
    data, turn = coefficients(layout), Rotation.from_euler(0.3, 1.1, 0.7) * Rotation.from_matrix(-np.eye(3))
    found = jax.jit(lambda: (wj.rotate(layout, data, turn), wj.basis(layout, [1, -2, 0.5])))()
    assert_near(found[0], layout.rotate(data, turn), 1e-14)
    assert_near(found[1], layout.basis([1, -2, 0.5]), 1e-14)


@pytest.mark.parametrize("degree", [2, 13])
def test_padding_and_nan_stay_with_their_own_items(degree):
    layout = Layout.real_harmonics(degree)
    data, edges = noise(layout, (3,), ()), np.array([[0, 0, 0], [np.nan, 0, 1], [0, 0, -2]])

    def both(edges):
        return wj.basis(layout, edges), wj.rotate(layout, data, quaternion=jnp.pad(edges, ((0, 0), (1, 0))))

    (rows, turned), pull = jax.vjp(jax.jit(both), edges)
    close(rows[0], (layout.l == 0) / np.sqrt(4 * np.pi), 1e-15)
    close(turned[0], data[0], 1e-13)
    assert np.isnan([rows[1, 1:], turned[1, 1:]]).all()
    (slopes,) = pull((data, data))
    assert not slopes[0].any()
    assert np.isfinite(slopes[2]).all()


def test_rotation_to():
    ends = np.vstack([np.eye(3), -np.eye(3), np.random.default_rng(1).normal(size=(50, 3))])
    for start in [0, 0, 1], [3, -1, 0]:
        turned = Rotation.from_quaternion(wj.rotation_to(ends, start)).to_matrix() @ start
        close(turned / np.linalg.norm(start), ends / np.linalg.norm(ends, axis=1)[:, None], 1e-15)
    check_grads(jax.jit(wj.rotation_to), (ends[:6],), order=1, eps=1e-6)
    assert wj.rotation_to(np.zeros(3)).tolist() == [1, 0, 0, 0]


def test_types():
    layout, turn = Layout.ambix(2), SciPy.from_rotvec([0.1, 0.2, 0.3])
    for dtype in jnp.bfloat16, jnp.float16:
        turned = wj.rotate(layout, jnp.ones(9, dtype), turn)
        assert turned.dtype == wj.basis(layout, jnp.ones(3, dtype)).dtype == dtype
        close(turned.astype(float), layout.rotate(np.ones(9), turn), 0.02)
    wide = Layout.shtools(20, "unnorm")
    slopes = jax.grad(lambda x, q: wj.rotate(wide, x, quaternion=q).sum(), (0, 1))(
        jnp.ones(wide.shape, "f4"), jnp.ones(4, "f4")
    )
    assert all(np.isfinite(each).all() for each in slopes)


def test_equal_layouts_are_compiled_once():
    traces = []
    size = jax.jit(lambda layout: traces.append(layout) or layout.shape[0], static_argnums=0)
    assert [int(size(each)) for each in (Layout.ambix(1), Layout.ambix(1.0), Layout.fuma(1))] == [4] * 3
    assert traces == [Layout.ambix(1), Layout.fuma(1)]


def test_nothing_leaves_an_accelerator():
    def loss(edges, degree=2):
        layout = Layout.ambix(degree)
        turned = wj.rotate(layout, wj.basis(layout, edges), quaternion=wj.rotation_to(edges))
        return (wj.evaluate(layout, turned, edges) * wj.small_d(2, 1, 0, edges[:, 0])).sum() + wj.matrix(
            layout, edges
        ).sum()

    module = jax.export.export(jax.jit(jax.value_and_grad(loss)), platforms=["cuda", "tpu"])(
        np.eye(3)
    ).mlir_module()
    assert "dot_general" in module
    assert "callback" not in module
    with pytest.raises(ValueError, match="CPU only"):
        jax.export.export(jax.jit(lambda p: wj.basis(Layout.ambix(13), p)), platforms=["cuda"])(np.ones(3))


TWO_DEVICES = {
    "XLA_FLAGS": os.environ.get("XLA_FLAGS", "") + " --xla_force_host_platform_device_count=2",
    "JAX_ENABLE_X64": "1",
}
SHARDED = """
import jax, numpy as np, wigner_rs.jax as wj
from jax.sharding import Mesh, PartitionSpec as P
from wigner_rs import Layout
for layout in Layout.ambix(2), Layout.ambix(13):
    def loss(x, q):
        return (wj.rotate(layout, x, quaternion=q) ** 3).sum()
    summed = jax.shard_map(
        lambda x, q: jax.lax.psum(loss(x, q), "a"),
        mesh=Mesh(jax.devices(), "a"), in_specs=(P("a"), P()), out_specs=P(),
    )
    x, q = np.random.default_rng(0).normal(size=(4, *layout.shape)), np.array([1.0, 2, 3, 4])
    np.testing.assert_allclose(*(jax.jit(jax.grad(each, 1))(x, q) for each in (summed, loss)), rtol=1e-9)
"""


@pytest.mark.skipif(not hasattr(jax, "shard_map"), reason="it came with JAX 0.6.1")
def test_a_gradient_under_shard_map():
    subprocess.run([sys.executable, "-c", SHARDED], env=os.environ | TWO_DEVICES, check=True)


def test_the_edge_layer_is_equivariant():
    assert (
        runpy.run_path(str(Path(__file__).parents[2] / "examples/edge_layer.py"))["equivariance_error"]()
        < 1e-12
    )


@pytest.mark.parametrize("name", wj.__all__)
def test_each_function_has_an_example_that_runs(name):
    (example,) = doctest.DocTestFinder().find(getattr(wj, name))
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


def test_small_d_keeps_its_tails_and_has_slopes_in_the_cosine():
    close(wj.small_d(12, 12, -12, 0.1), np.sin(0.05) ** 24, 0, relative=1e-14)
    assert wj.small_d(12, 12, -12, 0.0) == 0
    # d^2_22 is (1 + c)^2 / 4, and d^2_21 is -(1 + c)^1.5 (1 - c)^0.5 / 2.
    slope = jax.vmap(jax.grad(lambda c: wj.small_d(2, 2, 2, cos_theta=c)))
    close(slope(np.array([1.0, -1])), [1, 0], 1e-15)
    assert jax.grad(lambda c: wj.small_d(2, 2, 1, cos_theta=c))(-1.0) == 0
    with pytest.raises(TypeError, match="exactly one"):
        wj.small_d(1, 0, 0)


@pytest.mark.parametrize("j", [0, 0.5, 3, 7.5, 12, 13])
def test_small_d_on_whole_matrices(j):
    m, theta = np.arange(-j, j + 1), np.array([1e-9, 0.7, 2, np.pi, -1, 8])[:, None, None]
    expected = small_d(j, m[:, None], m, theta)
    close(wj.small_d(j, m[:, None], m, theta), expected, 1e-14)
    close(wj.small_d(j, m[:, None], m, cos_theta=np.cos(theta[1:3])), expected[1:3], 1e-14)


@pytest.mark.parametrize(
    ("layout", "spin"), [(Layout.complex_harmonics(3, 2), 2), (Layout.complex_harmonics(13.5, 0.5), -0.5)]
)
def test_the_basis_with_a_spin(layout, spin):
    directions = np.array([[1, -2, 0.5], [-1, 0.1, -3], [0, 0, 2], [0, 0, -1]])
    call = jax.jit(lambda p: wj.basis(layout, p, spin))
    close(call(directions), layout.basis(directions, spin), 3e-14)
    check_grads(call, (directions[:2],), order=1, eps=1e-6)


def test_a_mask_is_refused():
    masked = np.ma.masked_array([1.0, 2, 3], [False, True, False])
    for call in [
        lambda: wj.basis(Layout.ambix(1), masked),
        lambda: wj.basis(Layout.ambix(1), [masked]),
        lambda: wj.small_d(1, 0, 0, masked),
        lambda: wj.small_d(masked, 0, 0, 1.0),
        lambda: wj.rotate(Layout.e3nn("1o"), masked, np.eye(3)),
    ]:
        with pytest.raises(ValueError, match="masked"):
            call()


@pytest.mark.parametrize("degree", [1, 13])
def test_degenerate_rotations(degree):
    layout = Layout.real_harmonics(degree)
    data, quaternion = noise(layout, (), ()).astype("f4"), np.array([0.2, -0.4, 0.5, 1], "f4")
    turned = jax.jit(lambda q: wj.rotate(layout, data, quaternion=q))
    for size in 1e-20, 3e38:
        close(
            turned(quaternion * np.float32(size)),
            layout.rotate(data, Rotation.from_quaternion(quaternion)),
            2e-5,
        )
    assert jax.vmap(turned)(np.ones((0, 4), "f4")).shape == (0, *layout.shape)

    # Each of the nearest rotations to a b^T takes b to a.
    a, b = np.array([1.0, 2, -2]), np.array([0.0, 3, 4])
    close(wj.rotate(layout, layout.point_source(b), np.outer(a, b)), layout.point_source(a), 1e-13)


def test_a_mirror_of_a_half_integer_spin_is_refused():
    for mirror in -np.eye(3), jnp.diag(jnp.array([1.0, 1, -1])), Rotation.from_matrix(-np.eye(3)):
        with pytest.raises(ValueError, match="parity"):
            wj.matrix(Layout.spin(0.5), mirror)


@each_case
def test_no_rank_is_promoted(call, arguments, expected):
    with jax.numpy_rank_promotion("raise"):
        assert jax.eval_shape(call, *arguments).shape == expected.shape
        jax.eval_shape(jax.grad(lambda *a: call(*a).real.sum(), range(len(arguments))), *arguments)


@pytest.mark.parametrize("degree", [2, 13])
def test_no_rank_is_promoted_on_either_path(degree):
    layout = Layout.complex_harmonics(degree, 1)

    def loss(edges):
        turned = wj.rotate(layout, wj.basis(layout, edges, 1), quaternion=wj.rotation_to(edges))
        values = wj.evaluate(layout, turned, edges) * wj.small_d(degree, [[1], [0]], 0, edges[:, 0]).sum(0)
        return (values.sum() + wj.matrix(layout, edges).sum()).real

    with jax.numpy_rank_promotion("raise"):
        assert jax.eval_shape(jax.grad(loss), np.eye(3)).shape == (3, 3)


@pytest.mark.skipif(not hasattr(jax.sharding, "reshard"), reason="this JAX is too old to share the work out")
def test_each_device_does_its_share():
    subprocess.run(
        [sys.executable, Path(__file__).with_name("sharded.py")], env=os.environ | TWO_DEVICES, check=True
    )
