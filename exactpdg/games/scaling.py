"""Rationals to integers, for the solvers. Nothing scaled here is written into a certificate."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import lcm
from operator import mul

from .. import limits
from ..arithmetic.exact import about_digits
from .repeats import converted


def require_room(largest: int, copies: int) -> None:
    """Refuse numbers that are too long, alone or in so many `copies`."""
    digits = about_digits(largest)
    limits.within(digits, limits.RESULT_DIGITS, "digits of the numbers over a common denominator")
    limits.within(digits * copies, limits.SCALED_DIGITS, "digits of all the numbers together")


def scale_for(values: Iterable[Fraction | int], copies: int) -> int:
    """The least factor that makes every value whole, if `copies` such numbers fit in memory."""
    scale = 1
    for below in {value.denominator for value in values}:
        scale = lcm(scale, below)
        require_room(scale, copies)
    return scale


def times(values: Iterable[Fraction | int], scale: int) -> list[int]:
    return [scale // value.denominator * value.numerator for value in values]


def row_values(
    rows: Sequence[Sequence[Fraction]], prices: Sequence[Fraction]
) -> tuple[Fraction, ...]:
    """Each row times the prices."""
    amounts, per_amount = in_integers(rows)
    (whole,), per_price = in_integers([prices])
    return tuple(Fraction(sum(map(mul, row, whole)), per_amount * per_price) for row in amounts)


def in_integers(rows: Sequence[Sequence[Fraction]]) -> tuple[list[list[int]], int]:
    scale = scale_for((value for row in rows for value in row), len(rows) * len(rows[0]))
    return [times(row, scale) for row in rows], scale


def shared_scale(rows: Sequence[Sequence[Fraction]]) -> int:
    """`scale_for` a matrix whose entries repeat."""
    distinct = (value for row in rows for value in dict(zip(map(id, row), row)).values())
    return scale_for(distinct, len(rows) * len(rows[0]))


def whole_rows(rows: Sequence[Sequence[Fraction]], scale: int) -> Iterator[list[int]]:
    """`times` for each row of a matrix whose entries repeat."""
    return converted(rows, lambda value: scale // value.denominator * value.numerator)
