"""Coefficients that couple angular momenta. Arguments are grouped as they are printed."""

import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from . import _native
from ._arrays import REAL, Array, Number, Numbers, common_shape, numbers, precision, real, result
from ._exact import Exact

Group: TypeAlias = Sequence[Numbers] | Array

_SMALLEST_PIECE = 4096

# The native module's numbers for the functions.
_THREE_J, _CLEBSCH_GORDAN, _SIX_J, _GAUNT, _NINE_J, _REAL_GAUNT = range(6)


def _is_real(basis: str) -> bool:
    if basis not in ("complex", "real"):
        raise ValueError(f"basis = {basis!r} is not allowed: it must be complex or real")
    return basis == "real"


def _is_row(row: Any, count: int) -> bool:
    return isinstance(row, list | tuple) and len(row) == count


def _members(names: str, count: int, group: Any) -> Any:
    """The numbers of a group run along its first axis. A table with a row for each symbol has them last."""
    if getattr(group, "ndim", 0) > 1:
        # Iterating over a data frame would give its labels.
        group = numbers(names, group)
        shape = group.shape
    elif isinstance(group, list) and group and all(_is_row(row, count) for row in group):
        shape = len(group), count
    else:
        return group
    advice = "if each row of the table is one symbol, pass tuple(table.T)"
    if shape[-1] == count != shape[0]:
        raise TypeError(f"the numbers must be grouped as ({names}), but have the shape {shape}: {advice}")
    if shape[-1] == count:
        reading = f"a table of shape {shape} is ambiguous, and its rows were read as {names}"
        warnings.warn(f"{reading}: {advice}. A tuple is never ambiguous", stacklevel=5)
    return group


def _named(groups: dict[str, Any]) -> dict[str, Any]:
    """Each number by its name, from groups such as {"j1, m1": (1, 0)}."""
    named: dict[str, Any] = {}
    for names, group in groups.items():
        each = names.split(", ")
        members = group if type(group) is tuple else _members(names, len(each), group)
        try:
            named.update(zip(each, members, strict=True))
        except (TypeError, ValueError):
            grouping = "), (".join(groups)
            raise TypeError(
                f"the numbers must be grouped as ({grouping}), but one group is {group!r}"
            ) from None
    return named


