"""Coupling coefficients, against SymPy's exact ones, other tools, and our own D."""

import itertools
import re
import runpy
import warnings
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import py3nj
import pytest
import qutip
import wigner_rs as w
import wigners
from numpy.testing import assert_array_equal, assert_array_max_ulp
from support import close
from sympy import Rational
from sympy.physics import wigner as exact


def expected(function, *numbers, **keywords):
    return float(function(*(Rational(round(2 * n), 2) for n in numbers), **keywords).n(30))


@pytest.mark.parametrize(("most", "count"), [(4, 60), (30, 30), (300, 6)])
def test_random_symbols_against_sympy(most, count):
    random = np.random.default_rng(most)

    def between(low, high):
        return low + random.integers(max(high - low, 0) + 1)

    def third(*pairs):
        return between(max(abs(a - b) for a, b in pairs), min(a + b for a, b in pairs))

    for _ in range(count):
        a, b, d, e = random.integers(2 * most, size=4) / 2
        c, x, y = third((a, b)), between(-a, a), between(-b, b)
        found = [w.three_j((a, b, c), (x, y, -x - y)), w.clebsch_gordan((a, x), (b, y), (c, x + y))]
        right = [
            expected(exact.wigner_3j, a, b, c, x, y, -x - y),
            expected(exact.clebsch_gordan, a, b, c, x, y, x + y),
        ]
        p = third((c, d))
        q = third((a, p), (b, d))
        found.append(w.six_j((a, b, c), (d, p, q)))
        right.append(expected(exact.wigner_6j, a, b, c, d, p, q))
        if most < 100:
            f, g, h = third((d, e)), third((a, d)), third((b, e))
            i = third((c, f), (g, h))
            found.append(w.nine_j((a, b, c), (d, e, f), (g, h, i)))
            right.append(expected(exact.wigner_9j, a, b, c, d, e, f, g, h, i))
        assert_array_max_ulp(np.array(found), np.array(right), 1)


def test_other_tools():
    close(w.gaunt((3, 4, 5), (1, -3, 2)), expected(exact.gaunt, 3, 4, 5, 1, -3, 2), 0, relative=3e-16)
    close(w.clebsch_gordan((2, 1), (1.5, -0.5), (2.5, 0.5)), qutip.clebsch(2, 1.5, 2.5, 1, -0.5, 0.5))
    close(w.three_j((3, 4, 5), (1, -3, 2)), wigners.wigner_3j(3, 4, 5, 1, -3, 2))
    close(w.three_j((3, 4.5, 5.5), (1, -3.5, 2.5)), py3nj.wigner3j(6, 9, 11, 2, -7, 5))
    close(w.clebsch_gordan((3, 1), (4.5, -3.5), (5.5, -2.5)), py3nj.clebsch_gordan(6, 9, 11, 2, -7, -5))
    close(w.six_j((3, 4.5, 5.5), (2, 3.5, 2.5)), py3nj.wigner6j(6, 9, 11, 4, 7, 5))
    close(w.nine_j((1, 2, 3), (2, 1.5, 0.5), (2, 2.5, 3.5)), py3nj.wigner9j(2, 4, 6, 4, 3, 1, 4, 5, 7))
    close(w.clebsch_gordan_array(2, 3, 4), wigners.clebsch_gordan_array(2, 3, 4), 1e-15)


def test_the_array_couples_our_matrices():
    a, b, c = (w.big_d_matrix(j, 0.3, 1.1, 0.7) for j in (20.5, 14, 11.5))
    array = w.clebsch_gordan_array(20.5, 14, 11.5)
    close(np.einsum("ap,bq,pqm->abm", a, b, array, optimize=True), array @ c, 1e-14)


def test_rows_broadcasting_and_threads():
    j1, row = w.three_j_range((2000, 1900.5), (30, -500.5))
    assert (j1[0], j1[-1]) == (470.5, 3900.5)
    close(((2 * j1 + 1) * row**2).sum(), 1, 0, relative=1e-14)
    singles = [w.three_j((j1, 2000, 1900.5), (470.5, 30, -500.5), threads=threads) for threads in (1, 2)]
    assert_array_equal(*singles)
    assert_array_max_ulp(singles[0], row, 1)
    j1, row = w.six_j_range((40, 50), (45, 30.5, 60.5), dtype="f4")
    assert len(row) == 0
    j1, row = w.six_j_range((40, 50), (45.5, 30.5, 60.5), dtype="f4")
    assert_array_max_ulp(w.six_j((j1, 40, 50), (45.5, 30.5, 60.5), dtype="f4"), row, 1)


