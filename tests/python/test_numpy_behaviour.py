"""Shapes, types, layouts and out=."""

import doctest
import inspect
import re
from fractions import Fraction
from importlib import metadata, resources
from pathlib import Path

import numpy as np
import pytest
import wigner_rs as w
from numpy.testing import assert_array_equal
from support import close

STATE = np.arange(6) * (0.1 + 0.2j)
ALM = np.arange(6.0) + 0j

# Each takes an array of angles and keywords, with the shape that it adds and whether it is complex.
CALLS = {
    "small_d": (lambda t, **kw: w.small_d(3, 1, -2, t, **kw), (), False),
    "big_d": (lambda t, **kw: w.big_d(1.5, 0.5, 1.5, 0.25, t, 0.5, **kw), (), True),
    "range": (lambda t, **kw: w.small_d_range(6, 2, -1, t, **kw), (5,), False),
    "matrix": (lambda t, **kw: w.small_d_matrix(2.5, t, **kw), (6, 6), False),
    "big_matrix": (lambda t, **kw: w.big_d_matrix(1, t, t, 0.5, **kw), (3, 3), True),
    "real": (lambda t, **kw: w.real_d_matrix(2, 0.25, t, 0.5, **kw), (5, 5), False),
    "derivative": (lambda t, **kw: w.small_d_derivative_matrix(1, t, **kw), (3, 3), False),
    "rotate": (lambda t, **kw: w.rotate(STATE, 0.25, t, 0.5, **kw), (6,), True),
    "alm": (lambda t, **kw: w.rotate_alm(ALM, 2, phi=0.25, theta=t, psi=0.5, **kw), (6,), True),
    "harmonics": (lambda t, **kw: w.rotate_harmonics(STATE[:4], 0.25, t, 0.5, **kw), (4,), True),
    "real_harmonics": (
        lambda t, **kw: w.rotate_real_harmonics([1, 2, 3, 4], 0.25, t, 0.5, **kw),
        (4,),
        False,
    ),
}
each_call = pytest.mark.parametrize(("call", "added", "is_complex"), CALLS.values(), ids=CALLS.keys())
GRID = np.arange(12).reshape(3, 4) / 4


def awkward_layouts():
    read_only = GRID.copy()
    read_only.flags.writeable = False
    unaligned = np.frombuffer(b"\0" + GRID.tobytes(), offset=1).reshape(3, 4)
    strided = np.repeat(GRID, 2, axis=1)[:, ::2]
    return [
        GRID.tolist(),
        np.asfortranarray(GRID),
        strided,
        read_only,
        unaligned,
        GRID.astype(">f8"),
        GRID.astype("f4"),
    ]


@each_call
def test_arrays_of_angles_add_leading_axes(call, added, is_complex):
    one_by_one = np.array([[call(float(theta)) for theta in row] for row in GRID])
    assert (one_by_one.shape, one_by_one.dtype) == ((3, 4, *added), complex if is_complex else float)
    for angles in awkward_layouts():
        close(call(angles), one_by_one, 1e-15)
    for scalar in (1, np.float32(1), np.array(1.0), np.int8(1), Fraction(1)):
        assert_array_equal(call(scalar), call(1.0), strict=True)
    assert call([]).shape == (0, *added)
    assert call(np.empty((2, 0))).shape == (2, 0, *added)


@each_call
def test_float32(call, added, is_complex):
    single = call(GRID, dtype=np.float32)
    assert (single.shape, single.dtype) == ((3, 4, *added), np.complex64 if is_complex else np.float32)
    close(single, call(GRID), 1e-6)
    assert_array_equal(call(GRID, dtype=single.dtype), single, strict=True)
    assert_array_equal(call(GRID, out=np.empty_like(single)), single, strict=True)
    for bad in (np.int64, np.float16, str):
        with pytest.raises(TypeError, match="not supported"):
            call(GRID, dtype=bad)


@each_call
def test_out_is_filled_or_refused(call, added, is_complex):
    expected = call(GRID)
    out = np.full_like(expected, np.nan)
    assert call(GRID, out=out) is out
    assert_array_equal(out, expected)

    read_only = np.zeros_like(expected)
    read_only.flags.writeable = False
    strided = np.zeros((6, 4, *added), expected.dtype)[::2]
    for bad in (read_only, strided, np.zeros_like(expected, order="F"), np.zeros_like(expected)[:2]):
        with pytest.raises(ValueError, match=r"^out (has shape|must be C-contiguous)"):
            call(GRID, out=bad)
        assert not bad.any()
    for bad in (expected.tolist(), np.zeros(expected.shape, float if is_complex else complex)):
        with pytest.raises(TypeError, match=r"^out (has dtype|must be a NumPy array)"):
            call(GRID, out=bad)
    with pytest.raises(TypeError, match=r"^out has dtype"):
        call(GRID, out=out, dtype=np.float32)
    with pytest.raises(ValueError, match="finite"):
        call(np.where(GRID.max() == GRID, np.nan, GRID + 1), out=out)
    assert_array_equal(out, expected)


