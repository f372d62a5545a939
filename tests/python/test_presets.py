"""Each preset against its own tool, or against the function on the sphere."""

import e3nn_jax
import healpy
import jax
import numpy as np
import pyshtools
import pytest
import qutip
import support
from dipy.reconst import shm
from pyscf import gto
from scipy.spatial.transform import Rotation
from scipy.special import factorial, lpmv
from wigner_rs import Layout

ANGLES = PHI, THETA, PSI = 0.3, 1.1, 0.7
TURN = Rotation.from_euler("ZYZ", ANGLES)
POINTS = Rotation.random(40, rng=1).apply([0, 0, 1])


def close(ours, expected, tolerance=1e-12):
    support.close(ours, expected, tolerance)


def polar(points):
    return np.arccos(points[:, 2]), np.arctan2(points[:, 1], points[:, 0])


def assert_field_moves(layout, basis):
    """`basis` gives the function that each entry multiplies, at each point."""
    before = np.random.default_rng(2).normal(size=layout.shape)
    for matrix in (TURN.as_matrix(), -TURN.as_matrix()):
        close(basis(POINTS @ matrix.T) @ layout.rotate(before, matrix), basis(POINTS) @ before)


def assert_signals_move(layout, encode):
    """`encode` gives the entries of a source at each point."""
    close(layout.rotate(encode(POINTS), TURN), encode(TURN.apply(POINTS)))


def schmidt(points, degree, m):
    theta, phi = polar(points)
    norm = np.sqrt((2 - (m == 0)) * factorial(degree - abs(m)) / factorial(degree + abs(m)))
    legendre = (-1) ** abs(m) * lpmv(abs(m), degree, np.cos(theta))
    return norm * legendre * (np.cos(m * phi) if m >= 0 else np.sin(-m * phi))


@pytest.mark.parametrize("j", [0.5, 1, 7.5])
def test_qutip(j):
    z, y = qutip.jmat(j, "z"), qutip.jmat(j, "y")
    operator = (-1j * PHI * z).expm() * (-1j * THETA * y).expm() * (-1j * PSI * z).expm()
    layout, ket = Layout.spin(j, descending=True), qutip.rand_ket(int(2 * j + 1), seed=3)
    close(layout.rotate(ket.full(), TURN, axis=0), (operator * ket).full())
    close(layout.matrix(TURN), operator.full())
    close(layout.generators(), [-1j * each.full() for each in qutip.jmat(j)])


@pytest.mark.parametrize("normalization", ["4pi", "schmidt", "ortho", "unnorm"])
@pytest.mark.parametrize("csphase", [1, -1])
def test_shtools(normalization, csphase):
    field = pyshtools.SHCoeffs.from_random(np.ones(7), seed=4).convert(normalization, csphase)
    theirs = field.rotate(*ANGLES, degrees=False, convention="y", body=False)
    close(Layout.shtools(6, normalization, csphase).rotate(field.coeffs, TURN.inv()), theirs.coeffs)


def test_healpy():
    alm = np.random.default_rng(5).normal(size=(3, healpy.Alm.getsize(20, 7), 2)) @ [1, 1j]
    alm[:, :21].imag = 0
    theirs = np.array(healpy.resize_alm(alm, 20, 7, 20, 20))
    for field in theirs:
        healpy.rotate_alm(field, PSI, THETA, PHI)
    close(Layout.healpy(20, 7).rotate(alm, TURN), theirs)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("legacy", [True, False])
@pytest.mark.parametrize("basis", ["descoteaux07", "tournier07"])
def test_dipy(basis, legacy):
    def functions(points):
        return shm.sph_harm_lookup[basis](8, *polar(points), legacy=legacy)[0]

    assert_field_moves(Layout.dipy(8, basis, legacy), functions)


def test_mrtrix():
    assert_field_moves(Layout.mrtrix(8), lambda at: shm.real_sh_tournier(8, *polar(at), legacy=False)[0])


def test_pyscf():
    atom = gto.M(atom="Ne 0 0 0", basis="cc-pvqz")
    shells = [atom.bas_angular(shell) for shell in range(atom.nbas) for _ in range(atom.bas_nctr(shell))]
    assert max(shells) == 4
    assert_field_moves(Layout.pyscf(shells), lambda points: atom.eval_gto("GTOval_sph", points))


