"""The orientation density of a cubic polycrystal, from a text file with three Bunge angles in degrees a line.

pip install matplotlib scipy
python examples/texture.py grains.txt section.png

It prints the texture index, which is the mean square of the density, and draws the section phi2 = 45 degrees.
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.transform import Rotation as SciPy
from wigner_rs import Rotation, So3Series, big_d_moments

J_MAX = 32
#: Each grain is blurred by about this angle.
BLUR = np.radians(7)


def from_bunge(phi1: ArrayLike, tilt: ArrayLike, phi2: ArrayLike) -> Rotation:
    """Bunge's angles are about z, x and z. The rotation takes the crystal's axes to the specimen's."""
    return Rotation.from_euler(np.subtract(phi1, 90), tilt, np.add(phi2, 90), degrees=True)


def density(angles: NDArray[np.float64]) -> So3Series:
    """In multiples of the uniform density."""
    moments = big_d_moments(1 / len(angles), J_MAX, from_bunge(*angles.T), right=SciPy.create_group("O"))
    blurred = [(2 * j + 1) * np.exp(-j * (j + 1) * BLUR**2 / 2) * each for j, each in enumerate(moments)]
    return So3Series(blurred, real=True)


def texture_index(f: So3Series) -> float:
    return float(sum((abs(matrix) ** 2).sum() / len(matrix) for matrix in f.matrices))


def main(source: str, picture: str) -> None:
    f = density(np.loadtxt(source, ndmin=2, usecols=(0, 1, 2)))
    print(f"texture index: {texture_index(f):.4f}")
    tilt, phi1 = np.mgrid[0:91, 0:361]
    figure = Figure(figsize=(8, 2.6), layout="constrained")
    axes = figure.subplots()
    figure.colorbar(axes.imshow(f(from_bunge(phi1, tilt, 45)), cmap="cividis"), label="times uniform")
    axes.set(xlabel="phi1", ylabel="Phi", title="phi2 = 45 degrees")
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
