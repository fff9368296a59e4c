"""One format for all the amounts on a page: thousands grouped, and a fixed number of decimals."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from ..arithmetic.exact import decimal, nearest_whole, places_of

MOST_PLACES = 30


@dataclass(frozen=True)
class Money:
    places: int

    @classmethod
    def fitting(cls, amounts: Iterable[Fraction], unit: Fraction | None = None) -> Self:
        """Two decimals, or more to show the unit, or three digits of the largest amount."""
        largest = max(map(abs, amounts))
        places = 2
        if unit:
            places = max(places, places_of(unit) or 0)
        while 0 < largest * 10**places < 100 and places < MOST_PLACES:
            places += 1
        return cls(places)

    def shown(self, amount: Fraction) -> Fraction:
        """The figure that a reader sees. A half goes away from zero."""
        return Fraction(nearest_whole(amount * 10**self.places), 10**self.places)

    def __call__(self, amount: Fraction) -> str:
        return decimal(self.shown(amount), self.places, grouped=True)

    def gap(self, amount: Fraction) -> str:
        """A positive difference, which must not read as zero."""
        if self.shown(amount):
            return self(amount)
        return f"less than {self(Fraction(1, 10**self.places))}"


def percent(part: Fraction, whole: Fraction) -> str:
    return f"{Money(1)(100 * part / abs(whole))}%"
