"""wigner_rs.jax, against the plain functions and finite differences."""

import runpy
from pathlib import Path

import jax
import numpy as np
import pytest
import wigner_rs.jax as wj
from gradient_cases import LAYOUTS, cases
from jax.test_util import check_grads
from numpy.testing import assert_allclose
from wigner_rs import Layout, small_d

each_case = pytest.mark.parametrize(
    ("call", "arguments", "expected"), [pytest.param(*rest, id=name) for name, *rest in cases(wj)]
)


@pytest.fixture(autouse=True)
def doubles():
    before = jax.config.jax_enable_x64
    jax.config.update("jax_enable_x64", True)
    yield
    jax.config.update("jax_enable_x64", before)


@each_case
def test_values_and_derivatives(call, arguments, expected):
    compiled = jax.jit(call)
    assert_allclose(compiled(*arguments), expected, atol=1e-14)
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
    assert_allclose(found, [expected] * 2, atol=2e-5)


def test_the_slopes_at_the_identity():
    def first(w):
        return wj.rotate(Layout.e3nn("1x2e"), np.arange(5.0), quaternion=jax.numpy.append(1, w / 2))[0]

    for jacobian in (jax.jacfwd, jax.jacrev):
        assert_allclose(jax.jit(jacobian(first))(np.zeros(3)), [1, 8, -3], atol=1e-14)


def test_bad_input():
    fuma = LAYOUTS["fuma"]
    with pytest.raises(ValueError, match=r"need \(9,\)"):
        jax.eval_shape(lambda x: wj.rotate(fuma, x, np.eye(3)), np.ones(8))
    with pytest.raises(ValueError, match="does not line up"):
        wj.evaluate(fuma, np.ones((2, 9)), np.ones((3, 3)))
    with pytest.raises(ValueError, match="quaternion"):
        wj.matrix(fuma, quaternion=np.zeros(4))
    for plain in [lambda t: small_d(1, 0, 0, t), lambda t: fuma.matrix(t * np.eye(3))]:
        with pytest.raises(TypeError, match=r"wigner_rs\.jax"):
            jax.jit(plain)(1.0)


def test_the_example_recovers_a_pose():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/fit_pose.py"))
    assert_allclose(example["fit"]().to_matrix(), example["TRUTH"].to_matrix(), atol=1e-4)
