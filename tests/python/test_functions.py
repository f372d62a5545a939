"""Coefficients as functions: convert, evaluate and point_source, against each preset's own tool."""

import pickle
from itertools import product

import e3nn_jax
import healpy
import numpy as np
import pyshtools
import pytest
import scipy.linalg
from dipy.reconst import shm
from numpy.testing import assert_array_equal
from pyscf import gto
from pyscf.tools import molden
from scipy.special import sph_harm_y
from support import close
from wigner_rs import Layout, Rotation

RANDOM = np.random.default_rng(17)
DIRECTIONS = np.vstack([RANDOM.normal(size=(9, 3)), [[0, 0, 2], [0, 0, -1], [1e-9, 0, 1]]])
X, Y, Z = (DIRECTIONS / np.linalg.norm(DIRECTIONS, axis=1, keepdims=True)).T
THETA, PHI = np.arctan2(np.hypot(X, Y), Z), np.arctan2(Y, X)
TURN = Rotation.from_euler(0.3, 1.1, -2.0)
NORMALIZATIONS = ["4pi", "schmidt", "ortho", "unnorm"]
PRESETS = [
    Layout.complex_harmonics(3),
    Layout.real_harmonics(2, basis="condon-shortley"),
    Layout.spin(2, descending=True),
    Layout.healpy(4),
    Layout.ambix(2),
    Layout.ambix(3, "n3d"),
    Layout.fuma(3),
    Layout.gaussian_splatting(3),
    *(Layout.shtools(3, name, -1, kind) for name in ["4pi", "unnorm"] for kind in ["real", "complex"]),
    Layout.geomagnetic(3),
    Layout.mrtrix(4),
    Layout.dipy(4, legacy=False),
    Layout.dipy(2, "tournier07"),
    Layout.e3nn("1x2e + 1x0e + 1x1o"),
    Layout.pyscf([0, 1, 2]),
    Layout.molden([2, 1]),
    Layout.wannier90([1, 2, 3]),
    Layout.stevens([2, 4]),
]


def basis(layout):
    """[direction, entry]."""
    return layout.evaluate(np.eye(*layout.shape)[None], DIRECTIONS[:, None])


@pytest.mark.parametrize(
    ("name", "csphase", "kind"), [*product(NORMALIZATIONS, [1, -1], ["real", "complex"])]
)
def test_shtools(name, csphase, kind):
    tool = pyshtools.SHCoeffs.from_random(np.ones(6), kind=kind, normalization=name, csphase=csphase, seed=1)
    expected = tool.expand(colat=THETA[:9], lon=PHI[:9], degrees=False)
    close(Layout.shtools(5, name, csphase, kind).evaluate(tool.coeffs, DIRECTIONS[:9]), expected)


def test_complex_data_in_the_real_kind_get_a_warning():
    cilm, tilt = np.zeros((2, 2, 2), complex), Rotation.from_euler(0, np.pi / 2, 0)
    cilm[0, 1, 0] = 1
    close(Layout.shtools(1, kind="complex").rotate(cilm, tilt)[:, 1, 1], [0.5**0.5, -(0.5**0.5)])
    with pytest.warns(UserWarning, match='kind="complex"'):
        Layout.shtools(1).rotate(cilm, tilt)


@pytest.mark.parametrize("m_max", [3, 7])
def test_healpy(m_max):
    alm = RANDOM.normal(size=(healpy.Alm.getsize(7, m_max), 2)) @ [1, 1j]
    alm[:8] = alm[:8].real
    found = Layout.healpy(7, m_max).evaluate(alm, np.transpose(healpy.pix2vec(4, np.arange(192))))
    assert found.dtype == np.float64
    close(found, healpy.alm2map(alm, 4, lmax=7, mmax=m_max), 1e-13)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize(("name", "legacy"), [*product(["descoteaux07", "tournier07"], [True, False])])
def test_dipy_and_mrtrix(name, legacy):
    expected = shm.sph_harm_lookup[name](6, THETA, PHI, legacy=legacy)[0]
    close(basis(Layout.dipy(6, name, legacy)), expected, 1e-13)
    if (name, legacy) == ("tournier07", False):
        close(basis(Layout.mrtrix(6)), expected, 1e-13)


def test_e3nn():
    expected = e3nn_jax.sh([0, 1, 2, 3], DIRECTIONS, True, normalization="integral")
    close(basis(Layout.e3nn("0e + 1o + 2e + 3o")), expected, 1e-6)


def test_pyscf_and_molden():
    shells = [0, 1, 2, 3, 4]
    atom = gto.M(atom="He", basis=[[n, [1.0, 1.0]] for n in shells])
    radial = np.repeat([gto.gto_norm(n, 1.0) / np.e for n in shells], [1, 3, 5, 7, 9])
    expected = atom.eval_gto("GTOval_sph", np.column_stack([X, Y, Z])) / radial
    close(basis(Layout.pyscf(shells)), expected, 1e-13)
    close(basis(Layout.molden(shells)), expected[:, molden.order_ao_index(atom)], 1e-13)


