"""wigner_rs.torch, against the plain functions and finite differences. `tests/torch` runs these."""

import numpy as np
import pytest
import torch
import wigner_rs.torch as wt
from gradient_cases import LAYOUTS, cases
from numpy.testing import assert_allclose
from wigner_rs import Layout, small_d

each_case = pytest.mark.parametrize(
    ("call", "arguments", "expected"), [pytest.param(*rest, id=name) for name, *rest in cases(wt)]
)


def tensors(arguments):
    return [torch.tensor(each, requires_grad=True) for each in arguments]


@each_case
def test_values_and_two_derivatives(call, arguments, expected):
    assert_allclose(call(*tensors(arguments)).numpy(force=True), expected, atol=1e-14)
    assert torch.autograd.gradcheck(call, tensors(arguments))
    assert torch.autograd.gradgradcheck(call, tensors(arguments), fast_mode=True)


@each_case
def test_vmap_in_single_precision(call, arguments, expected):
    *fixed, last = (torch.tensor(each.astype("c8" if np.iscomplexobj(each) else "f4")) for each in arguments)
    found = torch.func.vmap(lambda p: call(*fixed, p), in_dims=-1)(torch.stack([last, last], -1))
    assert found.real.dtype == torch.float32
    assert_allclose(found.numpy(force=True), [expected] * 2, atol=2e-5)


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
        wt.rotate(LAYOUTS["fuma"], torch.ones(9, device="meta"), torch.eye(3))
    with pytest.raises(TypeError, match=r"wigner_rs\.torch"):
        small_d(1, 0, 0, torch.ones(2, requires_grad=True))
