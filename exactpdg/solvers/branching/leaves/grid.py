"""The game in 64-bit integers, which guide the search. Only exact numbers close a leaf."""

from fractions import Fraction

import numpy as np

from ....arithmetic.arrays import Array
from ....games.integer_markets import IntegerMarkets
from ..bounds import VALUE_BITS

# The bits of the largest unit profit on the grid. Discounts are whole steps of it, so a finer grid
# gives sharper bounds and a longer certificate.
LEAST_PROFIT_BITS = 16
PROFIT_BITS = 26  # at most, so that discounts fit 32 bits
ROUNDED_PROFIT_BITS = 22  # fewer, to leave more for the demands
FINER_BITS = 6  # than the game's own unit, where those limits allow


def _finer_bits(bits: int) -> int:
    """How far to shift profits of these many bits up. Below 0, they are rounded."""
    if bits > PROFIT_BITS:
        return ROUNDED_PROFIT_BITS - bits
    return max(LEAST_PROFIT_BITS - bits, min(FINER_BITS, PROFIT_BITS - bits))


class Grid:
    """`profit[i, j]` is α_ij in units of `step`, and a value is v·scale times `per_value`.

    Where the numbers fit, nothing is rounded, and the grid `is_exact`.
    """

    def __init__(self, game: IntegerMarkets) -> None:
        """Profits are rounded down and demands up, as far as v(N) needs to fit VALUE_BITS."""
        bits = max(map(max, game.profit)).bit_length()
        finer = _finer_bits(bits)
        self.up = max(finer, 0)
        self.down = max(-finer, 0)
        total = sum(map(sum, game.demand))
        dropped = max(0, total.bit_length() + bits + finer - VALUE_BITS)
        self.exact_profit: Array = np.array(game.profit, object).T << self.up
        self.exact_demand: Array = np.array(game.demand, object).T
        self.profit: Array = (self.exact_profit >> self.down).astype(np.int64, order="C")
        self.demand: Array = (-(-self.exact_demand >> dropped)).astype(np.int64, order="C")
        self.order: Array = np.array(game.order).T  # by rank, then market
        self.is_exact = not self.down and not dropped
        self.step = Fraction(1 << self.down, game.profit_scale << self.up)
        self.shift = self.down + dropped
        top = self.profit.max(0)
        self.largest = int((top * self.demand.sum(0)).sum())
        # More than rounding can move any coalition's excess.
        self.error = game.n
        if not self.is_exact:
            self.error += int(2 * game.n * top.sum() + self.demand.sum())

    def flipped_values(self, inside: Array) -> Array:
        """For each row of `inside`, a coalition, and each player: v once that player is flipped.

        One who joins may raise a market's best profit. One who leaves takes its demand along, and
        the markets that it led fall to the second best.
        """
        ranked = np.take_along_axis(self.profit, self.order, 0)
        present = inside[:, self.order]
        rows, markets = np.ogrid[: len(inside), : ranked.shape[1]]
        lead = present.argmax(1)
        best = np.where(present[rows, lead, markets], ranked[lead, markets], 0)
        present[rows, lead, markets] = False
        second = np.where(present.any(1), ranked[present.argmax(1), markets], 0)
        demand = inside @ self.demand
        joined = np.einsum(
            "bij,bij->bi", np.maximum(self.profit, best[:, None]), demand[:, None] + self.demand
        )
        left = (best * demand).sum(1)[:, None] - best @ self.demand.T
        leaders = self.order[lead, markets]
        np.subtract.at(
            left, (rows, leaders), (best - second) * (demand - self.demand[leaders, markets])
        )
        values: Array = np.where(inside, left, joined)
        return values
