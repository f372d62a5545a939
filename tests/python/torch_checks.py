"""wigner_rs.torch, against the plain functions and finite differences. `tests/torch` runs these."""

import io

import numpy as np
import pytest
import torch
import wigner_rs.torch as wt
from gradient_cases import assert_near, cases, differences, on_both_paths
from map_cases import convolution, each_transform, hessian_of_cubes
from support import close
from torch.utils._python_dispatch import TorchDispatchMode
from torch.utils._pytree import tree_leaves
from wigner_rs import Layout, Rotation, SphereGrid, small_d

# Three cases of three angles each look like a table.
pytestmark = pytest.mark.filterwarnings("ignore:euler has the shape")
each_case = pytest.mark.parametrize(
    ("call", "arguments", "expected"), [pytest.param(*rest, id=name) for name, *rest in cases(wt)]
)


def tensors(arguments):
    return [torch.tensor(each, requires_grad=True) for each in arguments]


@each_case
def test_values_and_two_derivatives(call, arguments, expected):
    close(call(*tensors(arguments)).numpy(force=True), expected, 1e-14)
    assert torch.autograd.gradcheck(call, tensors(arguments))
    assert torch.autograd.gradgradcheck(call, tensors(arguments), fast_mode=True)


@each_case
def test_vmap_in_single_precision(call, arguments, expected):
    *fixed, last = (torch.tensor(each.astype("c8" if np.iscomplexobj(each) else "f4")) for each in arguments)
    found = torch.func.vmap(lambda p: call(*fixed, p), in_dims=-1)(torch.stack([last, last], -1))
    assert found.real.dtype == torch.float32
    close(found.numpy(force=True), [expected] * 2, 2e-5)


@pytest.mark.parametrize(
    ("call", "arguments"), [(c, a) for name, c, a, _ in cases(wt) if "fuma" in name or name == "small_d"]
)
@pytest.mark.parametrize("backend", ["aot_eager", "inductor"])
def test_compiling_breaks_no_graph(call, arguments, backend):
    torch.compiler.reset()
    found = []
    for each in (call, torch.compile(call, fullgraph=True, backend=backend)):
        given = tensors(arguments)
        found.append(torch.autograd.grad(each(*given).sin().sum(), given))
    torch.testing.assert_close(*found)


def test_a_compiled_function_notices_another_layout():
    compiled = torch.compile(
        lambda layout, p: wt.matrix(layout, quaternion=p), fullgraph=True, backend="aot_eager"
    )
    for layout in (Layout.ambix(1), Layout.fuma(1)):
        p = torch.tensor([1.0, 2, 3, 4])
        torch.testing.assert_close(compiled(layout, p), wt.matrix(layout, quaternion=p))


def test_bad_input():
    with pytest.raises(ValueError, match=r"tensor\.cpu"):
        wt.small_d(40, 0, 0, torch.ones(9, device="meta"))
    with pytest.raises(TypeError, match=r"wigner_rs\.torch"):
        small_d(1, 0, 0, torch.ones(2, requires_grad=True))


on_each_path = pytest.mark.parametrize(
    ("call", "points", "plain"), [pytest.param(*rest, id=name) for name, *rest in on_both_paths(wt)]
)


@on_each_path
def test_every_transform_on_both_paths(call, points, plain):
    func, given = torch.func, torch.tensor(points)
    assert_near(func.vmap(call)(given), np.array([*map(plain, points)]), 1e-13)
    expected = np.array([differences(plain, point) for point in points])
    for jacobian in func.jacfwd, func.jacrev:
        assert_near(func.vmap(jacobian(call))(given), expected, 1e-8)
    with torch.autograd.forward_ad.dual_level():
        dual = call(torch.autograd.forward_ad.make_dual(given[0], torch.ones_like(given[0])))
        assert_near(
            torch.autograd.forward_ad.unpack_dual(dual).tangent,
            expected[0].reshape(len(dual), -1).sum(1),
            1e-8,
        )
    second = differences(lambda p: differences(plain, p, 3e-4)[1], points[0], 3e-4)
    assert_near(func.hessian(lambda p: call(p)[1])(given[0]), second, 1e-6)

    point = given[-1].clone().requires_grad_()
    doubled = call(point)
    doubled *= 2
    assert_near(torch.autograd.grad(doubled[1], point)[0], 2 * expected[-1, 1], 1e-8)


