"""The prices β of one node, which bound v by an additive w (docs/certificate.md).

A price is kept as a discount on the node's best unit profit. Row 0 of the discounts serves all the
required players, and there is a row for each free player. Good discounts are the dual of the
node's facility-location relaxation, and primal-dual steps in fixed point approach them.
"""

from typing import NamedTuple

import numpy as np

from ....arithmetic.arrays import Array
from ..bounds import ONE
from .grid import Grid

RANKS = 6  # the leaders of a market that a discount may reach


class Prices(NamedTuple):
    """By player: each β, and how far the relaxation takes it in. Row n is for required players."""

    beta: Array
    membership: Array


class Relaxation:
    """Only the `markets` that a free player could lead are priced; the others are exact."""

    def __init__(self, grid: Grid, required: Array, free: Array, start: Prices) -> None:
        self._grid, self._start = grid, start
        self.fixed, self.free = np.flatnonzero(required), np.flatnonzero(free)
        allowed, columns = (required | free)[grid.order], np.arange(grid.order.shape[1])
        ranks = np.argsort(~allowed, axis=0, kind="stable")[: min(RANKS, int(allowed[:, 0].sum()))]
        leaders = grid.order[ranks, columns]
        self._all_leaders, ranked = leaders, grid.profit[leaders, columns]
        lowest = np.maximum(grid.profit[self.fixed].max(0, initial=0), ranked[-1])
        demand = np.concatenate([grid.demand[self.fixed].sum(0)[None], grid.demand[self.free]])
        self._undiscounted = demand @ ranked[0]
        self.markets = markets = np.flatnonzero(ranked[0] > lowest)
        self._best, self._demand = ranked[0, markets], demand[:, markets]
        depth = max(1, int((ranked > lowest).sum(0).max()))
        gaps = self._best - ranked[:, markets]
        self._gaps = gaps[:depth, None].astype(np.int32)
        row_of = np.zeros(len(free), np.intp)
        row_of[self.free] = np.arange(1, len(self.free) + 1)
        self._leaders = row_of[leaders[:depth, markets]]
        own = np.concatenate([lowest[None], np.maximum(grid.profit[self.free], lowest)])
        self._most = (np.maximum(self._best - own[:, markets], 0) * (self._demand > 0)).astype(
            np.int32
        )
        reach = self._best - lowest[markets]
        self._pace = np.minimum(np.maximum(gaps[min(2, len(gaps) - 1)], reach // 32), reach)
        self._rows = np.append(len(free), self.free)
        self.discounts = self._clipped(self._best - start.beta[self._rows][:, markets])
        self.membership = self.mean = start.membership[self._rows]
        self._gains: Array | None = None
        # Products of like types are much faster, so 32 bits are used where the sums fit.
        fits = int(reach.max(initial=0)) * int(self._demand.sum(0).max(initial=0)) < 2**31
        self._narrow = self._demand.astype(np.int32) if fits else self._demand
        self.size = self._demand.size * (depth + 2)

    def _clipped(self, discounts: Array) -> Array:
        result: Array = np.maximum(np.minimum(discounts, self._most), 0).astype(
            np.int32, copy=False
        )
        return result

    def worth(self) -> Array:
        """w on the grid: of the required players together, then of each free one."""
        self._beyond = np.maximum(self.discounts - self._gaps, 0)
        worth: Array = self._undiscounted - np.einsum("kj,kj->k", self._demand, self.discounts)
        np.add.at(
            worth,
            self._leaders,
            np.einsum("rkj,kj->rj", self._beyond, self._narrow).astype(np.int64),
        )
        return worth

    def move(self, turn: int, gains: Array, stakes: Array) -> None:
        """Take in those who lower the excess. Deepen the discount of a buyer not served in full."""
        ahead = gains if self._gains is None else 2 * gains - self._gains
        shift = np.maximum(np.minimum(ahead, stakes), -stakes) * ONE // stakes
        self.membership = np.maximum(np.minimum(self.membership - shift, ONE), 0)
        self.membership[0], self._gains = ONE, gains
        self.mean = (4 * self.mean + self.membership) // 5
        present = self.membership[self._leaders].astype(np.int32)
        served = np.einsum("rkj,rj->kj", np.sign(self._beyond), present)
        change = (self.membership[:, None] - served) * (self._pace * 110 // (12 + turn)) >> 16
        self.discounts = self._clipped(self.discounts + change)

    def prices(self) -> Prices:
        """A start for the node's children."""
        beta, whole = self._start.beta.copy(), self._start.membership.copy()
        beta[np.ix_(self._rows, self.markets)] = self._best - self.discounts
        whole[self._rows] = self.mean
        return Prices(beta, whole)

    def exact_worth(self) -> list[int]:
        """`worth` without rounding, as v·scale·2^up."""
        grid = self._grid
        if grid.is_exact:
            return [int(w) for w in self.worth()]
        profit, columns = grid.exact_profit, np.arange(grid.order.shape[1])
        ranked = profit[self._all_leaders, columns]
        demand = np.concatenate(
            [grid.exact_demand[self.fixed].sum(0)[None], grid.exact_demand[self.free]]
        )
        discounts, priced = self.discounts.astype(object) << grid.down, demand[:, self.markets]
        worth = demand @ ranked[0] - (priced * discounts).sum(1)
        row_of = dict(zip(self.free.tolist(), range(1, len(worth))))
        for leaders, gaps in zip(
            self._all_leaders[:, self.markets], (ranked[0] - ranked)[:, self.markets]
        ):
            for leader, paid in zip(
                leaders.tolist(), (np.maximum(discounts - gaps, 0) * priced).sum(0)
            ):
                worth[row_of.get(leader, 0)] += paid
        return [int(w) for w in worth]
