"""Projecting Slater determinants of one shell, whose weights are known exactly."""

import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest
import wigner_rs as w
from scipy.special import factorial, factorial2
from support import close
from wigner_rs import AxialProjector, TriaxialProjector

PAIR = [-0.5, 0.5], {0: 1 / 4, 2: 25 / 84, 4: 81 / 308, 6: 25 / 132}
FOUR = [-1.5, -0.5, 0.5, 1.5], {0: 1 / 6, 2: 106 / 231, 4: 306 / 1001, 6: 2 / 33, 8: 7 / 858}
ODD = [-0.5, 0.5, 1.5], {1.5: 3 / 14, 2.5: 3 / 11, 3.5: 1 / 3, 4.5: 25 / 3003, 5.5: 3 / 22, 7.5: 5 / 143}


def overlaps(occupied, points, tilt=(0, 0, 0)):
    orbitals = w.big_d_matrix(3.5, *tilt)[:, [int(m + 3.5) for m in occupied]]
    return np.linalg.det(orbitals.conj().T @ w.big_d_matrix(3.5, *points.T) @ orbitals)


def assert_weights(found, weights):
    top = max(weights)
    close(found, [weights.get(j, 0) for j in np.arange(top + 1 - len(found), top + 1)])


def traces(matrices):
    return [np.trace(matrix) for matrix in matrices]


def midpoints(count, length):
    return (np.arange(count) + 0.5) * length / count


def gauss(count):
    return np.arccos(w.gauss_legendre(count)[0])


@pytest.mark.parametrize(("occupied", "weights"), [PAIR, FOUR, ODD])
def test_exact_weights(occupied, weights):
    top, k = max(weights), sum(occupied)
    axial = AxialProjector(top, top, k, k)
    assert_weights(axial.project(overlaps(occupied, np.outer(axial.points, [0, 1, 0]))), weights)
    uneven = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    crowded, spacing = uneven + 0.1 * np.sin(uneven), (1 + 0.1 * np.cos(uneven)) * 2 * np.pi / 60
    for projector in (
        TriaxialProjector(top, top),
        TriaxialProjector.on_mesh(top, midpoints(18, 2 * np.pi), gauss(10), midpoints(18, 2 * np.pi)),
        TriaxialProjector.on_mesh(
            top,
            midpoints(17, 2 * np.pi) - np.pi,
            midpoints(17, np.pi),
            midpoints(35, 4 * np.pi),
            highest_spin=top,
        ),
        TriaxialProjector.on_mesh(top, crowded, np.linspace(0, np.pi, 17), uneven, phi_weights=spacing),
    ):
        for tilt in [(0, 0, 0), (0.3, 1.1, 0.7)]:
            projector = pickle.loads(pickle.dumps(projector))
            assert_weights(traces(projector.project(overlaps(occupied, projector.points, tilt))), weights)


@pytest.mark.parametrize("n", [7, 30])
def test_powers_of_the_cosine(n):
    j = np.arange(n % 2, n + 1, 2)
    expected = np.zeros(n + 1)
    expected[j] = (2 * j + 1) * factorial(n) / (factorial2(n - j) * factorial2(n + j + 1))
    close(w.project(lambda theta: np.cos(theta) ** n, n, highest_spin=n), expected)
    for symmetry in [None, "d2"][: 2 - n % 2]:
        theta = midpoints(n + 1, np.pi / 2) if symmetry else midpoints(2 * n + 1, np.pi)
        for projector in (
            AxialProjector(n, n, symmetry=symmetry),
            AxialProjector.on_mesh(n, theta, symmetry=symmetry),
        ):
            close(projector.project(np.cos(projector.points) ** n), expected)