def test_a_large_table_is_made_in_pieces():
    m1, m2 = np.arange(-60, 61, dtype=np.int8)[:, None], np.arange(-50, 51)[::-1]
    table = w.clebsch_gordan((60, m1), (50, m2), (70, m1 + m2))
    assert_array_equal(table[:, ::-1], w.clebsch_gordan_array(60, 50, 70).sum(-1))
    assert w.three_j((np.ones((0, 3)), 1, 1), (0, 0, 0)).shape == (0, 3)
    with pytest.raises(ValueError, match="index 9000"):
        w.six_j((np.r_[np.ones(9000), -1], 1, 1), (1, 1, 1))


def test_bad_input():
    with pytest.raises(ValueError, match=r"0\.3.*index 1"):
        w.three_j((1, 1, [1, 0.3]), (0, 0, 0))
    with pytest.raises(TypeError, match="grouped"):
        w.clebsch_gordan((1, 1, 1), (0, 0), (1, 0))


def test_the_example_gives_the_exact_strengths_in_a_small_shell():
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/triaxial_projection.py"))
    states = [*combinations(range(8), 4)]

    def many_body(one_body):
        matrix = np.zeros((70, 70), complex)
        for column, state in enumerate(states):
            for place, old in enumerate(state):
                rest = state[:place] + state[place + 1 :]
                for new in {*range(8)} - {*rest}:
                    result = tuple(sorted((*rest, new)))
                    matrix[states.index(result), column] += (-1) ** (place + result.index(new)) * one_body[
                        new, old
                    ]
        return matrix

    spin, m = 1j * w.Layout.spin(3.5).generators(), np.arange(8) - 3.5
    q = [
        many_body(np.array([[qutip.clebsch(3.5, 2, 3.5, old, mu, new) for old in m] for new in m]))
        for mu in range(-2, 3)
    ]
    energy, square = (
        -sum(each.conj().T @ each for each in q),
        sum(each @ each for each in map(many_body, spin)),
    )
    squares, vectors = np.linalg.eigh(square)

    def lowest(j):
        space = vectors[:, abs(squares - j * (j + 1)) < 1e-6]
        return space @ np.linalg.eigh(space.conj().T @ energy @ space)[1][:, : 2 * j + 1]

    x, y, z = spin @ spin
    found = example["band_strengths"](np.linalg.eigh(z + 0.3 * x - 0.2 * y)[1][:, :4], 8, 6)
    right = {j: (abs(lowest(j - 2).conj().T @ q @ lowest(j)) ** 2).sum() / (2 * j + 1) for j in (2, 4, 6)}
    assert found == pytest.approx(right, abs=1e-10) and right[2] > 0.1


def test_a_square_table_of_numbers_gets_a_warning():
    table = np.array([[1, 1, 2], [2, 2, 2], [1, 2, 3]])
    for square in (table, table.tolist()):
        with pytest.warns(UserWarning, match=r"ambiguous.*tuple\(table.T\)") as caught:
            by_columns = w.three_j(square, (0, 0, 0))
        assert caught[0].filename == __file__
        close(by_columns, [(2 / 15) ** 0.5, 0, 0], 1e-15)
    with pytest.warns(UserWarning, match="j1, m1"):
        w.clebsch_gordan(np.array([[1, 1], [0, 0]]), (1, 0), (2, 0))
    with pytest.raises(TypeError, match=r"\(2, 3\).*table.T"):
        w.three_j(table[:2], (0, 0, 0))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        by_rows = w.three_j(tuple(table.T), (0, 0, 0))
        assert np.array_equal(w.three_j(table[:2].T, (0, 0, 0)), by_rows[:2])
    close(by_rows, [(2 / 15) ** 0.5, -((2 / 35) ** 0.5), -((3 / 35) ** 0.5)], 1e-15)


def test_the_real_basis_is_e3nns_and_commutes_with_rotations():
    import e3nn_jax

    matrices = [w.Layout.real_harmonics(l, l).matrix(w.Rotation.from_euler(0.3, 1.1, 0.7)) for l in range(7)]  # noqa: E741
    for l1, l2, l3 in itertools.product(range(7), repeat=3):
        found = w.clebsch_gordan_array(l1, l2, l3, basis="real")
        if not abs(l1 - l2) <= l3 <= l1 + l2:
            assert not found.any()
            continue
        assert abs(found - e3nn_jax.clebsch_gordan(l1, l2, l3) * (2 * l3 + 1) ** 0.5).max() < 1e-14
        turned = np.einsum(
            "abc,ia,jb,kc->ijk", found, matrices[l1], matrices[l2], matrices[l3], optimize=True
        )
        assert abs(turned - found).max() < 1e-14


