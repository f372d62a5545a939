"""The exact value of a coupling coefficient."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isqrt
from numbers import Integral, Real
from typing import Any


@dataclass(frozen=True, repr=False, eq=False)
class Exact:
    """A symbol as the signed root of a fraction, which ``exact=True`` gives.

    It compares and hashes as its number, exactly. `float` and a format such as ``.6f`` round it, and
    ``sympy.sympify`` keeps it exact.

    >>> symbol = three_j((1, 1, 2), (0, 0, 0), exact=True)
    >>> symbol.sign, symbol.square, str(symbol)
    (1, Fraction(2, 15), 'sqrt(2/15)')
    >>> -symbol < 0, f"{symbol:.4f}", three_j((1, 1, 1), (0, 0, 0), exact=True) == 0
    (True, '0.3651', True)
    """

    __module__ = "wigner_rs"

    #: -1, 0 or 1.
    sign: int
    #: The square of the value.
    square: Fraction
    _text: str
    _nearest: float

    def __float__(self) -> float:
        return self._nearest

    def __bool__(self) -> bool:
        return self.sign != 0

    def __repr__(self) -> str:
        return self._text

    def __format__(self, specification: str) -> str:
        return format(self._nearest, specification) if specification else self._text

    def __neg__(self) -> "Exact":
        if not self.sign:
            return self
        text = self._text[1:] if self.sign < 0 else f"-{self._text}"
        return Exact(-self.sign, self.square, text, -self._nearest)

    def __pos__(self) -> "Exact":
        return self

    def __abs__(self) -> "Exact":
        return -self if self.sign < 0 else self

    def _compare(self, other: Any, relation: Callable[[Any, Any], bool]) -> Any:
        """By the signed squares, which are in the same order as the numbers."""
        if isinstance(other, Exact):
            return relation(self.sign * self.square, other.sign * other.square)
        number: Any = int(other) if isinstance(other, Integral) else other
        if not isinstance(other, Real | Decimal) or not hasattr(number, "as_integer_ratio"):
            return NotImplemented
        try:
            ratio = Fraction(*number.as_integer_ratio())
        except (OverflowError, ValueError):
            return relation(0.0, float(number))
        return relation(self.sign * self.square, ratio * abs(ratio))

    def __eq__(self, other: object) -> Any:
        return self._compare(
            other.real if isinstance(other, complex) and not other.imag else other, operator.eq
        )

    def __lt__(self, other: object) -> Any:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> Any:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> Any:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> Any:
        return self._compare(other, operator.ge)

    def __hash__(self) -> int:
        root = Fraction(isqrt(self.square.numerator), isqrt(self.square.denominator))
        return hash(self.sign * root if root**2 == self.square else (self.sign, self.square))

    def _sympy_(self) -> Any:
        import sympy

        return self.sign * sympy.sqrt(sympy.Rational(self.square.numerator, self.square.denominator))
