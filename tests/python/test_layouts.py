"""Rotating users' own arrays: each kind of input, stacks, and bad input."""

import pickle
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import quaternion
import quaternionic
import support
import wigner_rs as w
from numpy.testing import assert_array_equal
from scipy.spatial.transform import Rotation as SciPyRotation
from wigner_rs import Layout, Rotation

LEFT, TURN = Rotation.from_euler(np.pi / 2, 0, 0), Rotation.from_euler(0.3, 1.1, 0.7)
RNG = np.random.default_rng(1)


def close(ours, expected, tolerance=1e-14):
    support.close(ours, expected, tolerance)


def tilt(theta):
    return Rotation.from_euler(0, theta, 0)


def noise(*shape, dtype=float):
    parts = np.random.default_rng(shape).normal(size=(2, *shape))
    return (parts[0] + 1j * parts[1] if np.dtype(dtype).kind == "c" else parts[0]).astype(dtype)


def rotations(*shape):
    return Rotation.from_quaternion(noise(*shape, 4))


def test_a_column_is_rotated_on_its_axis_and_warned_of_on_the_last():
    up = [[1], [0]]
    close(Layout.spin(0.5, descending=True).rotate(up, tilt(1), axis=0), [[np.cos(0.5)], [np.sin(0.5)]])
    for rotate in (w.rotate, w.rotate_harmonics, w.rotate_real_harmonics):
        with pytest.warns(UserWarning, match=r"\(2, 1\).*axis=0") as caught:
            close(rotate(up, 0, 1, 0), up)
        assert caught[0].filename == __file__
    with pytest.raises(ValueError, match="axis = 0 would fit"):
        Layout.spin(0.5).rotate(up, tilt(1))


def test_shtools_arrays():
    cilm, expected = np.zeros((2, 2, 4, 4))
    cilm[0, 1, 0] = expected[0, 1, 1] = 1
    cilm[1, 0, 3] = expected[1, 0, 3] = 7
    close(Layout.shtools(3).rotate(cilm, tilt(np.pi / 2)), expected)
    cilm, expected = np.zeros((2, 2, 4, 4))
    cilm[0, 2, 0], expected[0, 2, 0], expected[0, 2, 2] = 1, -0.5, 0.25
    close(Layout.shtools(3, "unnorm").rotate(cilm, tilt(np.pi / 2), axis=0), expected)


@pytest.mark.parametrize("dtype", ["f4", "f8", "c8", "c16"])
@pytest.mark.parametrize("rotation", [LEFT, Rotation.from_euler(np.full(256, np.pi / 2), 0, 0)])
def test_a_source_in_front_moves_to_the_left(dtype, rotation):
    signal = noise(256, dtype=dtype)
    turned = Layout.ambix(1).rotate(np.outer([1, 0, 0, 1], signal).astype(dtype), rotation, axis=0)
    assert turned.dtype == dtype
    close(turned, np.outer([1, 1, 0, 0], signal), 10 * np.finfo(dtype).eps)


def test_known_values_of_the_presets():
    close(Layout.fuma(1).rotate([0.7071, 1, 0, 0], LEFT), [0.7071, 0, 1, 0])
    close(Layout.dipy(2).rotate(np.eye(6)[3], tilt(0.5))[1:], [0.199, -0.729, 0.655, 0, 0], 5e-4)
    close(Layout.pyscf([1]).rotate([1, 0, 0], LEFT), [0, 1, 0])
    g10, g11, h11 = -29000, -1400, 4500
    pole = Rotation.from_euler(np.arctan2(-h11, -g11), np.arctan2(np.hypot(g11, h11), -g10), 0)
    close(Layout.geomagnetic(1).rotate([g10, g11, h11], pole.inverse()), [-29380, 0, 0], 0.5)


def test_modes_from_l_2_turn_as_after_padding():
    modes, wxyz = noise(100, 77, dtype=complex), noise(100, 4)
    angles = Rotation.from_quaternion(wxyz).to_euler().T
    padded = w.rotate_harmonics(np.pad(modes, [(0, 0), (4, 0)]), *angles)[:, 4:]
    for series in (quaternion.as_quat_array(wxyz), quaternionic.array(wxyz)):
        close(Layout.complex_harmonics(8, 2).rotate(modes, series), padded, 3e-14)
    close(padded[:, :5], (w.big_d_from_quaternion(2, wxyz) @ modes[:, :5, None])[..., 0])


@pytest.mark.parametrize("count", [1, 40])
def test_truncated_alm_turn_as_after_padding(count):
    alm = noise(count, 12, dtype=complex)
    alm[:, :5].imag = 0
    padded = np.pad(alm, [(0, 0), (0, 3)])
    close(Layout.healpy(4, 2).rotate(alm, TURN), w.rotate_alm(padded, 4, phi=0.3, theta=1.1, psi=0.7))