def test_published_polynomials():
    p, d = np.sqrt(3 / (4 * np.pi)), np.sqrt(15 / (4 * np.pi))
    orbitals = [p * Z, p * X, p * Y, d * (3 * Z**2 - 1) / 12**0.5, d * X * Z, d * Y * Z]
    close(basis(Layout.wannier90([1, 2])).T[:6], orbitals, 1e-14)
    operators = {
        2: 3 * Z**2 - 1,
        3: X * Z,
        4: X**2 - Y**2,
        0: 2 * X * Y,
        9: 35 * Z**4 - 30 * Z**2 + 3,
        12: Z * (X**3 - 3 * X * Y**2),
        20: 231 * Z**6 - 315 * Z**4 + 105 * Z**2 - 5,
        24: (11 * Z**2 - 1) * ((X + 1j * Y) ** 4).real,
    }
    close(basis(Layout.stevens([2, 4, 6])).T[[*operators]], [*operators.values()], 1e-13)
    close(Layout.stevens([2]).rotate([0, 0, 1, 0, 0], Rotation.from_euler(0, np.pi / 2, 0))[4], 1.5)
    gains = [X * 0 + 0.5**0.5, X, Y, Z, (3 * Z**2 - 1) / 2, 2 * X * Z, 2 * Y * Z, X**2 - Y**2, 2 * X * Y]
    close(Layout.fuma(2).point_source(DIRECTIONS).T, gains, 1e-14)
    close(Layout.ambix(1, "n3d").point_source([5, 0, 0]), [1, 0, 0, 3**0.5], 1e-15)
    close(Layout.real_harmonics(1).point_source([1, 0, 0]), [p / 3**0.5, 0, 0, p], 1e-15)


@pytest.mark.parametrize("source", PRESETS, ids=repr)
def test_converting_keeps_values_and_commutes_with_rotating(source):
    plain = Layout.real_harmonics(4)
    for to in PRESETS:
        shared = np.isin(plain.l, source.l) & np.isin(plain.l, to.l)
        function = RANDOM.normal(size=(2, 1, 25)) * shared
        data = plain.convert(function, source, truncate=True)
        if np.iscomplexobj(data) and to.shape[1:] and "real" in repr(to):
            continue  # That gets the warning of a test above.
        converted = source.convert(data, to, truncate=True)
        expected = plain.evaluate(function, DIRECTIONS[None])
        close(to.evaluate(converted, DIRECTIONS[None]), expected, 1e-13)
        turned = source.convert(source.rotate(data, TURN), to, truncate=True)
        close(to.rotate(converted, TURN), turned, 1e-13)


@pytest.mark.parametrize("seed", range(40))
def test_directions_line_up_with_data_at_random(seed):
    random = np.random.default_rng(seed)
    dtype, layout = random.choice(list("fdFD")), Layout.real_harmonics(int(random.integers(7)))
    whole = random.choice([1, 2, 3, 17, 40], random.integers(1, 4))
    of_data, of_directions = (np.where(random.random(len(whole)) < 0.6, whole, 1) for _ in range(2))
    data = (random.normal(size=(*of_data, *layout.shape)) * (1 + 2j if dtype in "FD" else 1)).astype(dtype)
    directions, axis = random.normal(size=(*of_directions, 3)), random.integers(len(whole) + 1)
    x, y, z = np.moveaxis(directions[..., None], -2, 0)
    n, m = layout.l.astype(int), layout.m.astype(int)
    ys = sph_harm_y(n, abs(m), np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)) * (-1.0) ** m
    expected = (np.where(m < 0, ys.imag, ys.real) * np.where(m, 2**0.5, 1) * data).sum(-1)
    found = layout.evaluate(np.moveaxis(data, -1, axis), directions, axis)
    assert (found.shape, found.dtype) == (expected.shape, dtype)
    close(found, expected, 200 * np.finfo(dtype).eps)


# The data's other axes, how many of them stand before the coefficients, and the shape of the directions.
SHARED_DIRECTIONS = [
    ((2100, 1), 2, (1, 1)),
    ((7, 10, 1), 3, (1, 1, 3)),
    ((64, 1, 1), 3, (1, 20, 15)),
    ((1, 70), 2, (5, 1)),
    ((1, 1100), 1, (7, 1)),
    ((3, 1, 5, 13), 1, (1, 2, 1, 1)),
    ((1, 3, 65), 2, (9, 1, 1)),
    ((65, 1), 0, (1, 4)),
]


@pytest.mark.parametrize("layout", [*PRESETS, Layout.healpy(5, 2), Layout.real_harmonics(13)], ids=repr)
@pytest.mark.filterwarnings("ignore:complex data are read as cosines")
def test_many_vectors_get_the_values_that_each_gets_alone(layout):
    random = np.random.default_rng(5)
    plain = Layout.real_harmonics(int(np.nanmax(layout.l)))
    for others, axis, stack in SHARED_DIRECTIONS:
        for dtype in "fdFD"[: 2 if "healpy" in repr(layout) else 4]:
            reals = random.normal(size=(2, *others, *plain.shape))
            function = (reals[0] + 1j * reals[1] if dtype in "FD" else reals[0]).astype(dtype)
            data = plain.convert(np.moveaxis(function, -1, axis), layout, axis, truncate=True)
            directions = random.normal(size=(*stack, 3))
            found = layout.evaluate(data, directions, axis, threads=1)
            assert np.array_equal(found, layout.evaluate(data, directions, axis, threads=2))
            # Directions that are repeated for each vector are no longer shared.
            repeated = np.broadcast_to(directions, (*found.shape, 3))
            expected = layout.evaluate(data, repeated, axis)
            close(found, expected, 30 * np.finfo(dtype).eps * abs(expected).max())


