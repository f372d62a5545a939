"""Projects a triaxial Slater determinant of 8 particles in a j = 31/2 shell onto every J up to 96.

    pip install scipy matplotlib
    python examples/triaxial_projection.py docs/figures/projection.svg

It prints each J's weight and projected J^2, and plots the weights beside those from Wigner's sum.
Then it gives B(E2) along the lowest band of a quadrupole force.
"""

import sys
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import wigner_rs as w
from numpy.typing import NDArray
from scipy.linalg import eigh

Array = NDArray[Any]

SHELL, PARTICLES, J_MAX = 15.5, 8, 96
BAND_TOP = 6
GAMMA = np.radians(25)
#: Combinations of K with a smaller norm than this are rounding noise.
NORM_CUT = 1e-10

STATES = w.Layout.spin(SHELL)
SPIN = 1j * STATES.generators()  # Jx, Jy, Jz
# The Hamiltonian below has the half turns about x, y and z, and so has the determinant.
PROJECTOR = w.TriaxialProjector(J_MAX, highest_spin=J_MAX, symmetry="d2")


def triaxial_orbitals() -> Array:
    """The lowest levels in a triaxial quadrupole field, as columns."""
    x, y, z = SPIN @ SPIN
    field = np.cos(GAMMA) * (2 * z - x - y) + np.sqrt(3) * np.sin(GAMMA) * (x - y)
    return eigh(field)[1][:, :PARTICLES]


def kernels(orbitals: Array, points: Array, squared: Array = SPIN, single: Iterable[Array] = ()) -> Array:
    """<R>, <sum of A^+ A R> over the one-body operators `squared`, and <A R> for each `single` one.

    These are Loewdin's rules, at each point.
    """
    states = w.Layout.spin((len(orbitals) - 1) / 2)
    turned = states.rotate(orbitals.T[None], w.Rotation.from_euler(*points.T)).swapaxes(1, 2)
    overlaps = orbitals.conj().T @ turned
    inverses, norms, square = np.linalg.inv(overlaps), np.linalg.det(overlaps), 0

    def mixed(operator: Array) -> Array:
        return inverses @ (orbitals.conj().T @ operator @ turned)

    for operator in squared:
        left, right, both = mixed(operator.conj().T), mixed(operator), mixed(operator.conj().T @ operator)
        square += trace(left) * trace(right) + trace(both - left @ right)
    return norms * np.array([np.ones(len(points)), square, *(trace(mixed(each)) for each in single)])


def trace(matrices: Array) -> Array:
    return np.einsum("nii->n", matrices)


def kernels_on_mesh(orbitals: Array) -> Array:
    return np.hstack([kernels(orbitals, points) for points in np.array_split(PROJECTOR.points, 100)])


def orthonormal(norm: Array) -> Array:
    """Combinations of K, as columns."""
    sizes, vectors = eigh(norm)
    return vectors[:, sizes > NORM_CUT] / np.sqrt(sizes[sizes > NORM_CUT])


def project(values: Array) -> tuple[Array, list[Array]]:
    """The weight of each J, and the eigenvalues of J^2 among its K."""
    weights, squares = [], []
    for norm, square in PROJECTOR.project(values):
        basis = orthonormal(norm)
        weights.append(np.trace(norm).real)
        squares.append(eigh(basis.conj().T @ square @ basis, eigvals_only=True))
    return np.array(weights), squares


def band_strengths(orbitals: Array, highest_spin: int, top: int) -> dict[int, float]:
    """B(E2; J -> J - 2) for J = 2, 4 ... top, between the lowest projected states of H = -Q.Q.

    The unit is that in which Q_mu has the Clebsch-Gordan coefficients as its one-body matrix.
    """
    shell = (len(orbitals) - 1) / 2
    quadrupole = w.clebsch_gordan_array(shell, 2, shell).transpose(1, 2, 0)
    # A component of Q lacks the half turns of the state, so this mesh is the whole one.
    projector = w.TriaxialProjector(top, highest_spin + 2)
    pieces = np.array_split(projector.points, 1 + len(projector) // 2000)
    parts = projector.project(
        np.hstack([kernels(orbitals, piece, quadrupole, quadrupole) for piece in pieces])
    )
    lowest = {}
    for j in range(0, top + 1, 2):
        basis = orthonormal(parts[j][0])
        lowest[j] = basis @ eigh(-basis.conj().T @ parts[j][1] @ basis)[1][:, 0]

    def strength(j: int) -> float:
        # <j - 2, K' || Q || j, K>, in Edmonds' convention.
        coupled = np.einsum("kmp,mkq->pq", w.clebsch_gordan_array(j, 2, j - 2), parts[j][2:])
        reduced = np.sqrt(2 * j - 3) * lowest[j - 2].conj() @ coupled @ lowest[j]
        return abs(reduced) ** 2 / (2 * j + 1)

    return {j: strength(j) for j in range(2, top + 1, 2)}


def weights_by_wigners_sum(norms: Array) -> Array:
    """The same integrals on the same mesh, with d from the textbook formula in f64."""
    phi, theta, psi = PROJECTOR.phi, PROJECTOR.theta, PROJECTOR.psi
    grid = norms.real.reshape(len(phi), len(theta), len(psi))
    nodes, rule = w.gauss_legendre(2 * len(theta) - 1)
    rule = (rule * np.where(nodes > 1e-9, 1, 0.5))[::-1][: len(theta)]
    weights = []
    for j in range(J_MAX + 1):
        k = np.arange(-(j // 2), j // 2 + 1) * 2
        orders = [
            np.einsum("atc,kac->kt", grid, np.cos(k[:, None, None] * (phi[:, None] + sign * psi)))
            for sign in (1, -1)
        ]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            same, opposite = (
                w.small_d(j, k[:, None], sign * k[:, None], theta, method="wigner") for sign in (1, -1)
            )
        mean = (orders[0] * same + (-1) ** j * orders[1] * opposite).sum(axis=0) @ rule / 2
        weights.append((2 * j + 1) * mean / (len(phi) * len(psi)))
    return np.array(weights)


def plot(weights: Array, by_sum: Array, path: str) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    axes.semilogy(abs(by_sum), "x", color="#d55e00", label="d from Wigner's sum in f64")
    axes.semilogy(abs(weights), "o", color="#0072b2", markersize=3.5, label="d from our recurrence")
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set(xlabel="J", ylabel="size of the weight of J", ylim=(1e-20, None))
    axes.legend()
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


if __name__ == "__main__":
    values = kernels_on_mesh(triaxial_orbitals())
    weights, squares = project(values)
    print("  J     weight  K kept  worst J^2 - J(J + 1)")
    for j, (weight, found) in enumerate(zip(weights, squares, strict=True)):
        worst = f"{abs(found - j * (j + 1)).max():.1e}" if len(found) else ""
        print(f"{j:3} {weight:10.2e} {len(found):7}  {worst}")
    print(f"the weights add up to {weights.sum():.14f}")
    for j, strength in band_strengths(triaxial_orbitals(), J_MAX, BAND_TOP).items():
        print(f"B(E2; {j} -> {j - 2}) = {strength:.6f}")
    if len(sys.argv) > 1:
        plot(weights, weights_by_wigners_sum(values[0]), sys.argv[1])