def test_mirrors_follow_each_parity():
    mirror = np.diag([1, 1, -1])
    close(Layout.real_harmonics(1, 1).matrix(mirror), np.diag([1, -1, 1]))
    close(Layout.e3nn("0e + 0o + 1o + 1e").matrix(mirror), np.diag([1, -1, 1, 1, -1, -1, -1, 1]))
    axial = Layout.from_entries([1, 1, 1], [1, -1, 0], "no-condon-shortley", parity=[1, 1, 1])
    close(axial.rotate([1, 2, 3], Rotation.from_matrix(mirror)), [-1, -2, 3])
    with pytest.raises(ValueError, match="1/2 has no parity"):
        Layout.spin(0.5).rotate([1, 0], mirror)


@pytest.mark.parametrize("size", [5e-8, np.pi - 5e-8])
def test_a_matrix_next_to_a_pole_keeps_its_entries(size):
    matrix = SciPyRotation.from_euler("ZYZ", [0.3, size, 0.7]).as_matrix()
    close(Layout.pyscf([1]).matrix(matrix), matrix, 1e-15)
    close(Layout.pyscf([1]).rotate(np.eye(3), matrix, axis=0), matrix, 1e-15)


@pytest.mark.parametrize("order", "<>")
def test_single_precision_data_do_not_round_the_angles(order):
    alm = np.zeros(1025 * 1026 // 2, f"{order}c8")
    alm[-1] = 1
    for turned in (
        w.rotate_alm(alm, 1024, phi=5.1, theta=0, psi=0),
        Layout.healpy(1024).rotate(alm, Rotation.from_euler(5.1, 0, 0)),
        w.rotate(alm[-2049:], 5.1, 0, 0),
    ):
        assert turned.dtype == np.complex64
        close(turned[-1], 0.477482 - 0.878642j, 1e-6)


MIXED = Layout.from_entries(
    [1, 0.5, 1, 0, 1, 0.5, 1, 1, 1], [0, 0.5, 1, 0, 0, -0.5, -1, -1, 1], scale=np.arange(1, 10)
)
LAYOUTS = [
    Layout.spin(0.5),
    Layout.spin(4.5, descending=True),
    Layout.spin(40),
    Layout.complex_harmonics(4, 2),
    Layout.fuma(3),
    Layout.real_harmonics(26, 25, "condon-shortley"),
    Layout.shtools(2, "unnorm"),
    Layout.e3nn("2x0o + 1x1e + 2x2o"),
    MIXED,
]
# The axes before the coefficients and after them, and the shape of the stack.
ARRANGEMENTS = [
    ((), (), ()),
    ((), (), (2, 19)),
    ((5,), (), ()),
    ((45,), (), ()),
    ((603,), (), ()),
    ((201,), (3,), ()),
    ((), (1001,), ()),
    ((2,), (611,), (2,)),
    ((3, 530), (), (3,)),
    ((43,), (), (43,)),
    ((), (43,), (43,)),
    ((19,), (32,), (19,)),
    ((19,), (3,), (19, 1)),
    ((1, 7), (1,), (20, 1, 2)),
    ((600, 1), (), (1, 2)),
]


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: repr(layout)[7:30])
@pytest.mark.parametrize("dtype", ["f4", "f8", "c8", "c16"])
@pytest.mark.filterwarnings("ignore:complex data are read")
def test_every_arrangement_turns_as_the_matrix_says(layout, dtype):
    has_parity = layout not in (LAYOUTS[0], LAYOUTS[1], MIXED)
    for before, after, stack in ARRANGEMENTS:
        data, rotation = noise(*before, *layout.shape, *after, dtype=dtype), rotations(*stack)
        if has_parity:
            rotation = rotation.to_matrix() * RNG.choice([1, -1], size=(*stack, 1, 1))
        flat = np.moveaxis(data.reshape(*before, -1, *after), len(before), -1)
        matrices = layout.matrix(rotation)
        matrices = matrices.reshape(stack + (1,) * (flat.ndim - 1 - len(stack)) + matrices.shape[-2:])
        expected = (matrices @ flat[..., None])[..., 0]
        expected = np.moveaxis(expected, -1, len(before)) if before + after else expected
        for given in (data, np.asfortranarray(data)):
            turned = layout.rotate(given, rotation, axis=len(before))
            assert np.finfo(turned.dtype).eps == np.finfo(dtype).eps
            close(turned.reshape(expected.shape), expected, 8 * np.finfo(dtype).eps * abs(expected).max())
            assert turned.ndim == expected.ndim + len(layout.shape) - 1


