"""Projected Newton steps towards the fractional memberships with the least smoothed excess.

The constants were fitted to the leaves and the time of `village` and `community`, with 20 to 30
members, and of a real day's readings.
"""

import numpy as np

from ....arithmetic.arrays import Array
from ..floors import Floors
from .rough_meters import FULL, MEMBER_BITS, RoughMeters

WIDE = 256  # the first width of the smoothing, out of FULL
NARROW = 64  # the second, for a node that only the smoothing keeps open
TRIALS = 3  # of a step's length, each a quarter of the last


class Descent:
    """Of many nodes at once. Each array has a row for a node, and `rows` picks some of them."""

    def __init__(
        self, game: RoughMeters, floors: Floors, required: Array, free: Array, start: Array
    ) -> None:
        self._game = game
        self._floors = floors
        self._required = required
        self._free = free
        self.memberships = np.where(free, start, np.where(required, FULL, 0)).astype(np.int32)
        self.widths = np.full(len(start), WIDE, np.int32)
        self._balances = game.balances(self.memberships)
        self.gains = np.zeros(start.shape, np.int64)  # x − w
        self._gaps = np.zeros(len(start), np.int64)

    def passing(self, rows: Array) -> list[int]:
        """Work out these nodes' bounds. Returns those that seem to meet the floors."""
        worth = self._game.worth(self._balances[rows], self.widths[rows])
        gains = self._floors.rough_shares - worth
        gaps = self._floors.gaps(gains, self._required[rows], self._free[rows])
        self.gains[rows] = gains
        self._gaps[rows] = gaps
        passing: list[int] = rows[gaps <= 0].tolist()
        return passing

    def advance(self, rows: Array) -> Array:
        """After `passing`: step or narrow the nodes that may yet pass, and return those."""
        gains = self.gains[rows]
        memberships = self.memberships[rows]
        free = self._free[rows]
        moving = free & np.where(gains > 0, memberships > 0, memberships < FULL)
        # At this width, no step can raise a bound by much more than its slack.
        slacks = (((gains * memberships) >> MEMBER_BITS) - np.minimum(gains, 0)).sum(1, where=free)
        is_stepping = moving.any(1) & (2 * slacks >= self._gaps[rows])
        narrowed = self._narrow(rows[~is_stepping & (self.widths[rows] == WIDE)])
        if is_stepping.any():
            self._step(rows[is_stepping], moving[is_stepping])
        return np.concatenate([rows[is_stepping], narrowed])

    def _narrow(self, rows: Array) -> Array:
        """No bound exceeds the excess at any memberships, so narrow only where that would pass."""
        gains = self.gains[rows]
        memberships = self.memberships[rows]
        cheapest = self._required[rows] | (self._free[rows] & (gains < 0))
        needed = gains.sum(1, where=cheapest) + self._gaps[rows]
        excesses = self._paid(memberships) - self._game.values(memberships, self._balances[rows])
        hopeful: Array = rows[excesses > needed]
        self.widths[hopeful] = NARROW
        return hopeful

    def _paid(self, memberships: Array) -> Array:
        """Shares may be far out of scale, so they lose their last bits before they are weighted."""
        paid: Array = (memberships @ (self._floors.rough_shares >> 6)) >> (MEMBER_BITS - 6)
        return paid

    def _smoothed_excesses(self, rows: Array) -> Array:
        memberships = self.memberships[rows]
        values = self._game.smoothed_values(memberships, self._balances[rows], self.widths[rows])
        excesses: Array = self._paid(memberships) - values
        return excesses

    def _step(self, rows: Array, moving: Array) -> None:
        """A Newton step in the `moving` members, shortened where it raises the excess."""
        listed, inverses = self._game.curvature(self._balances[rows], self.widths[rows], moving)
        gains = np.take_along_axis(np.where(moving, self.gains[rows], 0), listed, 1)
        steps = np.zeros(moving.shape, np.int64)
        np.put_along_axis(steps, listed, inverses.times(gains, MEMBER_BITS), 1)
        steps = np.clip(steps, -4 * FULL, 4 * FULL)
        start = self.memberships[rows]
        before = self._smoothed_excesses(rows)
        for _ in range(TRIALS):
            self.memberships[rows] = np.clip(start - steps, 0, FULL)
            self._balances[rows] = self._game.balances(self.memberships[rows])
            is_worse = self._smoothed_excesses(rows) > before
            if not is_worse.any():
                return
            rows = rows[is_worse]
            start = start[is_worse]
            before = before[is_worse]
            steps = steps[is_worse] // 4

    def stiffness(self, rows: Array) -> Array:
        """How fast the excess curves as a free member is moved and the others make up for it."""
        widths = np.full(len(rows), WIDE, np.int32)
        listed, inverses = self._game.curvature(self._balances[rows], widths, self._free[rows])
        stiffness = np.zeros((len(rows), self._free.shape[1]), np.int64)
        np.put_along_axis(stiffness, listed, inverses.pivots(), 1)
        return stiffness