def test_out_may_be_the_input():
    angles, state = GRID.copy(), STATE.copy()
    assert_array_equal(w.small_d(3, 1, 0, angles, out=angles), w.small_d(3, 1, 0, GRID))
    assert_array_equal(w.rotate(state, 1, 2, 3, out=state), w.rotate(STATE, 1, 2, 3))


def test_scalars_in_give_scalars_out():
    assert isinstance(w.small_d(Fraction(3, 2), 0.5, Fraction(-1, 2), 0.3), float)
    assert isinstance(w.big_d(np.int64(1), 0, 0, 1, 2, 3), complex)
    assert type(w.small_d(1, 0, 0, 0.3, dtype="float32")) is np.float32


@pytest.mark.parametrize("method", ["jacobi", "jacobi-plain", "jacobi-explicit", "wigner", "fourier"])
def test_quantum_numbers_broadcast(method):
    m, angles = np.arange(-2, 3), np.array([0.3, 2.0])
    ours = w.small_d([[[[2]]], [[[5]]]], m[:, None], m, angles[:, None, None], method=method)
    close(ours[0], w.small_d_matrix(2, angles), 1e-14)
    close(ours[1], w.small_d_matrix(5, angles)[:, 3:8, 3:8], 1e-14)
    close(w.small_d([Fraction(1, 2), 1], [0.5, 0], [0.5, 0], 1.0, method=method), np.cos([0.5, 1]))


def test_lists_of_matrices_take_arrays_of_angles():
    for j, (small, big) in enumerate(
        zip(w.small_d_matrices(3, GRID), w.big_d_matrices(3, 1, GRID, 2), strict=True)
    ):
        close(small, w.small_d_matrix(j, GRID), 1e-15)
        close(big, w.big_d_matrix(j, 1, GRID, 2), 1e-15)
    assert [d.shape for d in w.small_d_matrices(1, [])] == [(0, 1, 1), (0, 3, 3)]


def test_states_broadcast_with_rotations():
    states = np.random.default_rng(5).normal(size=(2, 1, 8))
    expected = np.einsum("amk,bk->bam", w.big_d_matrix(3.5, 0.3, [1, 2, 3], 0.7), states[:, 0])
    close(w.rotate(states, 0.3, [1, 2, 3], 0.7), expected, 1e-14)
    close(w.rotate(np.asfortranarray(states), 0.3, 1, 0.7), expected[:, :1], 1e-14)
    assert w.rotate(states.astype(np.complex64), 1, 2, 3).dtype == np.complex64
    assert w.rotate(np.empty((0, 8)), 1, 2, 3).shape == (0, 8)


def test_rounded_results_are_within_the_last_place():
    assert w.cross_check(60, 1.1).max_error > 1e-16
    assert w.cross_check(60, 1.1, rounded=True).max_error < 2.8e-17
    m = np.arange(-60, 61)
    w.small_d_matrix(60, 1.1)
    assert_array_equal(
        w.small_d_matrix(60, 1.1, rounded=True), w.small_d(60, m[:, None], m, 1.1, rounded=True)
    )


def test_projection_gives_back_known_amplitudes():
    amplitudes = np.random.default_rng(6).normal(size=(30, 2)) @ [1, 1j]

    def kernel(theta):
        return w.small_d_range(30.5, 1.5, 0.5, theta) @ amplitudes

    for given in (kernel, kernel(w.axial_mesh(30.5, highest_spin=30.5))):
        close(w.project(given, 30.5, highest_spin=30.5, m=1.5, k=0.5), amplitudes, 1e-13)

    def overlap(phi, theta, psi):
        return w.rotate(STATE, phi, theta, psi) @ STATE.conj()

    for given in (overlap, overlap(*np.ix_(*w.triaxial_mesh(3.5, highest_spin=2.5)))):
        parts = w.project_triaxial(given, 3.5, highest_spin=2.5)
        close(parts[2], np.outer(STATE.conj(), STATE), 1e-14)
        assert all(abs(parts[i]).max() < 1e-14 for i in (0, 1, 3))


@pytest.mark.parametrize("name", [name for name in w.__all__ if inspect.isfunction(getattr(w, name))])
def test_each_function_has_an_example_that_runs(name):
    (example,) = doctest.DocTestFinder().find(getattr(w, name), globs={"np": np, **vars(w)})
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


def test_the_package_is_typed_and_needs_only_numpy():
    assert all((resources.files(w) / name).is_file() for name in ("py.typed", "_native.pyi"))
    requirements = metadata.requires("wigner-rs")
    assert [line.split(">")[0] for line in requirements if "extra ==" not in line] == ["numpy"]
    assert [line.split(">")[0] for line in requirements if "extra ==" in line] == ["jax", "torch"]


@pytest.mark.parametrize("page", ["README.md", "crates/wigner-py/README.md", "docs/python.md"])
def test_the_examples_in_the_docs_run(page):
    (example,) = re.findall(
        r"```python\n(.*?)```", (Path(__file__).parents[2] / page).read_text("utf-8"), re.S
    )
    assert "assert " in example
    exec(example, {})
