"""Exact numbers: reading, writing and scaling to integers."""

import re
from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal
from fractions import Fraction
from itertools import groupby
from math import lcm
from typing import cast

from . import limits, work
from .document import SHORT_DIGITS
from .errors import Malformed, quoted

Rational = int | Fraction

KNOWN_TEXTS = 2**16  # a table whose values all differ is not kept twice
_NUMBER = re.compile(r"(-?)([0-9]+)(?:/([0-9]+)|\.([0-9]+))?")
_SHORT_INTEGER = re.compile(rf"-?[0-9]{{1,{SHORT_DIGITS}}}")
_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX)
_DIRECT_BITS = 2**13  # up to here, `Decimal` converts faster than halving does


def _integer(digits: str) -> int:
    """`int`, without Python's cap on the length of the text."""
    if len(digits) <= SHORT_DIGITS:
        return int(digits)
    half = len(digits) // 2
    return _integer(digits[:-half]) * int(10**half) + _integer(digits[-half:])


def number(value: object, place: str) -> Rational:
    if type(value) is int:
        return value
    match = _NUMBER.fullmatch(value) if isinstance(value, str) else None
    if not match:
        raise Malformed(f"{place}: {quoted(value)} is not an integer, a decimal or a fraction")
    size = len(match[0])
    limits.within(size, limits.DIGITS, f"{place}: digits")
    sign, whole, below, decimals = match.groups("")
    half = size * 5 // 3  # in bits; the conversion and the gcd each pair off two halves
    work.fractions(2, half, half)
    top = _integer(whole + decimals)
    if sign:
        top = -top
    bottom = _integer(below) if below else 10 ** len(decimals)
    if bottom == 0:
        raise Malformed(f"{place}: the denominator is zero")
    return top if bottom == 1 else Fraction(top, bottom)


def numbers(
    values: Sequence[object], place: str, known: dict[str, Rational] | None = None
) -> list[Rational]:
    """Readings repeat, so each text is read once. The rows of a matrix share what is `known`."""
    work.spend(8 * len(values))
    if set(map(type, values)) == {int}:
        return cast(list[Rational], list(values))
    if known is None:
        known = {}
    result: list[Rational] = []
    for k, value in enumerate(values):
        if type(value) is not str:
            result.append(number(value, f"{place}[{k}]"))
            continue
        if value not in known:
            if len(known) == KNOWN_TEXTS:
                known.clear()
            is_short = _SHORT_INTEGER.fullmatch(value)
            known[value] = int(value) if is_short else number(value, f"{place}[{k}]")
        result.append(known[value])
    return result


def _decimal(value: int) -> Decimal:
    """By halves, since `Decimal` converts in quadratic time and multiplies in less."""
    if value.bit_length() <= _DIRECT_BITS:
        return Decimal(value)
    half = value.bit_length() // 2
    high = _decimal(value >> half)
    low = _decimal(value & ((1 << half) - 1))
    return _EXACT.fma(high, _EXACT.power(2, half), low)


def text(value: Rational) -> str:
    """Lowest terms, at any length."""
    bits = length(value)
    work.spend(work.FRACTION + bits * min(bits, 8 * _DIRECT_BITS) // work.BIT_PAIRS)
    top = f"{_decimal(value.numerator):f}"
    return top if value.denominator == 1 else f"{top}/{_decimal(value.denominator):f}"


def length(value: Rational) -> int:
    """The bits of its numerator and denominator together."""
    return value.numerator.bit_length() + value.denominator.bit_length()


def longest(values: Iterable[int]) -> int:
    """The bits of the longest."""
    return max(map(int.bit_length, values), default=0)


def has_negative(values: Iterable[Rational]) -> bool:
    """By sign alone, since comparing two fractions multiplies them."""
    return min([value.numerator for value in values], default=0) < 0


def pay_for(first: Rational, second: Rational) -> None:
    """Pay for one sum, product or comparison of these."""
    work.fractions(1, length(first), length(second))


def quotient(top: int, bottom: int) -> Fraction:
    work.fractions(1, top.bit_length(), bottom.bit_length())
    return Fraction(top, bottom)


def common_denominator(values: Iterable[Rational], copies: int) -> int:
    """The least common denominator, refused if `copies` numbers of its size would not fit."""
    denominators = [value.denominator for value in values]
    work.spend(20 + 3 * len(denominators))
    result = 1
    # Sorted, since a set takes quadratic time on integers whose hashes are equal.
    for denominator, _ in groupby(sorted(denominators)):
        work.fractions(1, result.bit_length(), denominator.bit_length())
        result = lcm(result, denominator)
        digits = result.bit_length() * 3 // 10
        limits.within(digits, limits.DIGITS, "digits of the numbers over a common denominator")
        limits.within(digits * copies, limits.SCALED_DIGITS, "digits of all the numbers together")
    return result


def scaled(values: Iterable[Rational], scale: int) -> list[int]:
    """Each value times `scale`, a multiple of its denominator."""
    listed = list(values)
    tops = [value.numerator for value in listed]
    top_bits = sum(map(int.bit_length, tops))
    bits = scale.bit_length()
    work.spend(30 + 3 * len(listed))
    work.store(1, top_bits + len(listed) * bits)
    if scale == 1:
        return tops
    bottoms = [value.denominator for value in listed]
    work.products(1, bits, top_bits + sum(map(int.bit_length, bottoms)))
    return [top * (scale // bottom) for top, bottom in zip(tops, bottoms)]


def in_integers(values: Sequence[Rational]) -> tuple[list[int], int]:
    """The numerators over the least common denominator, and that denominator."""
    scale = common_denominator(values, len(values))
    return scaled(values, scale), scale


def total(values: Sequence[Rational]) -> Fraction:
    """The sum, with one gcd in place of one for each term."""
    parts, scale = in_integers(values)
    work.products(len(parts), longest(parts))
    return quotient(sum(parts), scale)