@pytest.mark.parametrize(
    ("j", "basis"),
    [(0, "complex"), (0.5, "complex"), (2, "complex"), (1, "condon-shortley"), (8, "condon-shortley")],
)
@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_many_copies_turn_as_one_does(j, basis, dtype):
    m = np.arange(-j, j + 1)
    scale = 1.0 + np.arange(len(m))
    # Of 40 copies, every third is odd, and the last has other scales.
    parities = [np.full(len(m), 1 if copy % 3 else -1) for copy in range(40)]
    scales = [scale] * 39 + [scale[::-1]]
    each = [Layout.from_entries(0 * m + j, m, basis, *copy) for copy in zip(scales, parities, strict=True)]
    layout = Layout.from_entries(
        np.full(40 * len(m), j), np.tile(m, 40), basis, np.ravel(scales), np.ravel(parities)
    )
    for rows in (2, 9, 150):
        data = noise(rows, 40, len(m), dtype=np.result_type(dtype, "c8" if basis == "complex" else "f4"))
        data[1, 5, 0] = np.nan
        rotation = rotations(rows).to_matrix() * RNG.choice([1, -1], size=(rows, 1, 1))
        expected = np.stack(
            [one.matrix(rotation) @ data[:, n, :, None] for n, one in enumerate(each)], axis=1
        )
        turned = layout.rotate(data.reshape(rows, -1), rotation).reshape(expected.shape)
        spoilt = np.isnan(expected)
        assert np.array_equal(np.isnan(turned), spoilt)
        close(turned[~spoilt], expected[~spoilt], 8 * np.finfo(dtype).eps * np.nanmax(abs(expected)))


@pytest.mark.parametrize("bad", [np.nan, np.inf])
@pytest.mark.parametrize(("before", "after", "stack"), ARRANGEMENTS[2:13])
def test_nan_stays_in_its_own_degree_and_row(before, after, stack, bad):
    data, layout = noise(*before, 15, *after, dtype="f4"), Layout.mrtrix(4)
    clean = layout.rotate(data, rotations(*stack), len(before))
    row, column = (1,) * len(before), (1,) * len(after)
    data[(*row, 2, *column)] = bad
    turned = layout.rotate(data, rotations(*stack), len(before))
    own = (*row, slice(1, 6), *column)
    assert not np.isfinite(turned[own]).all()
    turned[own] = clean[own]
    assert_array_equal(turned, clean)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: repr(layout)[7:30])
def test_generators_are_the_slope_of_the_matrix(layout):
    step = 1e-6
    for axis, generator in zip(np.eye(3), layout.generators(), strict=True):
        ahead, behind = layout.matrix(Rotation.from_axis_angle(axis, [step, -step]) * TURN)
        close((ahead - behind) / (2 * step), generator @ layout.matrix(TURN), 1e-7)


def test_derivatives_of_big_d_are_its_slopes():
    slopes = w.big_d_derivative_matrices(2.5, 0.3, [1.1, 2.0], 0.7)
    for axis, slope in zip(np.eye(3), slopes[:, 0], strict=True):
        ahead, behind = w.big_d_from_rotation(2.5, Rotation.from_axis_angle(axis, [1e-6, -1e-6]) * TURN)
        close((ahead - behind) / 2e-6, slope, 1e-9)
    close(slopes[:, 1], w.big_d_derivative_matrices(2.5, 0.3, 2.0, 0.7))


def test_rotations_behave_as_scipys():
    ours, theirs = rotations(5), SciPyRotation.from_quat(noise(5, 4), scalar_first=True)
    close((ours * ours[0].inverse()).to_matrix(), (theirs * theirs[0].inv()).as_matrix())
    close(Rotation.from_euler(*ours.to_euler().T).to_quaternion(), theirs.as_quat(scalar_first=True))
    close(
        Rotation.from_axis_angle([0, 0, 2], 0.3).to_matrix(),
        SciPyRotation.from_rotvec([0, 0, 0.3]).as_matrix(),
    )
    for form in (theirs, list(theirs), list(ours), theirs.as_matrix()):
        close(Layout.pyscf([1]).matrix(form), theirs.as_matrix())
    assert (len(ours), ours[1:3].shape, ours[None, ..., [0, 4]].shape, ours[2].shape) == (5, (2,), (1, 2), ())
    assert Rotation.from_euler(100.1, -7, 1e22).inverse().to_euler().tolist() == [-1e22, 7, -100.1]
    mirrors = Rotation.from_matrix([-np.eye(3), np.eye(3)])
    close((mirrors * mirrors[0]).inverse().to_matrix(), [np.eye(3), -np.eye(3)])


