"""Figures as they are printed."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Self

from .. import work
from ..rationals import Rational, text

MOST_PLACES = 30
PRINTING = 4  # operations on fractions that take as long as printing one figure


def _pay_for_printing(amount: Rational) -> None:
    bits = max(abs(amount.numerator), amount.denominator).bit_length()
    work.fractions(PRINTING, bits, bits)


def nearest(amount: Rational) -> int:
    """A half goes away from zero."""
    whole = (2 * abs(amount.numerator) + amount.denominator) // (2 * amount.denominator)
    return -whole if amount < 0 else whole


def places_of(amount: Rational) -> int | None:
    """How many decimals write it exactly, or None if no printable number does."""
    if 10**MOST_PLACES % amount.denominator:
        return None
    return next(k for k in range(MOST_PLACES + 1) if 10**k % amount.denominator == 0)


def decimal(amount: Rational, places: int) -> str:
    _pay_for_printing(amount)
    units = nearest(amount * 10**places)
    digits = text(abs(units)).zfill(places + 1)
    point = len(digits) - places
    thousands = [digits[max(0, end - 3) : end] for end in range(point, 0, -3)]
    written = ",".join(reversed(thousands))
    if places:
        written += f".{digits[point:]}"
    return f"-{written}" if units < 0 else written


def exactly(amount: Rational, least_places: int = 0) -> str:
    """As a decimal if it is one, and otherwise as a fraction."""
    places = places_of(amount)
    if places is None:
        _pay_for_printing(amount)
        return text(amount)
    return decimal(amount, max(places, least_places))


def percent(part: Rational, whole: Rational) -> str:
    return f"{decimal(Fraction(100 * part, max(whole, -whole)), 1)}%"


@dataclass(frozen=True)
class Money:
    """One number of decimals for all the amounts of a page."""

    places: int

    @classmethod
    def fitting(cls, amounts: Iterable[Rational], unit: Rational | None = None) -> Self:
        """Two decimals, or more to show the unit, or three digits of the largest amount."""
        largest = max(max(amount, -amount) for amount in amounts)
        places = max(2, places_of(unit or 1) or 0)
        while 0 < largest * 10**places < 100 and places < MOST_PLACES:
            places += 1
        return cls(places)

    @property
    def least(self) -> Rational:
        return Fraction(1, 10**self.places)

    def __call__(self, amount: Rational) -> str:
        return decimal(amount, self.places)

    def shown(self, amount: Rational) -> Rational:
        """The figure that a reader sees."""
        return nearest(amount * 10**self.places) * self.least

    def at_most(self, bound: Rational) -> str:
        """Rounded up, so that it is still a bound."""
        return self(ceil(bound * 10**self.places) * self.least)
