"""Skip the boxes whose cheapest coalition is sure to be no worse off than ε."""

from collections.abc import Iterable

import numpy as np

from ...arithmetic.arrays import SUM_BITS, Array, integer_type
from ...games.integer_markets import IntegerMarkets
from ..scheme.maschler import Point
from .box_list import Box
from .coarse import CoarsePoint, coarsen, rounded_up, shift_for

# Picking boxes out costs more for each than a pass over all, so it is done only for fewer than one
# in this many. It affects only speed.
NEAR_PART = 4


def _bits(masks: list[int], n: int) -> Array:
    size = (n + 7) // 8
    packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(-1, size), axis=1, count=n, bitorder="little").astype(bool)


class BoxScreen:
    """One entry for each box and player allowed in it, box after box."""

    def __init__(self, game: IntegerMarkets, boxes: list[Box]) -> None:
        box_of, self._player = np.nonzero(_bits([box.allowed for box in boxes], game.n))
        self._starts = np.searchsorted(box_of, np.arange(len(boxes)))
        required = _bits([box.required for box in boxes], game.n)[box_of, self._player]
        self._cap = np.where(required, np.iinfo(np.int64).max, 0)
        self._largest = game.value((1 << game.n) - 1)
        self._shift = shift_for(self._largest)
        dtype = integer_type(max(self._largest, *map(max, game.profit + game.demand)))
        earned: Array = np.zeros(len(box_of), dtype)
        leaders = np.array([box.leaders for box in boxes])
        for j, (profit, demand) in enumerate(zip(game.profit, game.demand)):
            prices = np.array(profit, dtype)[leaders[:, j]]
            earned += prices[box_of] * np.array(demand, dtype)[self._player]
        self._earned = rounded_up(earned, self._shift)
        self._sizes = np.diff(self._starts, append=len(box_of))
        # At the last point where all were tried: the shares rounded up, and each least excess down.
        self._last: tuple[list[int], Array] | None = None

    def _near(self, coarse: CoarsePoint) -> Array | None:
        """The boxes to try, if few. No excess has fallen by more than the shares have in all."""
        if self._last is None:
            return None
        shares, least = self._last
        fallen = sum(max(0, old - new // coarse.factor) for old, new in zip(shares, coarse.shares))
        bar = fallen - (-coarse.excess // coarse.factor)
        near = np.flatnonzero(least < min(bar, 1 << SUM_BITS))
        return near if NEAR_PART * len(near) < len(least) else None

    def _least(self, coarse: CoarsePoint, entries: Array | slice, starts: Array) -> Array:
        """Each box's least excess: it takes the required players, and the others that lower it."""
        gains = np.array(coarse.shares, np.int64)[self._player[entries]]
        gains -= self._earned[entries] * coarse.factor
        least: Array = np.add.reduceat(np.minimum(gains, self._cap[entries], out=gains), starts)
        return least

    def suspects(self, point: Point) -> Iterable[int]:
        """The boxes that may hold a violated coalition, likeliest first."""
        coarse = coarsen(point, self._shift, self._largest)
        if coarse is None:
            return range(len(self._starts))
        boxes = self._near(coarse)
        if boxes is None:
            boxes = np.arange(len(self._starts))
            least = self._least(coarse, slice(None), self._starts)
            shares = [share // coarse.factor + 1 for share in coarse.shares]
            self._last = (shares, least // coarse.factor)
        else:
            sizes = self._sizes[boxes]
            starts = np.cumsum(sizes) - sizes
            entries = np.repeat(self._starts[boxes] - starts, sizes) + np.arange(sizes.sum())
            least = self._least(coarse, entries, starts)
        below = np.flatnonzero(least < coarse.excess)
        return map(int, boxes[below[np.argsort(least[below], kind="stable")]])
