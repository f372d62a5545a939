"""Maps in wigner_rs.jax, against the explicit matrix of each transform."""

import runpy
from pathlib import Path

import jax
import jax.export
import jax.numpy as jnp
import numpy as np
import pytest
import wigner_rs.jax as wj
from gradient_cases import assert_near
from jax.interpreters import mlir
from jax.test_util import check_grads
from map_cases import convolution, each_transform, hessian_of_cubes
from samples import PRESETS, coefficients
from test_jax import doubles  # noqa: F401
from wigner_rs import Layout, SphereGrid

RANDOM = np.random.default_rng(39)


@pytest.fixture(params=["library", "table"])
def path(request):
    """With "table", the CPU compiles what an accelerator would."""
    if request.param == "table":
        mlir.register_lowering(wj._STEP, mlir.lower_fun(wj._off_the_cpu, multiple_results=False), "cpu")
    yield
    mlir.register_lowering(wj._STEP, wj._lower, "cpu")


@each_transform
def test_every_derivative(transform, path):
    def call(reals):
        return transform.call(wj, jnp, reals)

    def everything(points):
        cubes = jax.hessian(lambda reals: (call(reals) ** 3).sum())
        return (
            jax.vmap(call)(points),
            jax.jacfwd(call)(points[0]),
            jax.jacrev(call)(points[0]),
            cubes(points[0]),
        )

    matrix, points = transform.matrix(), RANDOM.normal(size=(2, transform.length))
    expected = points @ matrix.T, matrix, matrix, hessian_of_cubes(matrix, points[0])
    with jax.numpy_rank_promotion("raise"):
        for ours, theirs in zip(jax.jit(everything)(points), expected, strict=True):
            assert_near(ours, theirs, 1e-13)


@pytest.mark.parametrize("grid", [SphereGrid((41, 80), "poles"), SphereGrid.healpix(20)], ids=repr)
def test_single_precision_along_another_axis(grid, path):
    layout = Layout.real_harmonics(39)
    data = RANDOM.normal(size=(*layout.shape, 2)).astype("f4")
    maps = jax.jit(lambda x: wj.synthesis(grid, layout, x, axis=0))(data)
    found = jax.jit(lambda x: wj.analysis(grid, layout, x, iterations=1))(maps)
    assert maps.dtype == found.dtype == np.float32
    assert_near(maps, grid.synthesis(layout, data.astype(float), axis=0), 3e-6)
    assert_near(found, grid.analysis(layout, np.asarray(maps, float), iterations=1), 3e-6)


@pytest.mark.parametrize("layout", PRESETS, ids=repr)
def test_power_and_filter(layout):
    data, other = (np.stack([coefficients(layout), 2 * coefficients(layout) + shift], -1) for shift in (0, 1))
    factors = RANDOM.normal(size=int(layout.l_max) + 2)

    def both(data, factors):
        return wj.power(layout, data, other, axis=0), wj.filter(layout, data, factors, axis=0)

    power, filtered = jax.jit(both)(data, factors)
    assert_near(power, layout.power(data, other, axis=0), 1e-14)
    assert_near(filtered, layout.filter(data, factors, axis=0), 1e-15)


def test_a_convolution_has_both_derivatives_in_its_factors():
    grid, layout = SphereGrid((5, 8), "midpoints"), Layout.healpy(3)
    loss = jax.jit(lambda *arguments: convolution(wj, grid, layout, *arguments))
    check_grads(loss, (RANDOM.normal(size=(2, 5, 8)), RANDOM.normal(size=(2, 4))), order=2, eps=1e-5)


def test_nothing_leaves_an_accelerator():
    loss = jax.value_and_grad(
        lambda *a: convolution(wj, SphereGrid.healpix(8), Layout.healpy(16), *a), (0, 1)
    )
    module = jax.export.export(jax.jit(loss), platforms=["cuda", "tpu"])(
        np.ones(768), np.ones(17)
    ).mlir_module()
    assert "fft" in module
    assert "callback" not in module


def test_a_map_that_is_not_finite_spoils_only_itself(path):
    grid, layout, maps = SphereGrid((2, 3)), Layout.real_harmonics(1), np.ones((2, 2, 3))
    maps[1, 0, 0] = np.nan
    found = jax.jit(lambda maps: wj.analysis(grid, layout, maps))(maps)
    assert_near(found[0], [np.sqrt(4 * np.pi), 0, 0, 0], 1e-15)
    assert np.isnan(found[1]).all()


def test_bad_input():
    grid, layout = SphereGrid((4, 8)), Layout.real_harmonics(3)
    for message, call in {
        "too coarse": lambda: wj.analysis(grid, Layout.real_harmonics(4), np.ones((4, 8))),
        "must end in the grid's": lambda: wj.analysis(grid, layout, np.ones((8, 4))),
        "pairs": lambda: wj.synthesis(grid, layout, np.ones(16), spin=2),
        "needs 4 on its last axis": lambda: wj.filter(layout, np.ones(16), np.ones(3)),
        "must agree": lambda: wj.power(layout, np.ones(16), np.ones((2, 16))),
    }.items():
        with pytest.raises(ValueError, match=message):
            jax.eval_shape(call)
    large = jax.jit(lambda alm: wj.synthesis(SphereGrid((1001, 2002)), Layout.healpy(1000), alm))
    with pytest.raises(ValueError, match="needs a table of"):
        jax.export.export(large, platforms=["cuda"])(jax.ShapeDtypeStruct((501501,), complex))


def test_the_example_learns_a_beam():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/learn_beam.py"))
    assert_near(example["learn"](), example["BEAM"], 1e-6)
