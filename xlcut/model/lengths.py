"""Exact numbers: what the planner meant by a float, and the integer grid that geometry is done on."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real

Number = int | float | Decimal | Fraction

NOISE = Fraction(1, 10**11)  # relative: floats that have been through a spreadsheet differ in the 13th digit
FINEST_GRID = 10**9
_FINEST_EXACT_GRID = 10**6  # past this, lengths are more likely computed than typed
_SIMPLE_DENOMINATOR = 12_700  # hundredths of a millimetre, expressed in inches
# (divisor, digits): a short decimal as it is, in thirds or ninths, as millimetres turned into inches, in sevenths
_SIMPLE_FORMS = ((1, 9), (9, 7), (127, 7), (7, 7))


def exact(value: Number) -> Fraction:
    """The number that `value` stands for, without float noise: 0.1 + 0.2 is 3/10, and 1000 / 3 is a third."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise ValueError(f"{value!r} is not a number")
    if isinstance(value, Integral):
        return Fraction(int(value))
    if isinstance(value, Fraction) and value.denominator <= _SIMPLE_DENOMINATOR:
        return value
    try:
        near = float(value)
    except OverflowError:
        near = math.inf
    if not abs(near) < 1e300:
        raise ValueError(f"{value} is not a finite number")
    typed = value if isinstance(value, Fraction) else Fraction(repr(near))
    for divisor, digits in _SIMPLE_FORMS:
        simple = Fraction(f"{near * divisor:.{digits}g}") / divisor
        if abs(simple - typed) <= abs(typed) * NOISE:
            return simple
    return typed


def plain(value: Fraction | int) -> int | float:
    """An exact number as JSON and worksheets hold it."""
    return int(value) if value.denominator == 1 else float(value)


def number_text(value: Fraction | int | float) -> str:
    """A number for people: no exponent, no trailing zeros, at most six decimals."""
    return f"{float(value):.6f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class Grid:
    """Whole *ticks* for one job's lengths, `scale` to the job's unit.

    Lengths that share no coarse grid are rounded to billionths, towards fitting: what takes room
    down, what gives room up. The error is far below any saw's, and a fit on paper stays a fit.
    """

    scale: int
    rounded: bool

    @classmethod
    def of(cls, lengths: Iterable[Fraction]) -> "Grid":
        distinct = set(lengths)
        finest = min(FINEST_GRID, 10**17 // math.ceil(max(distinct, default=1) or 1))
        scale = 1
        for length in distinct:
            scale = math.lcm(scale, length.denominator)
            if scale > min(finest, _FINEST_EXACT_GRID):
                return cls(finest, rounded=True)
        return cls(scale, rounded=False)

    def ticks(self, length: Fraction) -> int:
        """Ticks of something that takes room: a piece, the kerf, a trim."""
        return length.numerator * self.scale // length.denominator

    def room(self, length: Fraction) -> int:
        """Ticks of a sheet's side."""
        slack = min(3 * NOISE * length, Fraction(5, 10**7)) if self.rounded else 0
        return math.ceil((length + slack) * self.scale)

    def length(self, ticks: int) -> Fraction:
        return Fraction(ticks, self.scale)

    def number(self, ticks: int) -> int | float:
        """Ticks in the job's unit, as JSON and worksheets hold it."""
        whole, rest = divmod(ticks, self.scale)
        return ticks / self.scale if rest else whole
