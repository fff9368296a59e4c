"""Skip the boxes whose cheapest coalition is sure to be no worse off than ε."""

from collections.abc import Iterable

import numpy as np

from ...arithmetic.arrays import Array, integer_type
from ...games.integer_markets import IntegerMarkets
from ..scheme.maschler import Point
from .box_list import Box
from .coarse import coarsen, rounded_up, shift_for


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

    def suspects(self, point: Point) -> Iterable[int]:
        """The boxes that may hold a violated coalition, likeliest first."""
        coarse = coarsen(point, self._shift, self._largest)
        if coarse is None:
            return range(len(self._starts))
        gains = np.array(coarse.shares, np.int64)[self._player]
        gains -= self._earned * coarse.factor
        least = np.add.reduceat(np.minimum(gains, self._cap, out=gains), self._starts)
        below = np.flatnonzero(least < coarse.excess)
        return map(int, below[np.argsort(least[below], kind="stable")])