def test_real_gaunt_coefficients_are_integrals():
    layout, (z, weights) = w.Layout.real_harmonics(3), np.polynomial.legendre.leggauss(5)
    phi, across = np.arange(10) * np.pi / 5, np.sqrt(1 - z**2)[:, None]
    rows = layout.basis(
        np.stack(np.broadcast_arrays(across * np.cos(phi), across * np.sin(phi), z[:, None]), -1)
    )
    expected = np.einsum("t,tpa,tpb,tpc->abc", weights * np.pi / 5, rows, rows, rows)
    assert (
        abs(w.gaunt(np.ix_(*[layout.l] * 3), np.ix_(*[layout.m] * 3), basis="real") - expected).max() < 1e-14
    )


def test_forbidden_values_give_zero_or_name_the_call():
    j = np.arange(-1, 3, 0.5)
    assert np.flatnonzero(w.three_j((0, 1, j), (0, 0, 0), zero_outside=True)).tolist() == [4]
    calls = {
        "three_j(0, 1, -1, 0, 0, 0)": (w.three_j, (0, 1, -1), (0, 0, 0)),
        "clebsch_gordan(1/2, 0, 1, 0, 1, 0)": (w.clebsch_gordan, (0.5, 0), (1, 0), (1, 0)),
        "gaunt(1, 1, -2, 0, 0, 0)": (w.gaunt, (1, 1, -2), (0, 0, 0)),
        "six_j(1, 1, 1, 1, 1, -1)": (w.six_j, (1, 1, 1), (1, 1, -1)),
        "nine_j(1, 1, 1, 1, 1, 1, 1, 1, -1)": (w.nine_j, (1, 1, 1), (1, 1, 1), (1, 1, -1)),
    }
    for text, (function, *groups) in calls.items():
        assert function(*groups, zero_outside=True) == 0
        with pytest.raises(ValueError, match=re.escape(text) + ".*zero_outside"):
            function(*groups)


def test_exact_symbols_are_sympys():
    import sympy
    from sympy.physics import wigner

    half = sympy.S.Half
    for found, expected in [
        (w.three_j((2, 6, 4), (1, -3, 2), exact=True), wigner.wigner_3j(2, 6, 4, 1, -3, 2)),
        (w.three_j((3, 3, 2), (2, -2, 0), exact=True), sympy.S.Zero),
        (
            w.clebsch_gordan((0.5, -0.5), (0.5, 0.5), (0, 0), exact=True),
            wigner.clebsch_gordan(half, half, 0, -half, half, 0),
        ),
        (w.six_j((30, 30, 30), (30, 30, 30), exact=True), wigner.wigner_6j(*[30] * 6)),
        (w.nine_j((1, 1, 1), (1, 1, 1), (1, 1, 0), exact=True), wigner.wigner_9j(*[1] * 8, 0)),
    ]:
        assert sympy.sympify(found) == sympy.sympify(str(found)) == expected
        assert (found.sign, found.square, float(found)) == (
            sympy.sign(expected),
            expected**2,
            float(expected.n(30)),
        )
    assert w.six_j(*[(3000,) * 3] * 2, exact=True).square.denominator.bit_length() > 15_000
    with pytest.raises(ValueError, match="one symbol"):
        w.three_j((1, 1, [0, 2]), (0, 0, 0), exact=True)


def test_one_number_is_what_an_array_gives():
    one = w.three_j((np.int64(2), 1.5, Fraction(5, 2)), (1, np.float64(0.5), -1.5))
    assert type(one) is np.float64
    assert one == w.three_j(([2], 1.5, 2.5), (1, 0.5, -1.5))[0]


def test_an_exact_symbol_is_its_number():
    zero, half = (
        w.three_j((1, 1, 1), (0, 0, 0), exact=True),
        w.six_j((0.5, 0.5, 1), (0.5, 0.5, 0), exact=True),
    )
    root = w.three_j((1, 1, 0), (0, 0, 0), exact=True)
    assert zero == 0 == -zero
    assert half == 0.5 == Fraction(1, 2)
    assert {0, 0.5, -0.5} == {zero, half, -half}
    assert all(half == same for same in (np.float32(0.5), 0.5 + 0j, abs(-half), +half))
    assert all(root != other for other in (float(root), -root, np.nan, "root", None))
    assert sorted([1, half, np.int64(0), root, -root, -np.inf]) == [-np.inf, root, 0, half, -root, 1]
    assert (f"{root}", f"{-root}", f"{root:+.3f}") == ("-sqrt(1/3)", "sqrt(1/3)", "-0.577")
    assert -root == w.three_j((1, 1, 0), (1, -1, 0), exact=True)