def test_layouts_and_rotations_pickle_by_their_public_constructors():
    for rotation in (TURN, rotations(2, 3), Rotation.from_matrix(-TURN.to_matrix())):
        close(pickle.loads(pickle.dumps(rotation)).to_matrix(), rotation.to_matrix(), 1e-15)
    for layout in [*LAYOUTS, Layout.dipy(4, "tournier07", legacy=False), Layout.spin(Fraction(3, 2))]:
        assert_array_equal(pickle.loads(pickle.dumps(layout)).matrix(TURN), layout.matrix(TURN))
    assert b"wigner_rs._" not in pickle.dumps([TURN, *LAYOUTS])


def test_stored_pickles_stay_readable():
    call = b"c__builtin__\ngetattr\n(cwigner_rs\n%s\nV%s\ntR(%stR."
    layout = pickle.loads(call % (b"Layout", b"gaussian_splatting", b"I1\nI00\n"))
    rotation = pickle.loads(call % (b"Rotation", b"from_euler", b"F0.5\nF0\nF0\n"))
    close(layout.rotate([0, 0, 1], rotation), [np.sin(0.5), 0, np.cos(0.5)])


@pytest.mark.parametrize("order", "CF")
def test_contiguous_input_is_not_copied(order):
    data = np.asarray(noise(10_000, 15, 3, dtype="f4"), order=order)
    tracemalloc.start()
    Layout.gaussian_splatting(3).rotate(data, TURN, axis=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.05 * data.nbytes


def test_out_may_be_the_input_even_if_it_is_empty():
    data, layout = noise(700, 9), Layout.ambix(2)
    expected = layout.rotate(data, TURN)
    assert layout.rotate(data, TURN, out=data) is data
    assert_array_equal(data, expected)
    empty = np.empty((0, 9), complex)
    assert layout.rotate(empty, TURN, out=empty) is w.rotate(empty, 1, 2, 3, out=empty) is empty


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Layout.ambix(1).rotate(np.ones((4, 256)), TURN), r"\[4, 256\].*axis = 0 would fit"),
        (lambda: Layout.ambix(1).rotate(np.ones(5), TURN), "no axis fits"),
        (lambda: Layout.ambix(1).rotate(np.ones(4), TURN, axis=1), "axis = 1"),
        (lambda: Layout.ambix(1).rotate(np.ones((3, 5, 4)), rotations(5)), r"\[5\].*\[3, 5\].*from the left"),
        (lambda: Layout.ambix(1).rotate(np.ones((5, 4)), rotations(5, 2)), r"\[5, 2\]"),
        (lambda: Layout.ambix(1).rotate(np.ones(4), [1, 0, 0, 0]), "order .* is unknown"),
        (lambda: Layout.ambix(1).rotate(np.ones(4), 2 * np.eye(3)), "orthogonal"),
        (lambda: Layout.from_entries([1, 1], [0, 1]), "degree 1 is incomplete.*m = -1"),
        (lambda: Layout.from_entries([1, 1, 1, 1], [0, 1, -1, 0]), "degree 1 is incomplete"),
        (lambda: Layout.from_entries([0, 1], [0, 2]), "entry 1: m = 2"),
        (lambda: Layout.from_entries([0.5, 0.5], [0.5, -0.5], "condon-shortley"), "must be an integer"),
        (lambda: Layout.from_entries([0], [0], scale=[0]), "not zero"),
        (lambda: Layout.from_entries([], []), "no entries"),
        (lambda: Layout.fuma(4), "limit of 3"),
        (lambda: Layout.mrtrix(3), "3 is odd"),
        (lambda: Layout.healpy(2, 3), "m_max = 3"),
        (lambda: Layout.healpy(2).matrix(TURN), "no matrix"),
        (lambda: Layout.healpy(1).rotate([1j, 0, 0], TURN), "real field"),
        (lambda: Layout.shtools(400, "unnorm"), "unnormalized"),
        (lambda: Layout.complex_harmonics(1, 2), "below the first degree"),
        (lambda: Layout.e3nn("2x1q"), "2x1q"),
        (lambda: Layout.spin(20_000).matrix(TURN), "16 GiB"),
        (lambda: Rotation.from_euler(0, [1, np.nan], 0), "theta = NaN.*index 1"),
        (lambda: Rotation.from_quaternion([[1, 0, 0, 0], [0, 0, 0, 0]]), "zero.*index 1"),
        (lambda: Rotation.from_matrix(-np.eye(3)).to_euler(), "reflection"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_list_of_rotations_may_hold_mirrors():
    matrices = np.array([np.diag([-1.0, 1, 1]), [[0, -1, 0], [1, 0, 0], [0, 0, 1]], -np.eye(3)])
    members = [w.Rotation.from_matrix(matrix) for matrix in matrices]
    close(Layout.e3nn("1x1o").rotate([1, 2, 3], members), matrices @ [1, 2, 3])
    with pytest.raises(ValueError, match="shapes"):
        Layout.e3nn("1x1o").matrix([members[0], w.Rotation.from_matrix(matrices)])