def test_d2_gives_the_same_matrices_from_far_fewer_points():
    assert len(TriaxialProjector(20, 20).points) >= 12 * len(TriaxialProjector(20, 20, "d2").points)
    # Along x the state keeps its half turns, and is triaxial about z.
    along_x, full = (0, np.pi / 2, 0), TriaxialProjector(8, 8)
    expected = full.project(overlaps(FOUR[0], full.points, along_x))
    quarter, half = midpoints(5, np.pi / 2), midpoints(9, np.pi)
    for projector in (
        TriaxialProjector(8, 8, symmetry="d2"),
        TriaxialProjector.on_mesh(8, half, gauss(10)[5:], quarter, highest_spin=8, symmetry="d2"),
        TriaxialProjector.on_mesh(8, quarter, gauss(9), quarter, symmetry="d2"),
    ):
        found = projector.project(overlaps(FOUR[0], projector.points, along_x))
        assert_weights(traces(found), FOUR[1])
        for ours, theirs in zip(found, expected, strict=True):
            close(ours, theirs)


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize(
    "projector", [TriaxialProjector(4.5, 3.5), TriaxialProjector(6, 6, "d2"), AxialProjector(9, 9, 1, 2)]
)
def test_stacks_and_shares(projector, dtype):
    count, rng = len(projector.points), np.random.default_rng(1)
    values = rng.normal(size=(3, 6, count)) + (1j * rng.normal(size=count) if dtype is complex else 0)

    def project(values, share=None):
        parts = projector.project(values, share)
        parts = parts if isinstance(parts, list) else [parts]
        return np.concatenate([part.reshape(*values.shape[:-1], -1) for part in parts], axis=-1)

    whole = project(values)
    close(whole[2, 1], project(values[2, 1] + 0j))
    for shares in ([slice(0, 3), slice(3, 3), slice(3, None)], np.array_split(rng.permutation(count), 3)):
        close(sum(project(values[..., share], share) for share in shares), whole)


def test_the_released_functions_take_stacks():
    close(w.project(lambda t: [t * 0 + 1, np.cos(t)], 1, highest_spin=1), np.eye(2))
    parts = w.project_triaxial(
        lambda a, t, c: np.cos(t) ** np.arange(2).reshape(2, 1, 1, 1), 1, highest_spin=1
    )
    close(parts[1][:, 1, 1], [0, 1])


TURN, SMALL = midpoints(18, 2 * np.pi), TriaxialProjector(1, 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: TriaxialProjector.on_mesh(9, TURN, gauss(10), TURN), "phi is too coarse.*18 points.*19"),
        (lambda: TriaxialProjector.on_mesh(8, TURN, gauss(8), TURN), "theta is too coarse.*8 points.*9"),
        (lambda: TriaxialProjector.on_mesh(8, TURN, midpoints(10, np.pi), TURN, highest_spin=8), "degree 10"),
        (
            lambda: TriaxialProjector.on_mesh(2, TURN, gauss(9), np.linspace(0, 2 * np.pi, 9)),
            "psi has 9.*equal steps",
        ),
        (lambda: TriaxialProjector.on_mesh(2, TURN, np.degrees(gauss(9)), TURN), "radians"),
        (lambda: TriaxialProjector.on_mesh(2, TURN, gauss(9), TURN, theta_weights=np.pi / 9), "sin theta"),
        (lambda: TriaxialProjector.on_mesh(2, TURN, np.linspace(0, 1, 9), TURN), "no stable weights"),
        (lambda: TriaxialProjector.on_mesh(2, [], gauss(9), TURN), "empty"),
        (lambda: TriaxialProjector.on_mesh(2, TURN, [1, np.nan, 2], TURN), "theta = NaN"),
        (lambda: TriaxialProjector.on_mesh(2, *[midpoints(5, np.pi / 2)] * 3, symmetry="d2"), "all stop"),
        (lambda: TriaxialProjector(2.5, 2.5, "d2"), "half-integer"),
        (lambda: TriaxialProjector(2, 2, "d3"), "d3.*symmetry|symmetry.*d3"),
        (lambda: AxialProjector(2, 2, 1, 1, "d2"), "m = k = 0"),
        (lambda: SMALL.project(np.ones(17)), r"\(17,\).*18"),
        (lambda: SMALL.project([1, 1], [3, 3]), "3 twice"),
        (lambda: SMALL.project([1], [18]), "point 18"),
        (lambda: SMALL.project([1, np.inf], [0, 5]), "kernel = inf.*index 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_example_projects_a_triaxial_determinant_to_spin_96():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/triaxial_projection.py"))
    weights, squares = example["project"](example["kernels_on_mesh"](example["triaxial_orbitals"]()))
    assert len(weights) == 97
    close(weights.sum(), 1.0, 1e-12)
    for j in np.flatnonzero(weights > 1e-7):
        close(squares[j], np.full_like(squares[j], j * (j + 1)), 1e-8, relative=1e-4)
        assert len(squares[j])
    assert (weights > 1e-7).sum() > 40 and weights[3] > 1e-5