def test_forward_mode_twice_is_right_or_refused():
    twice, theta = torch.func.jacfwd, torch.tensor(0.0, dtype=torch.float64)
    assert_near(twice(twice(lambda t: wt.small_d(12, 0, 0, t)))(theta), -78.0 + np.zeros(()), 1e-13)
    with pytest.raises(NotImplementedError, match="twice"):
        twice(twice(lambda t: wt.small_d(13, 0, 0, t)))(theta)


def test_high_degrees_compile():
    layout = Layout.ambix(13)

    def loss(q):
        return wt.rotate(layout, torch.arange(196.0), quaternion=q).sin().sum()

    q = torch.tensor([1.0, 2, 3, 4], requires_grad=True)
    torch.testing.assert_close(
        *(
            torch.autograd.grad(each(q), q)
            for each in (loss, torch.compile(loss, fullgraph=True, backend="aot_eager"))
        )
    )


def test_plain_numbers_take_the_type_of_the_tensors():
    layout, x, turn = Layout.ambix(2), torch.ones(9, dtype=torch.float64), Rotation.from_euler(0.1, 0.2, 0.3)
    for keywords in {"euler": (0.1, 0.2, 0.3)}, {"rotation": turn.to_matrix().tolist()}, {"rotation": turn}:
        assert_near(wt.rotate(layout, x, **keywords), layout.rotate(np.ones(9), turn), 2e-15)
    assert_near(wt.evaluate(layout, x, [0.1, 0.2, 0.3]), layout.evaluate(np.ones(9), [0.1, 0.2, 0.3]), 2e-15)
    for dtype in torch.bfloat16, torch.float16:
        assert (
            wt.rotate(layout, x.to(dtype), turn).dtype
            == wt.matrix(layout, quaternion=x[:4].to(dtype)).dtype
            == dtype
        )


class Model(torch.nn.Module):
    def __init__(self, degree):
        super().__init__()
        self.layout = Layout.ambix(degree)

    def forward(self, edges):
        turned = wt.rotate(self.layout, wt.basis(self.layout, edges), quaternion=wt.rotation_to(edges))
        values = wt.evaluate(self.layout, turned, edges) * wt.small_d(2, 1, 0, edges[:, 0])
        return values.sum() + wt.matrix(self.layout, edges).sum()


@pytest.mark.parametrize("degree", [2, 13])
def test_nothing_leaves_the_device(degree):
    edges = torch.ones(3, 3, device="meta", requires_grad=True)
    assert torch.autograd.grad(Model(degree)(edges), edges)[0].device.type == "meta"


def test_an_exported_model_has_only_plain_operations():
    model, edges, file = Model(2), torch.tensor([[1.0, 0, 0], [1, 2, 0], [0, 1, -3]]), io.BytesIO()
    torch.export.save(torch.export.export(model, (edges,)), file)
    file.seek(0)
    loaded = torch.export.load(file)
    assert not any("wigner" in str(node.target) for node in loaded.graph.nodes)
    torch.testing.assert_close(loaded.module()(edges), model(edges))


@each_case
def test_eager_and_transformed_gradients_agree(call, arguments, expected):
    """An eager rotation takes the library, and a transformed one the tables."""

    def loss(*arguments):
        return call(*arguments).sin().real.sum()

    given = tensors(arguments)
    transformed = torch.func.grad(loss, tuple(range(len(given))))(*given)
    torch.testing.assert_close(torch.autograd.grad(loss(*given), given), transformed, rtol=1e-11, atol=1e-11)


def test_a_vectorised_jacobian_of_eager_code():
    def turned(q):
        return wt.rotate(Layout.ambix(2), torch.arange(9.0), quaternion=q)

    q = torch.tensor([1.0, 2, 3, 4])
    found = torch.autograd.functional.jacobian(turned, q, vectorize=True)
    torch.testing.assert_close(found, torch.func.jacfwd(turned)(q))


@pytest.fixture(params=["library", "table"])
def path(request, monkeypatch):
    """With "table", the CPU does what another device would."""
    if request.param == "table":
        monkeypatch.setattr(wt, "_FRAMEWORK", wt._FRAMEWORK._replace(is_remote=lambda _: True))


@each_transform
def test_every_derivative_of_a_transform(transform, path):
    def call(reals):
        return transform.call(wt, torch, reals)

    func, matrix = torch.func, transform.matrix()
    points = np.random.default_rng(39).normal(size=(2, transform.length))
    assert_near(func.vmap(call)(torch.tensor(points)), points @ matrix.T, 1e-13)
    point = torch.tensor(points[0])
    for jacobian in func.jacfwd(call)(point), func.jacrev(call)(point):
        assert_near(jacobian, matrix, 1e-13)
    second = hessian_of_cubes(matrix, points[0])
    assert_near(func.hessian(lambda reals: (call(reals) ** 3).sum())(point), second, 1e-13)
    assert_near(
        torch.autograd.functional.hvp(lambda reals: (call(reals) ** 3).sum(), point, point)[1],
        second @ points[0],
        1e-13,
    )


