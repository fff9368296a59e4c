"""Coordinates for the report's bars. They are exact until they become pixels."""

from fractions import Fraction

from ..games.fields import Vector


def bars(alone: Vector, amounts: Vector) -> list[list[tuple[float, float]]]:
    """Two bars a player, on one scale. Each is a start and a length, in percent of the width."""
    low = min(Fraction(0), *alone, *amounts)
    high = max(Fraction(0), *alone, *amounts)
    scale = 100 / ((high - low) or Fraction(1))

    def bar(amount: Fraction) -> tuple[float, float]:
        start = min(amount, Fraction(0)) - low
        return round(float(start * scale), 1), round(float(abs(amount) * scale), 1)

    return [[bar(own), bar(amount)] for own, amount in zip(alone, amounts)]


def along(low: Fraction, high: Fraction, share: Fraction) -> float | None:
    """In percent of the range, unless that is one point."""
    return round(float(100 * (share - low) / (high - low)), 1) if low < high else None
