"""The scripts that take a file and write one."""

import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile
import xarray
from numpy.lib.recfunctions import unstructured_to_structured
from plyfile import PlyData, PlyElement
from scipy.spatial.transform import Rotation
from scipy.special import sph_harm_y
from support import close

ROOT = Path(__file__).parents[2]
NAMES = [*"xyz", *(f"{name}_{i}" for name, n in [("scale", 3), ("rot", 4), ("f_rest", 45)] for i in range(n))]


def run(script, *arguments):
    subprocess.run([sys.executable, ROOT / script, *arguments], check=True)


def colours(rows, direction):
    x, y, z = direction
    modes = [(n, m) for n in (1, 2, 3) for m in range(-n, n + 1)]
    ys = [sph_harm_y(n, abs(m), np.arccos(z), np.arctan2(y, x)) * (2**0.5 if m else 1) for n, m in modes]
    basis = [each.imag if m < 0 else each.real for each, (_, m) in zip(ys, modes, strict=True)]
    return rows[:, 10:].reshape(-1, 3, 15) @ basis


def covariances(rows):
    axes = Rotation.from_quat(rows[:, [7, 8, 9, 6]]).as_matrix() * np.exp(rows[:, None, 3:6])
    return axes @ axes.transpose(0, 2, 1)


@pytest.mark.parametrize("sign", [1, -1])
def test_moved_splats_look_the_same_from_the_moved_camera(tmp_path, sign):
    rows = np.random.default_rng(1).uniform(-1, 1, (20, len(NAMES))).astype("f4")
    PlyData([PlyElement.describe(unstructured_to_structured(rows, names=NAMES), "vertex")]).write(
        tmp_path / "a"
    )
    turn, pose = sign * Rotation.from_rotvec([0.3, -1, 2]).as_matrix(), np.eye(4)
    pose[:3, :3], pose[:3, 3] = 1.5 * turn, [1, 2, 3]
    np.savetxt(tmp_path / "pose", pose)
    run("examples/move_splats.py", tmp_path / "a", tmp_path / "pose", tmp_path / "b")
    moved = np.array(PlyData.read(tmp_path / "b")["vertex"].data.tolist())
    view = np.array([2, 3, 6]) / 7
    close(colours(moved, turn @ view), colours(rows, view), 1e-6)
    close(moved[:, :3], 1.5 * rows[:, :3] @ turn.T + [1, 2, 3], 1e-6)
    close(covariances(moved), 1.5**2 * turn @ covariances(rows) @ turn.T, 2e-5)


def test_a_sound_from_the_front_turns_to_the_left(tmp_path):
    sound = np.sin(np.arange(1000))[:, None] / 2
    soundfile.write(tmp_path / "a.wav", sound * [1, 0, 0, 1], 48000, "PCM_24")
    run("examples/turn_ambix.py", tmp_path / "a.wav", tmp_path / "b.wav", "90", "0", "0")
    close(soundfile.read(tmp_path / "b.wav")[0], sound * [1, 1, 0, 0], 1e-6)


def test_a_map_in_a_netcdf_file_gets_another_pole(tmp_path):
    lat, lon = np.linspace(-90, 90, 19, dtype="f4"), np.linspace(-180, 180, 37, dtype="f4")
    (a, b), (c, d) = np.radians(np.meshgrid(lat.astype(float), lon.astype(float))), np.radians([40, -170])
    nearness = np.sin(a) * np.sin(c) + np.cos(a) * np.cos(c) * np.cos(b - d)
    field = xarray.DataArray([nearness**5, nearness], {"time": [0, 1], "lon": lon, "lat": lat}, name="tas")
    field.assign_attrs(units="K").to_netcdf(tmp_path / "a.nc")
    run("examples/move_the_pole.py", tmp_path / "a.nc", tmp_path / "b.nc", "tas", "40", "-170")
    moved = xarray.load_dataarray(tmp_path / "b.nc")
    assert (moved.dims, moved.units) == (field.dims, "K")
    close(moved, [np.sin(a) ** 5, np.sin(a)], 1e-13)


def test_the_texture_of_a_known_density(tmp_path, capsys):
    """A fibre: the crystals' [001] is along z, and they are turned evenly about it."""
    example = runpy.run_path(str(ROOT / "examples/texture.py"))
    angles = np.outer(np.arange(200) * 1.8, [1, 0, 0])
    np.savetxt(tmp_path / "grains.txt", angles, header="phi1 Phi phi2")
    example["main"](tmp_path / "grains.txt", tmp_path / "section.png")
    assert (tmp_path / "section.png").stat().st_size > 0

    j = np.arange(example["J_MAX"] + 1)
    blur = np.exp(-j * (j + 1) * example["BLUR"] ** 2 / 2)

    def legendre_sum(weights, orientations):
        """The mean over the crystal's six axes, of a function of their height in the specimen."""
        heights = orientations.as_matrix()[:, 2]
        return np.polynomial.legendre.legval(np.hstack([heights, -heights]), (2 * j + 1) * weights).mean(1)

    index = float(capsys.readouterr().out.split(":")[1])
    close(index, legendre_sum(blur**2, Rotation.identity(1))[0], 1e-4)
    points = np.random.default_rng(2).uniform(0, 180, (20, 3))
    found = example["density"](angles)(example["from_bunge"](*points.T))
    close(found, legendre_sum(blur, Rotation.from_euler("ZXZ", points, degrees=True)), 1e-11)