def test_degree_2000_by_the_addition_theorem():
    layout = Layout.real_harmonics(2000, 2000)
    values = layout.evaluate(layout.point_source(DIRECTIONS), DIRECTIONS)
    close(values, np.full(values.shape, 4001 / (4 * np.pi)), 0, relative=1e-12)


def test_bad_input_is_refused_with_the_cure():
    ambix = Layout.ambix(1)
    for call, words in [
        (lambda: ambix.evaluate(np.ones(4), [0, 0, 0]), "direction"),
        (lambda: ambix.point_source([1, np.nan, 0]), "direction"),
        (lambda: ambix.evaluate(np.ones(4), [1, 2]), "last axis"),
        (lambda: ambix.convert(np.ones(4), Layout.ambix(0)), "truncate"),
        (lambda: ambix.convert(np.ones(4) * 1j, Layout.healpy(1)), "holds real fields only"),
        (lambda: Layout.spin(0.5).evaluate([1, 0], [1, 0, 0]), "j = 1/2 has no values"),
        (lambda: Layout.pyscf([0, 0]).evaluate([1, 0], [1, 0, 0]), "degree 0"),
        (lambda: Rotation.nearest(np.ones((3, 3))), "singular"),
        (lambda: ambix.matrix(np.eye(4)), "Rotation.nearest"),
        (lambda: Rotation.from_matrix(np.eye(4)), "Rotation.nearest"),
        (lambda: ambix.matrix(2 * np.eye(3)), "Rotation.nearest"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()


def test_nearest_is_the_polar_factor():
    poses = RANDOM.normal(size=(50, 4, 4)) * 10.0 ** RANDOM.integers(-100, 100, (50, 1, 1))
    expected = [scipy.linalg.polar(pose[:3, :3])[0] for pose in poses]
    with pytest.warns(UserWarning, match="only its 3x3 part"):
        close(Rotation.nearest(poses).to_matrix(), expected, 1e-13)


def test_a_spin_with_a_parity_takes_mirrors():
    close(Layout.spin(0.5, parity=-1).matrix(-np.eye(3)), -np.eye(2))
    close(abs(Layout.spin(0.5, parity=1).matrix(np.diag([-1, 1, 1]))), [[0, 1], [1, 0]], 1e-15)


def test_padding_in_two_axes():
    n, m = np.mgrid[:4, -3:4]
    layout = pickle.loads(pickle.dumps(Layout.from_entries(n, m, unused=abs(m) > n)))
    data, used = RANDOM.normal(size=(4, 7)), abs(m) <= n
    assert_array_equal(layout.m, np.where(used, m, np.nan))
    turned = layout.rotate(data, TURN)
    close(turned[used], Layout.complex_harmonics(3).rotate(data[used], TURN), 1e-14)
    assert_array_equal(turned[~used], data[~used])


def test_converting_keeps_parities():
    mixed = Layout.e3nn("1x1e+1x1o").convert([1, 2, 3, 4, 5, 6], Layout.e3nn("1x1o+1x1e"))
    close(mixed, [4, 5, 6, 1, 2, 3], 1e-15)
    close(Layout.e3nn("0e+0o+0e").convert([1, 2, 3], Layout.e3nn("0o"), truncate=True), [2])
    for truncate in (False, True):
        with pytest.raises(ValueError, match="even copy of degree 1 would become an odd one"):
            Layout.e3nn("0e+1e").convert([1, 2, 3, 4], Layout.ambix(1), truncate=truncate)
    with pytest.raises(ValueError, match="odd copy of degree 1/2"):
        Layout.spin(0.5, parity=-1).convert([1, 2], Layout.spin(0.5, parity=1))
    close(Layout.spin(0.5, parity=-1).convert([1, 2], Layout.spin(0.5, True)), [2, 1])


@pytest.mark.parametrize("seed", range(5))
def test_converting_commutes_with_mirrors(seed):
    rng = np.random.default_rng(seed)
    irreps = [f"{rng.integers(3)}{rng.choice(['e', 'o'])}" for _ in range(8)]
    source, to = Layout.e3nn("+".join(irreps)), Layout.e3nn("+".join(rng.permutation([*irreps, "1e"])))
    data, (mirror, _) = rng.normal(size=(1 + 3 * seed, *source.shape)), np.linalg.qr(rng.normal(size=(3, 3)))
    mirror *= -np.linalg.det(mirror)
    expected = to.rotate(source.convert(data, to), mirror)
    close(source.convert(source.rotate(data, mirror), to), expected, 1e-14)
