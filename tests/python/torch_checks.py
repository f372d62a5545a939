"""wigner_rs.torch, against the plain functions and finite differences. `tests/torch` runs these."""

import io

import numpy as np
import pytest
import torch
import wigner_rs.torch as wt
from gradient_cases import assert_near, cases, differences, on_both_paths
from support import close
from wigner_rs import Layout, Rotation, small_d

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
