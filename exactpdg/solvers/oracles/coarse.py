"""Rigorous bounds in 64-bit integers, which rule out most coalitions before any exact work.

Values are rounded up and shares down, so a coarse excess never exceeds the true one. Only a
coalition whose coarse excess is below ε can be violated, and that is then decided exactly. Where
the numbers fit, nothing is rounded at all.
"""

from typing import NamedTuple

import numpy as np

from ...arithmetic.arrays import SUM_BITS, Array
from ..scheme.maschler import Point

VALUE_BITS = 52  # the rest of 64 bits is room for sums, and for fractions of a value


def shift_for(largest: int) -> int:
    """How many low bits values up to `largest` must drop to fit in VALUE_BITS."""
    return max(0, largest.bit_length() - VALUE_BITS)


def rounded_up(values: Array, shift: int) -> Array:
    result: Array = (-(-values >> shift) if shift else values).astype(np.int64, copy=False)
    return result


class CoarsePoint(NamedTuple):
    """x rounded down and ε rounded up, in units of 1/`factor` of a coarse value."""

    shares: list[int]
    excess: int
    factor: int


def coarsen(point: Point, shift: int, largest: int) -> CoarsePoint | None:
    """For values up to `largest` before their shift. None if the point is too far out to fit."""
    divisor = point.denominator << shift
    reach = (sum(map(abs, point.shares)) + abs(point.excess)) // divisor + (largest >> shift)
    room = (1 << SUM_BITS) // (reach + 2 * len(point.shares) + 2)
    if not room:
        return None
    factor = min(point.denominator, room)
    shares = [share * factor // divisor for share in point.shares]
    return CoarsePoint(shares, -(-point.excess * factor // divisor), factor)
