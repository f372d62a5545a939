"""Moves a Gaussian splat .ply by a 4x4 matrix: positions, orientations, scales and colours.

    python move_splats.py scene.ply pose.txt moved.ply

pose.txt holds four rows of four numbers. They may turn, mirror, shift, and scale all axes alike.
"""

import sys
from math import isqrt

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured
from plyfile import PlyData
from wigner_rs import Layout, Rotation


def main(source: str, pose_file: str, result: str) -> None:
    pose, ply = np.loadtxt(pose_file), PlyData.read(source, mmap=False)
    splats = ply["vertex"].data

    def named(prefix: str) -> list[str]:
        count = sum(name.startswith(prefix) for name in splats.dtype.names)
        return [f"{prefix}{number}" for number in range(count)]

    def read(names: list[str]) -> np.ndarray:
        return structured_to_unstructured(splats[names])

    def write(names: list[str], columns: np.ndarray) -> None:
        for name, column in zip(names, columns.T, strict=True):
            splats[name] = column

    turn, determinant = Rotation.nearest(pose), np.linalg.det(pose[:3, :3])
    scale = abs(determinant) ** (1 / 3)
    if not abs(pose[:3, :3] / scale - turn.to_matrix()).max() <= 1e-3:
        sys.exit("the pose shears or stretches, but must scale all axes alike")

    write(["x", "y", "z"], read(["x", "y", "z"]) @ pose[:3, :3].T + pose[:3, 3])
    write(named("scale_"), read(named("scale_")) + np.log(scale))
    # An ellipsoid is its own inversion, so of a mirror it needs the proper part alone.
    proper = Rotation.from_matrix(np.sign(determinant) * turn.to_matrix())
    write(named("rot_"), (proper * Rotation.from_quaternion(read(named("rot_")))).to_quaternion())
    if colours := named("f_rest_"):
        # A file holds all of red's coefficients, then green's, then blue's.
        each = len(colours) // 3
        layout = Layout.gaussian_splatting(isqrt(each + 1) - 1)
        write(colours, layout.rotate(read(colours).reshape(-1, 3, each), turn).reshape(-1, 3 * each))
    ply.write(result)


if __name__ == "__main__":
    main(*sys.argv[1:])
