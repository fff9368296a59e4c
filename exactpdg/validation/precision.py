"""How far an answer may be from the exact shares, and what its printed digits explain."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from ..arithmetic.exact import any_number, last_place, places_of, require_digits, text
from ..errors import InputError
from ..games.fields import Vector

# The range in which `--digits` is suggested. Fewer would excuse wrong answers; a float has no more.
FEWEST_DIGITS = 3
MOST_DIGITS = 17


def largest_gap(first: Vector, second: Vector) -> Fraction:
    return max(abs(a - b) for a, b in zip(first, second))


def _significant_digits(whole: Fraction) -> int:
    return len(text(abs(whole)).rstrip("0"))


@dataclass(frozen=True)
class Precision:
    """An absolute `tolerance`, or None for the default, and the `digits` that were printed."""

    tolerance: Fraction | None = None
    digits: int | None = None

    @classmethod
    def read(cls, tolerance: Any, digits: int | None) -> Self:
        allowed = None if tolerance is None else any_number(tolerance, "tolerance")
        if allowed is not None and allowed < 0:
            raise InputError(f"tolerance: {text(allowed)} is negative")
        if digits is not None:
            require_digits(digits, "digits")
        return cls(allowed, digits)

    def _base(self, exact: Vector) -> Fraction:
        if self.tolerance is None:
            return max(Fraction(1), *map(abs, exact)) / 10**9
        return self.tolerance

    def allowed(self, exact: Vector) -> Vector:
        """For each share: the tolerance, and half a unit in the last digit that is printed."""
        base = self._base(exact)
        if not self.digits:
            return (base,) * len(exact)
        return tuple(base + last_place(x, self.digits) / 2 if x else base for x in exact)

    @staticmethod
    def last_unit(shares: Vector) -> Fraction:
        """The worth of the last digit of an answer that may be rounded, and else 0.

        Decimals may be cut to significant digits, which is coarsest for the largest share. A unit
        above both a cent and 1% of that share more likely belongs to exact, simple numbers.
        """
        places = [places_of(share) for share in shares]
        if None in places or not any(shares):
            return Fraction(0)
        unit = Fraction(1, 10 ** max(k or 0 for k in places))
        largest = max(map(abs, shares))
        if unit < 1:
            digits = max(_significant_digits(share / unit) for share in shares)
            unit = max(unit, last_place(largest, digits))
        if 100 * unit <= largest or unit <= Fraction(1, 100):
            return unit
        return Fraction(0)

    def accepts(self, shares: Vector, exact: Vector) -> bool:
        return all(abs(y - x) <= gap for y, x, gap in zip(shares, exact, self.allowed(exact)))

    def explaining_digits(self, shares: Vector, exact: Vector) -> int | None:
        """The most digits that would pass, if each share is right as far as it is printed."""
        base = self._base(exact)
        for y, x in zip(shares, exact):
            if abs(y - x) <= base:
                continue
            places = places_of(y)
            if not y or places is None:
                return None
            printed = _significant_digits(y * 10**places)
            if abs(y - x) > base + last_place(y, printed) / 2:
                return None
        tried = range(MOST_DIGITS, FEWEST_DIGITS - 1, -1)
        return next((k for k in tried if Precision(base, k).accepts(shares, exact)), None)
