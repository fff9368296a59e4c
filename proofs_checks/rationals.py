"""Exact numbers: reading, writing and scaling to integers."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import cast

from . import limits, work
from .errors import Malformed, quoted

Rational = int | Fraction

_NUMBER = re.compile(r"(-?)([0-9]+)(?:/([0-9]+)|\.([0-9]+))?")
_SHORT_INTEGER = re.compile(r"-?[0-9]{1,600}")


def _integer(digits: str) -> int:
    """`int`, without Python's cap on the length of the text."""
    if len(digits) <= 600:
        return int(digits)
    half = len(digits) // 2
    return _integer(digits[:-half]) * int(10**half) + _integer(digits[-half:])


def number(value: object, place: str) -> Rational:
    if type(value) is int:
        return value
    if not isinstance(value, str) or not (match := _NUMBER.fullmatch(value)):
        raise Malformed(f"{place}: {quoted(value)} is not an integer, a decimal or a fraction")
    limits.within(len(value), limits.DIGITS, f"{place}: digits")
    sign, whole, below, decimals = match.groups("")
    work.spend(work.FRACTION, 1 << len(value) * 10 // 3 if len(value) > 600 else 0)
    top = _integer(whole + decimals) * (-1 if sign else 1)
    bottom = _integer(below) if below else 10 ** len(decimals)
    if bottom == 0:
        raise Malformed(f"{place}: the denominator is zero")
    return top if bottom == 1 else Fraction(top, bottom)


def numbers(values: Sequence[object], place: str) -> list[Rational]:
    if set(map(type, values)) == {int}:
        return cast(list[Rational], list(values))
    short = _SHORT_INTEGER.fullmatch
    return [
        int(value) if type(value) is str and short(value) else number(value, f"{place}[{k}]")
        for k, value in enumerate(values)
    ]


def text(value: Rational) -> str:
    """Lowest terms, at any length."""
    top = f"{Decimal(value.numerator):f}"
    return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator):f}"


def common_denominator(values: Iterable[Rational], copies: int) -> int:
    """The least common denominator, refused if `copies` numbers of its size would not fit."""
    result = 1
    for denominator in {value.denominator for value in values}:
        work.spend(1, max(result, denominator))
        result = lcm(result, denominator)
        room_for(result, copies)
    work.spend(copies if result.bit_length() > 1024 else 0, result)
    return result


def room_for(largest: int, copies: int) -> None:
    digits = largest.bit_length() * 3 // 10
    limits.within(digits, limits.DIGITS, "digits of the numbers over a common denominator")
    limits.within(digits * copies, limits.SCALED_DIGITS, "digits of all the numbers together")


def scaled(values: Iterable[Rational], scale: int) -> list[int]:
    """Each value times `scale`, a multiple of its denominator."""
    return [value.numerator * (scale // value.denominator) for value in values]
