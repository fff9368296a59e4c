"""Exact numbers. Every conversion between text, `Fraction` and `fmpq` happens here."""

import numbers
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import lcm

from flint import fmpq, fmpz

from .. import limits
from ..errors import InputError, LimitError
from ..quoting import quoted

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)0*([0-9]+))?")
_FRACTION = re.compile(r"([+-]?)([0-9]+) ?/ ?([0-9]+)")


def to_fmpq(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def over_common_denominator(values: Iterable[fmpq]) -> tuple[list[int], int]:
    pairs = [(int(value.p), int(value.q)) for value in values]
    denominator = lcm(*{q for _, q in pairs})
    return [p * (denominator // q) for p, q in pairs], denominator


def text(value: Fraction | fmpq | int) -> str:
    """Lowest terms. Unlike `str` on a Fraction, it has no cap on length."""
    return str(value if isinstance(value, fmpq) else to_fmpq(value))


def nearest_whole(value: Fraction) -> int:
    """A half goes away from zero."""
    size = (2 * abs(value) + 1) // 2
    return -size if value < 0 else size


def decimal(value: Fraction, places: int = 4, grouped: bool = False) -> str:
    """For display: rounded half away from zero, and never showing a nonzero amount as zero."""
    units = nearest_whole(abs(value) * 10**places)
    if value and not units:
        return f"{Decimal(value.numerator) / Decimal(value.denominator):.2e}"
    digits = text(units).zfill(places + 1)
    sign = "-" if value < 0 else ""
    return format(Decimal(f"{sign}{digits}e-{places}"), ",f" if grouped else "f")


def places_of(value: Fraction) -> int | None:
    """How many decimals write the value exactly, or None if no number of them does."""
    twos = (value.denominator & -value.denominator).bit_length() - 1
    rest = value.denominator >> twos
    fives = 0
    while rest % 5 == 0:
        rest //= 5
        fives += 1
    return max(twos, fives) if rest == 1 else None


def plain(value: Fraction) -> str:
    """Exact and easy to read: a short decimal where there is one, else a fraction."""
    places = places_of(value)
    return decimal(value, places) if places and places <= 20 else text(value)


def readable(value: Fraction) -> str:
    """Exact, with a decimal beside a fraction."""
    exact = plain(value)
    return f"{exact} (about {decimal(value)})" if "/" in exact else exact


def parse(source: str, place: str, digits: int = limits.DIGITS) -> Fraction:
    """An integer, a decimal, scientific notation or a fraction, exactly."""
    source = source.strip()
    limits.within(len(source), digits, f"{place}: digits in a number")
    if match := _FRACTION.fullmatch(source):
        sign = match[1]
        top = int(fmpz(match[2]))  # Python's `int` refuses a long text
        bottom = int(fmpz(match[3]))
        if bottom == 0:
            raise InputError(f"{place}: {quoted(source)} divides by zero")
    elif match := _DECIMAL.fullmatch(source):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        if len(exponent) > 9 or int(exponent or 0) > limits.EXPONENT:
            raise LimitError(f"{place}: the exponent is past the limit of {limits.EXPONENT:,}")
        power = int(exponent_sign + (exponent or "0")) - len(decimals)
        top = int(fmpz(whole + decimals)) * 10 ** max(power, 0)
        bottom = 10 ** max(-power, 0)
    else:
        raise InputError(f"{place}: {quoted(source)} is not a number such as 3, 0.1, 2e3 or 10/3")
    return Fraction(-top if sign == "-" else top, bottom)


def is_float(value: object) -> bool:
    """Python's floats and numpy's."""
    return isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)


def printed_form(value: object) -> str:
    return float.__repr__(value) if isinstance(value, float) else str(value)


def about_digits(whole: int) -> int:
    """Its length, without writing it out: a bit is about 0.3 digits."""
    return whole.bit_length() * 3 // 10


def number(value: object, place: str) -> Fraction:
    """Any accepted input number, exactly. A float passes if it is the whole number it prints as."""
    if isinstance(value, str | Decimal):
        return parse(str(value), place)
    if isinstance(value, fmpq | fmpz):
        value = to_fraction(fmpq(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        top = int(value.numerator)
        bottom = int(value.denominator)
        digits = max(about_digits(top), about_digits(bottom))
        limits.within(digits, limits.DIGITS + limits.EXPONENT, f"{place}: digits in a number")
        return Fraction(top, bottom)
    if isinstance(value, numbers.Real) and is_float(value):
        printed = parse(printed_form(value), place)
        if printed.denominator == 1 and printed == int(float(value)):
            return printed
        raise InputError(
            f"{place}: the float {printed_form(value)} is not exact. Give it as a string, or use "
            "exactpdg.from_floats(...), which reads floats as the decimals they print as"
        )
    raise InputError(f"{place}: {quoted(value)} is not a number")


def any_number(value: object, place: str) -> Fraction:
    """A number in someone's answer: it may be a float, and as long as any the solver writes."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, str) or is_float(value):
        return parse(printed_form(value), place, limits.RESULT_DIGITS)
    return number(value, place)


def require_digits(digits: object, place: str) -> None:
    if type(digits) is not int or not 1 <= digits <= 1000:
        raise InputError(f"{place}: expected a whole number of digits from 1 to 1,000")


def last_place(value: Fraction, digits: int) -> Fraction:
    """The worth of the last of `digits` significant digits of a nonzero value."""
    power = len(text(abs(value.numerator))) - len(text(value.denominator))
    if abs(value) < Fraction(10) ** power:
        power -= 1
    return Fraction(10) ** (power + 1 - digits)


def to_significant(value: Fraction, digits: int | None) -> Fraction:
    """Rounded half away from zero; unchanged if `digits` is None."""
    if digits is None or not value:
        return value
    unit = last_place(value, digits)
    return nearest_whole(value / unit) * unit


def is_infinite(value: object) -> bool:
    if isinstance(value, Decimal) or is_float(value):
        value = str(value)
    return isinstance(value, str) and value.strip().lower() in ("inf", "+inf", "infinity")