def test_e3nn():
    jax.config.update("jax_enable_x64", True)
    irreps = e3nn_jax.Irreps("2x0e + 0o + 2x1o + 1e + 2e + 3o + 4o")
    for matrix in (TURN.as_matrix(), -TURN.as_matrix()):
        theirs = np.asarray(irreps.D_from_matrix(matrix))
        close(Layout.e3nn(irreps).matrix(matrix), theirs)
        close(Layout.e3nn(irreps).rotate(np.eye(irreps.dim), matrix, axis=0), theirs)
    close(Layout.e3nn(irreps).generators(), np.asarray(irreps.generators()))


def test_ambix():
    orders = [(degree, m) for degree in range(8) for m in range(-degree, degree + 1)]
    assert_signals_move(Layout.ambix(7), lambda at: np.transpose([schmidt(at, *each) for each in orders]))


def test_fuma():
    def encode(points):
        x, y, z = points.T
        first = [np.full_like(x, 0.5**0.5), x, y, z]
        second = [1.5 * z * z - 0.5, 2 * z * x, 2 * y * z, x * x - y * y, 2 * x * y]
        ring, belt = np.sqrt(135 / 256) * (5 * z * z - 1), np.sqrt(27 / 4) * z
        third = [z * (5 * z * z - 3) / 2, ring * x, ring * y, belt * (x * x - y * y), belt * 2 * x * y]
        return np.transpose([*first, *second, *third, x * (x * x - 3 * y * y), y * (3 * x * x - y * y)])

    assert_signals_move(Layout.fuma(3), encode)


def test_geomagnetic():
    orders = [(n, sign * m) for n in range(1, 14) for m in range(n + 1) for sign in (1, -1)[: 1 + (m > 0)]]
    assert_field_moves(
        Layout.geomagnetic(13), lambda at: np.transpose([schmidt(at, *each) for each in orders])
    )


@pytest.mark.parametrize("dc", [False, True])
def test_gaussian_splatting(dc):
    def functions(points):
        x, y, z = points.T
        first = np.sqrt(3) * np.array([-y, z, -x])
        second = np.sqrt(15) * np.array(
            [x * y, -y * z, (3 * z * z - 1) / 12**0.5, -x * z, (x * x - y * y) / 2]
        )
        outer, ring, belt = np.sqrt(35 / 8), np.sqrt(21 / 8) * (5 * z * z - 1), np.sqrt(105) * z
        third = [-outer * y * (3 * x * x - y * y), belt * x * y, -ring * y, 7**0.5 * z * (5 * z * z - 3) / 2]
        third += [-ring * x, belt * (x * x - y * y) / 2, -outer * x * (x * x - 3 * y * y)]
        return np.transpose([*[np.ones_like(x)] * dc, *first, *second, *third])

    assert_field_moves(Layout.gaussian_splatting(3, dc), functions)


def test_orcas_molden_files():
    tilted = Layout.molden([3], orca=True).rotate(np.eye(7)[0], Rotation.from_euler("y", 90, degrees=True))
    close(tilted, [0, -(6**0.5) / 4, 0, 0, 0, -(10**0.5) / 4, 0])

    def functions(points):
        orders = [(n, sign * m) for n in (3, 4, 5) for m in range(n + 1) for sign in (1, -1)[: 1 + (m > 0)]]
        return np.transpose([schmidt(points, n, m) * (-1 if abs(m) in (3, 4) else 1) for n, m in orders])

    assert_field_moves(Layout.molden([3, 4, 5], orca=True), functions)


@pytest.mark.parametrize("fields", [1, 3, 70])
def test_ecmwf(fields):
    """GRIB sums X_nm P_nm exp(i m lon) over m of both signs. P has a mean square of 1, and no phase."""
    orders = [(n, m) for m in range(22) for n in range(m, 22)]

    def values(spectrum, at):
        each = [
            np.sqrt((2 * n + 1) * (2 - (m == 0))) * (schmidt(at, n, m) + 1j * (m > 0) * schmidt(at, n, -m))
            for n, m in orders
        ]
        return (spectrum @ each).real

    spectrum = np.random.default_rng(6).normal(size=(fields, 2 * len(orders))).view(complex)
    spectrum[:, :22].imag = 0
    layout = Layout.ecmwf(21)
    close(layout.evaluate(spectrum[:, None], POINTS[None]), values(spectrum, POINTS), 1e-11)
    close(values(layout.rotate(spectrum, TURN), TURN.apply(POINTS)), values(spectrum, POINTS), 1e-11)
    alm = layout.convert(spectrum, Layout.healpy(21))
    close(alm, spectrum * np.sqrt(4 * np.pi) * (-1) ** layout.m)
    close(Layout.healpy(21).convert(alm, layout), spectrum)
    close(layout.align(spectrum, layout.rotate(spectrum, TURN)).to_matrix(), TURN.as_matrix())
