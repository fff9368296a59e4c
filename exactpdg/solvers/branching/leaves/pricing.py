"""The prices β of one node, which bound v by an additive w (docs/certificate.md).

A price is kept as a discount on the node's best unit profit. Row 0 of the discounts serves all the
required players, and there is a row for each free player. Good discounts are the dual of the
node's facility-location relaxation, and primal-dual steps in fixed point approach them.
"""

from typing import NamedTuple

import numpy as np

from ....arithmetic.arrays import Array
from ..nodes import ONE
from .grid import Grid

RANKS = 6  # the leaders of a market that a discount may reach
# At turn t a discount moves by up to PACE·ONE / 2^PACE_BITS / (DELAY + t) of its market's scale.
# Longer steps arrive sooner and overshoot more. To fit them again, count the leaves and the turns
# on the benchmark's games with many markets.
PACE = 110
PACE_BITS = 16
DELAY = 12


class Prices(NamedTuple):
    """By player: each β, and how far the relaxation takes it in. Row n is for required players."""

    beta: Array
    membership: Array


def _leaders_among(grid: Grid, allowed: Array) -> Array:
    """Each market's best RANKS of these players, best first."""
    count = min(RANKS, int(allowed.sum()))
    ranks = np.argsort(~allowed[grid.order], axis=0, kind="stable")[:count]
    return np.take_along_axis(grid.order, ranks, 0)


class Relaxation:
    """Only the `markets` that a free player could lead are priced; the others are exact.

    Arrays have a column for each market, and a row for each buyer or for each rank of leader.
    """

    def __init__(self, grid: Grid, required: Array, free: Array, start: Prices) -> None:
        """Choose the markets to price and each discount's range, and start from `start`."""
        self._grid = grid
        self._start = start
        self.fixed = np.flatnonzero(required)
        self.free = np.flatnonzero(free)
        self._all_leaders = _leaders_among(grid, required | free)
        ranked = np.take_along_axis(grid.profit, self._all_leaders, 0)
        demand = self._by_buyer(grid.demand)
        self._undiscounted = demand @ ranked[0]

        # No price goes below a required player's profit, or below that of the last rank.
        lowest = np.maximum(grid.profit[self.fixed].max(0, initial=0), ranked[-1])
        markets = np.flatnonzero(ranked[0] > lowest)
        self.markets = markets
        self._best = ranked[0, markets]
        self._demand = demand[:, markets]

        # The leaders that a discount can reach: how far each is behind the best, and its row.
        depth = max(1, int((ranked > lowest).sum(0).max()))
        gaps = self._best - ranked[:, markets]
        self._gaps = gaps[:depth, None].astype(np.int32)
        row_of = np.zeros(len(free), np.intp)
        row_of[self.free] = np.arange(1, len(self.free) + 1)
        self._leaders = row_of[self._all_leaders[:depth, markets]]

        # A buyer's price stays above its own profit too, and one without demand needs no discount.
        own = np.concatenate([lowest[None], np.maximum(grid.profit[self.free], lowest)])
        room = np.maximum(self._best - own[:, markets], 0)
        self._most = np.where(self._demand > 0, room, 0).astype(np.int32)

        # A market's scale is the gap to its third leader, kept to a fair part of its whole range.
        reach = self._best - lowest[markets]
        third_gap = gaps[min(2, len(gaps) - 1)]
        self._pace = np.minimum(np.maximum(third_gap, reach // 32), reach)

        self._rows = np.append(len(free), self.free)
        self.discounts = self._clipped(self._best - start.beta[self._rows][:, markets])
        self.membership = self.mean = start.membership[self._rows]
        self._gains: Array | None = None
        # Products of like types are much faster, so 32 bits are used where the sums fit.
        fits = int(reach.max(initial=0)) * int(self._demand.sum(0).max(initial=0)) < 2**31
        self._narrow = self._demand.astype(np.int32) if fits else self._demand
        self.size = self._demand.size * (depth + 2)

    def _by_buyer(self, demand: Array) -> Array:
        """The required players' rows added up, and then each free player's."""
        return np.concatenate([demand[self.fixed].sum(0)[None], demand[self.free]])

    def _clipped(self, discounts: Array) -> Array:
        clipped: Array = np.maximum(np.minimum(discounts, self._most), 0)
        return clipped.astype(np.int32, copy=False)

    def worth(self) -> Array:
        """w on the grid: of the required players together, then of each free one."""
        self._beyond = np.maximum(self.discounts - self._gaps, 0)
        worth: Array = self._undiscounted - np.einsum("kj,kj->k", self._demand, self.discounts)
        # A leader is paid wherever its profit is above a buyer's price.
        paid = np.einsum("rkj,kj->rj", self._beyond, self._narrow).astype(np.int64)
        np.add.at(worth, self._leaders, paid)
        return worth

    def move(self, turn: int, gains: Array, stakes: Array) -> None:
        """Take in those who lower the excess. Deepen the discount of a buyer not served in full."""
        ahead = gains if self._gains is None else 2 * gains - self._gains
        shift = np.maximum(np.minimum(ahead, stakes), -stakes) * ONE // stakes
        self.membership = np.maximum(np.minimum(self.membership - shift, ONE), 0)
        self.membership[0] = ONE
        self._gains = gains
        self.mean = (4 * self.mean + self.membership) // 5
        present = self.membership[self._leaders].astype(np.int32)
        served = np.einsum("rkj,rj->kj", np.sign(self._beyond), present)
        pace = self._pace * PACE // (DELAY + turn)
        change = ((self.membership[:, None] - served) * pace) >> PACE_BITS
        self.discounts = self._clipped(self.discounts + change)

    def prices(self) -> Prices:
        """A start for the node's children."""
        beta = self._start.beta.copy()
        whole = self._start.membership.copy()
        beta[np.ix_(self._rows, self.markets)] = self._best - self.discounts
        whole[self._rows] = self.mean
        return Prices(beta, whole)

    def exact_worth(self) -> list[int]:
        """`worth` without rounding, as v·scale·2^up."""
        grid = self._grid
        if grid.is_exact:
            return [int(w) for w in self.worth()]
        ranked = np.take_along_axis(grid.exact_profit, self._all_leaders, 0)
        demand = self._by_buyer(grid.exact_demand)
        discounts = self.discounts.astype(object) << grid.down
        priced = demand[:, self.markets]
        worth = demand @ ranked[0] - (priced * discounts).sum(1)
        row_of = dict(zip(self.free.tolist(), range(1, len(worth))))
        all_gaps = (ranked[0] - ranked)[:, self.markets]
        for leaders, gaps in zip(self._all_leaders[:, self.markets], all_gaps):
            payments = (np.maximum(discounts - gaps, 0) * priced).sum(0)
            for leader, paid in zip(leaders.tolist(), payments):
                worth[row_of.get(leader, 0)] += paid
        return [int(w) for w in worth]