@pytest.mark.parametrize("backend", ["aot_eager", "inductor"])
@pytest.mark.filterwarnings("ignore:Torchinductor does not support code generation for complex")
def test_a_convolution_compiles(path, backend):
    def loss(*arguments):
        return convolution(wt, grid, layout, *arguments)

    grid, layout, random = SphereGrid((5, 8), "midpoints"), Layout.healpy(3), np.random.default_rng(2)
    given = tensors([random.normal(size=(2, 5, 8)), random.normal(size=(2, 4))])
    assert torch.autograd.gradcheck(loss, given)
    torch.compiler.reset()
    compiled = torch.compile(loss, fullgraph=True, backend=backend)
    torch.testing.assert_close(*(torch.autograd.grad(each(*given), given) for each in (loss, compiled)))


def test_a_complex_quantum_number_is_refused():
    with pytest.raises(TypeError, match="complex"):
        wt.small_d(torch.tensor(2), 1j, 0, torch.tensor(0.3))


def test_tensors_in_a_list_keep_their_gradients():
    layout, x = Layout.ambix(2), torch.arange(9.0, dtype=torch.float64)
    for call in [
        lambda t: wt.rotate(layout, x, quaternion=[t.cos(), t.sin(), 0, 0]),
        lambda t: wt.rotate(layout, x, [[t.cos(), -t.sin(), 0], [t.sin(), t.cos(), 0], [0, 0, 1]]),
        lambda t: wt.rotate(layout, x, euler=([t, 2 * t], 1, [0.5, t])),
        lambda t: wt.rotate(layout, [t, t * t, *x[2:]], euler=(1, 2, 3)),
        lambda t: wt.evaluate(layout, x, [t, 1, t * t]),
        lambda t: wt.rotation_to([1, 2, 3], (t, 1, 0)),
        lambda t: wt.small_d(2, 1, 0, [t, 2 * t]),
        lambda t: wt.filter(layout, x, [1, t, t * t]),
    ]:
        t = torch.tensor(0.3, dtype=torch.float64, requires_grad=True)
        assert call(t).requires_grad
        assert torch.autograd.gradcheck(call, t)


def test_autocast_takes_no_digits(monkeypatch):
    monkeypatch.setattr(
        wt, "_FRAMEWORK", wt._FRAMEWORK._replace(is_remote=lambda _: True, is_eager=lambda _: False)
    )
    layout, grid, edge = Layout.ambix(3), SphereGrid((4, 8)), torch.tensor([1.0, 2, 3])

    def call(x):
        turned = wt.rotate(layout, x, euler=(0.3, 1.1, 0.7))
        return wt.evaluate(layout, wt.analysis(grid, layout, wt.synthesis(grid, layout, turned)), edge)

    x = torch.arange(16.0, requires_grad=True)
    expected = layout.evaluate(layout.rotate(np.arange(16.0), Rotation.from_euler(0.3, 1.1, 0.7)), [1, 2, 3])
    for each in call, torch.compile(call, fullgraph=True, backend="aot_eager"):
        with torch.autocast("cpu"):
            value = each(x)
        assert_near(value.detach(), expected, 2e-6)
        assert_near(torch.autograd.grad(value, x)[0] @ x.detach(), expected, 2e-6)


def test_small_d_keeps_its_tails_and_has_slopes_in_the_cosine():
    close(
        wt.small_d(12, 12, -12, torch.tensor([0.1, 0], dtype=torch.float64)),
        [np.sin(0.05) ** 24, 0],
        0,
        relative=1e-14,
    )
    (cosines,) = tensors([np.array([1.0, -1])])
    close(torch.autograd.grad(wt.small_d(2, 2, 2, cos_theta=cosines).sum(), cosines)[0], [1, 0], 1e-15)


def test_masks_and_mirrors_are_refused():
    with pytest.raises(ValueError, match="masked"):
        wt.basis(Layout.ambix(1), np.ma.masked_array([1.0, 2, 3], [False, True, False]))
    with pytest.raises(ValueError, match="parity"):
        wt.matrix(Layout.spin(0.5), -torch.eye(3))


