"""Rigorous bounds in 64-bit integers, which rule out most coalitions before any exact work.

Values are rounded up and shares down, so a coarse excess never exceeds the true one. Only a
coalition whose coarse excess is below ε can be violated, and that is then decided exactly. Where
the numbers fit, nothing is rounded at all.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .maschler import Point

Array = NDArray[Any]
VALUE_BITS = 52
SUM_BITS = 62


def integer_type(largest: int) -> type:
    """int64 if that holds every magnitude up to `largest`, else Python's own integers."""
    return np.int64 if largest < 2**SUM_BITS else object


def subset_sums(parts: Sequence[int], dtype: type = np.int64) -> Array:
    """Entry S is the sum of `parts` over the coalition with mask S."""
    sums: Array = np.zeros(1 << len(parts), dtype)
    for player, part in enumerate(parts):
        np.add(sums[: 1 << player], part, out=sums[1 << player : 2 << player])
    return sums


def sums_at(parts: Sequence[int], masks: Array, dtype: type) -> Array:
    """The sum of `parts` over each of `masks`, through two half-size tables."""
    half = len(parts) // 2
    low, high = subset_sums(parts[:half], dtype), subset_sums(parts[half:], dtype)
    result: Array = low[masks & (1 << half) - 1] + high[masks >> half]
    return result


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