def _values(
    function: int,
    groups: dict[str, Group],
    zero_outside: bool,
    exact: bool,
    dtype: DTypeLike | None,
    threads: int | None,
) -> Any:
    given = [real(*each) for each in _named(groups).items()]
    shape, zero_outside = common_shape(*given), bool(zero_outside)
    if exact:
        if shape or dtype is not None:
            raise ValueError(
                f"exact=True gives one symbol and takes no dtype, but the numbers have shape {shape}"
            )
        sign, square, text, nearest = _native.exact_symbol(function, [*map(float, given)], zero_outside)
        return Exact(sign, Fraction(*(int(digits, 16) for digits in square)), text, nearest)
    values = result(shape, REAL, dtype, None)
    if shape == ():
        _native.couple(function, [float(number) for number in given], values, None, zero_outside, threads)
        return values[()]
    # In pieces, so that broadcasting and converting make no whole copy.
    uses: Any = [["readonly", "contig", "aligned"]] * len(given) + [["writeonly", "contig"]]
    with np.nditer(
        [*given, values],
        ["buffered", "external_loop", "zerosize_ok"],
        uses,
        [*[np.float64] * len(given), values.dtype],
        order="C",
        casting="same_kind",
        buffersize=max(_SMALLEST_PIECE, values.size // 16),
    ) as pieces:
        for *columns, out in pieces:
            _native.couple(function, [*columns], out, pieces.iterindex, zero_outside, threads)
    return values


def _row(groups: dict[str, Sequence[Number]], dtype: DTypeLike | None) -> tuple[Array, Array]:
    wanted = precision(REAL, dtype)
    spins, values = _native.coupling_row(tuple(_named(groups).values()))
    return spins, values.astype(wanted, copy=False)


def three_j(
    j: Group,
    m: Group,
    *,
    zero_outside: bool = False,
    exact: bool = False,
    dtype: DTypeLike | None = None,
    threads: int | None = None,
) -> Any:
    """The 3j symbol with the rows (j1, j2, j3) and (m1, m2, m3). Every number broadcasts.

    Here and in the other coefficients, a broken selection rule gives zero. Up to j = 10,000 a value is
    within one unit in the last place, and a zero is exactly zero. For a table with a row for each
    symbol, pass ``tuple(table.T)``.

    A negative j, or a j - m that is no integer, is an error. With `zero_outside` it gives zero, as loops
    over all values want. With `exact`, one symbol comes as an `Exact`.

    >>> three_j((3, 3, 2), ([2, 0], [-2, 0], 0)).round(6)
    array([0.     , 0.19518])
    """
    if dtype is None and threads is None and not exact:
        value = _native.one_symbol(_THREE_J, 3, bool(zero_outside), j, m)
        if value is not None:
            return np.float64(value)
    return _values(_THREE_J, {"j1, j2, j3": j, "m1, m2, m3": m}, zero_outside, exact, dtype, threads)


def clebsch_gordan(
    first: Group,
    second: Group,
    total: Group,
    *,
    zero_outside: bool = False,
    exact: bool = False,
    dtype: DTypeLike | None = None,
    threads: int | None = None,
) -> Any:
    """<j1 m1; j2 m2 | j m> from three pairs (j, m), with Condon-Shortley phases.

    >>> print(clebsch_gordan((0.5, -0.5), (0.5, 0.5), (0, 0)).round(6))
    -0.707107
    """
    if dtype is None and threads is None and not exact:
        value = _native.one_symbol(_CLEBSCH_GORDAN, 2, bool(zero_outside), first, second, total)
        if value is not None:
            return np.float64(value)
    return _values(
        _CLEBSCH_GORDAN,
        {"j1, m1": first, "j2, m2": second, "j, m": total},
        zero_outside,
        exact,
        dtype,
        threads,
    )


def gaunt(
    degrees: Group,
    orders: Group,
    *,
    basis: Literal["complex", "real"] = "complex",
    zero_outside: bool = False,
    dtype: DTypeLike | None = None,
    threads: int | None = None,
) -> Any:
    """The integral over the sphere of three harmonics, none of them conjugated.

    With ``basis="real"`` they are those of `Layout.real_harmonics`.

    >>> print(gaunt((1, 1, 0), (0, 0, 0)).round(6))  # 1 / sqrt(4 pi)
    0.282095
    >>> print(gaunt((1, 1, 2), (-1, 1, -2), basis="real").round(6))
    0.21851
    """
    function = _REAL_GAUNT if _is_real(basis) else _GAUNT
    if dtype is None and threads is None:
        value = _native.one_symbol(function, 3, bool(zero_outside), degrees, orders)
        if value is not None:
            return np.float64(value)
    return _values(
        function, {"l1, l2, l3": degrees, "m1, m2, m3": orders}, zero_outside, False, dtype, threads
    )


def six_j(
    top: Group,
    bottom: Group,
    *,
    zero_outside: bool = False,
    exact: bool = False,
    dtype: DTypeLike | None = None,
    threads: int | None = None,
) -> Any:
    """The 6j symbol with these rows.

    >>> print(six_j((1, 1, 1), (1, 1, 1)).round(6))
    0.166667
    """
    if dtype is None and threads is None and not exact:
        value = _native.one_symbol(_SIX_J, 3, bool(zero_outside), top, bottom)
        if value is not None:
            return np.float64(value)
    return _values(_SIX_J, {"j1, j2, j3": top, "j4, j5, j6": bottom}, zero_outside, exact, dtype, threads)


def nine_j(
    top: Group,
    middle: Group,
    bottom: Group,
    *,
    zero_outside: bool = False,
    exact: bool = False,
    dtype: DTypeLike | None = None,
    threads: int | None = None,
) -> Any:
    """The 9j symbol with these rows.

    >>> print(nine_j((1, 1, 1), (1, 1, 1), (1, 1, 0)).round(6))
    0.055556
    """
    if dtype is None and threads is None and not exact:
        value = _native.one_symbol(_NINE_J, 3, bool(zero_outside), top, middle, bottom)
        if value is not None:
            return np.float64(value)
    return _values(
        _NINE_J,
        {"j1, j2, j3": top, "j4, j5, j6": middle, "j7, j8, j9": bottom},
        zero_outside,
        exact,
        dtype,
        threads,
    )


def three_j_range(
    j: Sequence[Number], m: Sequence[Number], *, dtype: DTypeLike | None = None, rounded: bool = False
) -> tuple[Array, Array]:
    """Every allowed j1, and its 3j symbol with (j2, j3), (m2, m3) and m1 = -m2 - m3.

    `rounded` asks for the last place, as for d. Rows and the array have it either way.

    >>> three_j_range((1, 1), (0, 0))[1].round(6)
    array([-0.57735 ,  0.      ,  0.365148])
    """
    if dtype is None and type(j) is tuple and type(m) is tuple and len(j) == len(m) == 2:
        return _native.coupling_row(j + m)
    return _row({"j2, j3": j, "m2, m3": m}, dtype)


def six_j_range(
    top: Sequence[Number], bottom: Sequence[Number], *, dtype: DTypeLike | None = None, rounded: bool = False
) -> tuple[Array, Array]:
    """Every allowed j1, and its 6j symbol with (j2, j3) and (j4, j5, j6).

    >>> six_j_range((1, 1), (1, 1, 1))[0]
    array([0., 1., 2.])
    """
    return _row({"j2, j3": top, "j4, j5, j6": bottom}, dtype)


def clebsch_gordan_array(
    j1: Number,
    j2: Number,
    j: Number,
    *,
    basis: Literal["complex", "real"] = "complex",
    dtype: DTypeLike | None = None,
    rounded: bool = False,
) -> Array:
    """<j1 m1; j2 m2 | j m>, indexed [m1, m2, m], each ascending.

    With ``basis="real"`` it couples the entries of `Layout.real_harmonics`. It is then e3nn's ``wigner_3j``
    times sqrt(2j + 1), with the sign that e3nn has from version 0.5 on.

    >>> clebsch_gordan_array(1, 1, 1, basis="real")[2, 0].round(6)  # x and y give (y, z, x)
    array([0.      , 0.707107, 0.      ])
    >>> clebsch_gordan_array(0.5, 0.5, 0)[..., 0].round(6)
    array([[ 0.      , -0.707107],
           [ 0.707107,  0.      ]])
    """
    shape = tuple(map(_native.dimension, (j1, j2, j)))
    if _is_real(basis):
        wanted = precision(REAL, dtype)
        return _native.real_clebsch_gordan_array([j1, j2, j]).reshape(shape).astype(wanted, copy=False)
    out = result(shape, REAL, dtype, None)
    _native.clebsch_gordan_array([j1, j2, j], out)
    return out
