"""Projects a triaxial Slater determinant of 8 particles in a j = 31/2 shell onto every J up to 96.

    pip install scipy matplotlib
    python examples/triaxial_projection.py docs/figures/projection.svg

It prints each J's weight and projected J^2, and plots the weights beside those from Wigner's sum.
"""

import sys
import warnings
from typing import Any

import numpy as np
import wigner_rs as w
from numpy.typing import NDArray
from scipy.linalg import eigh

Array = NDArray[Any]

SHELL, PARTICLES, J_MAX = 15.5, 8, 96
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


def kernels(orbitals: Array, points: Array) -> Array:
    """<R> and <J^2 R> at each point, by Loewdin's rules."""
    turned = STATES.rotate(orbitals.T[None], w.Rotation.from_euler(*points.T)).swapaxes(1, 2)
    overlaps = orbitals.conj().T @ turned
    inverses, norms, square = np.linalg.inv(overlaps), np.linalg.det(overlaps), 0
    for component in SPIN:
        once = inverses @ (orbitals.conj().T @ component @ turned)
        twice = inverses @ (orbitals.conj().T @ component @ component @ turned)
        square += np.einsum("nii->n", once) ** 2 + np.einsum("nii->n", twice - once @ once)
    return np.array([norms, norms * square])


def kernels_on_mesh(orbitals: Array) -> Array:
    return np.hstack([kernels(orbitals, points) for points in np.array_split(PROJECTOR.points, 100)])


def project(values: Array) -> tuple[Array, list[Array]]:
    """The weight of each J, and the eigenvalues of J^2 among its K."""
    weights, squares = [], []
    for norm, square in PROJECTOR.project(values):
        sizes, vectors = eigh(norm)
        basis = vectors[:, sizes > NORM_CUT] / np.sqrt(sizes[sizes > NORM_CUT])
        weights.append(np.trace(norm).real)
        squares.append(eigh(basis.conj().T @ square @ basis, eigvals_only=True))
    return np.array(weights), squares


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
    axes.semilogy(abs(weights), "o", color="#0072b2", markersize=3.5, label="wigner")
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
    if len(sys.argv) > 1:
        plot(weights, weights_by_wigners_sum(values[0]), sys.argv[1])