@pytest.mark.parametrize("degree", [1, 13])
def test_degenerate_rotations(degree, path):
    layout, quaternion = Layout.real_harmonics(degree), torch.tensor([0.2, -0.4, 0.5, 1])
    expected = layout.matrix(Rotation.from_quaternion(quaternion.numpy()))
    for size in 1e-20, 3e38:
        assert_near(wt.matrix(layout, quaternion=quaternion * size), expected, 1e-5)
    a, b = np.array([1.0, 2, -2]), np.array([0.0, 3, 4])
    assert_near(wt.rotate(layout, layout.point_source(b), np.outer(a, b)), layout.point_source(a), 1e-13)


@pytest.mark.parametrize("degree", [1, 13])
def test_vmap_over_an_empty_batch(degree):
    layout, spinning = Layout.real_harmonics(degree), Layout.complex_harmonics(degree, 1)
    for call in [
        lambda p: wt.rotate(layout, torch.ones(layout.shape), quaternion=p),
        lambda p: wt.matrix(layout, p[:3] * torch.eye(3)),
        lambda p: wt.matrix(layout, euler=p[:3]),
        lambda p: wt.evaluate(layout, torch.ones(layout.shape), p[:3]),
        lambda p: wt.basis(spinning, p[:3], 1),
        lambda p: wt.rotation_to(p[:3]),
        lambda p: wt.small_d(degree, 0, 1, p[0]),
        lambda p: wt.small_d(degree, 0, 1, cos_theta=p[0]),
        lambda p: convolution(wt, SphereGrid((4, 8)), Layout.healpy(3), p[:, None] * torch.ones(8), p),
    ]:
        assert torch.func.vmap(call)(torch.ones(0, 4)).shape == (0, *call(torch.ones(4)).shape)


class Traffic(TorchDispatchMode):
    """Notes the copies from the host to `meta`, and the types of the tensors there."""

    def __init__(self):
        super().__init__()
        self.copies, self.types = 0, set()

    def __torch_dispatch__(self, function, _, arguments=(), keywords=None):
        result = function(*arguments, **keywords or {})
        given, made = (
            [each for each in tree_leaves(of) if torch.is_tensor(each)] for of in (arguments, result)
        )
        self.types |= {each.dtype for each in made if each.is_meta}
        # A tensor that is made from a list on a device shows only as `lift_fresh`.
        is_copy = any(each.is_cpu and each.ndim for each in given) or "lift_fresh" in str(function)
        self.copies += is_copy and any(each.is_meta for each in made)
        return result


def test_a_warm_call_copies_nothing_from_the_host():
    layout, grid, edges = Layout.ambix(2), SphereGrid.healpix(2), torch.ones(3, 3, device="meta")
    maps = torch.ones(3, 48, device="meta")

    def call():
        Model(2)(edges)
        wt.matrix(layout, euler=(edges[0], 1.0, 0))
        wt.matrix(layout, quaternion=[edges[0, 0], 1.0, 0, 0])
        wt.basis(Layout.complex_harmonics(2, 1), edges, 1)
        convolution(wt, grid, layout, maps, edges)

    call()
    with Traffic() as traffic:
        call()
    assert traffic.copies == 0
    with Traffic() as traffic:
        wt.rotate(layout, maps[:, :9], np.eye(3))
    assert traffic.copies == 1


def test_what_comes_from_the_host_is_cast_there():
    layout, x = Layout.ambix(2), torch.ones(9, device="meta")
    with Traffic() as traffic:
        wt.rotate(layout, x, Rotation.from_euler(1, 2, 3))
        wt.rotate(layout, x, np.eye(3))
        wt.rotate(layout, x, euler=np.ones(3))
        wt.evaluate(layout, x, np.ones(3))
        wt.rotation_to(x[:3], np.ones(3))
        wt.synthesis(SphereGrid((3, 5)), layout, wt.filter(layout, x, np.ones(3)))
    assert torch.float32 in traffic.types
    assert not traffic.types & {torch.float64, torch.complex128}


def test_high_degrees_off_the_cpu(monkeypatch):
    with pytest.raises(ValueError, match="needs a table of"):
        wt.rotate(Layout.ambix(100), torch.ones(101**2, device="meta"), np.eye(3))
    monkeypatch.setattr(wt, "_FRAMEWORK", wt._FRAMEWORK._replace(is_remote=lambda _: True))
    layout, directions = (
        Layout.real_harmonics(160, 159),
        np.array([[0, 0, 1], [0.1, 0, 1], [1, 2, 3], [1, 0, 0]], "f4"),
    )
    assert_near(wt.basis(layout, torch.tensor(directions)), layout.basis(directions.astype(float)), 5e-4)
